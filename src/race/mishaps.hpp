#pragma once

#include <array>
#include <string>
#include <string_view>

#include "race/hardships.hpp"

namespace vecgame::detail {

/// What is wrong with a real car from the start. Its driver is told none of it.
struct FlawSetup {
  double steering_offset = 0;
  double steering_gain = 1;
  double wheel_scale = 1;
  double gyro_bias = 0;
  double grip = 1;
  double pose_drift = 0;
};

inline std::vector<Field> flaw_fields(FlawSetup& f) {
  return {{"steering_offset", &f.steering_offset, -0.5, 0.5,
           "radians that the wheels add to a command"},
          {"steering_gain", &f.steering_gain, 0.1, 3, "the wheels' angle over the one asked for"},
          {"wheel_scale", &f.wheel_scale, -3, 3, "the wheels' reading over the true speed"},
          {"gyro_bias", &f.gyro_bias, -5, 5, "radians a second that the gyro adds"},
          {"grip", &f.grip, 0.1, 2, "the floor's friction over the chassis's"},
          {"pose_drift", &f.pose_drift, 0, 100, "metres by which poses wander slowly"}};
}

enum class Breakdown {
  kNone,
  kStop,
  kLostPose,
  kFrozenPose,
  kPoseJump,
  kLateStamps,
  kDeadLidar,
  kMirroredLidar,
  kBackwardWheels,
  kLockedWheels,
  kGyroBias,
  kSlowBrakes,
  kShortServo,
  kClockBack
};
inline constexpr std::array<std::string_view, 14> kBreakdownNames = {
    "none",        "stop",        "lost-pose",      "frozen-pose",     "pose-jump",
    "late-stamps", "dead-lidar",  "mirrored-lidar", "backward-wheels", "locked-wheels",
    "gyro-bias",   "slow-brakes", "short-servo",    "clock-back"};

/// Something that breaks on the attacker during a race, and stays broken.
struct BreakdownSetup {
  std::string kind = "none";
  double at = 0;    ///< Seconds into the race.
  double size = 1;  ///< A factor on the usual size, for the kinds that have one.
};

/// One car's flaws, its breakdown and its hardships.
struct Mishaps : FlawSetup {
  Breakdown breakdown = Breakdown::kNone;
  double at = 0, size = 1;
  Hardships hardships;

  /// The breakdown's size if it is of this kind and has happened, and otherwise 0.
  double has(Breakdown kind, double time) const {
    return kind == breakdown && time >= at ? size : 0;
  }

  /// What the car's clock reads.
  double clock(double time) const {
    return hardships.epoch + time - 0.45 * has(Breakdown::kClockBack, time);
  }
};

}  // namespace vecgame::detail
