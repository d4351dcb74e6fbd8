#include "planner/detours.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

/// The share of the grip that a detour takes. It is small, since the line leaves little.
constexpr double kDetourGrip = 0.2;

}  // namespace

Detours::Detours(const Setup& setup)
    : setup_(setup), needed_(setup.frame.stations().size()), left_(needed_), right_(needed_) {}

void Detours::reset() {
  for (auto* each : {&needed_, &left_, &right_}) std::ranges::fill(*each, 0);
  any_ = false;
}

void Detours::need(std::ptrdiff_t i, double aside) {
  float& held = needed_[setup_.frame.index(i)];
  changed_ |= std::exchange(held, static_cast<float>(aside)) != static_cast<float>(aside);
}

void Detours::join_up() {
  if (!std::exchange(changed_, false)) return;
  const Frame& frame = setup_.frame;
  for (auto* each : {&left_, &right_}) std::ranges::fill(*each, 0);
  any_ = false;
  for (std::ptrdiff_t i = 0; i < std::ssize(needed_); ++i) {
    const double needed = needed_[i];
    if (needed == 0) continue;
    any_ = true;
    // Each way from here, it is half a cosine wave.
    const double seconds =
        std::numbers::pi * std::sqrt(std::abs(needed) / (2 * kDetourGrip * setup_.envelope.grip));
    const std::ptrdiff_t steps = frame.nearest(seconds * frame[i].speed + setup_.car.length);
    for (std::ptrdiff_t k = -steps; k <= steps; ++k) {
      const Station& station = frame[i + k];
      const double phase =
          std::numbers::pi * static_cast<double>(k) / static_cast<double>(steps + 1);
      const double aside = std::clamp(needed * (1 + std::cos(phase)) / 2,
                                      std::min(station.right, 0.0), std::max(station.left, 0.0));
      float& furthest = (needed > 0 ? left_ : right_)[frame.index(i + k)];
      if (std::abs(aside) > std::abs(furthest)) furthest = static_cast<float>(aside);
    }
  }
}

}  // namespace vecgame::detail::planning
