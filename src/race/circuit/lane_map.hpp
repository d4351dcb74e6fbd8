#pragma once

#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// A lane at one distance along the track.
struct LanePoint {
  double offset = 0;
  double angle = 0;  ///< From the centre line's heading.
  double curvature = 0;
  double stretch = 1;        ///< Metres of lane for each metre of centre line.
  double squared_limit = 0;  ///< Of the speed, using all the grip.
  double squared_eased = 0;  ///< The same, with grip kept back for a change of lane.
  double spread = 0;         ///< Metres of offset for each metre of lane: 0 where lanes merge.
};

/// The paths that a scripted driver can take, with their limit speeds. A lane is named by its
/// offset from the centre line. It keeps that offset, but for bending smoothly inwards where the
/// road narrows or turns more tightly than the car can.
class LaneMap {
 public:
  enum class Lanes { kCentreLine, kWholeRoad };

  LaneMap(const Track& track, const Car& car, Lanes lanes);

  /// Any lane from the rightmost to the leftmost, at any `s`.
  LanePoint at(double lane, double s) const;

  double rightmost() const { return rightmost_; }
  double leftmost() const { return leftmost_; }

 private:
  void add_lane(const std::vector<double>& offsets, const std::vector<TrackSample>& road,
                const Car& car);

  double length_;
  bool closed_;
  double spacing_;
  double rightmost_ = 0;
  double leftmost_ = 0;
  std::vector<std::vector<LanePoint>> lanes_;  ///< Evenly spaced, from right to left.
};

}  // namespace vecgame::detail
