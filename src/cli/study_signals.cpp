#include "cli/study_signals.hpp"

#include <atomic>

namespace vecgame::detail {
namespace {

std::atomic<int> stop_signal_arrived = 0;

void note_stop_signal(int signal) { stop_signal_arrived = signal; }

}  // namespace

StopSignals::StopSignals() {
  stop_signal_arrived = 0;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    const int signal = kSignals[i];
    sigaction(signal, nullptr, &before_[i]);
    if (signal == SIGHUP && before_[i].sa_handler == SIG_IGN) continue;  // Under nohup.
    struct sigaction action {};
    action.sa_handler = signal == SIGXFSZ ? SIG_IGN : note_stop_signal;
    action.sa_flags = static_cast<int>(signal == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART);
    sigaction(signal, &action, nullptr);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &before_[i], nullptr);
}

int StopSignals::arrived() { return stop_signal_arrived; }

}  // namespace vecgame::detail
