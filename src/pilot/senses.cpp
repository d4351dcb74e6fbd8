#include "pilot/senses.hpp"

#include "estimation/wall_fit.hpp"

namespace vecgame::detail {
namespace {

/// Whatever is more car lengths away is not planned against.
constexpr double kSightLengths = 45;
constexpr double kOldestScan = 0.5;  // Seconds.

}  // namespace

Senses::Senses(const Track& track, const Car& car, const PilotSettings& settings,
               const Planner& planner)
    : clock(settings.planner.period, settings.timeout),
      own(car, *settings.planner.chassis, settings.noise),
      obstacles(car.width / 2 + 3 * settings.noise.other_position),
      watchdog(settings.timeout, settings.localise),
      car_(car),
      period_(settings.planner.period),
      timeout_(settings.timeout),
      fastest_other_(2 * settings.planner.opponent.value_or(car).top_speed),
      localises_(settings.localise),
      // The edges of a track with no map are seldom drawn to the centimetre.
      trusts_walls_(settings.localise || track.walls()),
      tracker_(settings.planner.opponent.value_or(car), settings.noise, track),
      lookout_(planner.race_line(), planner.lap_time(), track.closed(), car.length,
               !settings.slow_when_blind) {
  others_.reserve(Tracker::kCapacity);
  echoes_.reserve(2 * kMostSighted * kEchoesKept);
}

void Senses::reset() {
  clock = Clock(period_, timeout_);
  own.clear();
  obstacles.forget();
  watchdog.reset();
  tracker_.clear();
  echoes_.clear();
  lookout_.reset();
  wheels_time_.reset();
  scan_share_ = 0;
}

void Senses::observe_pose(double stamp, double x, double y, double heading,
                          std::optional<double> speed) {
  const double time = clock.own(stamp);
  watchdog.note(Watchdog::kPose, time, own.observe_pose(time, x, y, heading, speed, localises_));
}

void Senses::observe_motion(double stamp, double speed, std::optional<double> yaw_rate) {
  const double time = clock.own(stamp);
  const bool usable = own.observe_motion(time, speed, yaw_rate);
  watchdog.note(Watchdog::kMotion, time, usable);
  if (usable) wheels_time_ = time;
}

void Senses::observe_others(double stamp, std::span<const Detection> detections) {
  const double time = clock.own(stamp);
  watchdog.note(Watchdog::kOthers, time, tracker_.observe(time, detections));
}

void Senses::observe_obstacles(double stamp, std::span<const Obstacle> seen) {
  watchdog.note(Watchdog::kOthers, clock.own(stamp), obstacles.observe(seen));
}

bool Senses::observe_scan(double stamp, const Scan& scan, Detector& detector) {
  const double time = clock.own(stamp);
  // A question about the distant past would make the filter drop what came after it.
  const bool timely = std::abs(time - clock.now().value_or(time)) < kOldestScan;
  const std::optional<OwnEstimate> then = timely ? own.at(time).estimate() : std::nullopt;
  if (!then) {
    watchdog.note_scan({});
    return false;
  }
  const DynamicState& guess = then->state;
  const Sighting seen = detector.detect(scan, guess.x, guess.y, guess.heading);
  const ScanFit& fit = detector.fit();
  scan_share_ = fit.share;
  if (!watchdog.note_scan(fit)) return false;

  DynamicState pose = guess;
  const bool locates = trusts_walls_ && fit.verdict == ScanVerdict::kFits;
  if (locates) {
    own.observe_fit(time, fit);
    pose = own.at(time).estimate()->state;
  }
  // The detector has placed things about the guess, and they move with it.
  const Placement correction = {position(pose), unit(pose.heading - guess.heading)};
  const auto correct = [&](auto thing) {
    const Point at = correction(between(position(guess), position(thing)));
    thing.x = at.x;
    thing.y = at.y;
    return thing;
  };
  std::array<Detection, kMostSighted> cars;
  std::array<Obstacle, kMostSighted> boxes;
  std::ranges::transform(seen.cars, cars.begin(), correct);
  std::ranges::transform(seen.obstacles, boxes.begin(), correct);
  observe_obstacles(stamp, std::span(boxes).first(seen.obstacles.size()));
  const std::span<const Detection> found = std::span(cars).first(seen.cars.size());
  watchdog.note(Watchdog::kOthers, time, tracker_.observe(time, found, seen.outlines, &detector));
  lookout_.look(time, position(pose), detector, tracker_.at(time));

  echoes_.clear();
  const auto keep = [&](std::span<const Point> echoes) {
    for (const Point echo : echoes) echoes_.push_back(correct(moved(seen.lidar, echo, 1)));
  };
  keep(seen.echoes);
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (!tracker_.moves(k)) keep(seen.outlines[k].echoes);
  }
  return locates;
}

std::span<const Opponent> Senses::others(double time, Point at) {
  others_.clear();
  for (const Opponent& other : tracker_.at(time)) {
    if (distance(at, position(other)) <= kSightLengths * car_.length)
      others_.emplace_back(other).speed = std::min(other.speed, fastest_other_);
  }
  return others_;
}

}  // namespace vecgame::detail
