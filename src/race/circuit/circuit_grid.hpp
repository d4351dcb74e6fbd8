#pragma once

#include "race/venue.hpp"
#include "vecgame/world/race_line.hpp"
#include "vecgame/world/speed_profile.hpp"

namespace vecgame::detail {

/// Puts the cars on a track, each at the defender's limit speed for its own place, or at its own if
/// that is lower.
class CircuitGrid {
 public:
  /// With `at_rest`, the cars start still. Throws InputError if the road is too short for them.
  CircuitGrid(const Track& track, const std::vector<Car>& cars, bool at_rest, RaceLine line = {});

  /// Both on the centre line, or on `line` if there is one, the attacker 1 to 2 s behind. A field
  /// is closer, with each car ahead of the one before it, and staggered if it starts at rest. Where
  /// the track allows, nobody starts too near an obstacle to stop for it.
  Start draw(Random& random, Draw given, std::span<const Roadblock> obstacles) const;

  /// Two cars side by side and a width apart, at the first place from the drawn one where the road
  /// is wide and straight enough. Throws InputError if it is nowhere.
  Start draw_abreast(Random& random, Draw given, std::span<const Roadblock> obstacles) const;

  /// Throws InputError for a place that is not on the centre line's length.
  Start place(const Placing& placing) const;

 private:
  Start draw_pair(Random& random, Draw given) const;
  Start draw_field(Random& random, Draw given) const;
  double field_gap(double wanted) const;
  bool clear_of(const Start& start, const Roadblock& obstacle) const;
  double distance_in(double seconds, double from_s, double direction) const;
  CarState state_on_line(Role role, double s) const;
  CarState state_at(Role role, double s, double offset) const;

  Track track_;
  std::vector<Car> cars_;
  double car_length_;
  std::vector<SpeedProfile> limits_;
  bool at_rest_;
  RaceLine line_;
};

}  // namespace vecgame::detail
