// Holds a drive's channels to each other.
#include <fmt/format.h>

#include "review/drive.hpp"
#include "vecgame/error.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// Seconds to each side over which poses are compared, so that their noise counts for little.
constexpr double kPoseReach = 0.06, kCheckReach = 0.25;
constexpr std::string_view kReversed = "has the opposite sign to its poses, and was reversed";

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
  if (!drive.is_table())
    throw InputError(
        fmt::format("{}: {}. Check that topics= names the right ones", drive.name, cause));
  throw InputError(fmt::format(
      "{}: {}. Check that it is the right column; if it has another unit, end its name with that, "
      "as in \"{}\"",
      drive.name, cause, example));
}

/// A logger that is quicker than the localiser writes each pose several times. A car that stands
/// keeps its pose for longer than any localiser does.
void drop_repeated_poses(Drive& drive) {
  constexpr double kLongestHeld = 1.05;
  const Series &x = drive[kPoseX], &y = drive[kPoseY];
  std::vector<double> repeats, holds;
  for (std::size_t first = 0, next = 1; next < x.size(); first = next++) {
    while (next < x.size() && x.values[next] == x.values[first] &&
           y.at(x.times[next]) == y.at(x.times[first]))
      ++next;
    const double held = x.times[std::min(next, x.size() - 1)] - x.times[first];
    if (held > kLongestHeld) continue;
    holds.push_back(held);
    repeats.insert(repeats.end(), &x.times[first] + 1, &x.times[first] + (next - first));
  }
  if (4 * repeats.size() < holds.size() || repeats.empty()) return;
  const double held = quantile(holds, 0.5);
  if (held > kLongestStep) {
    throw InputError(
        fmt::format("{}: its poses repeat, and a new one comes only every {:.2g} s; they must be "
                    "at most {} s apart",
                    drive.name, held, kLongestStep));
  }
  for (const Channel channel : {kPoseX, kPoseY, kPoseHeading}) {
    Series fresh;
    for (std::size_t k = 0; k < drive[channel].size(); ++k) {
      if (!std::ranges::binary_search(repeats, drive[channel].times[k]))
        fresh.add(drive[channel].times[k], drive[channel].values[k]);
    }
    drive.channels[channel] = std::move(fresh);
  }
  drive.notes.push_back(fmt::format(
      "its poses repeat, and only the first of each was used: {:.3g} a second", 1 / held));
}

/// Poses that leap to and fro travel much further from each to the next than over several.
void check_one_car(const Drive& drive) {
  constexpr std::size_t kSeveral = 12;
  const Series& x = drive[kPoseX];
  const auto pose = [&](std::size_t k) { return Point{x.values[k], drive[kPoseY].at(x.times[k])}; };
  std::size_t leaps = 0;
  for (std::size_t k = 0; k + kSeveral < x.size(); ++k) {
    const double step = distance(pose(k), pose(k + 1));
    leaps += step > 150 * (x.times[k + 1] - x.times[k]) + 0.2 ||
             (step > 0.5 && step > 2 * distance(pose(k), pose(k + kSeveral)));
  }
  if (10 * leaps > x.size())
    throw InputError(drive.name +
                     ": its poses leap to and fro, as if of several cars or frames; keep those of "
                     "one, in metres");
}

/// By how many seconds `late` follows `early`, and how alike they then are, up to 1.
template <class Early, class Late>
std::pair<double, double> lag_between(const Series& times, Early early, Late late) {
  constexpr double kStep = 0.01;
  constexpr int kReach = 60;
  std::pair<double, double> best = {NAN, 0};
  for (int shift = -kReach; shift <= kReach; ++shift) {
    double both = 0, first = 0, second = 0;
    for (std::size_t k = 0; k < times.size(); k += times.size() / 2000 + 1) {
      const double a = early(times.times[k]), b = late(times.times[k] + shift * kStep);
      if (!std::isnan(a + b)) both += a * b, first += a * a, second += b * b;
    }
    const double likeness = std::abs(both) / std::sqrt(first * second);
    if (likeness > best.second) best = {shift * kStep, likeness};
  }
  return best;
}

/// A car turns after it is steered, and its gyro shows that when its poses do.
void check_timing(Drive& drive) {
  const Series &steering = drive[kSteeringCommand], &yaw_rate = drive[kOwnYawRate];
  if (steering.empty()) return;
  const auto asked = [&](double time) { return drive[kOwnSpeed].at(time) * steering.at(time); };
  const auto [turned_after, turns_alike] = lag_between(
      steering, asked, [&](double time) { return drive[kPoseHeading].slope(time, kPoseReach); });
  if (turned_after < -0.05 && turns_alike > 0.8) {
    drive.notes.push_back(
        fmt::format("the car turns {:.2f} s before it is steered, so its commands and its poses "
                    "are on different clocks",
                    -turned_after));
  }
  if (yaw_rate.empty()) return;
  const auto [read_after, reads_alike] =
      lag_between(steering, asked, [&](double time) { return yaw_rate.at(time); });
  if (read_after < 0.025 && reads_alike > 0.97 && turned_after > read_after + 0.04) {
    drive.channels[kOwnYawRate] = {};
    drive.notes.emplace_back(
        "its yaw_rate only repeats the steering command, as wheel odometry's does, and was left "
        "out");
  }
}

void rescale(Drive& drive, Channel channel, double factor, std::string_view why) {
  for (double& value : drive.channels[channel].values) value *= factor;
  drive.notes.push_back(fmt::format("its {} {}", kChannelNames[channel], why));
}

/// A gyro may be in degrees, or upside down, or on its side.
void check_gyro(Drive& drive) {
  constexpr double kDegree = std::numbers::pi / 180;
  const Series& yaw_rate = drive[kOwnYawRate];
  if (yaw_rate.empty()) return;
  double ratio = while_moving(drive, [&](double time, Point) {
    const double turning = drive[kPoseHeading].slope(time, kCheckReach);
    return std::abs(turning) > 0.3 ? yaw_rate.held(time - kCheckReach, time + kCheckReach) / turning
                                   : NAN;
  });
  if (std::abs(std::abs(ratio) * kDegree - 1) < 0.3) {
    rescale(drive, kOwnYawRate, kDegree, "is in degrees a second, and was converted");
    ratio *= kDegree;
  }
  if (ratio < -0.6) rescale(drive, kOwnYawRate, -1, kReversed);
  if (!(std::abs(std::abs(ratio) - 1) > 0.15)) return;
  drive.channels[kOwnYawRate] = {};
  drive.notes.push_back(
      fmt::format("its yaw_rate is {:.3g} times what its poses show, as from a gyro whose z is not "
                  "up, and was left out",
                  std::abs(ratio)));
}

/// In a table, wheels that disagree with the poses may as well mean that the poses are misread.
void check_wheels(Drive& drive) {
  if (drive[kOwnSpeed].empty()) return;
  const double ratio = while_moving(drive, [&](double time, Point velocity) {
    return drive[kOwnSpeed].at(time) / norm(velocity);
  });
  const std::string fault = fmt::format("its speed is {:.3g} times what its poses show", ratio);
  if (!(std::abs(ratio) < 0.6 || std::abs(ratio) > 1.5)) {
    if (ratio < 0) rescale(drive, kOwnSpeed, -1, kReversed);
  } else if (drive.is_table()) {
    refuse_unit(drive, fault, "speed [km/h]");
  } else if (!drive.log) {
    drive.channels[kOwnSpeed] = {};
    drive.notes.push_back(fault + ", and was left out");
  }
}

}  // namespace

void settle_drive(Drive& drive) {
  if (std::min(drive[kPoseX].size(), drive[kPoseY].size()) < 2)
    throw InputError(drive.name + ": it holds no poses of the car, or only one");
  // A pilot's log is as it is, and a review must show what went wrong.
  const bool checks = !drive.log;
  if (checks) drop_repeated_poses(drive), check_one_car(drive);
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
  if (checks && askew > 0.6)
    refuse_unit(drive, "its heading is not the way that the car goes, from +x to the left",
                "heading [deg]");

  check_wheels(drive);
  if (speed.empty()) {
    speed = derived(poses, [&](double t) { return norm(velocity_at(drive, t, kPoseReach)); });
    drive.notes.emplace_back("it has no speed, so that was worked out from the poses");
  }
  check_gyro(drive);
  check_timing(drive);
  if (yaw_rate.empty()) {
    yaw_rate = derived(heading, [&](double t) { return heading.slope(t, kPoseReach); });
    drive.notes.emplace_back("it has no yaw rate, so that was worked out from the poses");
  }
  const auto beyond_any_lock = [](double angle) { return std::abs(angle) > 1.5; };
  const std::vector<double>& steering = drive[kSteeringCommand].values;
  if (20 * std::ranges::count_if(steering, beyond_any_lock) > std::ssize(steering))
    refuse_unit(drive, "its steering_command is no angle in radians", "steering_command [deg]");
}

}  // namespace vecgame::detail
