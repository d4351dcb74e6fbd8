#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "pilot/log_format.hpp"

namespace vecgame::detail {

/// Carries records to a file. The caller only copies into a ring of memory, and other threads do
/// the rest, so a slow disk can lose records but never holds the car up.
class LogSpool {
 public:
  /// Throws InputError if the file cannot be made, or holds something already.
  LogSpool(const std::string& path, std::size_t capacity);
  LogSpool(const LogSpool&) = delete;
  LogSpool& operator=(const LogSpool&) = delete;
  ~LogSpool() { finish(); }

  /// Waits until all is on the disk, and closes the file.
  void finish();

  /// Returns false if there is no room. Otherwise `add` must be given exactly that much.
  bool begin(LogHeading heading);
  void add(const void* bytes, std::size_t count);
  void end();

  /// The `errno` of the first write or sync to fail, or 0.
  int error() const { return error_; }
  /// In the child of a fork the threads are gone, so it can neither be waited for nor destroyed.
  bool orphaned() const;
  /// For a caller that can afford to: waits until the ring is empty.
  void wait() const;

 private:
  /// Calls `visit` with each of the one or two pieces that these bytes of the ring lie in.
  template <class Visit>
  void for_pieces(std::uint64_t from, std::size_t count, Visit visit);
  void drain();
  void check(bool succeeded);
  void sync(int file);
  bool closes_within(std::chrono::milliseconds time);

  std::vector<unsigned char> ring_;
  std::uint64_t added_ = 0;
  std::atomic<std::uint64_t> ended_ = 0, written_ = 0;
  std::atomic<int> error_ = 0;
  int file_, process_;
  std::mutex mutex_;
  std::condition_variable closing_;
  bool closed_ = false;
  std::thread writer_, syncer_;
};

}  // namespace vecgame::detail
