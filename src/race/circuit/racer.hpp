#pragma once

#include <memory>

#include "race/driver.hpp"
#include "vecgame/world/race_line.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// The point of a line that is beside `s` along the track.
std::size_t point_beside(const RaceLine& line, const Track& track, double s);

/// Follows a race line by pure pursuit, and never looks at another car. With no `line` it finds
/// one. A line's own speeds are driven at `pace` times, as far as the car can.
std::unique_ptr<Driver> make_racer(const Track& track, const Car& car, RaceLine line, double pace);

struct ClubSetup {
  double cut = 0.8;
  double lifts = 0;
  double pace_change = 0;
  double yields = 0;
  double stops = 6;
};

inline std::vector<Field> club_fields(ClubSetup& c) {
  return {{"cut", &c.cut, 0, 1, "share of the road's room that its line uses"},
          {"lifts", &c.lifts, 0, 60, "times a minute that it lifts"},
          {"pace_change", &c.pace_change, 0, 0.9, "share by which its pace may drop for a while"},
          {"yields", &c.yields, -3, 3,
           "car widths that it moves from an attacker; below 0, towards it"},
          {"stops", &c.stops, 0.1, 60, "times a minute that a stopper brakes to rest"}};
}

/// Follows a line of its own in the same way, at a pace that varies. It brakes for a car in front
/// of it, and unless it `yields` does not look to its sides.
std::unique_ptr<Driver> make_club_racer(const Track& track, const Car& car, const ClubSetup& setup);

/// The same, but now and then it brakes to rest, even in a bend, with most of `grip`.
std::unique_ptr<Driver> make_stopper(const Track& track, const Car& car, const ClubSetup& setup,
                                     double grip);

}  // namespace vecgame::detail
