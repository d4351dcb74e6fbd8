#pragma once

#include <algorithm>
#include <utility>

#include "estimation/sweep.hpp"

namespace vecgame::detail {

/// A lidar that tilts sees the floor as a straight line across the road, which looks like a
/// barrier. But a barrier stays where it is, and that line goes along with the car.
class FloorEchoes {
 public:
  explicit FloorEchoes(const Car& car) : car_(car) {
    for (std::vector<Point>* points : {&now_, &before_}) points->reserve(kMostPoints);
  }

  void clear() {
    now_.clear();
    before_.clear();
    lidar_ = {};
    line_ = {};
    since_renewal_ = 0;
    since_floor_ = INFINITY;
  }

  void begin_scan(const Placement& lidar) {
    const double way = distance(std::exchange(lidar_, lidar).at, lidar.at);
    since_floor_ += way;
    // The scan to compare with is renewed only after some way, so that a slow car's lines differ
    // too.
    if (since_renewal_ > car_.width) before_.swap(now_), since_renewal_ = 0;
    since_renewal_ += way;
    now_.clear();
  }

  /// For a group of echoes that casts no shadow.
  bool is_floor(std::span<const Echo> group) {
    const Point first = group.front().at, chord = between(first, group.back().at);
    double nearest = INFINITY, crookedness = 0, count = 0, stayed = 0;
    Point last = lidar_.at;
    for (const Echo& echo : group) {
      nearest = std::min(nearest, echo.range);
      crookedness = std::max(crookedness, std::abs(cross(chord, between(first, echo.at))));
      const Point at = lidar_(echo.at);
      if (distance(at, last) < car_.width / 8 || echo.range < kNearest * car_.length) continue;
      if (now_.size() < kMostPoints) now_.push_back(at);
      last = at;
      ++count;
      stayed += std::ranges::any_of(
          before_, [&](Point each) { return distance(each, at) < car_.width / 6; });
    }
    if (nearest < kNearest * car_.length) return false;
    // A tilt that is steady keeps the line where it was, as the lidar sees it.
    const auto on_line = [&](const Echo& echo) {
      return std::abs(dot(echo.at, line_) - 1) < kSameLine;
    };
    if (2 * stayed >= count && !std::ranges::all_of(group, on_line)) return false;
    if (!before_.empty() && norm(chord) > car_.length &&
        crookedness < norm(chord) * car_.width / 6) {
      line_ = moved({}, {chord.y, -chord.x}, 1 / cross(first, chord));
      since_floor_ = 0;
    }
    return since_floor_ < kMemory * car_.length;
  }

 private:
  static constexpr std::size_t kMostPoints = 256;
  /// In car lengths: the nearest that the floor is seen, and how long it is then expected for.
  static constexpr double kNearest = 3, kMemory = 200;
  static constexpr double kSameLine = 0.03;  // Of its distance.

  Car car_;
  Placement lidar_;
  Point line_;  ///< The normal of the last floor line, over its distance.
  std::vector<Point> now_, before_;
  double since_renewal_ = 0, since_floor_ = INFINITY;
};

}  // namespace vecgame::detail
