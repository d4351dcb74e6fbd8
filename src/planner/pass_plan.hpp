#pragma once

#include "planner/cost_table.hpp"
#include "planner/openings.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail::planning {

/// Where in the next lap to pass the car ahead. That is a game of its own: the rows are the
/// openings, the columns are the car's answers, and the objectives are to pass soon, with time to
/// spare, and with room.
class PassPlan {
 public:
  explicit PassPlan(const Setup& setup);

  /// Chooses, and then lengthens that car's wake on the way to the opening, so that the own car
  /// drops back by as much as a run will take.
  void update(std::span<const Thing> things, Window& window);

  /// The seconds that a path will gain beyond the horizon, by ending in the opening or ahead.
  double credit(const Window& window, const Path& path) const;

  /// Nothing where no opening is enough.
  const std::optional<Opening>& opening() const { return opening_; }

 private:
  const Opening& choose(const Chances& belief);
  void leave_a_run(Window& window) const;

  const Setup& setup_;
  std::vector<Opening> openings_;
  CostTable own_, its_;
  Solver solver_;
  std::optional<Opening> opening_;
  std::size_t target_ = 0;
};

}  // namespace vecgame::detail::planning
