#include "planner/candidates.hpp"

#include <limits>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr double kNoSpeedCap = std::numeric_limits<double>::infinity();
/// The share of the grip with which a car plans to match the speed of the one that it follows.
constexpr double kClosingGrip = 0.3;
/// A candidate counts on less grip after its first step than it gets in it. So each call finds
/// the last plan a little easier than it looked, which absorbs the errors of the model.
constexpr double kLaterGrip = 0.97;
/// About the slip at full lock. A kink in the centre line would otherwise imply far more.
constexpr double kMostLaneSlip = 0.3;

}  // namespace

Candidates::Candidates(const Road& road, const Line& centre, const Car& car, Horizon horizon,
                       std::size_t capacity, Owner owner)
    : road_(road),
      centre_(centre),
      car_(car),
      follower_(road, car, horizon.step),
      horizon_(horizon),
      owner_(owner),
      runs_(capacity),
      summaries_(capacity),
      waypoints_(capacity * (horizon.steps + 1)),
      poses_(capacity, horizon.steps + 1) {}

Trajectories Candidates::trajectories() const {
  return {waypoints_.data(), static_cast<Index>(size_), static_cast<Index>(horizon_.steps + 1)};
}

inline void Candidates::update_policy(const Action& action, const Scene& scene, std::size_t step,
                                      Run& run) const {
  run.policy.pace += action.easing * (action.final_pace - run.policy.pace);
  if (action.bails_out && step == 1) run.policy.ceiling = 0;
  if (owner_ == Owner::kOwnCar && step == 1) run.policy.grip *= kLaterGrip;
  run.speed_cap = kNoSpeedCap;
  if (!action.follows) return;
  const double gap = scene.leader[step].s - scene.standoff - run.mover.place.s;
  const double gently = gap / time_scale(car_);
  const double closing = std::sqrt(2 * kClosingGrip * car_.grip * std::max(gap, 0.0));
  run.speed_cap = std::max(scene.leader[step + 1].speed + std::min(gently, closing), 0.0);
}

inline void Candidates::record(const Run& run, std::size_t i, std::size_t sample,
                               const Scene& scene) {
  const Mover& mover = run.mover;
  const Knot knot = run.knot;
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

  const Mover holding{.course = direction_of(centre_, knot),
                      .slip = std::clamp(centre_[knot.index].curvature * car_.rear_axle,
                                         -kMostLaneSlip, kMostLaneSlip)};
  const Point held = holding.body();
  set(Poses::kOffset, offset);
  set(Poses::kLaneCos, held.x);
  set(Poses::kLaneSin, held.y);
}

void Candidates::lay_out(const Mover& start, std::span<const Action> actions, const Scene& scene,
                         double wanted_margin) {
  size_ = actions.size();
  const std::span<Run> runs(runs_.data(), size_);
  const Knot knot = road_.knot(start.place.s);
  for (std::size_t i = 0; i < size_; ++i) {
    runs[i] = {.policy = actions[i].policy, .mover = start, .knot = knot};
    summaries_[i].margin = std::numeric_limits<double>::infinity();
    record(runs[i], i, 0, scene);
  }
  const double shortfall = std::max(wanted_margin - follower_.margin(start, knot), 0.0);
  for (std::size_t step = 0; step < horizon_.steps; ++step) {
    for (std::size_t i = 0; i < size_; ++i) update_policy(actions[i], scene, step, runs[i]);
    follower_.advance(runs);
    for (std::size_t i = 0; i < size_; ++i) {
      record(runs[i], i, step + 1, scene);
      if (step == 0) summaries_[i].first = runs[i].demand;
    }
    if (owner_ == Owner::kOpponent) continue;
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon_.steps);
    const double allowance = shortfall * std::max(1 - 2 * elapsed, 0.0);
    for (std::size_t i = 0; i < size_; ++i) {
      double& margin = summaries_[i].margin;
      margin = std::min(margin, follower_.margin(runs[i].mover, runs[i].knot) + allowance);
    }
  }
  for (std::size_t i = 0; i < size_; ++i) {
    Summary& summary = summaries_[i];
    summary.end = runs[i].mover;
    if (owner_ == Owner::kOpponent) continue;
    summary.margin = std::min(summary.margin, follower_.final_margin(runs[i]));
  }
}

void Candidates::stand(const Mover& mover, const Scene& scene) {
  size_ = 1;
  summaries_[0] = {.end = mover};
  const Run run{.mover = mover, .knot = road_.knot(mover.place.s)};
  for (std::size_t sample = 0; sample <= horizon_.steps; ++sample) record(run, 0, sample, scene);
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
