#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace vecgame::detail {

/// Bytes from a file, a pipe or memory. Its beginning can be looked at first, so that a file of
/// the wrong kind or size is refused before memory is spent on it. Faults are InputErrors.
class InputFile {
 public:
  /// "-" is standard input.
  InputFile(const std::string& path, std::uint64_t max_bytes);

  static InputFile in_memory(std::string name, std::string bytes);

  /// What messages call the file.
  const std::string& name() const { return name_; }

  /// The first 64 KiB or so.
  std::string_view head() const { return head_; }

  /// Unknown for a long pipe.
  std::optional<std::uint64_t> size() const { return size_; }

  /// Whether `name()` is a path that can be opened again.
  bool on_disk() const { return on_disk_; }

  /// Fills `buffer` with the next bytes, and returns their number: fewer only at the end.
  std::size_t read(std::span<char> buffer);

  std::string read_rest();

 private:
  InputFile() = default;
  std::size_t fetch(std::span<char> buffer);
  void check_size(std::uint64_t bytes) const;

  std::string name_;
  std::unique_ptr<std::FILE, void (*)(std::FILE*)> stream_{nullptr, nullptr};
  std::string head_;
  std::optional<std::uint64_t> size_;
  std::uint64_t max_bytes_ = 0;
  std::uint64_t fetched_ = 0;
  std::size_t head_read_ = 0;
  bool on_disk_ = false;
};

}  // namespace vecgame::detail
