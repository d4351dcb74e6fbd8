#include "planner/map/lanes.hpp"

#include "planner/map/smooth_line.hpp"
#include "vecgame/world/speed_profile.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/limit_speeds.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// Lanes keep this many car widths from the edges beyond the margin, for errors in following them.
constexpr double kLaneMargin = 0.1;
/// The share of the usable width in which a side lane may wander to straighten itself.
constexpr double kLaneSlack = 0.06;
/// How far towards a bend's centre a lane may go. At 1, the stations cross.
constexpr double kDeepestCut = 0.7;
/// The share of the steering rate that a lane's bends may take. The rest corrects errors.
constexpr double kSteeringRateShare = 0.7;
/// Side lanes keep to this many times the car's least turning radius, for the same reason.
constexpr double kTurningRoom = 1.35;
/// They open out this many stations before and after such a bend, at a slope of `kOpeningSlope`.
constexpr std::ptrdiff_t kOpeningStations = 12;
constexpr double kOpeningSlope = 0.2;
/// The body is still swinging this many stations, a little over its length, from a bend.
constexpr std::ptrdiff_t kSwingStations = 4;
/// The centre lane may stray this many of the opponent's widths, to smooth a polyline's corners.
constexpr double kCentreSlack = 0.05;
/// A car stops this many of its lengths before an open road ends.
constexpr double kEndOfRoad = 1.25;

/// The most that `value` takes near station `i`, where each station away counts `fade` less.
template <class Value>
double nearby_peak(const Road& road, std::size_t i, std::ptrdiff_t reach, double fade,
                   Value value) {
  double peak = value(i);
  for (std::ptrdiff_t by = 1; by <= reach; ++by) {
    const double higher = std::max(value(road.neighbour(i, by)), value(road.neighbour(i, -by)));
    peak = std::max(peak, higher - fade * static_cast<double>(by));
  }
  return peak;
}

/// Where the body's centre may be. In a bend the nose swings wide of the centre's path.
std::vector<Gate> usable_gates(const Road& road, const Car& car, double margin) {
  const double swing = car.length / 2 * (car.rear_axle + car.length / 4);
  const double tightest = path_curvature(car, car.max_steering);
  std::vector<Gate> gates(road.pieces() + 1);
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const Station& station = road[i];
    const auto outer_bend = [&](double side) {
      return nearby_peak(road, i, kSwingStations, 0, [&](std::size_t k) {
        const double bend = std::max(side * road[k].curvature, 0.0);
        return std::min(bend / (1 + bend * (station.left - station.right) / 4), tightest);
      });
    };
    Gate gate = {station.right + car.width / 2 + margin + swing * outer_bend(1),
                 station.left - car.width / 2 - margin - swing * outer_bend(-1)};
    if (gate.right > gate.left) gate.right = gate.left = (gate.right + gate.left) / 2;
    if (station.curvature != 0) {
      const double fold = std::clamp(kDeepestCut / station.curvature, gate.right, gate.left);
      (station.curvature > 0 ? gate.left : gate.right) = fold;
    }
    gates[i] = gate;
  }
  return gates;
}

/// A narrow run of gates, `share` of the way from the left edge to the right. They open outwards
/// round a bend that is too tight for the steering.
std::vector<Gate> side_gates(const Road& road, const Car& car, const std::vector<Gate>& usable,
                             double share) {
  const double radius = kTurningRoom / path_curvature(car, car.max_steering);
  std::vector<Gate> gates(usable.size());
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const auto steerable = [&](double side) {
      return -side * nearby_peak(road, i, kOpeningStations, kOpeningSlope * road.step(),
                                 [&](std::size_t k) {
                                   return radius - 1 / std::max(side * road[k].curvature, 1e-9);
                                 });
    };
    const Gate& all = usable[i];
    const double width = all.left - all.right;
    const double middle = all.left - share * width;
    gates[i] = {std::max(all.right, std::min(middle - kLaneSlack * width, steerable(1))),
                std::min(all.left, std::max(middle + kLaneSlack * width, steerable(-1)))};
  }
  return gates;
}

std::vector<Gate> centre_gates(const Road& road, double slack) {
  std::vector<Gate> gates(road.pieces() + 1);
  for (std::size_t i = 0; i < gates.size(); ++i) {
    gates[i] = {road[i].centre - slack, road[i].centre + slack};
  }
  return gates;
}

Line line_through(const Road& road, const std::vector<Gate>& gates, const Car& car) {
  const std::vector<double> across = smoothest_line(road, gates, car.length);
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

/// Within the friction circle and the steering rate, and to a stop before an open road ends.
Profile speeds_along(const Road& road, const Line& line, const Car& car) {
  const double curvature_rate =
      kSteeringRateShare * car.steering_rate / (car.front_axle + car.rear_axle);
  const auto point = [&](std::size_t i) { return road[i].across(line[i].across); };
  std::vector<PathStep> path(road.pieces() + (road.closed() ? 0 : 1));
  for (std::size_t i = 0; i < path.size(); ++i) {
    const std::size_t next = road.neighbour(i, 1);
    const double length = std::max(distance(point(i), point(next)), road.step() / 16);
    const double slowness = std::abs(line[next].curvature - line[road.neighbour(i, -1)].curvature) /
                            (2 * length * curvature_rate);
    // A cap on the speed enters as the curvature that would impose it.
    path[i] = {std::max(std::abs(line[i].curvature), car.grip * slowness * slowness), length};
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

/// Speeds count as `crawl` at least, so that the end of an open road is reached in a finite time.
Profile times_along(const Road& road, const Line& line, const Profile& speeds, double crawl) {
  Profile times(speeds.size());
  for (std::size_t i = 1; i < times.size(); ++i) {
    const double length =
        distance(road[i - 1].across(line[i - 1].across), road[i].across(line[i].across));
    times[i] = times[i - 1] + length / std::max((speeds[i - 1] + speeds[i]) / 2, crawl);
  }
  return times;
}

}  // namespace

Lanes lay_lanes(const Track& track, const Road& road, const Car& car, const Car& opponent,
                const PlannerSettings& settings) {
  Car planned = car;
  planned.grip *= settings.grip_share;
  // A car that joins a lane faster than the lane's own last bend allowed need not slow down.
  Car braking_only = planned;
  braking_only.drive_limit = planned.grip;

  Lanes lanes;
  const auto usable = usable_gates(road, car, (settings.margin + kLaneMargin) * car.width);
  for (int k = 0; k < settings.lanes; ++k) {
    const double share = (k - 1.0) / (settings.lanes - 2);
    Line line = line_through(road, k == 0 ? usable : side_gates(road, car, usable, share), car);
    Profile speeds = speeds_along(road, line, braking_only);
    lanes.own.push_back({std::move(line), std::move(speeds)});
  }

  const Line& racing = lanes.own.front().line;
  lanes.racing_speeds = speeds_along(road, racing, planned);
  lanes.racing_times = times_along(road, racing, lanes.racing_speeds, car.top_speed / 10);
  lanes.opponent_racing_speeds = speeds_along(road, racing, opponent);

  lanes.centre.line =
      line_through(road, centre_gates(road, kCentreSlack * opponent.width), opponent);
  const SpeedProfile limit(track, opponent);
  for (std::size_t i = 0; i <= road.pieces(); ++i) {
    lanes.centre.speeds.push_back(limit.at(static_cast<double>(i) * road.step()));
  }
  return lanes;
}

double racing_time(const Road& road, const Lanes& lanes, double s) {
  const Cell cell = road.cell(s);
  const double on_lap = (static_cast<double>(cell.index) + cell.share) * road.step();
  const double laps = (s - on_lap) / road.length();
  return laps * lanes.racing_times.back() + value_at(lanes.racing_times, cell);
}

}  // namespace vecgame::detail::planning
