#pragma once

#include "planner/line/frame.hpp"

namespace vecgame::detail::planning {

/// What a car did at each place on its earlier laps. It keeps the times at which the car crossed
/// fixed marks, and not its speeds, because a tracker's speeds lag and its positions hardly do.
class LapMemory {
 public:
  struct Recalled {
    double rate = 0;  ///< Of `s`.
    double offset = 0;
    Point reported;  ///< The velocity that the tracker gave there, along the line and across it.
  };

  LapMemory(const Frame& frame, double car_length);

  void clear();
  /// The car went from one sighting to the next. After a gap, call `interrupt` first.
  void learn(Place from, Place to, double from_time, double to_time, Point reported);
  void interrupt() { crossed_at_.reset(); }

  std::optional<Recalled> recall(double s) const;

 private:
  struct Mark {
    float seconds = 0;  ///< Since the mark before.
    float offset = 0;
    float along = 0, across = 0;
    int laps = 0;
  };

  std::size_t index(std::ptrdiff_t mark) const;

  std::vector<Mark> marks_;
  double spacing_;
  std::optional<double> crossed_at_;
  std::ptrdiff_t last_mark_ = 0;
  bool empty_ = true;
};

/// A straight-line fit that forgets, and falls back on a given slope while it has seen little.
class Trend {
 public:
  void learn(double x, double y, double weight) {
    weight_ += weight * (1 - weight_);
    const double share = weight / std::max(weight_, 1e-12), dx = x - x_, dy = y - y_;
    x_ += share * dx;
    y_ += share * dy;
    xx_ = (1 - share) * (xx_ + share * dx * dx);
    xy_ = (1 - share) * (xy_ + share * dx * dy);
  }

  /// `scatter` is the spread of x at which the data count as much as `usual_slope`.
  double slope(double usual_slope, double scatter) const {
    return (weight_ * xy_ + scatter * scatter * usual_slope) / (weight_ * xx_ + scatter * scatter);
  }
  double mean_x() const { return x_; }
  double mean_y() const { return y_; }

 private:
  double weight_ = 0, x_ = 0, y_ = 0, xx_ = 0, xy_ = 0;
};

}  // namespace vecgame::detail::planning
