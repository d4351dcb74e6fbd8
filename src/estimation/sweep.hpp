#pragma once

#include <array>
#include <vector>

#include "vecgame/estimation/scan_matcher.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// From one frame, such as the lidar's, to the track's.
struct Placement {
  Point at, facing;

  Point turned(Point local) const { return turned_by(local, facing); }
  Point operator()(Point local) const { return moved(at, turned(local), 1); }
  Placement operator()(const Placement& local) const {
    return {(*this)(local.at), turned(local.facing)};
  }
  Placement inverse() const {
    const Point back = {facing.x, -facing.y};
    return {moved({}, turned_by(at, back), -1), back};
  }
  double heading() const { return std::atan2(facing.y, facing.x); }
};

/// How a body moves. `slip` is from its heading to its course.
struct Twist {
  double speed = 0, yaw_rate = 0, slip = 0;

  /// Where the body is after so many seconds, in its frame of now.
  Placement after(double time) const {
    return {moved({}, unit(slip + yaw_rate * time / 2), speed * time), unit(yaw_rate * time)};
  }
};

/// The body at the middle of a sweep, and how it moves in the half before and the half after.
struct Vantage {
  Placement body;
  Twist before, after;
};

/// Seconds from a scan's stamp to its middle beam.
inline double half_sweep(const Scan& scan) {
  return scan.time_increment * (static_cast<double>(scan.ranges.size()) - 1) / 2;
}

/// In the lidar's frame at the middle of the sweep.
struct Echo {
  Point at;
  double range = 0;
  double delay = 0;  ///< Seconds after that.
  bool of_moved_wall = false;
  bool of_thing = false;  ///< It is of a car, an obstacle or the floor, and so of no wall.
};

/// Turns a scan's ranges into echoes. Each is placed from where the lidar was when its beam left.
/// Those of dust, and of the car's own parts, are dropped.
class Sweep {
 public:
  Sweep(const Car& car, const DetectorSettings& settings);

  /// False if the scan or the motion is absurd, or every range is NaN. In a `reversed` scan the
  /// last range was measured first.
  bool read(const Scan& scan, const Vantage& vantage, bool reversed);

  std::span<Echo> echoes() { return echoes_; }
  std::span<const Echo> echoes() const { return echoes_; }
  std::span<const Point> beams() const { return beams_; }
  /// Radians from one beam to the next.
  double pitch() const { return std::abs(fan_[1]) * static_cast<double>(stride_); }
  /// The range beyond which echoes were ignored.
  double farthest() const { return farthest_; }
  /// Whether the beams cover this direction, which is to the left of where the lidar faces.
  bool covers(double bearing) const;
  /// About how far the motion has moved the echoes at the ends of the sweep.
  double smear() const { return smear_; }

 private:
  void read_ranges(const Scan& scan);
  void drop_own_parts();
  void drop_dust();

  Car car_;
  DetectorSettings settings_;
  Placement mount_;
  std::array<double, 3> fan_{};  ///< The first angle, the step, and the number of ranges.
  std::size_t stride_ = 1;
  double farthest_ = 0, smear_ = 0;
  std::vector<Point> beams_;
  std::vector<double> ranges_;  ///< Infinite for no echo.
  std::vector<std::uint8_t> own_;
  std::vector<Echo> echoes_;
};

}  // namespace vecgame::detail
