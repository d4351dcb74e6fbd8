#include "planner/rollout/candidates.hpp"

#include <limits>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip with which a car plans to match the speed of the one that it follows.
constexpr double kClosingGrip = 0.3;
/// A candidate counts on less grip after its first step than it gets in it. So each call finds
/// the last plan a little easier than it looked, which absorbs the errors of the model.
constexpr double kLaterGrip = 0.97, kLaterGripOnTyres = 0.95;

}  // namespace

Candidates::Candidates(const Road& road, const Line& centre, const Envelope& envelope,
                       Horizon horizon, std::size_t capacity)
    : road_(road),
      centre_(centre),
      envelope_(envelope),
      follower_(road, envelope, horizon.step),
      horizon_(horizon),
      runs_(capacity),
      summaries_(capacity),
      waypoints_(capacity * (horizon.steps + 1)),
      poses_(capacity, horizon.steps + 1) {}

Trajectories Candidates::trajectories() const {
  return {waypoints_.data(), static_cast<Index>(size_), static_cast<Index>(horizon_.steps + 1)};
}

inline void Candidates::update_policy(const Action& action, const Frame& frame, std::size_t step,
                                      Rollout& run) const {
  if (action.bails_out && step == 1) run.policy.ceiling = 0;
  if (step == 1) run.policy.grip *= envelope_.on_tyres ? kLaterGripOnTyres : kLaterGrip;
  run.speed_cap = action.speed_cap;
  if (!action.follows) return;
  const double gap = frame.leader[step].s - frame.standoff - run.state.place.s;
  const double gently = gap / time_scale(envelope_.car);
  const double closing = std::sqrt(2 * kClosingGrip * envelope_.braking() * std::max(gap, 0.0));
  run.speed_cap = std::max(frame.leader[step + 1].speed + std::min(gently, closing), 0.0);
}

inline void Candidates::record(const Rollout& run, std::size_t i, std::size_t sample,
                               const Frame& frame) {
  const RolloutState& state = run.state;
  const Cell cell = run.cell;
  const double offset = offset_from(centre_, cell, state.place.across);
  const double slip = envelope_.body_slip(state.slip, state.speed);
  waypoints_[i * (horizon_.steps + 1) + sample] = {
      .time = horizon_.step * static_cast<int>(sample),
      .x = state.at.x,
      .y = state.at.y,
      .heading = state.bearing - slip,
      .speed = state.speed,
      .curvature = state.slip / envelope_.car.rear_axle,
      .s = state.place.s,
      .offset = offset};
  poses_.set(sample, i, between(frame.origin, state.at), rotated(state.course, -slip),
             state.place.s - frame.origin_s);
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
  const double shortfall =
      std::max(wanted_margin - follower_.margin(start, cell) - frame.leeway, 0.0);
  for (std::size_t step = 0; step < horizon_.steps; ++step) {
    for (std::size_t i = 0; i < size_; ++i) update_policy(actions[i], frame, step, runs[i]);
    follower_.advance(runs);
    for (std::size_t i = 0; i < size_; ++i) {
      record(runs[i], i, step + 1, frame);
      if (step == 0) summaries_[i].first = runs[i].demand;
    }
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon_.steps);
    const double excuse = shortfall * std::max(1 - 2 * elapsed, 0.0);
    for (std::size_t i = 0; i < size_; ++i) {
      double& margin = summaries_[i].margin;
      margin = std::min(margin, follower_.margin(runs[i].state, runs[i].cell) + excuse);
    }
  }
  for (std::size_t i = 0; i < size_; ++i) {
    Summary& summary = summaries_[i];
    summary.end = runs[i].state;
    summary.margin = std::min(summary.margin, follower_.final_margin(runs[i])) + frame.leeway;
  }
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
