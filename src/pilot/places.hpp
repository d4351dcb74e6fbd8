#pragma once

#include <vector>

#include "vecgame/estimation/estimator.hpp"
#include "vecgame/estimation/lessons.hpp"
#include "vecgame/world/race_line.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// What earlier laps have shown of each place: how much of the race line's grip it bears, and how
/// far the car runs beside its plan there. The places are equal parts of the centre line.
class Places {
 public:
  Places(const Track& track, const Car& car, const Chassis& chassis, const RaceLine& line);

  /// To these, which must be this track's, or to nothing.
  void reset(const Lessons* lessons);

  /// Call it for each command under which the car races freely, and `interrupt` for any other.
  /// `error` is how far the car is to the left of its plan, and `grip_scale` that of the whole lap.
  /// With no gyro a slide is felt too late, so the car keeps to the grip of steady turns.
  void watch(double s, const OwnEstimate& own, double error, double grip_scale, bool has_gyro);
  void interrupt() { place_.reset(); }

  /// How far to the right of its plan the car should aim.
  double correction(double s, double speed) const;

  /// Whether the last lap has found no more grip anywhere.
  bool at_limit() const { return unraised_ >= std::ssize(grips); }

  std::vector<double> grips, errors;

 private:
  std::size_t index(std::ptrdiff_t place) const;
  void leave(double grip_scale, double most);
  void back_off(double trouble, double speed);

  Car car_;
  Chassis chassis_;
  double spacing_;
  std::vector<double> line_speeds_;
  std::vector<double> driven_;    ///< The grip that the last pass was allowed.
  std::vector<double> ceilings_;  ///< Under the grip that gave trouble.
  std::optional<std::ptrdiff_t> place_;
  double samples_ = 0, speeds_ = 0, offsets_ = 0;  ///< Sums, within the present place.
  std::ptrdiff_t unraised_ = 0;
};

}  // namespace vecgame::detail
