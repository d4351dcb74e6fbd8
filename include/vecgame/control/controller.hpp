#pragma once

#include <memory>

#include "vecgame/estimation/estimator.hpp"
#include "vecgame/planner/trajectory.hpp"

namespace vecgame {

/// Where a car stands against its trajectory.
struct Tracking {
  Waypoint nearest;
  double offset = 0;  ///< To the left of it.
  double angle = 0;   ///< From its direction to the car's direction of travel.
};

/// Keeps a car with tyres on a trajectory, within the friction circle. It looks ahead along the
/// trajectory with a tyre model, so it steers before a bend and catches the tail under braking.
/// It allocates only for a trajectory of over 1,025 waypoints.
class Controller {
 public:
  /// Throws InputError, naming the figure that cannot be used.
  Controller(const Car& car, const Chassis& chassis);
  Controller(Controller&&) noexcept;
  Controller& operator=(Controller&&) noexcept;
  ~Controller();

  /// Copies a trajectory whose times rise. Returns false, and has none, if it has under two
  /// waypoints or one that is not finite. The path comes from the positions, not the headings.
  bool follow(Trajectory trajectory);

  /// Finds the car along the trajectory, never going back.
  const Tracking& locate(const DynamicState& state);

  /// What to hold for the next `interval` seconds. The state should be that at which the steering
  /// will act. With no trajectory, or a state that is not finite, the car brakes.
  Control control(const DynamicState& state, double interval, const Handling& handling = {});

 private:
  class Law;
  std::unique_ptr<Law> law_;
};

}  // namespace vecgame
