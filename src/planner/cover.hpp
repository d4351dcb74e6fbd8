#pragma once

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// The one move that the rules of racing allow a defender: to the inside of the next bend, begun
/// while the car behind can still answer it, and kept until the apex.
class Cover {
 public:
  explicit Cover(const Setup& setup) : setup_(setup) {}

  void reset() { side_ = 0; }
  void update(const Window& window, std::span<const Thing> things);

  /// 1 for the left, -1 for the right, or 0 while it covers nothing.
  float side() const { return side_; }

 private:
  const Setup& setup_;
  float side_ = 0;
  double apex_ = 0;
};

}  // namespace vecgame::detail::planning
