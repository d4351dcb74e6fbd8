#pragma once

#include <span>
#include <vector>

#include "planner/prediction/opponent_model.hpp"
#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// How near each own candidate comes to trouble, in metres.
class Hazards {
 public:
  explicit Hazards(const Setup& setup);

  void measure(const RolloutState& start, std::span<const Action> actions, const Candidates& own,
               const OpponentModel& opponent, const Frame& frame);

  /// The least gap between the bodies for one pair of candidates.
  std::span<const float> clearances(std::size_t row) const {
    return {whole_.data() + row * stride_, stride_};
  }

  /// By how much a candidate comes too near to any of the opponent's in the first moments.
  double near_term(std::size_t row) const { return near_term_[row]; }

  /// By how much it fails to leave a way out: going on, or else braking after one step, must keep
  /// clear of all the opponent's candidates, and on the track.
  double way_out(std::size_t row) const { return way_out_[row]; }

 private:
  /// Returns the present gap.
  double set_rule(const Candidates& own, const OpponentModel& opponent);
  /// By how much these gaps, one for each of the opponent's actions, are too small. 0 if none is.
  double shortfall(std::span<const float> gaps, const OpponentModel& opponent) const;

  double stopping_gap(const RolloutState& end, const OpponentModel& opponent) const;
  double parting_gap(const RolloutState& end, const OpponentModel& opponent) const;
  void look_past_horizon(const RolloutState& end, const OpponentModel& opponent,
                         std::span<float> gaps) const;
  /// A candidate's gaps if it is followed to its end. They last until the next call.
  std::span<float> going_on(const Candidates& own, std::size_t row, const OpponentModel& opponent);
  void try_going_on(std::span<const Action> actions, const Candidates& own,
                    const OpponentModel& opponent);
  void try_braking(const RolloutState& start, const Candidates& own, const OpponentModel& opponent,
                   const Frame& frame);

  const Setup& setup_;
  double least_gap_;
  ClearanceRule rule_;
  bool opponent_behind_ = false;
  std::size_t stride_;
  std::vector<float> whole_;         ///< A padded row of gaps for each own candidate.
  std::vector<float> near_, spare_;  ///< Scratch rows.
  std::vector<double> near_term_, way_out_;
  std::vector<std::size_t> doubtful_rows_;  ///< Those for which going on is no way out.
  std::vector<Action> escape_actions_;
  Candidates escapes_;
};

}  // namespace vecgame::detail::planning
