#pragma once

namespace vecgame {

/// Another car, as a tracker gives it.
struct Opponent {
  int id = 0;  ///< The same from call to call, so that the planner can learn how this car drives.
  double x = 0;
  double y = 0;
  double heading = 0;  ///< The body's.
  double speed = 0;
  double slip = 0;  ///< From the heading to the direction of travel.
  double acceleration = 0;
  double position_error = 0;  ///< One standard deviation, in the worst direction.
  double velocity_error = 0;  ///< The same.
  bool oriented = true;       ///< False if nothing shows which way it faces.
  double unseen = 0;          ///< Seconds since the last list that had it, if later ones have not.
};

}  // namespace vecgame
