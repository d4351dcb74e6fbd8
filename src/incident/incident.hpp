#pragma once

#include "incident/account.hpp"

namespace vecgame::detail {

/// Radians of slip. A quick lap on tyres drifts by nearly this much.
inline constexpr double kSlideAngle = 0.45;

/// Something that went wrong, or nearly did.
struct Incident {
  /// The gravest first. The first four are touches; a `kKnock` is of something that was not seen.
  enum Kind { kWall, kCar, kObstacle, kKnock, kFault, kSlide, kNearMiss, kGuard, kKinds };
  enum Cause { kMap, kGrip, kSensor, kRival, kPlan, kOwnCar, kCauses };

  Kind kind = kWall;
  double time = 0, duration = 0;
  double began = 0;  ///< When the trouble that led to it did.
  Point at;
  Cause cause = kPlan;
  std::string what;  ///< As in "hit a wall at 4.1 m/s".
  std::string why;   ///< One sentence, with what to change.

  bool is_touch() const { return kind <= kKnock; }
};

inline constexpr std::array<std::string_view, Incident::kKinds> kIncidentNames = {
    "wall", "car", "obstacle", "knock", "fault", "slide", "near miss", "guard"};
inline constexpr std::array<std::string_view, Incident::kCauses> kCauseNames = {
    "map", "grip", "sensor", "rival", "plan", "car"};

/// Whether the status says that a sensor cannot be driven by.
bool is_sensor_fault(PilotStatus status);

/// How much further a moving car seems to have gone than it could.
double pose_jump(const Snapshot& before, const Snapshot& now);

/// In the order of time, each with its likeliest cause.
std::vector<Incident> incidents_of(const Account& account);

/// A touch that is known from elsewhere. `earlier` are the incidents so far.
Incident touch_at(const Account& account, Incident::Kind kind, double time,
                  std::span<const Incident> earlier);

/// Fills in the cause, and when the trouble began.
void find_cause(const Account& account, std::span<const Incident> earlier, Incident& incident);

}  // namespace vecgame::detail
