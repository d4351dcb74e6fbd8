#include "vecgame/world/speed_profile.hpp"

#include <algorithm>
#include <cmath>

#include "vecgame/world/vehicle.hpp"
#include "world/limit_speeds.hpp"

namespace vecgame {

SpeedProfile::SpeedProfile(const Track& track, const Car& car)
    : length_(track.length()), closed_(track.closed()) {
  validate(car);
  const double cells = std::clamp(std::ceil(length_ / (car.length / 6)), 16.0, 2e6);
  spacing_ = length_ / cells;

  std::vector<detail::PathStep> path(static_cast<std::size_t>(cells) + (closed_ ? 0 : 1));
  for (std::size_t i = 0; i < path.size(); ++i) {
    path[i] = {track.at(static_cast<double>(i) * spacing_).curvature, spacing_};
  }
  squared_speeds_ = detail::squared_limit_speeds(path, closed_, car);
  if (closed_) squared_speeds_.push_back(squared_speeds_[0]);
}

double SpeedProfile::at(double s) const {
  if (closed_ && (s < 0 || s >= length_)) s -= length_ * std::floor(s / length_);
  const double cell = s > 0 ? std::min(s, length_) / spacing_ : 0;
  const std::size_t i = std::min(static_cast<std::size_t>(cell), squared_speeds_.size() - 2);
  const double share = cell - static_cast<double>(i);
  return std::sqrt(squared_speeds_[i] + share * (squared_speeds_[i + 1] - squared_speeds_[i]));
}

double SpeedProfile::lap_time() const {
  double time = 0;
  for (std::size_t i = 0; i + 1 < squared_speeds_.size(); ++i) {
    time += 2 * spacing_ / (std::sqrt(squared_speeds_[i]) + std::sqrt(squared_speeds_[i + 1]));
  }
  return time;
}

}  // namespace vecgame
