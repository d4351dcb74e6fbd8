#include "planner/openings.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr double kMostLooks = 300;
/// Plans aim this many car widths wide of a car and of a wall together, and may use that up.
constexpr double kSqueezed = 2 * kGive;

/// One place on the lap, as the two cars would take it. Speeds are along the race line.
struct Look {
  double its_speed, line_speed, beside_speed;
  double room;
  double following;  ///< The least seconds by which the own car can trail, in line.
};

/// `apart` is how far to that side of the other car the own one has to be.
std::optional<Look> look_at(const Setup& setup, const Window& window, const Thing& thing, double s,
                            double side, double apart) {
  const auto recalled = thing.laps->recall(s);
  if (!recalled) return std::nullopt;
  const Station& station = setup.frame.at(s);
  const Zoning::Terms zoned = window.zoning.at(station);
  const double creep = setup.envelope.creep(), its_speed = recalled->rate,
               speed = std::max(window.manoeuvre_speed(station), creep);
  const double aside = std::max(side * recalled->offset + apart, 0.0),
               wall = (side > 0 ? station.left : -station.right) - zoned.room;
  // The inside of a bend is shorter, and slower.
  const double radius = std::clamp(1 - station.curvature * side * aside, 0.4, 2.0);
  const Assumptions& assumed = window.assumed();
  const double wake =
      its_speed * (assumed.reaction + its_speed / (2 * kInHand * assumed.own_braking)) -
      safety::shortest_stop(its_speed, thing.speed_error, assumed);
  return Look{its_speed, speed,
              std::min(speed * std::sqrt(radius), std::max(zoned.cap, creep)) / radius,
              zoned.passing ? wall - aside + kSqueezed * setup.car.width : -1,
              (thing.level * setup.car.length + std::max(wake, 0.0)) / its_speed};
}

}  // namespace

void find_openings(const Setup& setup, const Window& window, const Thing& thing, std::size_t k,
                   std::vector<Opening>& found) {
  found.clear();
  const double size = setup.car.length, own_s = window.own().s,
               last_s = own_s + setup.frame.length(),
               step = std::max(size, setup.frame.length() / kMostLooks);
  const double apart = size * window.problem.things[k][window.problem.steps].half_width;
  for (const float side : {1.0F, -1.0F}) {
    const std::size_t most = found.size() + kMostOpenings / 2;
    // Of a car that closes up on the race line, and then follows.
    double time = 0,
           trailing = size * thing.lead / std::max(window.state().speed, setup.envelope.creep());
    std::optional<Opening> open, best;
    for (double s = own_s; s < last_s + step && found.size() < most; s += step) {
      const auto look = s < last_s ? look_at(setup, window, thing, s, side, apart) : std::nullopt;
      if (!look || look->room < 0) {
        if (best) found.push_back(*best);
        open.reset();
        best.reset();
      } else {
        // To have pulled out earlier is no use unless it has gained more than following did.
        const double lacking = trailing + size * thing.level / look->its_speed;
        if (!open || lacking < open->lacking)
          open = {s, s, side, time, 0, lacking, look->room, look->its_speed, look->line_speed};
        const double taken = step / look->beside_speed;
        if (open->lacking > 0) open->ends += taken, open->lasts += taken;
        open->to = s + step;
        open->room = std::min(open->room, look->room);
        open->lacking += taken - step / look->its_speed;
        if (!best || open->lacking < best->lacking) best = open;
      }
      if (!look) continue;
      const double gained =
          std::min(step / look->its_speed - step / look->line_speed, trailing - look->following);
      trailing -= gained;
      time += step / look->its_speed - gained;
    }
  }
}

}  // namespace vecgame::detail::planning
