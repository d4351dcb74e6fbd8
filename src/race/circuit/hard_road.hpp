#pragma once

#include "race/hardships.hpp"
#include "vecgame/world/chassis.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// The track as it really is: the wall on the inside of the bend at `place` has moved.
Track true_track(const Track& track, const Car& car, const Hardships& hardships);

/// The track as the attacker's pilot is told it.
Track mapped_track(const Track& track, const Hardships& hardships);

/// What the floor, the team and other cars do to a car, beyond its own controls.
class Buffeting {
 public:
  Buffeting(Track track, const Car& car, const Hardships& hardships, double time_step);

  void start(Point at);
  /// Before each step. Returns the share of the usual grip that the floor has there.
  double act(double time, DynamicState& state, Control& control);

 private:
  Track track_;
  Car car_;
  Hardships hardships_;
  double time_step_;
  double s_ = 0, servo_ = 0;
  bool bumped_ = false;
};

}  // namespace vecgame::detail
