#pragma once

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// A stretch of road in which a line gives way to a fixed place across it. The change is made over
/// twice `reach` before and after.
struct Detour {
  double across = 0;
  double s = 0;
  double reach = 0;  ///< To each side of `s`; 0 for no detour.
};

/// One choice in the game: a lane to follow, and how fast.
struct Action {
  std::size_t lane = 0;
  double scale = 1;      ///< A factor on the lane's speeds.
  double pace = 1;       ///< The share of those to aim for,
  double speed_cap = 0;  ///< up to this.
  double ceiling = 0;    ///< Above this speed, or the lane's, it brakes with all its grip.
  double braking = 1;    ///< The share of its grip with which it slows down otherwise.
  double grip = 0;
  double drive = 0;  ///< The most forward acceleration.
  Detour detour;
  bool follows = false;    ///< Keeps behind the frame's leader.
  bool bails_out = false;  ///< Brakes with all its grip after the first step.
};

/// What a candidate's poses leave out.
struct Summary {
  double acceleration = 0, slip = 0;  ///< Asked of the car in the first step.
  double margin = 0;                  ///< The least gap to the road's edges.
};

/// The own car's candidates, in memory that is sized once. Each is a run of a feedback law, on a
/// model of how the car answers it, and the control is the law's first output. So the car can
/// follow any candidate, and one that is chosen again goes on as it was planned.
class Candidates : public Fan {
 public:
  explicit Candidates(const Setup& setup)
      : Fan(setup.actions(), setup.horizon), setup_(setup), summaries_(setup.actions()) {}

  /// Drives every action from `start`. A car that starts nearer to an edge than its margin has half
  /// the horizon to move away: the difference is added to its early margins.
  void lay_out(const RolloutState& start, std::span<const Action> actions, const Frame& frame);

  double margin(std::size_t i) const { return summaries_[i].margin; }
  Control control(std::size_t i) const;

 private:
  const Setup& setup_;
  std::vector<Summary> summaries_;
};

/// The work of `lay_out`. The result is the same with vectors of any width.
void drive_actions(const Setup& setup, const RolloutState& start, std::span<const Action> actions,
                   const Frame& frame, Poses& poses, std::span<Summary> summaries);

}  // namespace vecgame::detail::planning
