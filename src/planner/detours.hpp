#pragma once

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// How the race line bends round walls that have moved in. A detour is remembered until the car is
/// near that place again, and finds the room there.
class Detours {
 public:
  explicit Detours(const Setup& setup);

  void reset();

  /// Says by how many metres the line must move to the left at a station.
  void need(const Station& station, double aside);
  /// Leads the line smoothly into and out of what is needed.
  void join_up();

  double aside(const Station& station) const {
    return left_[index(station)] + right_[index(station)];
  }

 private:
  std::size_t index(const Station& station) const {
    return &station - setup_.frame.stations().data();
  }

  const Setup& setup_;
  std::vector<float> needed_, left_, right_;
  bool changed_ = false;
};

}  // namespace vecgame::detail::planning
