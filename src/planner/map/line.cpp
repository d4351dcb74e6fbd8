#include "planner/map/line.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/limit_speeds.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the steering rate that a lane's bends may take. The rest corrects errors.
constexpr double kSteeringRateShare = 0.7;
/// The same for the steering's range, on tyres.
constexpr double kLockShare = 0.95;
/// A car stops this many of its lengths before an open road ends.
constexpr double kEndOfRoad = 1.25;
/// The share of the brakes that a lane's speeds use on tyres. A car that uses them all to make a
/// bend has none left to drop back from a car beside it.
constexpr double kLanePedalsOnTyres = 0.8;

}  // namespace

Line line_through(const Road& road, const std::vector<Gate>& gates, const Car& car,
                  LinePrices prices) {
  const std::vector<double> across = smoothest_line(road, gates, car.length, prices);
  const auto point = [&](std::size_t i) { return road[i].across(across[i]); };
  Line line(across.size());
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Point before = point(road.neighbour(i, -1));
    const Point after = point(road.neighbour(i, 1));
    const Point chord = between(before, after);
    line[i] = {across[i], unit(std::atan2(chord.y, chord.x)),
               curvature_through(before, point(i), after)};
  }
  return line;
}

Profile speeds_along(const Road& road, const Line& line, const Envelope& envelope, bool flying,
                     const Profile& caps) {
  // An ellipse is a circle of the pedals' radius, on a path whose curvature is scaled to suit.
  Car car = envelope.car;
  const double pedal_share = envelope.pedal_share * (envelope.on_tyres ? kLanePedalsOnTyres : 1);
  car.grip = pedal_share * envelope.lane_grip;
  if (!flying) {
    car.drive_limit = car.grip;
    car.top_speed *= 2;
  }
  const double tightest = path_curvature(car, car.max_steering);
  const double curvature_rate = kSteeringRateShare * car.steering_rate / wheelbase(car);
  const auto point = [&](std::size_t i) { return road[i].across(line[i].across); };
  std::vector<PathStep> path(road.pieces() + (road.closed() ? 0 : 1));
  for (std::size_t i = 0; i < path.size(); ++i) {
    const std::size_t next = road.neighbour(i, 1);
    const double length = std::max(distance(point(i), point(next)), road.step() / 16);
    const double twist =
        std::abs(line[next].curvature - line[road.neighbour(i, -1)].curvature) / (2 * length);
    const double spare_lock =
        kLockShare * tightest / std::max(std::abs(line[i].curvature), 1e-9) - 1;
    const double for_lock =
        std::min(std::sqrt(envelope.understeer / std::max(spare_lock, 1e-9)), 1 / envelope.creep());
    const double slowness = std::max({for_lock, twist / curvature_rate,
                                      std::cbrt(twist / (kSteeringRateShare * envelope.jerk)),
                                      caps.empty() ? 0 : 1 / caps[i]});
    // A cap on the speed enters as the curvature that would impose it.
    path[i] = {std::max(pedal_share * std::abs(line[i].curvature), car.grip * slowness * slowness),
               length};
  }
  Profile speeds = squared_limit_speeds(path, road.closed(), car);
  if (road.closed()) speeds.push_back(speeds.front());
  double braking = 0;
  for (std::size_t i = speeds.size(); !road.closed() && i-- > 0;) {
    const double to_end = road.length() - static_cast<double>(i) * road.step();
    if (to_end > kEndOfRoad * car.length)
      braking += car.grip * path[i].distance;  // At half the grip.
    speeds[i] = std::min(speeds[i], braking);
  }
  for (double& speed : speeds) speed = std::sqrt(speed);
  return speeds;
}

Profile times_along(const Road& road, const Line& line, const Profile& speeds, const Car& car) {
  const double crawl = car.top_speed / 10;  // So that the end of an open road is reached.
  Profile times(speeds.size());
  for (std::size_t i = 1; i < times.size(); ++i) {
    const double length =
        distance(road[i - 1].across(line[i - 1].across), road[i].across(line[i].across));
    times[i] = times[i - 1] + length / std::max((speeds[i - 1] + speeds[i]) / 2, crawl);
  }
  return times;
}

}  // namespace vecgame::detail::planning
