#pragma once

#include <array>
#include <csignal>
#include <stdexcept>
#include <string>

namespace vecgame::detail {

/// The program must die of this signal once it has saved its work. A shell that saw only an exit
/// code would go on to the next command of its loop.
struct Interrupted : std::runtime_error {
  Interrupted(int number, const std::string& message) : runtime_error(message), signal(number) {}
  int signal;
};

/// While this lives, Ctrl-C and the signals with which schedulers end a job are only noted, so that
/// work can be saved first. A second Ctrl-C ends the program at once. Passing a limit on file size
/// becomes a failed write.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// The signal, or 0 if none has.
  static int arrived();

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGXFSZ};
  std::array<struct sigaction, kSignals.size()> before_{};
};

}  // namespace vecgame::detail
