#include "incident/witness.hpp"

#include <numeric>

#include "estimation/thing_search.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/body_gap.hpp"

namespace vecgame::detail {
namespace {

/// Seconds.
constexpr double kSnapshotStep = 0.0195, kViewStep = 0.095;
/// A car that has not been seen for this many seconds is only guessed at.
constexpr double kLongestUnseen = 0.3;
constexpr std::size_t kEchoesShown = 180, kWaypointsShown = 16;
/// The nearest of many noisy ranges is too near, so this many neighbours are averaged.
constexpr std::size_t kEchoesAveraged = 7;

Placement placement_of(const DynamicState& own) { return {position(own), unit(own.heading)}; }

/// Of a point in the car's frame.
double gap_to(const Car& car, Point local) {
  return body_gap(body_at({}, {1, 0}, car), Body{local.x, local.y, 1, 0, 0, 0});
}

Snapshot::Neighbour nearest_of(const Belief& belief, const Car& car, const Car& other_car,
                               double lead) {
  const DynamicState& own = belief.own->state;
  const Placement inwards = placement_of(own).inverse();
  Snapshot::Neighbour nearest;
  const auto consider = [&](const Body& body, double doubt, Point velocity, double acceleration) {
    const double gap = body_gap(body_at(position(own), unit(own.heading), car), body) + doubt;
    if (gap < nearest.gap)
      nearest = {gap, inwards(position(body)), inwards.turned(velocity), acceleration};
  };
  for (const Obstacle& box : belief.obstacles)
    consider(body_at(position(box), unit(box.heading), box), 0, {}, 0);
  for (const Opponent& other : belief.others) {
    const Point velocity = moved({}, unit(other.heading + other.slip), other.speed);
    if (other.unseen < kLongestUnseen) {
      consider(body_at(moved(position(other), velocity, -lead), unit(other.heading), other_car),
               other.unseen > 0 ? 3 * other.position_error : 0,
               other.speed > 2 * other.velocity_error ? velocity : Point(), other.acceleration);
    }
  }
  return nearest;
}

template <class Located>
View::Points thinned(std::span<const Located> all, std::size_t most, Point from) {
  View::Points points;
  const std::size_t count = std::min(all.size(), most);
  points.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    const Point at =
        between(from, position(all[k * (all.size() - 1) / std::max<std::size_t>(count - 1, 1)]));
    if (std::isfinite(at.x + at.y))
      points.push_back({static_cast<float>(at.x), static_cast<float>(at.y)});
  }
  return points;
}

}  // namespace

Witness::Witness(const Track& track, const Car& car, Account& account)
    : account_(account = {car, track.walls() != nullptr}), room_(track), odometer_(track) {}

void Witness::see_scan(double time, Detector& detector) {
  const WallFit& walls = search_of(detector).walls;
  std::vector<double> gaps;
  echoes_.clear();
  for (const Echo& echo : walls.sweep().echoes()) {
    echoes_.push_back(walls.given()(echo.at));
    gaps.push_back(gap_to(account_.car, walls.mount()(echo.at)));
  }
  double least = kNoLimit;
  for (std::size_t k = 0; k + kEchoesAveraged <= gaps.size(); ++k)
    least = std::min(least, std::reduce(&gaps[k], &gaps[k] + kEchoesAveraged) / kEchoesAveraged);
  misplaced_ = detector.fit().verdict == ScanVerdict::kMismatch && !gaps.empty() &&
               least > account_.car.width / 2;
  if (account_.snapshots.empty()) return;
  // While the pilot is not asked for commands, only the scans tell where the car goes.
  if (time > commanded_at_ + kViewStep && time > account_.snapshots.back().time) {
    Snapshot adrift = account_.snapshots.back();
    const Placement body = walls.fitted()(walls.mount().inverse());
    adrift.own.x = body.at.x, adrift.own.y = body.at.y;
    adrift.own.heading += wrapped_angle(body.heading() - adrift.own.heading);
    adrift.time = time, adrift.silence = time - commanded_at_;
    adrift.echo_gap = adrift.moved_gap = adrift.neighbour.gap = kNoLimit;
    see(adrift);
  }
  const auto then = std::ranges::lower_bound(account_.snapshots, time, {}, &Snapshot::time);
  double& gap = (then == account_.snapshots.end() ? account_.snapshots.back() : *then).echo_gap;
  gap = std::min(gap, least);
}

double Witness::gap_to_map(const DynamicState& own) {
  constexpr int kAlong = 12, kAcross = 6;
  odometer_.follow(position(own));
  const Placement body = placement_of(own);
  double least = kNoLimit;
  for (int i = 0; i <= kAlong; ++i) {
    for (int j = 0; j <= kAcross; j += i % kAlong == 0 ? 1 : kAcross) {
      const Point local = {account_.car.length * (1.0 * i / kAlong - 0.5),
                           account_.car.width * (1.0 * j / kAcross - 0.5)};
      least = std::min(least, room_(body(local), odometer_.place().s));
    }
  }
  // A map's distances are smoothed, and the corners of its cells stand out by about this much.
  return least - 2 * room_.error();
}

void Witness::see(Snapshot told) {
  told.map_gap = gap_to_map(told.own);
  account_.snapshots.push_back(told);
}

void Witness::see(Snapshot told, const Pilot& pilot, PilotStatus verdict, bool known) {
  const Belief& belief = pilot.belief();
  const Car& car = account_.car;
  const PlannerSettings& settings = pilot.planner().settings();
  if (!account_.settings) account_.settings = settings;
  silence_ = std::fmax(silence_, told.time - std::exchange(commanded_at_, told.time));
  const bool changed =
      account_.statuses.empty() || account_.statuses.back().second != told.command.status;
  if (changed) account_.statuses.emplace_back(told.time, told.command.status);
  if (!belief.own) return;
  if (account_.views.empty() || told.time > account_.views.back().time + kViewStep) {
    if (belief.replanned || belief.plan.trajectory.empty()) add_view(told.time, pilot, known);
  }
  if (!account_.snapshots.empty() && !changed &&
      told.guarded == account_.snapshots.back().guarded &&
      told.time < account_.snapshots.back().time + kSnapshotStep)
    return;

  const Health health = pilot.health();
  told.own = belief.own->state;
  told.silence = std::exchange(silence_, 0);
  told.verdict = verdict;
  told.wheels = std::exchange(wheels_, NAN), told.gyro = std::exchange(gyro_, NAN);
  told.disturbed = belief.own->disturbed;
  told.pose_doubted = belief.own->pose_doubted;
  told.learnt = {
      health.grip_scale,     health.braking,
      health.steering_gain,  health.steering_offset,
      health.steering_delay, std::min(health.left_lock, health.right_lock) / car.max_steering,
      health.pose_delay};
  // Other cars are given for when the last plan's steering would act.
  if (belief.replanned) planned_at_ = told.time;
  told.neighbour = nearest_of(belief, car, settings.opponent.value_or(car),
                              planned_at_ + health.steering_delay - told.time);

  // A lidar sees only the nose of a car that is behind, which places it badly. Its echoes tell
  // more.
  if (!echoes_.empty() && told.neighbour.at.x < -car.length / 4)
    told.neighbour.gap = std::max(told.neighbour.gap, car.width / 4);

  const Placement inwards = placement_of(told.own).inverse();
  told.map_gap = gap_to_map(told.own);
  bool gone = misplaced_;
  for (const LiveMap::Mark& mark : live_map_of(pilot).marks()) {
    if (mark.evidence < 2) continue;
    const double gap = gap_to(car, inwards(mark.at));
    told.moved_gap = std::min(told.moved_gap, gap);
    if (gap < car.width) told.moved_by = std::max(told.moved_by, mark.depth);
    gone = gone ||
           (mark.depth < 0 && mark.settled() && gap_to(car, inwards(mark.mapped)) < car.width / 4);
  }
  if (gone) told.map_gap = kNoLimit;
  account_.snapshots.push_back(told);
}

void Witness::add_view(double time, const Pilot& pilot, bool with_plans) {
  const Belief& belief = pilot.belief();
  const Point at = position(belief.own->state);
  View& view = account_.views.emplace_back(View{time});
  const auto add = [&](const auto& car, double error, double ahead) {
    const Point velocity = moved({}, unit(car.heading + car.slip), car.speed);
    view.bodies.push_back({moved(position(car), velocity, -ahead), velocity, car.heading, error});
  };
  add(belief.own->state, belief.own->position_error, 0);
  for (const Opponent& other : belief.others)
    add(other, other.position_error, pilot.health().steering_delay);
  view.echoes = thinned<Point>(echoes_, kEchoesShown, at);
  if (!with_plans) return;
  view.plan = thinned(belief.plan.trajectory, kWaypointsShown, at);
  view.stop = thinned(held_stop(pilot.planner()), kWaypointsShown, at);
}

}  // namespace vecgame::detail
