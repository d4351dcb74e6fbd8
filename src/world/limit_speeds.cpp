#include "world/limit_speeds.hpp"

#include <algorithm>
#include <cmath>

namespace vecgame::detail {
namespace {

/// The highest squared speed w that can be reached from `squared` over one step, with the friction
/// circle held at the faster end: ((w - squared) / 2d)^2 + (curvature * w)^2 = grip^2.
double reachable(double squared, double curvature, double distance, double grip, double limit) {
  const double bend = 4 * distance * distance * curvature * curvature;
  const double spare =
      4 * distance * distance * grip * grip * (1 + bend) - bend * squared * squared;
  const double by_grip = (squared + std::sqrt(std::max(spare, 0.0))) / (1 + bend);
  return std::clamp(by_grip, squared, squared + 2 * distance * limit);
}

}  // namespace

std::vector<double> squared_limit_speeds(std::span<const PathStep> path, bool closed,
                                         const Car& car) {
  const std::size_t count = path.size();
  std::vector<double> squared(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double bend = std::max(std::abs(path[i].curvature), 1e-12);
    squared[i] = std::min(car.top_speed * car.top_speed, car.grip / bend);
  }

  // Nothing lowers a loop's slowest point, so one pass each way from there is enough.
  const std::size_t first =
      closed ? std::min_element(squared.begin(), squared.end()) - squared.begin() : 0;
  const std::size_t steps = closed ? count : count - 1;
  const auto hold = [&](std::size_t step, bool braking) {
    const std::size_t i = (first + step) % count;
    const std::size_t next = (i + 1) % count;
    const double curvature = (std::abs(path[i].curvature) + std::abs(path[next].curvature)) / 2;
    double& faster = squared[braking ? i : next];
    faster = std::min(faster, reachable(squared[braking ? next : i], curvature, path[i].distance,
                                        car.grip, braking ? car.grip : car.drive_limit));
  };
  for (std::size_t step = 0; step < steps; ++step) hold(step, false);
  for (std::size_t step = steps; step-- > 0;) hold(step, true);
  return squared;
}

}  // namespace vecgame::detail
