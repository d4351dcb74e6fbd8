#include "race/circuit/racer.hpp"

#include "vecgame/planner/planner.hpp"
#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// It aims this many car lengths ahead, and as far as it goes in this many time scales.
constexpr double kAimLengths = 0.6;
constexpr double kAimTime = 0.4;
/// It takes this many time scales to close an error of speed.
constexpr double kPedalTime = 0.3;
/// In car widths. Pure pursuit cuts corners by about this much.
constexpr double kRacersMargin = 0.25;

class Racer final : public Driver {
 public:
  Racer(const Track& track, const Car& car, RaceLine line)
      : track_(track), car_(car), line_(std::move(line)) {}

  bool scripted() const override { return true; }

  void start(Random /*random*/, double own_s, double /*opponent_s*/) override {
    const double laps = own_s / track_.length();
    nearest_ = static_cast<std::size_t>((track_.closed() ? laps - std::floor(laps) : laps) *
                                        static_cast<double>(line_.size() - 1));
    nearest_ = track_.closed() ? (nearest_ + line_.size() - 2) % line_.size()
                               : nearest_ - std::min<std::size_t>(nearest_, 2);
  }

  DriverCommand drive(const Observation& seen) override {
    const CarState& own = seen.own;
    const Point facing = unit(own.heading);
    const Point axle = moved(position(own), facing, -car_.rear_axle);
    const auto away = [&](std::size_t i) { return distance(axle, position(line_[i])); };
    while (away(after(nearest_)) < away(nearest_)) nearest_ = after(nearest_);

    // From far off its line it aims further ahead, so as to join it with grip to spare.
    const Point along = between(position(line_[nearest_]), position(line_[after(nearest_)]));
    const double astray = std::abs(cross(along, between(position(line_[nearest_]), axle))) /
                          std::max(norm(along), 1e-9);
    const double time = std::max(kAimTime * time_scale(car_), std::sqrt(2 * astray / car_.grip));
    const double reach = kAimLengths * car_.length + time * own.speed;
    std::size_t i = nearest_;
    for (std::size_t count = 0; count < line_.size() && away(after(i)) < reach; ++count)
      i = after(i);
    const double share =
        std::clamp((reach - away(i)) / std::max(away(after(i)) - away(i), 1e-9), 0.0, 1.0);
    const Point goal = between(
        axle,
        moved(position(line_[i]), between(position(line_[i]), position(line_[after(i)])), share));
    const double wanted = std::min(line_[after(nearest_)].speed, line_[after(i)].speed);
    return {
        {(wanted - own.speed) / (kPedalTime * time_scale(car_)),
         std::atan(2 * wheelbase(car_) * cross(facing, goal) / std::max(dot(goal, goal), 1e-9))}};
  }

 private:
  std::size_t after(std::size_t i) const {
    return track_.closed() ? (i + 1) % line_.size() : std::min(i + 1, line_.size() - 1);
  }

  Track track_;
  Car car_;
  RaceLine line_;
  std::size_t nearest_ = 0;
};

}  // namespace

std::unique_ptr<Driver> make_racer(const Track& track, const Car& car, RaceLine line, double pace) {
  for (RacePoint& point : line) point.speed *= pace;
  const Planner layout(track, car,
                       {.lanes = 3, .margin = kRacersMargin, .race_line = std::move(line)});
  return std::make_unique<Racer>(track, car, layout.race_line());
}

}  // namespace vecgame::detail
