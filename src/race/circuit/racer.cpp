#include "race/circuit/racer.hpp"

#include <numbers>
#include <utility>

#include "race/circuit/club_line.hpp"
#include "vecgame/planner/planner.hpp"
#include "vecgame/world/vehicle.hpp"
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

class Racer : public Driver {
 public:
  Racer(const Track& track, const Car& car, RaceLine line)
      : track_(track), car_(car), line_(std::move(line)) {}

  bool scripted() const override { return true; }

  void start(Random /*random*/, double own_s, double /*opponent_s*/) override {
    nearest_ = point_beside(line_, track_, own_s);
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
        axle, aim_for(seen, moved(position(line_[i]),
                                  between(position(line_[i]), position(line_[after(i)])), share)));
    const double wanted =
        speed_for(seen, std::min(line_[after(nearest_)].speed, line_[after(i)].speed));
    return {
        {(wanted - own.speed) / (kPedalTime * time_scale(car_)),
         std::atan(2 * wheelbase(car_) * cross(facing, goal) / std::max(dot(goal, goal), 1e-9))}};
  }

 protected:
  virtual double speed_for(const Observation& /*seen*/, double usual) { return usual; }
  virtual Point aim_for(const Observation& /*seen*/, Point usual) { return usual; }

  std::size_t after(std::size_t i) const {
    return track_.closed() ? (i + 1) % line_.size() : std::min(i + 1, line_.size() - 1);
  }

  Track track_;
  Car car_;
  RaceLine line_;
  std::size_t nearest_ = 0;
};

class ClubRacer : public Racer {
 public:
  ClubRacer(const Track& track, const Car& car, const ClubSetup& setup)
      : Racer(track, car, club_line(track, car, setup.cut)), setup_(setup) {}

  void start(Random random, double own_s, double opponent_s) override {
    Racer::start(random, own_s, opponent_s);
    random_ = random;
    changes_at_ = aside_ = aimed_at_ = 0;
    s_ = own_s;
  }

 private:
  /// A pace lasts this many seconds, and a lift takes it down to this share for one such spell.
  static constexpr double kSpell = 1, kLifted = 0.6;

  double speed_for(const Observation& seen, double usual) override {
    if (seen.time >= changes_at_) {
      changes_at_ += kSpell;
      pace_ = 1 - setup_.pace_change * random_.uniform();
      if (random_.uniform() < setup_.lifts * kSpell / 60) pace_ *= kLifted;
    }
    double wanted = pace_ * usual, way = 0;
    for (std::size_t i = nearest_; way < 5 * car_.length && i != after(i); i = after(i)) {
      way += distance(position(line_[i]), position(line_[after(i)]));
      for (const CarState& other :
           way > 1.3 * car_.length ? seen.others : std::span<const CarState>()) {
        if (distance(position(line_[after(i)]), position(other)) < 1.2 * car_.width)
          wanted = std::min(
              wanted,
              std::max(other.speed + (way - 2 * car_.length) / (2 * time_scale(car_)), 0.0));
      }
    }
    return wanted;
  }

  Point aim_for(const Observation& seen, Point usual) override {
    if (setup_.yields == 0) return usual;
    const TrackPlace own = track_.project(position(seen.own), s_),
                     aim = track_.project(usual, own.s),
                     other = track_.project(position(seen.opponent), own.s);
    s_ = own.s;
    const bool attacked = distance(position(seen.own), position(seen.opponent)) < 3 * car_.length &&
                          other.s < own.s + car_.length;
    const double wanted =
        attacked ? setup_.yields * std::copysign(car_.width, own.offset - other.offset) : 0;
    const double most =
        car_.width * (seen.time - std::exchange(aimed_at_, seen.time)) / (2 * time_scale(car_));
    aside_ += std::clamp(wanted - aside_, -most, most);
    const TrackSample road = track_.at(aim.s);
    return moved(usual, unit(road.heading + std::numbers::pi / 2),
                 std::clamp(aside_, std::min(car_.width - road.right - aim.offset, 0.0),
                            std::max(road.left - car_.width - aim.offset, 0.0)));
  }

  ClubSetup setup_;
  Random random_;
  double pace_ = 1, changes_at_ = 0;
  double s_ = 0, aside_ = 0, aimed_at_ = 0;
};

class Stopper final : public ClubRacer {
 public:
  Stopper(const Track& track, const Car& car, const ClubSetup& setup, double grip)
      : ClubRacer(track, car, setup), interval_(60 / setup.stops), grip_(grip) {}

  bool brakes_hard() const override { return true; }

  void start(Random random, double own_s, double opponent_s) override {
    whims_ = random;
    ClubRacer::start(Random(whims_.next()), own_s, opponent_s);
    schedule(0);
  }

  DriverCommand drive(const Observation& seen) override {
    DriverCommand command = ClubRacer::drive(seen);
    if (seen.time < stops_at_) return command;
    if (seen.own.speed > 0) goes_at_ = seen.time + kStanding;
    const bool passed_by = std::ranges::any_of(seen.others, [&](const CarState& other) {
      return other.speed > car_.top_speed / 100 &&
             distance(position(other), position(seen.own)) < kNear * car_.length;
    });
    if (seen.time > goes_at_ && !passed_by) schedule(seen.time);
    const double sideways = std::pow(seen.own.speed, 2) * path_curvature(car_, seen.own.steering);
    const double spare = std::sqrt(std::max(grip_ * grip_ - sideways * sideways, 0.0));
    command.control.acceleration = -std::min(kShare * grip_, spare);
    return command;
  }

 private:
  /// It brakes with this share of its grip, and stands for this many seconds, and then until no car
  /// moves within this many lengths.
  static constexpr double kShare = 0.8, kStanding = 1, kNear = 4;

  void schedule(double now) { goes_at_ = stops_at_ = now + interval_ * whims_.uniform(0.5, 1.5); }

  double interval_, grip_;
  Random whims_;
  double stops_at_ = 0, goes_at_ = 0;
};

}  // namespace

std::size_t point_beside(const RaceLine& line, const Track& track, double s) {
  const TrackSample road = track.at(s);
  const auto misfit = [&](const RacePoint& point) {
    // At a crossing, the line of the other road runs another way.
    const RacePoint* from = &point == &line.back() ? &point - 1 : &point;
    const Point way = between(position(from[0]), position(from[1]));
    return distance(position(point), position(road)) +
           (dot(way, unit(road.heading)) < 0.5 * norm(way) ? road.left + road.right : 0);
  };
  return std::ranges::min_element(line, {}, misfit) - line.begin();
}

std::unique_ptr<Driver> make_club_racer(const Track& track, const Car& car,
                                        const ClubSetup& setup) {
  return std::make_unique<ClubRacer>(track, car, setup);
}

std::unique_ptr<Driver> make_stopper(const Track& track, const Car& car, const ClubSetup& setup,
                                     double grip) {
  return std::make_unique<Stopper>(track, car, setup, grip);
}

std::unique_ptr<Driver> make_racer(const Track& track, const Car& car, RaceLine line, double pace) {
  for (RacePoint& point : line) point.speed *= pace;
  const Planner layout(track, car,
                       {.lanes = 3, .margin = kRacersMargin, .race_line = std::move(line)});
  return std::make_unique<Racer>(track, car, layout.race_line());
}

}  // namespace vecgame::detail
