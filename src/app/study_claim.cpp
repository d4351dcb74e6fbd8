#include "app/study_claim.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "app/study_locks.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

int open_store_file(const std::string& path) {
  if (path.empty() || path == "-") throw InputError("a study's results need a file to go in");
  struct stat file {};
  if (stat(path.c_str(), &file) == 0 && !S_ISREG(file.st_mode)) {
    throw InputError(fmt::format("{}: a study's results need an ordinary file, not a {}", path,
                                 S_ISDIR(file.st_mode) ? "folder" : "device or a pipe"));
  }
  const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor >= 0) return descriptor;
  const int cause = errno;
  if ((cause == EACCES || cause == EROFS || cause == EPERM) && file.st_size > 0) {
    if (const int reading = open(path.c_str(), O_RDONLY | O_CLOEXEC); reading >= 0) return reading;
  }
  const std::string message =
      fmt::format("{}: cannot be written: {}", path, std::generic_category().message(cause));
  if (cause == ENOSPC || cause == EDQUOT) throw std::runtime_error(message);
  throw InputError(message);
}

bool is_writable(int descriptor) { return (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDWR; }

/// SQLite's own locks come and go with each transaction, and lie a gigabyte into the file. This one
/// is on the first byte: a lock on the whole file would clash with them on NFS.
bool lock_store_file(int descriptor) {
  return lock_bytes(descriptor, is_writable(descriptor) ? F_WRLCK : F_RDLCK, 0, 1);
}

/// Read by hand, because SQLite may write to a database just for having opened it.
bool is_empty_or_ours(int descriptor) {
  constexpr std::size_t kIdOffset = 68;
  std::array<unsigned char, kIdOffset + 4> header{};
  if (pread(descriptor, header.data(), header.size(), 0) == 0) return true;
  std::uint32_t id = 0;
  for (std::size_t at = kIdOffset; at < header.size(); ++at) id = id << 8 | header[at];
  return std::memcmp(header.data(), "SQLite format 3", 16) == 0 && id == kStoreApplicationId;
}

/// Why the file cannot be claimed, if there is a reason.
std::string claim_refusal(int descriptor) {
  if (!is_empty_or_ours(descriptor)) {
    return "it is not a vecgame study's results, and was left as it is; name another file";
  }
  if (lock_store_file(descriptor)) return "";
  if (errno == EAGAIN || errno == EACCES) {
    return "another vecgame study is writing it; let that one end, or name another file";
  }
  return fmt::format("its file system cannot lock it ({}); name a file on another",
                     std::generic_category().message(errno));
}

}  // namespace

StoreClaim::StoreClaim(const std::string& path) : descriptor_(open_store_file(path)) {
  const std::string refusal = claim_refusal(descriptor_);
  if (refusal.empty()) return;
  close(descriptor_);
  throw InputError(fmt::format("{}: {}", path, refusal));
}

StoreClaim::~StoreClaim() {
  lock_bytes(descriptor_, F_UNLCK, 0, 1);  // A child that was forked meanwhile shares the lock.
  close(descriptor_);
}

bool StoreClaim::in_wal_mode() const {
  constexpr off_t kVersionOffset = 18;
  char version = 0;
  return pread(descriptor_, &version, 1, kVersionOffset) == 1 && version == 2;
}

bool StoreClaim::writable() const { return is_writable(descriptor_); }

}  // namespace vecgame::detail
