#include "planner/line/corridor.hpp"

namespace vecgame::detail::planning {
namespace {

/// Car lengths to each side beyond which room is of no use.
constexpr double kWidestGate = 8;
/// The share of a bend's radius that a gate reaches inside it. Nearer its centre, offsets fold.
constexpr double kFold = 0.65;
/// A pocket whose side is steeper than this is cut off.
constexpr double kSteepestWall = 1.5;
/// The most of a narrow road's spare room that the gaps to its walls take.
constexpr double kMostGapShare = 0.6;

}  // namespace

Corridor::Corridor(const Track& track, const Envelope& envelope)
    : track_(track), envelope_(envelope), room_(track) {}

Gate Corridor::gate(Point at, Point left, double curvature, double near_s) const {
  const Car& car = envelope_.car;
  const double s = track_.project(at, near_s).s;
  const TrackSample road = track_.at(s);
  const double spare = (road.left + road.right) / 2 - envelope_.disc_radius;
  const double gap = std::min(envelope_.wall_aim, spare > 0 ? kMostGapShare * spare : spare);
  const auto surplus = [&](double offset) {
    return room_(moved(at, left, offset), s) - envelope_.disc_radius - gap;
  };
  const Point middle = moved(position(road), unit(road.heading + std::numbers::pi / 2),
                             (road.left - road.right) / 2);
  const double inwards = dot(left, between(at, middle)), pitch = car.width / 16;

  // A knot that is too near a wall looks for room towards the middle, and so never through a wall.
  double start = 0, most = surplus(0);
  for (int k = 1; most < 0 && k * pitch < std::abs(inwards) + car.width && k < 400; ++k) {
    const double offset = std::copysign(k * pitch, inwards), found = surplus(offset);
    if (found > most) start = offset, most = found;
  }
  const auto edge = [&](double side) {
    const double farthest =
        std::min(kWidestGate * car.length, kFold / std::max(side * curvature, 1e-9));
    double offset = side * start, before = most;
    while (before >= 0 && offset < farthest) {
      const double stride = std::max(before, pitch), after = surplus(side * (offset + stride));
      offset += after < 0 ? stride * before / (before - after) : stride;
      before = after;
    }
    return side * std::min(offset, std::max(farthest, side * start));
  };
  return {edge(1), edge(-1), gap + std::min(most, 0.0), s};
}

std::vector<Gate> Corridor::gates(const Loop& loop, double first_s) const {
  std::vector<Gate> all;
  for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
    const Point along = loop.along(i);
    all.push_back(gate(loop.at(i), {-along.y, along.x}, loop.curvature(i),
                       i == 0 ? first_s : all.back().track_s));
  }
  const double rise = kSteepestWall * loop.piece(0);
  for (const std::ptrdiff_t way : {1, -1}) {
    for (std::ptrdiff_t k = 1; k < (loop.closed ? 2 : 1) * loop.size(); ++k) {
      const std::ptrdiff_t i = way > 0 ? k : loop.size() - 1 - k;
      Gate& here = all[loop.index(i)];
      const Gate& before = all[loop.index(i - way)];
      here.left = std::min(here.left, std::max(before.left + rise, here.right));
      here.right = std::max(here.right, std::min(before.right - rise, here.left));
    }
  }
  return all;
}

}  // namespace vecgame::detail::planning
