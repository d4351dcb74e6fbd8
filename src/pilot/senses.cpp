#include "pilot/senses.hpp"

#include "estimation/thing_search.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

/// Whatever is more car lengths away is not planned against.
constexpr double kSightLengths = 45, kWallLengths = 20;
/// The doubt about the softening of tyres that have taken a bend.
constexpr double kTriedTyres = 0.15;
constexpr double kOldestScan = 0.5;  // Seconds.

}  // namespace

Senses::Senses(const Track& track, const Car& car, const PilotSettings& settings,
               const Planner& planner)
    : clock(settings.planner.period, settings.timeout),
      own(car, *settings.planner.chassis, settings.noise),
      obstacles(car.width / 2 + 3 * settings.noise.other_position),
      map(car),
      watchdog_(settings.timeout, settings.localise),
      car_(car),
      period_(settings.planner.period),
      timeout_(settings.timeout),
      fastest_other_(2 * settings.planner.opponent.value_or(car).top_speed),
      localises_(settings.localise),
      // The edges of a track with no map are seldom drawn to the centimetre.
      trusts_walls_(settings.localise || track.walls()),
      tracker_(settings.planner.opponent.value_or(car), settings.noise, track),
      lookout_(planner.race_line(), planner.lap_time(), track.closed(), car.length,
               !settings.slow_when_blind),
      finder_(track, car),
      floor_(car) {
  others_.reserve(Tracker::kCapacity);
  hazards_.reserve(2 * kMostSighted * kEchoesKept + LiveMap::kCapacity);
  reset();
}

void Senses::reset(const Lessons* lessons) {
  clock = Clock(period_, timeout_);
  own.clear(lessons);
  obstacles.forget();
  watchdog_.reset();
  tracker_.clear();
  map.clear();
  floor_.clear();
  finder_.reset(localises_ ? PlaceFinder::kSearching : PlaceFinder::kSure);
  first_lidar_.reset();
  mounting_ = {};
  hazards_.clear();
  echo_count_ = 0;
  lookout_.reset();
  familiar_ = lessons && lessons->at("laps")[0] > 0;
  wheels_time_.reset();
  scan_share_ = 0;
}

void Senses::observe_pose(double stamp, double x, double y, double heading,
                          std::optional<double> speed) {
  const double time = clock.own(stamp);
  const bool usable = own.observe_pose(time, x, y, heading, speed, localises_);
  watchdog_.note(Watchdog::kPose, time, usable);
  if (usable && localises_) finder_.reset(PlaceFinder::kSure);
}

void Senses::observe_motion(double stamp, double speed, std::optional<double> yaw_rate) {
  const double time = clock.own(stamp);
  const bool usable = own.observe_motion(time, speed, yaw_rate);
  watchdog_.note(Watchdog::kMotion, time, usable);
  if (usable) wheels_time_ = time, gyro_ = yaw_rate.has_value();
}

void Senses::observe_others(double stamp, std::span<const Detection> detections) {
  const double time = clock.own(stamp);
  watchdog_.note(Watchdog::kOthers, time, tracker_.observe(time, detections));
}

void Senses::observe_obstacles(double stamp, std::span<const Obstacle> seen) {
  watchdog_.note(Watchdog::kOthers, clock.own(stamp), obstacles.observe(seen));
}

Vantage Senses::vantage_at(double time, double half_sweep, const DynamicState& middle) {
  const auto twist_at = [&](double then) {
    const auto found = half_sweep == 0 ? std::nullopt : own.at(then).estimate();
    const DynamicState& state = found ? found->state : middle;
    return Twist{state.speed, state.yaw_rate, state.slip};
  };
  return {{position(middle), unit(middle.heading)},
          twist_at(time - half_sweep / 2),
          twist_at(time + half_sweep / 2)};
}

/// Returns whether the car's place is as it was believed to be, or may be.
bool Senses::find_place(double time, const OwnFilter& filter, const WallFit& walls) {
  const std::optional<OwnEstimate> then = filter.estimate();
  const std::optional<Placement> found =
      finder_.look(walls, {.stands = !then || std::abs(then->state.speed) < rolling_speed(car_),
                           .adrift = then && time - then->pose_time > timeout_,
                           .upright = mounting_.upright > 0,
                           .believed = then ? std::optional(walls.given()) : std::nullopt});
  if (!found) return finder_.state() != PlaceFinder::kSearching;
  const Placement body = (*found)(walls.mount().inverse());
  own.observe_pose(time, body.at.x, body.at.y, body.heading(), std::nullopt, true);
  if (distance(found->at, walls.given().at) > car_.length) tracker_.clear();
  return false;
}

std::optional<ScanFit> Senses::observe_scan(double stamp, const Scan& scan, Detector& detector) {
  const double half = half_sweep(scan), time = clock.own(stamp) + half;
  // A question about the distant past would make the filter drop what came after it.
  if (!(std::abs(time - clock.now().value_or(time)) + std::abs(half) < kOldestScan)) {
    watchdog_.note_scan({});
    return std::nullopt;
  }
  ThingSearch& search = search_of(detector);
  const DetectorSettings& settings = detector.settings();
  const std::array lidar = {settings.x, settings.y, settings.heading};
  first_lidar_ = first_lidar_.value_or(lidar);
  const bool first = lidar == first_lidar_;
  const OwnFilter filter = own.at(time);
  const std::optional<OwnEstimate> then = filter.estimate();
  const Vantage vantage = vantage_at(time, std::abs(half), then ? then->state : DynamicState{});
  Mounting unlearnt;
  Mounting& mounting = first ? mounting_ : unlearnt;
  mounting_.turn = filter.flaws().lidar_turn;
  search.fit = {vantage.body.at.x, vantage.body.at.y, vantage.body.heading()};
  const bool readable = search.walls.read(scan, vantage, mounting);
  const bool searches = readable && localises_ && first && mounting.upright >= 0 &&
                        !find_place(time, filter, search.walls);
  if (!readable || !then || searches) {
    const bool blind = !searches || search.walls.sweep().echoes().empty();
    watchdog_.note_scan({.verdict = blind ? ScanVerdict::kBlind : ScanVerdict::kMismatch});
    return std::nullopt;
  }
  const ThingSearch::Memory memory = {map, floor_};
  const Sighting seen = search.detect(mounting, &memory);
  const ScanFit& fit = search.fit;
  scan_share_ = fit.share;
  if (!watchdog_.note_scan(fit)) return std::nullopt;

  // A scan that may be mirrored would draw the pose away from a localiser's.
  const bool fits = fit.verdict == ScanVerdict::kFits,
             locates = trusts_walls_ && fits && (localises_ || mounting.upright > 0);
  Placement body = vantage.body;
  if (locates) {
    own.observe_fit(time, fit, first ? std::optional(mounting_.turn) : std::nullopt);
    const DynamicState pose = own.at(time).estimate()->state;
    body = {position(pose), unit(pose.heading)};
  }
  // The detector has placed things about the guess, and they move with it.
  take_things(time, seen, body(vantage.body.inverse()), detector);
  // The floor may have changed since the lessons, so the first bend is taken as a stranger would.
  if (filter.flaws().softening_error < kTriedTyres && std::exchange(familiar_, false))
    lookout_.recall(time);
  lookout_.look(time, body.at, detector, tracker_.at(time), map.moved_walls());
  if (fits && finder_.state() == PlaceFinder::kSure) map.update(search.walls);
  map.add_walls_near(body.at, kWallLengths * car_.length, hazards_);
  return locates ? std::optional(fit) : std::nullopt;
}

void Senses::take_things(double time, const Sighting& seen, const Placement& correction,
                         Detector& detector) {
  const auto correct = [&](auto thing) {
    const Point at = correction(position(thing));
    thing.x = at.x;
    thing.y = at.y;
    return thing;
  };
  std::array<Detection, kMostSighted> cars;
  std::array<Obstacle, kMostSighted> boxes;
  std::ranges::transform(seen.cars, cars.begin(), correct);
  std::ranges::transform(seen.obstacles, boxes.begin(), correct);
  obstacles.observe(std::span(boxes).first(seen.obstacles.size()));
  const std::span<const Detection> found = std::span(cars).first(seen.cars.size());
  watchdog_.note(Watchdog::kOthers, time, tracker_.observe(time, found, seen.outlines, &detector));

  hazards_.clear();
  const auto keep = [&](std::span<const Point> echoes) {
    for (const Point echo : echoes) hazards_.push_back(correct(moved(seen.lidar, echo, 1)));
  };
  keep(seen.echoes);
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (!tracker_.moves(k)) keep(seen.outlines[k].echoes);
  }
  echo_count_ = hazards_.size();
}

PilotStatus Senses::verdict(double now, const Trust& trust) {
  const PilotStatus found = watchdog_.verdict(now, trust);
  const bool lost = place() == PlaceFinder::kSearching || place() == PlaceFinder::kBaffled;
  return found == PilotStatus::kOk && lost ? PilotStatus::kLost : found;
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
