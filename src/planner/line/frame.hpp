#pragma once

#include <optional>
#include <string>

#include "planner/line/corridor.hpp"

namespace vecgame::detail::planning {

/// A place in Frenet coordinates: along the race line, and to the left of it.
struct Place {
  double s = 0;
  double offset = 0;
};

/// Another line along the road, where it is level with a station.
struct Way {
  double offset = 0, slope = 0;
  double speed = 0;  ///< At which the own car could drive it.
};

/// Factors on the envelope's limits. Those are of steady turns, and a car that is thrown from one
/// bend into the next at the right moments can do more.
struct Effort {
  double grip = 1, lock = 1, rate = 1;
  double brake = 0;  ///< The line's own braking, which a plan is always allowed.
};

/// The race line at one of its equal steps.
struct Station : Gate {
  Point at, along;
  double course = 0;  ///< It is not wrapped.
  double curvature = 0;
  double speed = 0;
  double cap = 0;         ///< Candidates keep under this.
  double time = 0;        ///< On a flying lap.
  Way smoothest, centre;  ///< Lines that other cars are likely to take.
  Effort effort;          ///< What the line needs here.
};

/// The race line with the walls beside it: the frame in which everything is measured. `s` counts on
/// past the finish line, and an open line runs straight on past its ends.
class Frame {
 public:
  Frame(const Loop& line, const std::vector<Gate>& gates, const Track& track);

  /// Notes at each station where another line is. That one begins near `s`.
  void add_way(Way Station::*way, const Loop& line, double s);

  /// For a line that was not held to the envelope.
  void find_efforts(const Envelope& envelope);

  bool closed() const { return closed_; }
  double step() const { return step_; }
  double length() const { return length_; }
  double lap_time() const { return lap_time_; }
  std::span<const Station> stations() const { return stations_; }

  std::ptrdiff_t nearest(double s) const {
    return static_cast<std::ptrdiff_t>(std::floor(s / step_ + 0.5));
  }
  /// Of the station that stands for number `i`, on whatever lap that is.
  std::ptrdiff_t index(std::ptrdiff_t i) const {
    const std::ptrdiff_t size = std::ssize(stations_);
    if (!closed_) return std::clamp<std::ptrdiff_t>(i, 0, size - 1);
    return i >= 0 && i < size ? i : (i % size + size) % size;
  }
  std::ptrdiff_t index_of(const Station& station) const { return &station - stations_.data(); }
  const Station& operator[](std::ptrdiff_t i) const { return stations_[index(i)]; }
  const Station& at(double s) const { return (*this)[nearest(s)]; }

  Point point(Place place) const;
  /// When a flying lap is there.
  double time_at(double s) const;
  /// About where that is along the track's centre line, on the same lap.
  double track_s(double s) const;
  /// The reverse.
  double s_for(double track_s) const;
  /// The same place, on the lap that brings it nearest to `near`.
  double same_lap(double s, double near) const;

  /// The nearest place on the stretch about `near`.
  Place follow(Point point, double near) const;

  /// The place from `from` to `to` whose gate holds the point, or comes nearest to that. Where the
  /// line crosses itself, `facing` tells the roads apart.
  Place find(Point point, Point facing, double from, double to) const;

  /// How far a point is beyond the gate at its place.
  double outside(Point point, Place place) const;

 private:
  Place place_by(std::ptrdiff_t i, Point point) const;
  double laps_before(double s) const { return closed_ ? std::floor(s / length_) : 0; }

  bool closed_;
  double length_, step_, track_length_;
  double lap_time_ = 0;
  std::vector<Station> stations_;
};

}  // namespace vecgame::detail::planning
