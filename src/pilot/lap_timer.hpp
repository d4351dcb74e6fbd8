#pragma once

#include <utility>

#include "world/odometer.hpp"

namespace vecgame::detail {

/// Times laps from the finish line to the finish line.
class LapTimer {
 public:
  explicit LapTimer(const Track& track) : odometer_(track) {}

  void watch(double time, Point at) {
    const double length = odometer_.track().length(), from = odometer_.place().s;
    const double before = std::exchange(time_, time);
    if (!odometer_.follow(at)) {
      began_.reset();
      line_ = length;
    }
    const double to = odometer_.place().s;
    if (to <= line_ || !odometer_.track().closed()) return;
    const double crossed = time - (time - before) * (to - line_) / (to - from);
    if (began_) ++laps_, lap_time_ = crossed - *began_;
    began_ = crossed;
    line_ += length;
  }

  void reset() {
    odometer_.reset();
    laps_ = 0;
    lap_time_ = 0;
  }

  int laps() const { return laps_; }
  double lap_time() const { return lap_time_; }

 private:
  TrackOdometer odometer_;
  std::optional<double> began_;
  double time_ = 0, line_ = 0, lap_time_ = 0;
  int laps_ = 0;
};

}  // namespace vecgame::detail
