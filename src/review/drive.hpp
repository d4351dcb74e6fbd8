#pragma once

#include <array>
#include <map>

#include "incident/account.hpp"
#include "io/text_file.hpp"
#include "planner/reason.hpp"
#include "review/series.hpp"
#include "vecgame/run_log.hpp"

namespace vecgame::detail {

enum Channel {
  kPoseX,
  kPoseY,
  kPoseHeading,
  kOwnSpeed,
  kOwnYawRate,
  kSteeringCommand,
  kSpeedCommand,
  kAccelerationCommand,
  kTrackingError,
  kChannels
};

/// As a table's columns.
inline constexpr std::array<std::string_view, kChannels> kChannelNames = {"x",
                                                                          "y",
                                                                          "heading",
                                                                          "speed",
                                                                          "yaw_rate",
                                                                          "steering_command",
                                                                          "speed_command",
                                                                          "acceleration_command",
                                                                          "tracking_error"};

/// A run of a car, from any kind of log. Times are seconds from its beginning.
struct Drive {
  std::string name;
  std::array<Series, kChannels> channels;
  /// By sensor: when each reading came, and how old it then was.
  std::map<std::string, Series> ages;
  Account account;  ///< Of a pilot's log, with `Motions::kEstimated`.
  std::vector<std::pair<double, Reason>> decisions;  ///< Each change of move, or of its cause.
  std::optional<RunLog> log;                         ///< With the zones that it ended with.
  Notes notes;

  bool is_table() const { return !log && ages.empty(); }
  const Series& operator[](Channel channel) const { return channels[channel]; }
};

/// A pilot's log has both. Its estimates are the better, but they lean on the chassis it was told.
enum class Motions { kMeasured, kEstimated };

/// A pilot's log, or a table. `columns` is as `--columns` takes it. Throws InputError.
Drive read_drive(InputFile file, std::string_view columns, Motions motions);

Drive read_logged_drive(InputFile file, Motions motions);
Drive read_tabled_drive(std::string_view text, const std::string& source, std::string_view columns);

/// Unwraps the heading, and holds the other channels to the poses. What is missing, or says nothing
/// of the car, is worked out from those. Throws InputError where they cannot all be of one car's
/// run.
void settle_drive(Drive& drive);

}  // namespace vecgame::detail
