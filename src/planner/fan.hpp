#pragma once

#include <span>
#include <vector>

#include "vecgame/planner/trajectory.hpp"
#include "vecgame/world/car.hpp"

namespace vecgame::detail::planning {

/// The times at which all candidates are sampled.
struct Horizon {
  double step = 0;
  std::size_t steps = 0;

  double duration() const { return step * static_cast<double>(steps); }
};

/// One car's candidates, laid out for vector instructions in blocks of eight. Positions and `s` are
/// measured from the own car, so floats suffice.
class Poses {
 public:
  enum Field {
    kX,
    kY,
    kCos,  ///< Of the body's heading.
    kSin,
    kS,
    kSpeed,
    kTurn,  ///< The heading, less that at the start.
    kCurvature,
    kOffset,
    kFields
  };

  static constexpr std::size_t kBlock = 8;

  static std::size_t padded(std::size_t count) { return (count + kBlock - 1) / kBlock * kBlock; }

  Poses(std::size_t candidates, std::size_t samples)
      : samples_(samples), values_(padded(candidates) * kFields * samples) {}

  /// Those of the next candidates in its block follow it.
  float& at(std::size_t candidate, std::size_t sample, Field field) {
    return values_[index(candidate, sample, field)];
  }
  const float& at(std::size_t candidate, std::size_t sample, Field field) const {
    return values_[index(candidate, sample, field)];
  }

  void set(std::size_t sample, std::size_t candidate, Point place, Point body, double s) {
    const double values[] = {place.x, place.y, body.x, body.y, s};
    for (int field = 0; field <= kS; ++field)
      at(candidate, sample, static_cast<Field>(field)) = static_cast<float>(values[field]);
  }

 private:
  std::size_t index(std::size_t candidate, std::size_t sample, Field field) const {
    return ((candidate / kBlock * samples_ + sample) * kFields + field) * kBlock +
           candidate % kBlock;
  }

  std::size_t samples_;
  std::vector<float> values_;
};

/// The same as waypoints, which are written out only when asked for: few ever are.
class Fan {
 public:
  Fan(std::size_t capacity, Horizon horizon)
      : horizon_(horizon),
        poses_(capacity, horizon.steps + 1),
        waypoints_(capacity * (horizon.steps + 1)) {}

  /// `start` is where all the candidates begin. The caller fills in the poses.
  Poses& begin(std::size_t count, const Waypoint& start, Point origin, double origin_s) {
    size_ = count, start_ = start, origin_ = origin, origin_s_ = origin_s;
    return poses_;
  }

  std::size_t size() const { return size_; }
  const Poses& poses() const { return poses_; }
  const Waypoint& start() const { return start_; }
  Waypoint end(std::size_t candidate) const { return at(candidate, horizon_.steps); }

  Waypoint at(std::size_t candidate, std::size_t sample) const {
    const auto of = [&](Poses::Field field) { return poses_.at(candidate, sample, field); };
    return {horizon_.step * static_cast<int>(sample),
            origin_.x + of(Poses::kX),
            origin_.y + of(Poses::kY),
            start_.heading + of(Poses::kTurn),
            of(Poses::kSpeed),
            of(Poses::kCurvature),
            origin_s_ + of(Poses::kS),
            of(Poses::kOffset)};
  }

  /// Writes a candidate out, into the place of the same or another.
  Trajectory write(std::size_t candidate, std::size_t place) const {
    Waypoint* const path = &waypoints_[place * (horizon_.steps + 1)];
    path[0] = start_;
    for (std::size_t sample = 1; sample <= horizon_.steps; ++sample)
      path[sample] = at(candidate, sample);
    return {path, horizon_.steps + 1};
  }

  /// Unless `written`, only its sizes mean anything.
  Trajectories trajectories(bool written = true) const {
    for (std::size_t i = 0; written && i < size_; ++i) write(i, i);
    return first(size_);
  }

  Trajectories trajectories(std::span<const Index> chosen) const {
    for (std::size_t i = 0; i < chosen.size(); ++i) write(chosen[i], i);
    return first(chosen.size());
  }

 private:
  Trajectories first(std::size_t count) const {
    return {waypoints_.data(), static_cast<Index>(count), static_cast<Index>(horizon_.steps + 1)};
  }

  Horizon horizon_;
  std::size_t size_ = 0;
  Waypoint start_;
  Point origin_;
  double origin_s_ = 0;
  Poses poses_;
  mutable std::vector<Waypoint> waypoints_;
};

/// What all of one call's candidates share.
struct Frame {
  Point origin;  ///< Of `Poses`.
  double origin_s = 0;
  const Fan* leader = nullptr;  ///< Its first candidate is the one to follow, if a car is ahead.
  double standoff = 0;          ///< How far behind it, centre to centre.
  double leeway = 0;            ///< How much nearer to an edge than usual the car may come.
};

}  // namespace vecgame::detail::planning
