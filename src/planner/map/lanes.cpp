#include "planner/map/lanes.hpp"

#include "planner/map/racing_line.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {
namespace {

/// Lanes keep this many car widths from the edges beyond the margin, for errors in following them.
constexpr double kLaneMargin = 0.1;
/// The share of the usable width in which a side lane may wander to straighten itself.
constexpr double kLaneSlack = 0.1;
/// How far towards a bend's centre a lane may go. At 1, the stations cross.
constexpr double kDeepestCut = 0.7;
/// Side lanes keep to this many times the car's least turning radius, to correct errors.
constexpr double kTurningRoom = 1.35;
/// They open out this many stations before and after such a bend, at a slope of `kOpeningSlope`.
constexpr std::ptrdiff_t kOpeningStations = 12;
constexpr double kOpeningSlope = 0.2;
/// The body is still swinging this many stations, a little over its length, from a bend.
constexpr std::ptrdiff_t kSwingStations = 4;
/// The centre lane may stray this many of the opponent's widths, to smooth a polyline's corners.
constexpr double kCentreSlack = 0.05;
/// Other cars are expected to keep this many of their widths from the edges,
constexpr double kOthersMargin = 0.2;
/// and to brake and drive with this share of the grip with which they corner.
constexpr double kOthersPedals = 0.6;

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

/// Where the body's centre may be. In a bend the nose swings wide of the centre's path, and on
/// tyres the body drifts at an angle. With `whole_road`, the allowance is left out.
std::vector<Gate> usable_gates(const Road& road, const Envelope& envelope, double margin,
                               bool whole_road) {
  const Car& car = envelope.car;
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
    const double outer[] = {outer_bend(1), outer_bend(-1)};
    const double sideways =
        std::min(car.top_speed * car.top_speed * std::max(outer[0], outer[1]), envelope.lane_grip);
    const double drift = car.length / 2 * envelope.drift * sideways;
    const double inset = car.width / 2 + margin - (whole_road ? station.allowance : 0);
    Gate gate = {station.right + inset + std::max(swing * outer[0], drift),
                 station.left - inset - std::max(swing * outer[1], drift)};
    if (gate.right > gate.left) gate.right = gate.left = (gate.right + gate.left) / 2;
    if (station.curvature != 0) {
      const double fold = std::clamp(kDeepestCut / station.curvature, gate.right, gate.left);
      (station.curvature > 0 ? gate.left : gate.right) = fold;
    }
    gates[i] = gate;
  }
  return gates;
}

/// How far towards `side` a line may be at station `i`, for the steering to take the bends nearby.
double steerable(const Road& road, const Car& car, std::size_t i, double side) {
  const double radius = kTurningRoom / path_curvature(car, car.max_steering);
  const auto lack = [&](std::size_t k) {
    return radius - 1 / std::max(side * road[k].curvature, 1e-9);
  };
  return -side * nearby_peak(road, i, kOpeningStations, kOpeningSlope * road.step(), lack);
}

/// A narrow run of gates, `share` of the way from the left edge to the right. They open outwards
/// round a bend that is too tight for the steering, except at the edges: a car that is caught in
/// such a bend needs a lane that asks for full lock.
std::vector<Gate> side_gates(const Road& road, const Car& car, const std::vector<Gate>& usable,
                             double share) {
  std::vector<Gate> gates(usable.size());
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const Gate& all = usable[i];
    const double width = all.left - all.right;
    const double middle = all.left - share * width;
    Gate gate = {middle - kLaneSlack * width, middle + kLaneSlack * width};
    if (share > 0 && share < 1)
      gate = {std::min(gate.right, steerable(road, car, i, 1)),
              std::max(gate.left, steerable(road, car, i, -1))};
    gates[i] = {std::max(all.right, gate.right), std::min(all.left, gate.left)};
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

}  // namespace

Lanes lay_lanes(const Road& road, const Envelope& envelope, const Car& opponent,
                const PlannerSettings& settings) {
  const Car& car = envelope.car;
  const auto usable =
      usable_gates(road, envelope, (settings.margin + kLaneMargin) * car.width, false);
  const Lane racing = settings.race_line.empty()
                          ? Lane{fastest_line(road, usable, envelope)}
                          : given_line(road, usable, car, settings.race_line);
  Lanes lanes;
  for (int k = 0; k < settings.lanes; ++k) {
    const double share = (k - 1.0) / (settings.lanes - 2);
    Line line =
        k == 0 ? racing.line : line_through(road, side_gates(road, car, usable, share), car);
    Profile speeds = speeds_along(road, line, envelope, false, racing.speeds);
    lanes.own.push_back({std::move(line), std::move(speeds)});
  }
  lanes.racing_speeds = speeds_along(road, racing.line, envelope, true, racing.speeds);
  lanes.racing_times = times_along(road, racing.line, lanes.racing_speeds, car);

  Envelope others(opponent, {.grip_share = 1});
  others.pedal_share = kOthersPedals;
  const auto lane_through = [&](const std::vector<Gate>& gates) {
    Lane lane{line_through(road, gates, opponent)};
    lane.speeds = speeds_along(road, lane.line, others, true);
    return lane;
  };
  lanes.centre = lane_through(centre_gates(road, kCentreSlack * opponent.width));
  lanes.smoothest = lane_through(usable_gates(road, others, kOthersMargin * opponent.width, true));
  return lanes;
}

double racing_time(const Road& road, const Lanes& lanes, double s) {
  const Cell cell = road.cell(s);
  const double on_lap = (static_cast<double>(cell.index) + cell.share) * road.step();
  const double laps = (s - on_lap) / road.length();
  return laps * lanes.racing_times.back() + value_at(lanes.racing_times, cell);
}

}  // namespace vecgame::detail::planning
