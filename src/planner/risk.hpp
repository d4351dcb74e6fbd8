#pragma once

#include "planner/candidates.hpp"
#include "planner/pass_plan.hpp"

namespace vecgame::detail::planning {

/// Measures each candidate for the game: its progress, and how near it comes to the walls and to
/// each thing. This ranks the candidates. Whether one is safe to drive is for the guard to say.
class Risk {
 public:
  explicit Risk(const Setup& setup);

  void measure(const Window& window, const Candidates& own, const Traffic& traffic,
               const PassPlan& pass);

  std::span<const Measures> measures() const { return measures_; }
  /// A candidate's meeting with one car.
  struct Meeting {
    std::array<double, kHypotheses> gaps;  ///< In metres. The first car's count the obstacles too.
    bool on_left;                          ///< Of that car, where they are nearest to level.
  };
  const Meeting& meeting(std::size_t car, std::size_t row) const {
    return meetings_[car * measures_.size() + row];
  }
  /// Whether it draws alongside a car where a zone bans passing.
  bool banned(std::size_t row) const { return banned_[row]; }
  /// The first of the planner's own limits that a row breaks, in the order in which they hold.
  Fault fault(std::size_t row) const;

 private:
  void measure_road(const Window& window, const Candidates& own, std::size_t row);
  void measure_things(const Window& window, const Candidates& own, const Traffic& traffic,
                      std::size_t row);
  float least_gap(const Window& window, const Path& path, const Thing::Future& future,
                  float until) const;

  const Setup& setup_;
  float half_width_;
  std::vector<Measures> measures_;
  std::vector<Meeting> meetings_;
  std::vector<double> nearest_;  ///< To anything with the right of way, at the game's risk.
  std::vector<bool> banned_;
};

}  // namespace vecgame::detail::planning
