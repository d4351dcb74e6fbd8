#pragma once

// The run log's format, which docs/logs.md describes. Released numbers never change.

#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>

#include "planner/reason.hpp"
#include "vecgame/pilot/pilot.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

static_assert(std::endian::native == std::endian::little);

/// The line ends show a copy that treated the file as text.
inline constexpr std::string_view kLogMagic = "\x89VECGAME\r\n\x1a\n";
inline constexpr std::uint32_t kLogVersion = 1;

enum class LogKind : std::uint32_t {
  // What the pilot was made from.
  kSetting = 1,
  kMethod,
  kTrack,
  kWalls,
  kRaceLine,
  kZone,
  kBegin,
  // What it was told.
  kPose = 16,
  kMotion,
  kOthers,
  kObstacles,
  kDetector,
  kScan,
  kSent,
  kGivenObstacles,
  kSpeedLimit,
  kPace,
  kZones,
  kReset,
  kLesson,
  kRecall,
  kClearance,
  kDefend,
  // What it answered.
  kCommand = 48,
  kDecision,
  kFit,
  // Of the log itself.
  kLost = 64,
  kEnd,
};

/// A record is this, its numbers, its bytes, and the CRC-32 of all three.
struct LogHeading {
  LogKind kind;
  std::uint32_t numbers, bytes;

  std::uint64_t record_size() const {
    return sizeof(LogHeading) + std::uint64_t{8} * numbers + bytes + sizeof(std::uint32_t);
  }
};

/// The numbers of a `kCommand`. Those of the estimate are NaN before the first pose. One more may
/// follow, which is 1 if the guard's stop is being driven.
struct LoggedCommand {
  double now, speed, acceleration, steering, status;
  double x, y, heading, own_speed, yaw_rate, tracking_error, grip_scale;
};

/// The numbers of a `kDecision`.
struct LoggedDecision {
  double kind, side, pace, refused_kind, refused_side, gain;
  double fault, amount, limit, refuseds_fault, refuseds_amount, refuseds_limit;
};

/// What a log keeps of a pilot's making. `settings` must have its chassis and its opponent.
struct PilotRecipe {
  Car car;
  PilotSettings settings;
  int own_code = 0;  ///< How many critics and rules were the user's, which no log can hold.

  /// Each figure with its prefix. Together they are the name of the node's parameter.
  std::vector<std::pair<std::string, Field>> fields();
};

/// The same for a detector, in the order of a `kDetector`'s numbers.
using DetectorFigures = std::array<double, 16>;
DetectorFigures figures_of(const Detector& detector);
Detector detector_from(const Track& track, const DetectorFigures& figures);

}  // namespace vecgame::detail
