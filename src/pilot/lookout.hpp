#pragma once

#include <algorithm>
#include <vector>

#include "vecgame/estimation/detector.hpp"
#include "vecgame/game/game.hpp"
#include "vecgame/world/race_line.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// Remembers when each stretch of the race line was last in the lidar's view.
class Lookout {
 public:
  /// A stretch counts as clear for two laps: long enough for a car that is held up to come round.
  Lookout(const RaceLine& line, double lap_time, bool closed, double car_length)
      : closed_(closed), memory_(2 * lap_time) {
    for (const RacePoint& point : line) {
      const double step = marks_.empty() ? 0 : distance(marks_.back().at, position(point));
      if (marks_.empty() || step > car_length / 2) marks_.push_back({position(point), step});
    }
    marks_.front().step = distance(marks_.back().at, marks_.front().at);
    far_ = 60 * car_length;
  }

  void reset() {
    for (Mark& mark : marks_) mark.seen_at = -kNoLimit;
    nearest_.reset();
  }

  void look(double time, Point own, const Detector& detector) {
    locate(own);
    std::size_t i = after(*nearest_);
    // The nearest marks may be beside the car, and so out of view.
    for (double way = 0; way < far_ && i != after(i); way += marks_[i].step, i = after(i)) {
      const bool fresh = time - marks_[i].seen_at < memory_ / 20;
      if (!fresh && way > 0 && !detector.in_view(marks_[i].at)) return;
      if (!fresh) marks_[i].seen_at = time;
    }
  }

  /// Infinite until a scan has come, since a car with no lidar is told of others in some other way.
  double clear_ahead(double time, Point own) {
    if (!nearest_) return kNoLimit;
    locate(own);
    double way = 0;
    for (std::size_t i = after(*nearest_); way < far_ && i != after(i); i = after(i)) {
      if (way > 0 && time - marks_[i].seen_at > memory_) return way;
      way += marks_[i].step;
    }
    return kNoLimit;
  }

 private:
  struct Mark {
    Point at;
    double step = 0;  ///< From the one before.
    double seen_at = -kNoLimit;
  };

  std::size_t after(std::size_t i) const { return i + 1 < marks_.size() ? i + 1 : closed_ ? 0 : i; }

  void locate(Point own) {
    const auto away = [&](const Mark& mark) { return distance(mark.at, own); };
    if (!nearest_ || away(marks_[*nearest_]) > far_ / 12)
      nearest_ = std::ranges::min_element(marks_, {}, away) - marks_.begin();
    while (away(marks_[after(*nearest_)]) < away(marks_[*nearest_])) nearest_ = after(*nearest_);
  }

  bool closed_;
  double memory_, far_;
  std::vector<Mark> marks_;
  std::optional<std::size_t> nearest_;
};

}  // namespace vecgame::detail
