#include "planner/rollout/follower.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip that is left to stop a car from running wide: what the lanes' speeds keep
/// back.
constexpr double kRecoveryGrip = 0.1;

/// An error of heading must not be overshot within a step.
constexpr double kHeadingGainPerStep = 0.6;
/// At a crawl the gains act over this many car lengths, and not over a time.
constexpr double kCrawlLengths = 0.4;
/// The cosine of the angle from the road beyond which a car is turning round, not racing.
constexpr double kLeastFacing = 0.3;
/// Near a bend's centre a parallel curve is far tighter than the bend. It counts as twice at most.
constexpr double kLeastRadiusShare = 0.5;

MotionRule motion_rule(const Envelope& envelope, double step) {
  const Car& car = envelope.car;
  const double most_slip = std::sin(slip_angle(car, car.max_steering));
  const double heading_gain = std::min(kHeadingGainPerStep / step, envelope.heading_gain);
  return {.step = step,
          .rear_axle = car.rear_axle,
          .most_slip = most_slip,
          .slip_step = most_slip / car.max_steering * car.steering_rate * step,
          .heading_gain = heading_gain,
          .crawl = kCrawlLengths * car.length * heading_gain,
          .on_tyres = envelope.on_tyres,
          .jerk_step = envelope.jerk * step * car.rear_axle,
          .pedal_step = envelope.pedal_share * step,
          .understeer = envelope.understeer,
          .drift = envelope.drift / car.rear_axle};
}

}  // namespace

Follower::Follower(const Road& road, const Envelope& envelope, double step)
    : road_(road),
      envelope_(envelope),
      car_(envelope.car),
      rule_(motion_rule(envelope, step)),
      per_step_(1 / step) {}

inline void Follower::look_ahead(Rollout& run) const {
  const RolloutState& state = run.state;
  const Station& station = road_[run.cell.index];
  const double facing = dot(station.along, state.course);
  run.s_per_metre = road_.s_per_metre(station, state.place.across) * facing;
  if (facing < kLeastFacing) {
    run.speed_cap = std::min(run.speed_cap, rule_.crawl / 2);
  }
}

inline void Follower::measure_errors(const Rollout& run, std::size_t i) {
  const RolloutState& state = run.state;
  const Line& line = *run.policy.line;
  const double aside = offset_from(line, run.cell, state.place.across);
  const Point along = direction_of(line, run.cell);
  const double sine = cross(along, state.course);
  // Wheels reach their angle early in a step, and tyres their force at its end.
  const double preview = rule_.on_tyres ? rule_.step : rule_.step / 2;
  const Cell halfway = road_.cell(state.place.s + state.speed * preview * run.s_per_metre);
  const double bend = line[halfway.index].curvature * (1 - halfway.share) +
                      line[halfway.index + 1].curvature * halfway.share;
  motions_.error[i] = aside;
  motions_.angle[i] = dot(along, state.course) > 0 ? sine : std::copysign(1.0, sine);
  motions_.bend[i] = bend / std::max(1 - bend * aside, kLeastRadiusShare);
  if (const Detour& detour = run.policy.detour; detour.reach > 0) {
    const double share =
        std::clamp(1.5 - std::abs(state.place.s - detour.s) / (2 * detour.reach), 0.0, 1.0);
    const Station& station = road_[run.cell.index];
    const double road_bend = road_[halfway.index].curvature;
    motions_.error[i] += share * (state.place.across - detour.across - aside);
    motions_.angle[i] +=
        share * cross(moved(station.along, between(station.along, road_[run.cell.index + 1].along),
                            run.cell.share),
                      along);
    motions_.bend[i] +=
        share * (road_bend / std::max(1 - road_bend * state.place.across, kLeastRadiusShare) -
                 motions_.bend[i]);
  }
}

inline void Follower::choose_acceleration(const Rollout& run, std::size_t i) {
  const Policy& policy = run.policy;
  const RolloutState& state = run.state;
  const Cell next = road_.cell(state.place.s + state.speed * rule_.step * run.s_per_metre);
  const double limit = std::min(policy.scale * value_at(*policy.speeds, next), car_.top_speed);
  const double braking = envelope_.pedal_share * policy.grip;
  const double aim = std::min(policy.pace * limit, run.speed_cap);
  const double eased = std::max((aim - state.speed) * per_step_, -policy.braking * braking);
  const double most = (std::min(limit, policy.ceiling) - state.speed) * per_step_;
  // Scaled so that the envelope's ellipse becomes a circle.
  motions_.acceleration[i] =
      std::min(std::max(std::min(eased, most), -braking), policy.drive) / envelope_.pedal_share;
}

inline void Follower::load_lane(const Rollout& run, std::size_t i) {
  motions_.grip[i] = run.policy.grip;
  motions_.course_x[i] = run.state.course.x;
  motions_.course_y[i] = run.state.course.y;
  motions_.slip[i] = run.state.slip;
  motions_.speed[i] = run.state.speed;
}

inline void Follower::store_lane(Rollout& run, std::size_t i) const {
  RolloutState& state = run.state;
  run.demand = {motions_.acceleration[i] * envelope_.pedal_share, motions_.wanted_slip[i]};
  state.at = {state.at.x + motions_.moved_x[i], state.at.y + motions_.moved_y[i]};
  state.course = {motions_.course_x[i], motions_.course_y[i]};
  state.bearing += motions_.turn[i];
  state.slip = motions_.slip[i];
  state.speed = motions_.speed[i];
  state.place.s += motions_.distance[i] * run.s_per_metre;
}

// A loop for each stage lets the processor work on several runs at once.
void Follower::advance(std::span<Rollout> all_runs) {
  for (std::size_t first = 0; first < all_runs.size(); first += Motions::kMost) {
    const auto runs = all_runs.subspan(first, std::min(Motions::kMost, all_runs.size() - first));
    for (Rollout& run : runs) look_ahead(run);
    for (std::size_t i = 0; i < runs.size(); ++i) measure_errors(runs[i], i);
    for (std::size_t i = 0; i < runs.size(); ++i) choose_acceleration(runs[i], i);
    for (std::size_t i = 0; i < runs.size(); ++i) load_lane(runs[i], i);
    // Spare lanes hold a car at rest, which cannot drift into slow or unbounded numbers.
    for (std::size_t i = runs.size(); i % Motions::kBlock != 0; ++i) load_lane({}, i);
    steer_and_move(rule_, runs.size(), motions_);
    for (std::size_t i = 0; i < runs.size(); ++i) store_lane(runs[i], i);
    for (Rollout& run : runs) run.state.place = road_.refine(run.state.at, run.state.place.s);
    for (Rollout& run : runs) run.cell = road_.cell(run.state.place.s);
  }
}

double Follower::margin(const RolloutState& state, Cell cell) const {
  const Station& from = road_[cell.index];
  const Station& to = road_[cell.index + 1];
  const Point along = moved(from.along, between(from.along, to.along), cell.share);
  const double yaw = std::min(
      std::abs(cross(along, state.course) - envelope_.body_slip(state.slip, state.speed)), 1.0);
  const double reach = (car_.length * yaw + car_.width * (1 - yaw * yaw / 2)) / 2;
  // The road curves away from under both ends of the body, towards the inside of the bend.
  const double bend =
      from.curvature / std::max(1 - from.curvature * state.place.across, kLeastRadiusShare);
  const double sag = bend * car_.length * car_.length / 8;
  const double left = from.left + cell.share * (to.left - from.left) - state.place.across;
  const double right = state.place.across - from.right - cell.share * (to.right - from.right);
  return std::min(left - std::max(reach - sag, car_.width / 2),
                  right - std::max(reach + sag, car_.width / 2));
}

double Follower::final_margin(const Rollout& run) const {
  RolloutState state = run.state;
  const Line& line = *run.policy.line;
  const Cell cell = run.cell;
  const double drift = state.speed * cross(direction_of(line, cell), state.course);
  const bool running_wide = drift * offset_from(line, cell, state.place.across) > 0;
  if (running_wide) state.place.across += drift * std::abs(drift) / (2 * kRecoveryGrip * car_.grip);
  return margin(state, cell);
}

Control Follower::control(Demand demand) const {
  return {demand.acceleration, steering_for(car_, demand.slip * (1 / car_.rear_axle))};
}

}  // namespace vecgame::detail::planning
