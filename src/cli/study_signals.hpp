#pragma once

#include <array>
#include <csignal>

namespace vecgame::detail {

/// While this lives, Ctrl-C and the signals with which schedulers end a job are only noted, so that
/// work can be saved first. A second Ctrl-C ends the program at once. Passing a limit on file size
/// becomes a failed write.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  static bool arrived();

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGXFSZ};
  std::array<struct sigaction, kSignals.size()> before_{};
};

}  // namespace vecgame::detail
