#pragma once

#include <string_view>

namespace vecgame {

/// What the guard takes for granted. While all of it holds, and nothing turns up inside the stop
/// that is held, the car touches no wall and runs into nothing. A 0 is worked out from the cars.
struct Assumptions {
  double reaction = 0;       ///< The next plan comes within this many seconds.
  double own_braking = 0;    ///< The own car can slow by this many m/s^2, on a straight.
  double other_braking = 0;  ///< No other car slows by more.
  double other_drift = 0;    ///< None strays from its forecast by more than this many m/s.
  double deviations = 3;     ///< No error is over this many times its measured deviation.
};

/// The assumption that broke, when a stop that was clear is so no longer.
enum class Breach {
  kNone,
  kLatePlan,
  kWeakBrakes,
  kOffPlan,
  kRivalBraked,
  kRivalSwerved,
  kSuddenObstacle
};

/// "none", "late_plan" and so on.
std::string_view name_of(Breach breach);

}  // namespace vecgame
