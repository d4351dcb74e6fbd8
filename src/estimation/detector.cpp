#include "vecgame/estimation/detector.hpp"

#include <algorithm>
#include <array>

#include "estimation/box_fit.hpp"
#include "estimation/detector_fields.hpp"
#include "estimation/noise_fields.hpp"
#include "estimation/road_grid.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame {
namespace {

using detail::between;
using detail::dot;
using detail::moved;

/// A scan with more beams is thinned.
constexpr std::size_t kMostEchoes = 4096;
constexpr std::size_t kEchoesAligned = 96;
constexpr std::size_t kLeastEchoes = 3, kMostThings = 64;
/// Radians. The margin widens with range by this much, for what is left of the error in heading.
constexpr double kMarginPerMetre = 0.012;

bool nearer_than(Point a, Point b, double limit) {
  return dot(between(a, b), between(a, b)) < limit * limit;
}

using Triple = std::array<double, 3>;

double determinant(const Triple& a, const Triple& b, const Triple& c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
         a[2] * (b[0] * c[1] - b[1] * c[0]);
}

}  // namespace

class Detector::Search {
 public:
  Search(const Track& track, const Car& car, const DetectorSettings& settings)
      : car_(car),
        settings_(settings),
        grid_(track, car.width / 8, 1.5 * car.width),
        largest_(1.25 * std::hypot(car.length, car.width)) {
    echoes_.reserve(kMostEchoes);
    beams_.reserve(kMostEchoes);
    cars_.reserve(kMostThings);
    obstacles_.reserve(kMostThings);
  }

  Sighting detect(const Scan& scan, Point centre, double heading) {
    cars_.clear();
    obstacles_.clear();
    const double size = detail::norm(centre) + std::abs(heading) + std::abs(scan.angle_min) +
                        std::abs(scan.angle_increment);
    const auto blind = [](float range) { return std::isnan(range); };
    if (!(size < detail::kLargestReading) || scan.angle_increment == 0 ||
        std::ranges::all_of(scan.ranges, blind))
      return {};
    read_echoes(scan);
    given_ = {Placement{centre, detail::unit(heading)}({settings_.x, settings_.y}),
              detail::unit(heading + settings_.heading)};
    fitted_ = given_;
    for (const double tolerance : {1.0, 0.5}) align(tolerance * car_.width);
    for (std::size_t first = 0; first < echoes_.size();)
      first = on_road(first, 1) ? take_group(first) : first + 1;
    return {cars_, obstacles_, true};
  }

 private:
  void read_echoes(const Scan& scan) {
    const std::size_t stride = (scan.ranges.size() - 1) / kMostEchoes + 1,
                      count = (scan.ranges.size() - 1) / stride + 1;
    const Triple fan = {scan.angle_min, scan.angle_increment,
                        static_cast<double>(scan.ranges.size())};
    if (fan != fan_) {
      fan_ = fan;
      beams_.clear();
      for (std::size_t k = 0; k < count; ++k)
        beams_.push_back(detail::unit(fan[0] + fan[1] * static_cast<double>(k * stride)));
    }
    // Nearer echoes are of the own car's mast or body.
    const double least = std::max(scan.range_min, car_.width / 3),
                 most = std::min(scan.range_max, settings_.reach * car_.length);
    echoes_.resize(count);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const double range = scan.ranges[k * stride];
      echoes_[kept] = {moved({}, beams_[k], range), range};
      kept += range >= least && range < most;
    }
    echoes_.resize(kept);
  }

  /// One step of weighted least squares towards the pose that puts the echoes on the road's edges.
  void align(double tolerance) {
    const double lever = 8 * car_.length;
    std::array<Triple, 3> normal = {
        {{2, 0, 0}, {0, 2, 0}, {0, 0, 0.5 * lever * lever}}};  // The given pose counts too.
    Triple pull{};
    for (std::size_t k = 0; k < echoes_.size(); k += echoes_.size() / kEchoesAligned + 1) {
      const Point arm = fitted_.turned(echoes_[k].at);
      const detail::RoadGrid::Cell cell = grid_.at(moved(fitted_.at, arm, 1));
      const double depth = cell.depth * grid_.quantum(), share = depth / tolerance;
      if (std::abs(share) >= 1) continue;
      const Point inwards = {cell.x / 127.0, cell.y / 127.0};
      const Triple slope = {inwards.x, inwards.y, detail::cross(arm, inwards)};
      const double weight = 1 - share * share;
      for (int i = 0; i < 3; ++i) {
        pull[i] -= weight * slope[i] * depth;
        for (int j = 0; j < 3; ++j) normal[i][j] += weight * slope[i] * slope[j];
      }
    }
    const auto& [a, b, c] = normal;
    const double whole = determinant(a, b, c);
    fitted_ = {moved(fitted_.at, {determinant(pull, b, c), determinant(a, pull, c)}, 1 / whole),
               detail::rotated(fitted_.facing, determinant(a, b, pull) / whole)};
  }

  bool on_road(std::size_t k, double margins) const {
    return grid_.at(fitted_(echoes_[k].at)).depth * grid_.quantum() >
           margins * (settings_.margin * car_.width + kMarginPerMetre * echoes_[k].range);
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
    take_car(from.value_or(first), to.value_or(end - 1) + 1);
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
  void take_car(std::size_t first, std::size_t end) {
    if (end - first < kLeastEchoes || cars_.size() == kMostThings) return;
    std::array<Point, 32> outline;
    const std::size_t count = std::min(end - first, outline.size());
    for (std::size_t k = 0; k < count; ++k)
      outline[k] = given_.turned(echoes_[first + k * (end - first - 1) / (count - 1)].at);
    const detail::RoadGrid::Cell cell = grid_.at(fitted_(echoes_[(first + end) / 2].at));
    const Point along = {cell.y + 1e-9, -1.0 * cell.x};
    const Point centre =
        moved(given_.at,
              detail::centre_behind(std::span(outline).first(count),
                                    moved({}, along, 1 / detail::norm(along)), car_),
              1);
    cars_.push_back({centre.x, centre.y});
  }

  void take_obstacle(std::size_t first, std::size_t end) {
    for (std::size_t from = first, to = first; to + 1 < end && obstacles_.size() < kMostThings;
         from = to) {
      while (++to + 1 < end && nearer_than(echoes_[from].at, echoes_[to].at, car_.length)) {
      }
      const Point a = given_(echoes_[from].at), chord = between(a, given_(echoes_[to].at));
      const Point middle = moved(a, chord, 0.5);
      obstacles_.push_back(
          {middle.x, middle.y, detail::norm(chord), car_.width / 2, std::atan2(chord.y, chord.x)});
    }
  }

  /// From the lidar's frame to the track's.
  struct Placement {
    Point at, facing;

    Point turned(Point local) const {
      return {facing.x * local.x - facing.y * local.y, facing.y * local.x + facing.x * local.y};
    }
    Point operator()(Point local) const { return moved(at, turned(local), 1); }
  };

  struct Echo {
    Point at;
    double range = 0;
  };

  Car car_;
  DetectorSettings settings_;
  detail::RoadGrid grid_;
  double largest_;  ///< From end to end of what may still be a car.
  Triple fan_{};
  std::vector<Point> beams_;
  std::vector<Echo> echoes_;
  Placement given_, fitted_;
  std::vector<Detection> cars_;
  std::vector<Obstacle> obstacles_;
};

Detector::Detector(const Track& track, const Car& other, const DetectorSettings& settings) {
  validate(other, "opponent");
  DetectorSettings checked = settings;
  detail::check_fields(detail::detector_fields(checked), "the detector's ");
  search_ = std::make_unique<Search>(track, other, checked);
}
Detector::Detector(Detector&&) noexcept = default;
Detector& Detector::operator=(Detector&&) noexcept = default;
Detector::~Detector() = default;

Sighting Detector::detect(const Scan& scan, double x, double y, double heading) {
  return search_->detect(scan, {x, y}, heading);
}

}  // namespace vecgame
