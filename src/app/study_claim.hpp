#pragma once

#include <cstdint>
#include <string>

namespace vecgame::detail {

/// In the header of every results file: "VecG".
inline constexpr std::uint32_t kStoreApplicationId = 0x56656347;

/// The sole right to write a results file, until this is destroyed or the process dies. Readers
/// are not kept out. Creates the file, empty, if there is none.
class StoreClaim {
 public:
  /// Throws InputError, having changed nothing, if the file is not ours or is claimed already.
  explicit StoreClaim(const std::string& path);
  StoreClaim(const StoreClaim&) = delete;
  StoreClaim& operator=(const StoreClaim&) = delete;
  ~StoreClaim();

  /// A file that can only be read is claimed against writers alone.
  bool writable() const;
  /// Whether some other program has given it a write-ahead log.
  bool in_wal_mode() const;

 private:
  int descriptor_;
};

}  // namespace vecgame::detail
