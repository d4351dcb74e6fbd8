#pragma once

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// How the race line bends round walls that have moved in. A detour is remembered until the car is
/// near that place again, and finds the room there.
class Detours {
 public:
  explicit Detours(const Setup& setup);

  void reset();

  /// Says by how many metres the line must move to the left at the frame's station `i`.
  void need(std::ptrdiff_t i, double aside);
  /// Leads the line smoothly into and out of what is needed.
  void join_up();

  bool any() const { return any_; }
  double aside(std::ptrdiff_t i) const {
    return left_[setup_.frame.index(i)] + right_[setup_.frame.index(i)];
  }

 private:
  const Setup& setup_;
  std::vector<float> needed_, left_, right_;
  bool changed_ = false, any_ = false;
};

}  // namespace vecgame::detail::planning
