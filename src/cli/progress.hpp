#pragma once

#include <chrono>
#include <cstdint>

namespace vecgame::detail {

/// A bar with the rate and the time left. It goes to standard error, only if that is a terminal
/// and the work lasts, and is wiped at the end. Not for two threads at once.
class ProgressBar {
 public:
  /// `done` races were finished earlier, and do not count toward the rate.
  explicit ProgressBar(std::int64_t total, std::int64_t done = 0);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// Cheap enough to call after every race.
  void update(std::int64_t done);

 private:
  using Clock = std::chrono::steady_clock;

  std::int64_t total_;
  std::int64_t done_before_;
  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_drawn_ = started_;
};

}  // namespace vecgame::detail
