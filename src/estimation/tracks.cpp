#include "estimation/tracks.hpp"

#include <algorithm>
#include <tuple>

#include "estimation/noise_fields.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame {
namespace detail {
namespace {

/// A detection further than this many deviations from a car is of something else.
constexpr double kGate = 4.5;
constexpr int kSightingsToCount = 2;
constexpr std::size_t kMostDetections = 256;
// In time scales.
/// A car is carried unseen for this long, or for the second where a lidar shows that it is hidden.
constexpr double kLongestGap = 5, kLongestHidden = 12;
/// For longer than this, the road says more of where a car has gone than its last motion does.
constexpr double kCoasting = 1;
/// Each sighting earns a car this much more, so that a glimpse of a cone is not carried far.
constexpr double kEarnedGap = 0.2;
/// A thing stands once it has kept to one spot for this long.
constexpr double kSettling = 1.5;
/// Car lengths by which a thing can seem to move, as other faces of it come into view.
constexpr double kSameSpot = 0.6;
/// Its place is a mean, in which each sighting has this share.
constexpr double kMeanShare = 0.25;
/// It is gone once so many scans have shown its place empty.
constexpr int kEmptyScans = 4;

/// A detection's error, as a factor on the usual, for each `FittedCar::Shows`.
constexpr std::array kOutlineErrors = {0.2, 0.7, 2.5, 0.4};
/// Radians by which a car that is followed may be turned from its course.
constexpr double kFollowedAskew = 0.25;

bool usable_detection(const Detection& seen, const Car& car) {
  const double size = std::abs(seen.x) + std::abs(seen.y) + std::abs(seen.heading.value_or(0));
  return size < kLargestReading && plausible_speed(seen.speed.value_or(0), car);
}

/// The one part that every car must show.
Point back_of(const Opponent& car, const Car& size) {
  return moved(position(car), unit(car.heading), car.oriented ? -kMarkerLever * size.length : 0);
}

OtherModel other_model(const Car& other, const SensorNoise& noise) {
  validate(other, "opponent");
  return {other, usable_noise(noise, other)};
}

}  // namespace

Tracks::Tracks(const Car& other, const SensorNoise& noise, std::optional<Track> road)
    : model_(other_model(other, noise)), road_(std::move(road)) {
  entries_.reserve(Tracker::kCapacity);
  cars_.reserve(Tracker::kCapacity);
  detections_.reserve(kMostDetections);
  pairs_.reserve(Tracker::kCapacity * kMostDetections);
}

void Tracks::clear() {
  entries_.clear();
  list_time_.reset();
}

bool Tracks::stands(const Entry& entry) const {
  return entry.filter.time() - entry.since > kSettling * time_scale(model_.car);
}

Opponent Tracks::car_of(const Entry& entry, const OtherFilter& filter) const {
  Opponent car = filter.opponent();
  if (stands(entry)) {
    car.x = entry.mean.x, car.y = entry.mean.y;
    car.position_error = std::min(car.position_error, model_.noise.other_position / 2);
  }
  if (!entry.marked) return car;
  if (!car.oriented) car.heading = road_heading(position(car));
  const Point centre = moved(position(car), unit(car.heading), lever());
  car.x = centre.x;
  car.y = centre.y;
  return car;
}

double Tracks::road_heading(Point at) const {
  return road_ ? road_->at(road_->project(at).s).heading : 0;
}

bool Tracks::hidden(const Entry& entry, double time) const {
  return time - entry.filter.time() > kCoasting * time_scale(model_.car);
}

bool Tracks::near(Point a, Point b) const { return distance(a, b) < kSameSpot * model_.car.length; }

bool Tracks::kept(const Entry& entry, double time) const {
  // No more lists may lack it than it has been in, so that a phantom soon goes.
  if (entry.misses > entry.sightings) return false;
  if (by_lidar_ && stands(entry)) return entry.misses <= kEmptyScans;
  const bool behind_a_wall =
      by_lidar_ && entry.misses <= kEmptyScans && entry.sightings > kEmptyScans;
  const double longest = behind_a_wall ? kLongestHidden : kLongestGap,
               earned = by_lidar_ ? kCoasting + kEarnedGap * entry.sightings : longest;
  return std::abs(time - entry.filter.time()) <= std::min(longest, earned) * time_scale(model_.car);
}

OtherFilter Tracks::expected(const Entry& entry, double time) const {
  OtherFilter filter = entry.filter;
  const double unseen = time - filter.time();
  if (!road_ || !hidden(entry, time)) {
    filter.advance_to(model_, time);
  } else if (stands(entry)) {
    filter.stand_until(time);
  } else {
    const Opponent last = filter.opponent();
    const TrackPlace from = road_->project(position(last));
    const double speed =
        last.speed * std::cos(last.heading + last.slip - road_->at(from.s).heading);
    const TrackSample road = road_->at(from.s + speed * unseen);
    const Point along = unit(road.heading);
    // It may have stopped where it was last seen, which is then three deviations away.
    const double doubt = last.speed / 3 + last.velocity_error;
    filter = OtherFilter(model_, time,
                         {moved(position(road), {-along.y, along.x}, from.offset),
                          last.position_error + doubt * unseen, along, speed, doubt, doubt});
  }
  return filter;
}

bool Tracks::observe(double time, std::span<const Detection> all, std::span<const Outline> outlines,
                     const Detector* lidar) {
  if (!(std::abs(time) < kLargestReading)) return false;
  by_lidar_ = lidar != nullptr;
  detections_.clear();
  bool usable = true;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const bool good = usable_detection(all[k], model_.car);
    if (good && detections_.size() < kMostDetections)
      detections_.push_back({all[k], outlines.empty() ? nullptr : &outlines[k]});
    usable = usable && good;
  }
  list_pairs(time);
  for (const Pair& pair : pairs_) {
    Entry& entry = entries_[pair.entry];
    Listed& sighting = detections_[pair.detection];
    if (entry.matched || sighting.taken) continue;
    entry.matched = sighting.taken = true;
    // A repeat, or a list that is older than what is known, is no news.
    if (time > entry.filter.time()) take(entry, sighting, time);
    sighting.moves = entry.filter.moving() && !stands(entry) && !entry.found;
  }
  for (Entry& entry : entries_) {
    entry.misses += !entry.matched && time > entry.filter.time() &&
                    (!lidar || lidar->in_view(back_of(car_of(entry, entry.expected), model_.car)));
  }
  std::erase_if(entries_,
                [&](const Entry& each) { return time > each.filter.time() && !kept(each, time); });
  for (const Listed& each : detections_) {
    if (!each.taken) begin(time, each);
  }
  list_time_ = time;
  return usable;
}

void Tracks::list_pairs(double time) {
  pairs_.clear();
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    Entry& entry = entries_[k];
    entry.matched = false;
    if (!kept(entry, time)) continue;
    entry.expected = expected(entry, time);
    // A vague track fits anything, and must not take a detection from a sharp one.
    const Opponent car = car_of(entry, entry.expected);
    const double error = car.position_error;
    for (std::size_t j = 0; j < detections_.size(); ++j) {
      const Point miss = between(position(car), position(detections_[j].seen));
      // Two cars' centres are a width apart at least, so a near miss is never another car. A centre
      // that was guessed from an outline may be further off.
      const double leeway =
          model_.noise.other_position + model_.car.width / (detections_[j].outline ? 4 : 10);
      const double misfit = dot(miss, miss) / (error * error + leeway * leeway);
      if (misfit < kGate * kGate) pairs_.push_back({misfit + 4 * std::log(error), k, j});
    }
  }
  std::ranges::sort(pairs_, {}, [](const Pair& each) {
    return std::tuple(each.cost, each.entry, each.detection);
  });
}

/// An outline is fitted again, since a car's own heading says more than the road's.
Tracks::Reading Tracks::read(const Listed& sighting, const Entry* of) const {
  Detection seen = sighting.seen;
  if (!sighting.outline) return {seen, model_.noise.other_position};
  const bool followed =
      of && of->expected.moving() && !stands(*of) && !hidden(*of, of->expected.time());
  const Opponent known = of ? of->expected.opponent() : Opponent{};
  const double heading = followed ? known.heading + known.slip : road_heading(position(seen));
  const FittedCar car =
      car_behind(*sighting.outline, unit(heading), followed ? kFollowedAskew : kAskew, model_.car);
  Point at = moved(position(seen), between(sighting.outline->centre, car.centre), 1);
  if (car.shows == FittedCar::kMarker) at = moved(at, unit(car.heading), -lever());
  if (followed) at = moved(at, unit(heading), -known.speed * sighting.outline->delay);
  seen.x = at.x;
  seen.y = at.y;
  if (car.shows == FittedCar::kWhole || car.shows == FittedCar::kPart ||
      (car.shows == FittedCar::kMarker && of && stands(*of) && car.heading != heading))
    seen.heading = car.heading;
  return {seen, model_.noise.other_position * kOutlineErrors[car.shows], car.shows};
}

void Tracks::take(Entry& entry, const Listed& sighting, double time) {
  const auto [seen, error, shows] = read(sighting, &entry);
  // A glimpse of a small box would be taken for the nose of a car, and the reverse.
  const bool marked = shows == FittedCar::kMarker, was_hidden = hidden(entry, time);
  entry.faced = shows == FittedCar::kWhole || (entry.faced && !was_hidden);
  if (marked ? entry.faced : shows == FittedCar::kGlimpse && entry.marked) return;
  if (was_hidden) entry.found = position(seen);
  const bool stood = stands(entry);
  entry.filter = entry.expected;
  if (marked != entry.marked)
    entry.filter.shift(
        moved({}, unit(car_of(entry, entry.filter).heading), marked ? -lever() : lever()));
  entry.marked = marked;
  entry.filter.take(model_, seen, error);
  entry.sightings = std::min(entry.sightings + 1, 1000);
  entry.misses = 0;
  entry.mean = stood ? moved(entry.mean, between(entry.mean, position(seen)), kMeanShare)
                     : position(entry.filter.opponent());
  if (entry.found && !near(*entry.found, position(seen))) entry.found.reset();
  if ((entry.filter.moving() && !stood && !entry.found) || !near(entry.spot, position(seen)))
    entry.spot = position(seen), entry.since = time;
}

void Tracks::begin(double time, const Listed& sighting) {
  if (entries_.size() == Tracker::kCapacity) {
    const auto stalest = std::ranges::min_element(
        entries_, {}, [](const Entry& entry) { return entry.filter.time(); });
    if (stalest->filter.time() >= time) return;
    entries_.erase(stalest);
  }
  const auto [seen, error, shows] = read(sighting, nullptr);
  // Cars do not overlap, so this is another piece of an outline that has been taken.
  const auto overlaps = [&, at = position(seen)](const Entry& other) {
    return other.matched && distance(position(other.filter.opponent()), at) < model_.car.width;
  };
  if (sighting.outline && std::ranges::any_of(entries_, overlaps)) return;
  const SensorNoise& noise = model_.noise;
  const bool known = seen.speed && (seen.heading || *seen.speed < noise.other_speed);
  const double speed = seen.speed.value_or(model_.car.top_speed);
  const double doubt =
      noise.other_speed + std::abs(speed) * (known ? 3 * noise.other_heading : 0.7);
  const OtherFilter filter(
      model_, time,
      {position(seen), error, unit(seen.heading.value_or(road_heading(position(seen)))),
       known ? speed : 0, doubt, road_ && !known ? doubt / 3 : doubt, seen.heading});
  // A car that comes back is most likely one that went, so it gets that one's id.
  int id = 0;
  while (std::ranges::count(entries_, id, &Entry::id) > 0) ++id;
  entries_.push_back({.filter = filter,
                      .expected = filter,
                      .id = id,
                      .from_first_list = !list_time_,
                      .marked = shows == FittedCar::kMarker,
                      .found = position(seen),
                      .spot = position(seen),
                      .since = time});
}

std::span<const Opponent> Tracks::at(double time) {
  cars_.clear();
  if (!(std::abs(time) < kLargestReading)) return cars_;
  std::erase_if(entries_, [&](const Entry& entry) { return !kept(entry, time); });
  for (const Entry& entry : entries_) {
    if (entry.sightings < kSightingsToCount && !entry.from_first_list) continue;
    Opponent& car = cars_.emplace_back(car_of(entry, expected(entry, time)));
    car.id = entry.id;
    car.unseen = std::max(*list_time_ - entry.filter.time(), 0.0);
    // One that seems to stand, and yet has speed, may be pulling away.
    if (stands(entry)) car.velocity_error = std::hypot(car.velocity_error, car.speed / 2);
    // Noise alone gives a standing car some speed.
    if (stands(entry) ||
        car.speed < std::min(1.5 * car.velocity_error, 3 * model_.noise.other_speed))
      car.speed = car.slip = car.acceleration = 0;
  }
  return cars_;
}

}  // namespace detail

class Tracker::Tracks : public detail::Tracks {
  using detail::Tracks::Tracks;
};

Tracker::Tracker(const Car& other, const SensorNoise& noise)
    : tracks_(std::make_unique<Tracks>(other, noise)) {}
Tracker::Tracker(Tracker&&) noexcept = default;
Tracker& Tracker::operator=(Tracker&&) noexcept = default;
Tracker::~Tracker() = default;

bool Tracker::observe(double time, std::span<const Detection> detections) {
  return tracks_->observe(time, detections);
}
std::span<const Opponent> Tracker::at(double time) { return tracks_->at(time); }
void Tracker::reset() { tracks_->clear(); }

}  // namespace vecgame
