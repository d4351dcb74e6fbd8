#pragma once

#include <deque>

#include "race/driver.hpp"

namespace vecgame::detail {

/// What becomes of a pilot's commands on their way to the car, which keeps to the last that came.
class CommandLink {
 public:
  void start(Random random) {
    random_ = random;
    on_the_way_.clear();
    kept_ = {};
  }

  static bool stalls(const Hardships& hardships, double time) {
    return time > hardships.at &&
           std::fmod(time - hardships.at, hardships.stall_period) < hardships.stall;
  }

  void send(const Hardships& hardships, double time, DriverCommand command) {
    if (command.speed && std::abs(*command.speed) < hardships.cogging) command.speed = 0;
    if (random_.uniform() >= hardships.dropped)
      on_the_way_.emplace_back(time + hardships.late, command);
  }

  DriverCommand at(double time, Decided decided) {
    for (; !on_the_way_.empty() && on_the_way_.front().first < time + 1e-9; on_the_way_.pop_front())
      kept_ = on_the_way_.front().second;
    kept_.decided = decided;
    return kept_;
  }

 private:
  Random random_;
  std::deque<std::pair<double, DriverCommand>> on_the_way_;
  DriverCommand kept_;
};

}  // namespace vecgame::detail
