#pragma once

#include <vector>

#include "vecgame/world/car.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame {

/// The fastest that a car can follow the centre line, within its top speed, drive limit and
/// friction circle. It does not brake for the end of an open road.
class SpeedProfile {
 public:
  /// Throws InputError for a car that `validate` refuses.
  SpeedProfile(const Track& track, const Car& car);

  /// The limit speed at any `s`. Takes constant time and allocates nothing.
  double at(double s) const;

  /// The time for one flying lap, or from end to end of an open road.
  double lap_time() const;

 private:
  double length_;
  bool closed_;
  double spacing_;
  std::vector<double> squared_speeds_;
};

}  // namespace vecgame
