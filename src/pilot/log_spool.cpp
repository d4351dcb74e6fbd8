#include "pilot/log_spool.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::chrono::milliseconds kWriteInterval(20), kSyncInterval(500);

/// That of zlib, which the core does not link.
constexpr std::array<std::uint32_t, 256> kCrcTable = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t rest = byte;
    for (int bit = 0; bit < 8; ++bit) rest = rest >> 1 ^ (rest % 2 == 1 ? 0xEDB88320 : 0);
    table[byte] = rest;
  }
  return table;
}();

/// A node that restarts after a crash must not write over the log of that crash.
int open_new_log(const std::string& path) {
  if (path.find('\0') != std::string::npos) throw InputError("record: the name holds a null byte");
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
  if (file < 0)
    throw InputError(path + ": cannot be written: " + std::generic_category().message(errno));
  struct stat status {};
  if (fstat(file, &status) == 0 && status.st_size == 0 && fcntl(file, F_SETFL, 0) == 0) return file;
  close(file);
  throw InputError(path + ": it exists already, and a log is never written over; name another");
}

bool write_all(int file, const void* bytes, std::size_t count) {
  for (const auto* next = static_cast<const char*>(bytes); count > 0;) {
    const ssize_t done = write(file, next, count);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) return false;
    next += done;
    count -= done;
  }
  return true;
}

}  // namespace

LogSpool::LogSpool(const std::string& path, std::size_t capacity)
    : ring_(capacity), file_(open_new_log(path)), process_(getpid()) {
  check(write_all(file_, kLogMagic.data(), kLogMagic.size()) &&
        write_all(file_, &kLogVersion, sizeof kLogVersion));
  // Until its folder is synced, a power cut could take the whole file.
  const std::string folder = path.substr(0, path.rfind('/') + 1) + ".";
  if (const int opened = open(folder.c_str(), O_RDONLY | O_CLOEXEC); opened >= 0) {
    sync(opened);
    close(opened);
  }
  writer_ = std::thread([this] {
    while (!closes_within(kWriteInterval)) drain();
    drain();
  });
  // A memory card can take seconds over this, and the ring must be emptied meanwhile.
  syncer_ = std::thread([this] {
    while (!closes_within(kSyncInterval)) sync(file_);
  });
}

void LogSpool::finish() {
  if (const std::lock_guard lock(mutex_); std::exchange(closed_, true)) return;
  closing_.notify_all();
  writer_.join();
  syncer_.join();
  sync(file_);
  check(close(file_) == 0);
}

bool LogSpool::orphaned() const { return getpid() != process_; }

void LogSpool::check(bool succeeded) {
  int none = 0;
  if (!succeeded) error_.compare_exchange_strong(none, errno == 0 ? EIO : errno);
}

/// A pipe has nothing to sync, and says so.
void LogSpool::sync(int file) { check(fsync(file) == 0 || errno == EINVAL); }

bool LogSpool::closes_within(std::chrono::milliseconds time) {
  std::unique_lock lock(mutex_);
  return closing_.wait_for(lock, time, [&] { return closed_; });
}

void LogSpool::wait() const {
  while (written_ != ended_) std::this_thread::sleep_for(kWriteInterval / 4);
}

template <class Visit>
void LogSpool::for_pieces(std::uint64_t from, std::size_t count, Visit visit) {
  const std::size_t at = from % ring_.size(), first = std::min(count, ring_.size() - at);
  if (first > 0) visit(&ring_[at], first, std::size_t{0});
  if (first < count) visit(ring_.data(), count - first, first);
}

bool LogSpool::begin(LogHeading heading) {
  if (added_ + heading.record_size() - written_.load(std::memory_order_acquire) > ring_.size())
    return false;
  add(&heading, sizeof heading);
  return true;
}

void LogSpool::add(const void* bytes, std::size_t count) {
  for_pieces(added_, count, [&](unsigned char* piece, std::size_t size, std::size_t done) {
    std::memcpy(piece, static_cast<const char*>(bytes) + done, size);
  });
  added_ += count;
}

void LogSpool::end() { ended_.store(added_ += sizeof(std::uint32_t), std::memory_order_release); }

void LogSpool::drain() {
  const std::uint64_t first = written_, last = ended_.load(std::memory_order_acquire);
  for (std::uint64_t at = first; at < last;) {
    LogHeading heading{};
    for_pieces(at, sizeof heading, [&](unsigned char* piece, std::size_t size, std::size_t done) {
      std::memcpy(reinterpret_cast<char*>(&heading) + done, piece, size);
    });
    std::uint32_t crc = ~0U;
    const std::size_t checked = heading.record_size() - sizeof crc;
    for_pieces(at, checked, [&](const unsigned char* piece, std::size_t size, std::size_t) {
      for (std::size_t k = 0; k < size; ++k) crc = crc >> 8 ^ kCrcTable[(crc ^ piece[k]) & 0xFF];
    });
    crc = ~crc;
    for_pieces(at + checked, sizeof crc,
               [&](unsigned char* piece, std::size_t size, std::size_t done) {
                 std::memcpy(piece, reinterpret_cast<const char*>(&crc) + done, size);
               });
    at += heading.record_size();
  }
  for_pieces(first, last - first, [&](const unsigned char* piece, std::size_t size, std::size_t) {
    check(error_ != 0 || write_all(file_, piece, size));
  });
  written_.store(last, std::memory_order_release);
}

}  // namespace vecgame::detail
