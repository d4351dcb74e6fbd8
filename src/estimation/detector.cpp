#include <algorithm>

#include "estimation/box_fit.hpp"
#include "estimation/thing_search.hpp"

namespace vecgame {
namespace detail {
namespace {

constexpr std::size_t kLeastEchoes = 3;
/// Radians. The margin widens with range by this much, for what is left of the error in heading.
constexpr double kMarginPerMetre = 0.012;

bool nearer_than(Point a, Point b, double limit) {
  return dot(between(a, b), between(a, b)) < limit * limit;
}

}  // namespace

ThingSearch::ThingSearch(const Track& track, const Car& car, const DetectorSettings& settings)
    : walls(track, car, settings),
      track_(track),
      car_(car),
      margin_(settings.margin * car.width),
      largest_(1.25 * std::hypot(car.length, car.width)) {
  cars_.reserve(kMostSighted);
  outlines_.reserve(kMostSighted);
  obstacles_.reserve(kMostSighted);
  of_cars_.reserve(kMostSighted * kEchoesKept);
  of_obstacles_.reserve(kMostSighted * kEchoesKept);
}

Sighting ThingSearch::detect(Mounting& mounting, const Memory* memory) {
  cars_.clear();
  outlines_.clear();
  obstacles_.clear();
  of_cars_.clear();
  of_obstacles_.clear();
  memory_ = memory;
  echoes_ = walls.sweep().echoes();
  if (memory) memory->moved.recognise(walls);
  fit = walls.match(mounting);
  if (memory) memory->floor.begin_scan(walls.fitted());
  for (std::size_t first = 0; first < echoes_.size();)
    first = on_road(first, 1) ? take_group(first) : first + 1;
  return {cars_, obstacles_, true, outlines_, of_obstacles_, walls.given().at};
}

double ThingSearch::depth_of(const Echo& echo) const {
  return walls.field().at(walls.fitted()(echo.at)).distance;
}

bool ThingSearch::on_road(std::size_t k, double margins) const {
  return depth_of(echoes_[k]) > margins * (margin_ + kMarginPerMetre * echoes_[k].range);
}

bool ThingSearch::well_inside(std::size_t first, std::size_t end) const {
  while (first < end && (echoes_[first].of_moved_wall || !on_road(first, 2))) ++first;
  return first < end;
}

bool ThingSearch::is_floor(std::size_t first, std::size_t end) const {
  const auto shades = [&](std::size_t k, std::size_t next) {
    return next < echoes_.size() && echoes_[next].range > echoes_[k].range + car_.width;
  };
  return memory_ && !shades(first, first - 1) && !shades(end - 1, end) &&
         memory_->floor.is_floor(echoes_.subspan(first, end - first));
}

/// With those that go on from either end as far as a wall.
void ThingSearch::claim(std::size_t first, std::size_t end) {
  const auto goes_on = [&](std::size_t k, std::size_t next) {
    return joins(k, next) && depth_of(echoes_[next]) > car_.width / 8;
  };
  while (goes_on(first, first - 1)) --first;
  while (goes_on(end - 1, end)) ++end;
  for (Echo& echo : echoes_.subspan(first, end - first)) echo.of_thing = true;
}

bool ThingSearch::joins(std::size_t k, std::size_t next) const {
  return next < echoes_.size() &&
         nearer_than(echoes_[k].at, echoes_[next].at,
                     std::max(car_.width / 2, 2 * walls.sweep().pitch() * echoes_[k].range));
}

/// The tip of a wall breaks off at both ends too, but is partly where a wall is known to be.
bool ThingSearch::stands_free(std::size_t first, std::size_t last) const {
  if (echoes_[(first + last) / 2].of_moved_wall &&
      !nearer_than(echoes_[first].at, echoes_[last].at, car_.width))
    return false;
  return std::ranges::all_of(echoes_.subspan(first, last + 1 - first),
                             [&](const Echo& echo) { return depth_of(echo) > car_.width / 8; });
}

/// Whether it runs on into a wall, and nowhere stands a car's length out from one.
bool ThingSearch::is_bulge(std::size_t first, std::size_t end) const {
  const auto shallow = [&](const Echo& echo) { return depth_of(echo) < car_.length; };
  return memory_ && (joins(first, first - 1) || joins(end - 1, end)) &&
         std::ranges::all_of(echoes_.subspan(first, end - first), shallow);
}

/// Takes the echoes that belong with the first, and returns the one after them.
std::size_t ThingSearch::take_group(std::size_t first) {
  std::size_t end = first + 1;
  // A car's side, seen at a shallow angle, gives echoes that are far apart.
  while (end < echoes_.size() && on_road(end, 1) &&
         (joins(end - 1, end) || nearer_than(echoes_[first].at, echoes_[end].at, largest_))) {
    ++end;
  }
  if (is_floor(first, end)) {
    claim(first, end);
    return end;
  }
  if (!nearer_than(echoes_[first].at, echoes_[end - 1].at, largest_)) {
    if (well_inside(first, end) && !is_bulge(first, end)) take_obstacle(first, end);
    return end;
  }
  const auto from = outline_end(first, -1, end - 1), to = outline_end(end - 1, 1, first);
  // What runs on into a wall is a bulge of that wall, unless it stands well out from it and casts a
  // shadow.
  const bool shadowless = !from && !to && joins(first, first - 1) && joins(end - 1, end);
  if (shadowless && is_bulge(first, end)) return end;
  if (!(from && to && stands_free(*from, *to)) && !well_inside(first, end)) return end;
  take_car(from.value_or(first), to.value_or(end - 1) + 1, !from, !to);
  return to.value_or(end - 1) + 1;
}

/// Follows an outline into the margin, to where it breaks off in front of something further away.
/// Nothing if it outgrows a car, or goes behind something.
std::optional<std::size_t> ThingSearch::outline_end(std::size_t k, int step,
                                                    std::size_t other_end) const {
  for (; k + step < echoes_.size(); k += step) {
    const Echo &here = echoes_[k], &next = echoes_[k + step];
    if (!joins(k, k + step)) return next.range > here.range ? std::optional(k) : std::nullopt;
    if (!nearer_than(echoes_[other_end].at, next.at, largest_)) return std::nullopt;
  }
  return k;
}

/// Things are placed by the given pose, so that any error in it moves them with the own car.
std::span<const Point> ThingSearch::keep(std::size_t first, std::size_t end,
                                         std::vector<Point>& kept) const {
  const std::size_t count = std::min(end - first, kEchoesKept);
  for (std::size_t k = 0; k < count; ++k)
    kept.push_back(walls.given().turned(echoes_[first + k * (end - first - 1) / (count - 1)].at));
  return std::span(kept).last(count);
}

void ThingSearch::take_car(std::size_t first, std::size_t end, bool cut_first, bool cut_last) {
  claim(first, end);
  if (end - first < kLeastEchoes || cars_.size() == kMostSighted) return;
  Outline& outline = outlines_.emplace_back(Outline{keep(first, end, of_cars_),
                                                    {},
                                                    cut_first || first == 0,
                                                    cut_last || end == echoes_.size(),
                                                    echoes_[(first + end) / 2].delay});
  const Point lidar = walls.given().at,
              middle = moved(lidar, outline.echoes[outline.echoes.size() / 2], 1);
  const Point road = unit(track_.at(track_.project(middle).s).heading);
  outline.centre = car_behind(outline, road, kAskew, car_).centre;
  cars_.push_back({lidar.x + outline.centre.x, lidar.y + outline.centre.y});
}

void ThingSearch::take_obstacle(std::size_t first, std::size_t end) {
  claim(first, end);
  if (obstacles_.size() < kMostSighted) keep(first, end, of_obstacles_);
  for (std::size_t from = first, to = first; to + 1 < end && obstacles_.size() < kMostSighted;
       from = to) {
    while (++to + 1 < end && nearer_than(echoes_[from].at, echoes_[to].at, car_.length)) {
    }
    const Point a = walls.given()(echoes_[from].at),
                chord = between(a, walls.given()(echoes_[to].at));
    const Point middle = moved(a, chord, 0.5);
    obstacles_.push_back(
        {middle.x, middle.y, norm(chord), car_.width / 2, std::atan2(chord.y, chord.x)});
  }
}

ThingSearch& search_of(Detector& detector) { return *detector.search_; }

}  // namespace detail

Detector::Detector(const Track& track, const Car& other, const DetectorSettings& settings)
    : search_(std::make_unique<detail::ThingSearch>(track, other, settings)) {}
Detector::Detector(Detector&&) noexcept = default;
Detector& Detector::operator=(Detector&&) noexcept = default;
Detector::~Detector() = default;

Sighting Detector::detect(const Scan& scan, double x, double y, double heading, double speed,
                          double yaw_rate) {
  const detail::Twist twist{speed, yaw_rate};
  detail::Mounting mounting;
  search_->fit = {x, y, heading};
  if (!search_->walls.read(scan, detail::vantage_of(scan, {x, y}, heading, twist), mounting))
    return {};
  const Sighting seen = search_->detect(mounting);
  search_->fit = detail::at_stamp(search_->fit, scan, twist);
  return seen;
}
const ScanFit& Detector::fit() const { return search_->fit; }
const Car& Detector::other() const { return search_->walls.car(); }
const DetectorSettings& Detector::settings() const { return search_->walls.settings(); }
bool Detector::in_view(Point point) const { return search_->walls.in_view(point); }

}  // namespace vecgame
