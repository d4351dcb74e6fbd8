#include "planner/candidates.hpp"

#include <limits>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr double kNoSpeedCap = std::numeric_limits<double>::infinity();
/// The share of the grip with which a car plans to match the speed of the one that it follows.
constexpr double kClosingGrip = 0.3;

}  // namespace

Candidates::Candidates(const Road& road, const Line& centre, const Car& car, Horizon horizon,
                       std::size_t capacity, Owner owner)
    : road_(road),
      centre_(centre),
      car_(car),
      follower_(road, car, horizon.step),
      horizon_(horizon),
      owner_(owner),
      policies_(capacity),
      summaries_(capacity),
      waypoints_(capacity * (horizon.steps + 1)),
      poses_(capacity, horizon.steps + 1) {}

Trajectories Candidates::trajectories() const {
  return {waypoints_.data(), static_cast<Index>(size_), static_cast<Index>(horizon_.steps + 1)};
}

double Candidates::speed_behind_leader(const Scene& scene, const Mover& mover,
                                       std::size_t sample) const {
  const double gap = scene.leader[sample].s - scene.standoff - mover.place.s;
  const double gently = gap / time_scale(car_);
  const double closing = std::sqrt(2 * kClosingGrip * car_.grip * std::max(gap, 0.0));
  return scene.leader[sample + 1].speed + std::min(gently, closing);
}

inline void Candidates::record(std::size_t i, std::size_t sample, const Scene& scene) {
  const Mover& mover = summaries_[i].end;
  const Knot knot = road_.knot(mover.place.s);
  const double offset = offset_from(centre_, knot, mover.place.across);
  waypoints_[i * (horizon_.steps + 1) + sample] = {.time = horizon_.step * static_cast<int>(sample),
                                                   .x = mover.at.x,
                                                   .y = mover.at.y,
                                                   .heading = mover.heading,
                                                   .speed = mover.speed,
                                                   .curvature = mover.slip / car_.rear_axle,
                                                   .s = mover.place.s,
                                                   .offset = offset};
  const auto set = [&](Poses::Field field, double value) {
    poses_.run(sample, field)[i] = static_cast<float>(value);
  };
  const Point body = mover.body();
  set(Poses::kX, mover.at.x - scene.origin.x);
  set(Poses::kY, mover.at.y - scene.origin.y);
  set(Poses::kCos, body.x);
  set(Poses::kSin, body.y);
  set(Poses::kS, mover.place.s - scene.origin_s);
  if (owner_ == Owner::kOwnCar) return;

  const LanePoint& from = centre_[knot.index];
  const Point along =
      moved(from.along, between(from.along, centre_[knot.index + 1].along), knot.share);
  const Mover holding{.course = along,
                      .slip = std::clamp(from.curvature * car_.rear_axle, -0.3, 0.3)};
  const Point held = holding.body();
  set(Poses::kOffset, offset);
  set(Poses::kLaneCos, held.x);
  set(Poses::kLaneSin, held.y);
}

void Candidates::lay_out(const Mover& start, std::span<const Action> actions, const Scene& scene,
                         double wanted_margin) {
  size_ = actions.size();
  for (std::size_t i = 0; i < size_; ++i) {
    policies_[i] = actions[i].policy;
    summaries_[i] = {.margin = std::numeric_limits<double>::infinity(), .end = start};
    record(i, 0, scene);
  }
  const double shortfall = std::max(wanted_margin - follower_.margin(start), 0.0);
  // Candidates take each step together, so that the processor can overlap their arithmetic.
  for (std::size_t step = 0; step < horizon_.steps; ++step) {
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon_.steps);
    const double allowance = shortfall * std::max(1 - 2 * elapsed, 0.0);
    for (std::size_t i = 0; i < size_; ++i) {
      const Action& action = actions[i];
      Policy& policy = policies_[i];
      Summary& summary = summaries_[i];
      policy.pace += action.easing * (action.final_pace - policy.pace);
      if (action.bails_out && step == 1) policy.ceiling = 0;
      const double cap =
          action.follows ? speed_behind_leader(scene, summary.end, step) : kNoSpeedCap;
      const Demand demand = follower_.advance(policy, cap, summary.end);
      if (step == 0) summary.first = demand;
    }
    for (std::size_t i = 0; i < size_; ++i) {
      record(i, step + 1, scene);
      if (owner_ == Owner::kOpponent) continue;
      Summary& summary = summaries_[i];
      summary.margin = std::min(summary.margin, follower_.margin(summary.end) + allowance);
    }
  }
}

void Candidates::stand(const Mover& mover, const Scene& scene) {
  size_ = 1;
  summaries_[0] = {.end = mover};
  for (std::size_t sample = 0; sample <= horizon_.steps; ++sample) record(0, sample, scene);
}

void Candidates::keep(std::span<const Index> rows) {
  const auto samples = static_cast<Index>(horizon_.steps + 1);
  size_ = rows.size();
  for (Index i = 0; i < static_cast<Index>(size_); ++i) {
    if (rows[i] == i) continue;
    summaries_[i] = summaries_[rows[i]];
    std::copy_n(waypoints_.begin() + rows[i] * samples, samples, waypoints_.begin() + i * samples);
  }
}

}  // namespace vecgame::detail::planning
