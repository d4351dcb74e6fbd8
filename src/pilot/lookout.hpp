#pragma once

#include <algorithm>
#include <vector>

#include "vecgame/estimation/detector.hpp"
#include "vecgame/estimation/moved_wall.hpp"
#include "vecgame/game/game.hpp"
#include "vecgame/world/race_line.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// Knows how much of the race line ahead can hide nothing. That is what the lidar sees now, and
/// what it has seen lately, unless a car that is out of sight may have got there since.
class Lookout {
 public:
  /// With `trusting`, road that has never been seen counts as clear.
  Lookout(const RaceLine& line, double lap_time, bool closed, double car_length, bool trusting)
      : closed_(closed),
        trusting_(trusting),
        lap_time_(lap_time),
        car_length_(car_length),
        far_(kFar * car_length) {
    for (const RacePoint& point : line) {
      const double step = marks_.empty() ? 0 : distance(marks_.back().at, position(point));
      if (marks_.empty() || step > car_length / 3) marks_.push_back({position(point), step});
    }
    marks_.front().step = distance(marks_.back().at, marks_.front().at);
  }

  void reset() {
    for (Mark& mark : marks_) mark.seen_at = -kNoLimit;
    nearest_.reset();
    missed_at_.reset();
  }

  /// Counts all the road as seen just before `time`.
  void recall(double time) {
    for (Mark& mark : marks_) mark.seen_at = std::nextafter(time, -kNoLimit);
  }

  /// `cars` are those that are tracked after this scan.
  void look(double time, Point own, const Detector& detector, std::span<const Opponent> cars,
            std::span<const MovedWall> walls) {
    locate(own);
    looked_at_ = time;
    std::size_t i = after(*nearest_);
    // The nearest mark may be beside the car, and so out of view.
    for (double way = 0; way < far_ && i != after(i); way += marks_[i].step, i = after(i)) {
      if (way > 0 && !detector.in_view(marks_[i].at)) break;
      marks_[i].seen_at = time;
    }
    // The first glimpse of a wall that has moved far in can look like a car.
    const auto is_wall = [&](Point at) {
      return std::ranges::any_of(walls, [&](const MovedWall& wall) {
        return wall.depth > 0 && distance(position(wall), at) < kOfAWall * car_length_;
      });
    };
    const auto hidden = [&](const Opponent& car) {
      return car.unseen > 0 && !is_wall(position(car));
    };
    const auto missing = std::ranges::find_if(cars, hidden);
    if (missing != cars.end() && !missed_at_) {
      missed_at_ = time;
      missed_place_ = position(*missing);
      // Where one thing has been left standing, another may be anywhere.
      to_its_place_ =
          missing->speed == 0
              ? 0
              : static_cast<std::ptrdiff_t>(
                    (nearest_to(position(*missing)) + marks_.size() - *nearest_) % marks_.size());
    }
    const bool back = missing == cars.end() && std::ranges::any_of(cars, &Opponent::speed);
    if (back || is_wall(missed_place_) || time - missed_at_.value_or(time) > kWaryLaps * lap_time_)
      missed_at_.reset();
  }

  /// Infinite until a scan has come, since a car with no lidar is told of others in some other way.
  double clear_ahead(double time, Point own) {
    if (!nearest_) return kNoLimit;
    locate(own);
    double way = 0;
    std::ptrdiff_t count = 1;
    for (std::size_t i = after(*nearest_); way < far_; i = after(i), ++count) {
      const bool trusted = (trusting_ || time - marks_[i].seen_at < kTrustedLaps * lap_time_) &&
                           !(missed_at_ && count >= to_its_place_);
      if (i == after(i)) break;
      if (way > 0 && marks_[i].seen_at != looked_at_ && !trusted) return way;
      way += marks_[i].step;
    }
    return kAllClear;
  }

 private:
  static constexpr double kFar = 60, kOfAWall = 2;  // Car lengths.
  /// Long enough for a car that is held up to come round.
  static constexpr double kTrustedLaps = 2;
  /// A car that has not been seen for this many is taken to have left the track.
  static constexpr double kWaryLaps = 3;
  /// It is finite, to tell a road that has been looked at from one that has not.
  static constexpr double kAllClear = 1e9;

  struct Mark {
    Point at;
    double step = 0;  ///< From the one before.
    double seen_at = -kNoLimit;
  };

  std::size_t after(std::size_t i) const { return i + 1 < marks_.size() ? i + 1 : closed_ ? 0 : i; }

  std::size_t nearest_to(Point at) const {
    const auto away = [&](const Mark& mark) { return distance(mark.at, at); };
    return std::ranges::min_element(marks_, {}, away) - marks_.begin();
  }

  void locate(Point own) {
    const auto away = [&](std::size_t i) { return distance(marks_[i].at, own); };
    if (!nearest_ || away(*nearest_) > far_ / 12) nearest_ = nearest_to(own);
    for (; away(after(*nearest_)) < away(*nearest_); --to_its_place_) nearest_ = after(*nearest_);
  }

  bool closed_, trusting_;
  double lap_time_, car_length_, far_;
  std::vector<Mark> marks_;
  std::optional<std::size_t> nearest_;
  double looked_at_ = 0;
  std::optional<double> missed_at_;  ///< When a car went out of sight that has not come back,
  Point missed_place_;
  std::ptrdiff_t to_its_place_ = 0;  ///< and the marks from here on to where it did.
};

}  // namespace vecgame::detail
