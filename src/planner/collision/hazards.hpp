#pragma once

#include "planner/collision/encounter.hpp"
#include "planner/prediction/traffic.hpp"
#include "planner/rollout/candidates.hpp"

namespace vecgame::detail::planning {

/// How near each own candidate comes to trouble with any other car, in metres.
class Hazards {
 public:
  explicit Hazards(const Setup& setup);

  /// Sets `contact`, `near_term` and `way_out` in each candidate's measures.
  void measure(const RolloutState& start, std::span<const Action> actions, const Candidates& own,
               const Traffic& traffic, const Frame& frame, std::span<Measures> measures);

  /// The least gaps between the bodies, to the `car`th of those within reach.
  const Gaps& gaps(std::size_t car, std::size_t row) const {
    return gaps_[car * setup_.actions() + row];
  }

  bool may_block(std::size_t car) const { return encounters_[car].may_block(); }

 private:
  void try_braking(const RolloutState& start, std::size_t cars, const Frame& frame,
                   std::span<Measures> measures);

  const Setup& setup_;
  std::vector<Encounter> encounters_;
  std::vector<Gaps> gaps_;
  std::vector<std::size_t> doubtful_rows_;  ///< Those for which going on is no way out.
  std::vector<Action> escape_actions_;
  Candidates escapes_;
};

}  // namespace vecgame::detail::planning
