#include "vecgame/estimation/detector.hpp"

#include <algorithm>

#include "estimation/box_fit.hpp"
#include "estimation/wall_fit.hpp"

namespace vecgame {
namespace {

using detail::between;
using detail::dot;
using detail::Echo;
using detail::kEchoesKept;
using detail::kMostSighted;
using detail::moved;

constexpr std::size_t kLeastEchoes = 3;
/// Radians. The margin widens with range by this much, for what is left of the error in heading.
constexpr double kMarginPerMetre = 0.012;

bool nearer_than(Point a, Point b, double limit) {
  return dot(between(a, b), between(a, b)) < limit * limit;
}

}  // namespace

class Detector::Search {
 public:
  Search(const Track& track, const Car& car, const DetectorSettings& settings)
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

  Sighting detect(const Scan& scan, Point centre, double heading) {
    cars_.clear();
    outlines_.clear();
    obstacles_.clear();
    of_cars_.clear();
    of_obstacles_.clear();
    fit = {centre.x, centre.y, heading};
    if (!walls.read(scan, centre, heading)) return {};
    fit = walls.match();
    echoes_ = walls.echoes();
    for (std::size_t first = 0; first < echoes_.size();)
      first = on_road(first, 1) ? take_group(first) : first + 1;
    return {cars_, obstacles_, true, outlines_, of_obstacles_, walls.given().at};
  }

  detail::WallFit walls;
  ScanFit fit;

 private:
  detail::DistanceField::Sample field_at(std::size_t k) const {
    return walls.field().at(walls.fitted()(echoes_[k].at));
  }

  bool on_road(std::size_t k, double margins) const {
    return field_at(k).distance > margins * (margin_ + kMarginPerMetre * echoes_[k].range);
  }

  bool well_inside(std::size_t first, std::size_t end) const {
    while (first < end && !on_road(first, 2)) ++first;
    return first < end;
  }

  /// Takes the echoes that belong with the first, and returns the one after them.
  std::size_t take_group(std::size_t first) {
    std::size_t end = first + 1;
    // A car's side, seen at a shallow angle, gives echoes that are far apart.
    while (end < echoes_.size() && on_road(end, 1) &&
           (nearer_than(echoes_[end - 1].at, echoes_[end].at, car_.width / 2) ||
            nearer_than(echoes_[first].at, echoes_[end].at, largest_))) {
      ++end;
    }
    if (!nearer_than(echoes_[first].at, echoes_[end - 1].at, largest_)) {
      if (well_inside(first, end)) take_obstacle(first, end);
      return end;
    }
    const auto from = outline_end(first, -1, end - 1), to = outline_end(end - 1, 1, first);
    // What runs on into a wall is a bulge of that wall, unless it stands well out from it.
    if (!(from && to) && !well_inside(first, end)) return end;
    take_car(from.value_or(first), to.value_or(end - 1) + 1, !from, !to);
    return to.value_or(end - 1) + 1;
  }

  /// Follows an outline into the margin, to where it breaks off in front of something further
  /// away. Nothing if it outgrows a car, or goes behind something.
  std::optional<std::size_t> outline_end(std::size_t k, int step, std::size_t other_end) const {
    for (; k + step < echoes_.size(); k += step) {
      const Echo &here = echoes_[k], &next = echoes_[k + step];
      if (!nearer_than(here.at, next.at, car_.width / 2))
        return next.range > here.range ? std::optional(k) : std::nullopt;
      if (!nearer_than(echoes_[other_end].at, next.at, largest_)) return std::nullopt;
    }
    return k;
  }

  /// Things are placed by the given pose, so that any error in it moves them with the own car.
  std::span<const Point> keep(std::size_t first, std::size_t end, std::vector<Point>& kept) const {
    const std::size_t count = std::min(end - first, kEchoesKept);
    for (std::size_t k = 0; k < count; ++k)
      kept.push_back(walls.given().turned(echoes_[first + k * (end - first - 1) / (count - 1)].at));
    return std::span(kept).last(count);
  }

  void take_car(std::size_t first, std::size_t end, bool cut_first, bool cut_last) {
    if (end - first < kLeastEchoes || cars_.size() == kMostSighted) return;
    Outline& outline = outlines_.emplace_back(Outline{keep(first, end, of_cars_),
                                                      {},
                                                      cut_first || first == 0,
                                                      cut_last || end == echoes_.size()});
    const Point lidar = walls.given().at,
                middle = moved(lidar, outline.echoes[outline.echoes.size() / 2], 1);
    const Point road = detail::unit(track_.at(track_.project(middle).s).heading);
    outline.centre = detail::car_behind(outline, road, detail::kAskew, car_).centre;
    cars_.push_back({lidar.x + outline.centre.x, lidar.y + outline.centre.y});
  }

  void take_obstacle(std::size_t first, std::size_t end) {
    if (obstacles_.size() < kMostSighted) keep(first, end, of_obstacles_);
    for (std::size_t from = first, to = first; to + 1 < end && obstacles_.size() < kMostSighted;
         from = to) {
      while (++to + 1 < end && nearer_than(echoes_[from].at, echoes_[to].at, car_.length)) {
      }
      const Point a = walls.given()(echoes_[from].at),
                  chord = between(a, walls.given()(echoes_[to].at));
      const Point middle = moved(a, chord, 0.5);
      obstacles_.push_back(
          {middle.x, middle.y, detail::norm(chord), car_.width / 2, std::atan2(chord.y, chord.x)});
    }
  }

  Track track_;
  Car car_;
  double margin_;
  double largest_;  ///< From end to end of what may still be a car.
  std::span<const Echo> echoes_;
  std::vector<Detection> cars_;
  std::vector<Outline> outlines_;
  std::vector<Obstacle> obstacles_;
  std::vector<Point> of_cars_, of_obstacles_;
};

Detector::Detector(const Track& track, const Car& other, const DetectorSettings& settings)
    : search_(std::make_unique<Search>(track, other, settings)) {}
Detector::Detector(Detector&&) noexcept = default;
Detector& Detector::operator=(Detector&&) noexcept = default;
Detector::~Detector() = default;

Sighting Detector::detect(const Scan& scan, double x, double y, double heading) {
  return search_->detect(scan, {x, y}, heading);
}
const ScanFit& Detector::fit() const { return search_->fit; }
const Car& Detector::other() const { return search_->walls.car(); }
const DetectorSettings& Detector::settings() const { return search_->walls.settings(); }
bool Detector::in_view(Point point) const { return search_->walls.in_view(point); }

}  // namespace vecgame
