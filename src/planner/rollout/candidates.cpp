#include "planner/rollout/candidates.hpp"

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

inline void Candidates::update_policy(const Action& action, const Frame& frame, std::size_t step,
                                      Rollout& run) const {
  run.policy.pace += action.easing * (action.final_pace - run.policy.pace);
  if (action.bails_out && step == 1) run.policy.ceiling = 0;
  if (owner_ == Owner::kOwnCar && step == 1) run.policy.grip *= kLaterGrip;
  run.speed_cap = kNoSpeedCap;
  if (!action.follows) return;
  const double gap = frame.leader[step].s - frame.standoff - run.state.place.s;
  const double gently = gap / time_scale(car_);
  const double closing = std::sqrt(2 * kClosingGrip * car_.grip * std::max(gap, 0.0));
  run.speed_cap = std::max(frame.leader[step + 1].speed + std::min(gently, closing), 0.0);
}

inline void Candidates::record(const Rollout& run, std::size_t i, std::size_t sample,
                               const Frame& frame) {
  const RolloutState& state = run.state;
  const Cell cell = run.cell;
  const double offset = offset_from(centre_, cell, state.place.across);
  waypoints_[i * (horizon_.steps + 1) + sample] = {.time = horizon_.step * static_cast<int>(sample),
                                                   .x = state.at.x,
                                                   .y = state.at.y,
                                                   .heading = state.heading,
                                                   .speed = state.speed,
                                                   .curvature = state.slip / car_.rear_axle,
                                                   .s = state.place.s,
                                                   .offset = offset};
  const auto set = [&](Poses::Field field, double value) {
    poses_.run(sample, field)[i] = static_cast<float>(value);
  };
  const Point body = state.body();
  set(Poses::kX, state.at.x - frame.origin.x);
  set(Poses::kY, state.at.y - frame.origin.y);
  set(Poses::kCos, body.x);
  set(Poses::kSin, body.y);
  set(Poses::kS, state.place.s - frame.origin_s);
  if (owner_ == Owner::kOwnCar) return;

  const RolloutState holding{.course = direction_of(centre_, cell),
                             .slip = std::clamp(centre_[cell.index].curvature * car_.rear_axle,
                                                -kMostLaneSlip, kMostLaneSlip)};
  const Point held = holding.body();
  set(Poses::kOffset, offset);
  set(Poses::kLaneCos, held.x);
  set(Poses::kLaneSin, held.y);
}

void Candidates::lay_out(const RolloutState& start, std::span<const Action> actions,
                         const Frame& frame, double wanted_margin) {
  size_ = actions.size();
  const std::span<Rollout> runs(runs_.data(), size_);
  const Cell cell = road_.cell(start.place.s);
  for (std::size_t i = 0; i < size_; ++i) {
    runs[i] = {.policy = actions[i].policy, .state = start, .cell = cell};
    summaries_[i].margin = std::numeric_limits<double>::infinity();
    record(runs[i], i, 0, frame);
  }
  const double shortfall = std::max(wanted_margin - follower_.margin(start, cell), 0.0);
  for (std::size_t step = 0; step < horizon_.steps; ++step) {
    for (std::size_t i = 0; i < size_; ++i) update_policy(actions[i], frame, step, runs[i]);
    follower_.advance(runs);
    for (std::size_t i = 0; i < size_; ++i) {
      record(runs[i], i, step + 1, frame);
      if (step == 0) summaries_[i].first = runs[i].demand;
    }
    if (owner_ == Owner::kOpponent) continue;
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon_.steps);
    const double allowance = shortfall * std::max(1 - 2 * elapsed, 0.0);
    for (std::size_t i = 0; i < size_; ++i) {
      double& margin = summaries_[i].margin;
      margin = std::min(margin, follower_.margin(runs[i].state, runs[i].cell) + allowance);
    }
  }
  for (std::size_t i = 0; i < size_; ++i) {
    Summary& summary = summaries_[i];
    summary.end = runs[i].state;
    if (owner_ == Owner::kOpponent) continue;
    summary.margin = std::min(summary.margin, follower_.final_margin(runs[i]));
  }
}

void Candidates::stand(const RolloutState& state, const Frame& frame) {
  size_ = 1;
  summaries_[0] = {.end = state};
  const Rollout run{.state = state, .cell = road_.cell(state.place.s)};
  for (std::size_t sample = 0; sample <= horizon_.steps; ++sample) record(run, 0, sample, frame);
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
