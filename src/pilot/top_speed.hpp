#pragma once

#include "vecgame/game/game.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail {

/// Notices that the car will go no faster, as with a tired battery. Plans that count on speed which
/// never comes also count on load that never leaves the front tyres, and so steer wrongly.
class TopSpeed {
 public:
  void reset() { *this = {}; }

  /// `pedal` is the acceleration that was asked for over the `elapsed` seconds.
  void note(const CarLimits& limits, double speed, double pedal, double elapsed) {
    const double scale = time_scale(limits.car), lead = kLead * limits.car.top_speed;
    most_ = std::max(most_, speed + lead);
    if (pedal < limits.drive / 2 || speed < 2 * limits.creep() || elapsed > scale / 3) {
      from_ = speed;
      asked_ = time_ = 0;
      return;
    }
    asked_ += pedal * elapsed;
    if ((time_ += elapsed) < scale) return;
    if (speed - from_ < kLeastGiven * asked_) most_ = speed + lead;
    from_ = speed;
    asked_ = time_ = 0;
  }

  /// To plan with. It stays a little ahead of the car, and so rises again if that can.
  double most() const { return most_; }

 private:
  /// Shares of the told top speed, and of the speed that was asked for.
  static constexpr double kLead = 0.04, kLeastGiven = 0.1;

  double most_ = kNoLimit, from_ = 0, asked_ = 0, time_ = 0;
};

}  // namespace vecgame::detail
