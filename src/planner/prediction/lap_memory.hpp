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

}  // namespace vecgame::detail::planning
