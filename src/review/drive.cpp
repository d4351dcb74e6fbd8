#include "review/drive.hpp"

#include <fmt/format.h>

#include "io/log_reader.hpp"
#include "vecgame/error.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// Seconds to each side over which poses are compared, so that their noise counts for little.
constexpr double kPoseReach = 0.06, kCheckReach = 0.25;

Point velocity_at(const Drive& drive, double time, double reach) {
  return {drive[kPoseX].slope(time, reach), drive[kPoseY].slope(time, reach)};
}

template <class Value>
Series derived(const Series& times, Value value) {
  Series series;
  for (const double time : times.times) series.add(time, value(time));
  return series;
}

/// The median of `compare` over the moments in which the car plainly moves.
template <class Compare>
double while_moving(const Drive& drive, Compare compare) {
  constexpr double kLeastSpeed = 0.4;
  constexpr std::size_t kMostMoments = 5000, kLeastMoments = 20;
  const std::vector<double>& times = drive[kPoseX].times;
  std::vector<double> found;
  for (std::size_t k = 0; k < times.size(); k += times.size() / kMostMoments + 1) {
    const Point velocity = velocity_at(drive, times[k], kCheckReach);
    const double value = norm(velocity) > kLeastSpeed ? compare(times[k], velocity) : NAN;
    if (!std::isnan(value)) found.push_back(value);
  }
  return found.size() < kLeastMoments ? NAN : quantile(std::move(found), 0.5);
}

[[noreturn]] void refuse_unit(const Drive& drive, std::string_view cause,
                              std::string_view example) {
  throw InputError(fmt::format(
      "{}: {}. Check that it is the right column; if it has another unit, end its name with that, "
      "as in \"{}\"",
      drive.name, cause, example));
}

/// Some wheels and gyros are wired the other way round.
void check_scale(Drive& drive, Channel channel, double ratio, std::string_view example) {
  if (std::abs(ratio) < 0.6 || std::abs(ratio) > 1.5) {
    refuse_unit(
        drive,
        fmt::format("its {} is {:.3g} times what its poses show", kChannelNames[channel], ratio),
        example);
  }
  if (!(ratio < 0)) return;
  for (double& value : drive.channels[channel].values) value = -value;
  drive.notes.push_back(fmt::format("its {} has the opposite sign to its poses, and was reversed",
                                    kChannelNames[channel]));
}

}  // namespace

void settle_drive(Drive& drive) {
  if (std::min(drive[kPoseX].size(), drive[kPoseY].size()) < 2)
    throw InputError(drive.name + ": it holds no poses of the car, or only one");
  const Series& poses = drive[kPoseX];
  Series &heading = drive.channels[kPoseHeading], &speed = drive.channels[kOwnSpeed],
         &yaw_rate = drive.channels[kOwnYawRate];
  const auto course = [](Point velocity) { return std::atan2(velocity.y, velocity.x); };
  if (heading.empty()) {
    heading = derived(poses, [&](double t) { return course(velocity_at(drive, t, kPoseReach)); });
    drive.notes.emplace_back("it has no heading, so the direction of travel stands in for that");
  }
  for (std::size_t k = 1; k < heading.size(); ++k)
    heading.values[k] =
        heading.values[k - 1] + wrapped_angle(heading.values[k] - heading.values[k - 1]);
  const double askew = while_moving(drive, [&](double time, Point velocity) {
    return std::abs(wrapped_angle(course(velocity) - heading.at(time)));
  });
  // A pilot's log is as it is, and a review must show what went wrong.
  const bool checks = !drive.log;
  if (checks && askew > 0.6)
    refuse_unit(drive, "its heading is not the way that the car goes, from +x to the left",
                "heading [deg]");

  if (speed.empty()) {
    speed = derived(poses, [&](double t) { return norm(velocity_at(drive, t, kPoseReach)); });
    drive.notes.emplace_back("it has no speed, so that was worked out from the poses");
  }
  if (yaw_rate.empty()) {
    yaw_rate = derived(heading, [&](double t) { return heading.slope(t, kPoseReach); });
    drive.notes.emplace_back("it has no yaw rate, so that was worked out from the poses");
  }
  const double speed_ratio = while_moving(
      drive, [&](double time, Point velocity) { return speed.at(time) / norm(velocity); });
  const double turn_ratio = while_moving(drive, [&](double time, Point) {
    const double turning = heading.slope(time, kCheckReach);
    return std::abs(turning) > 0.3 ? yaw_rate.held(time - kCheckReach, time + kCheckReach) / turning
                                   : NAN;
  });
  if (checks || speed_ratio < -0.6) check_scale(drive, kOwnSpeed, speed_ratio, "speed [km/h]");
  if (checks || turn_ratio < -0.6) check_scale(drive, kOwnYawRate, turn_ratio, "yaw_rate [deg/s]");
  const auto beyond_any_lock = [](double angle) { return std::abs(angle) > 1.5; };
  const std::vector<double>& steering = drive[kSteeringCommand].values;
  if (20 * std::ranges::count_if(steering, beyond_any_lock) > std::ssize(steering))
    refuse_unit(drive, "its steering_command is no angle in radians", "steering_command [deg]");
}

Drive read_drive(InputFile file, std::string_view columns, Motions motions) {
  const std::string name = file.name();
  if (file.head().starts_with("SQLite format") || file.head().starts_with("\x89MCAP"))
    throw InputError(name + ": a ROS bag is read from Python, as in vecgame.review(\"bag\")");
  const bool logged = is_run_log(file.head());
  if (!logged && file.size() > kMaxTableBytes) {
    throw InputError(fmt::format("{}: too large; the limit for a table is {} MiB", name,
                                 kMaxTableBytes / kMebibyte));
  }
  Notes code_page;
  Drive drive = logged ? read_logged_drive(std::move(file), motions)
                       : read_tabled_drive(read_text(file, code_page), name, columns);
  settle_drive(drive);
  return drive;
}

}  // namespace vecgame::detail
