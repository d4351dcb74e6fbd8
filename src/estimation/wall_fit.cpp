#include "estimation/wall_fit.hpp"

#include <algorithm>

#include "estimation/detector_fields.hpp"
#include "estimation/noise_fields.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {
namespace detail {
namespace {

/// A scan with more beams is thinned.
constexpr std::size_t kMostEchoes = 4096;
constexpr std::size_t kEchoesAligned = 108, kBeamsChecked = 24;
/// In car widths: how far from a wall an echo still pulls, in each Gauss-Newton step.
constexpr std::array<double, 5> kTolerances = {1.3, 0.8, 0.5, 0.35, 0.35};
/// Radians. An echo's tolerance widens with its range by this much.
constexpr double kTolerancePerMetre = 0.01;
/// The shares of the echoes on walls above which a fit is beyond doubt, and below which it is none.
constexpr double kSureShare = 0.75;
constexpr double kLeastShare = 0.55;
/// An echo's error counts this many times over.
constexpr double kSharedErrors = 2;

double determinant(const std::array<double, 3>& a, const std::array<double, 3>& b,
                   const std::array<double, 3>& c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
         a[2] * (b[0] * c[1] - b[1] * c[0]);
}

const DetectorSettings& checked_settings(const DetectorSettings& settings, const Car& car) {
  validate(car, "opponent");
  DetectorSettings copy = settings;
  check_fields(detector_fields(copy), "the detector's ");
  return settings;
}

}  // namespace

WallFit::WallFit(const Track& track, const Car& car, const DetectorSettings& settings)
    : car_(car),
      settings_(checked_settings(settings, car)),
      mapped_(track.walls()),
      field_(track, car.width / 5, 1.5 * car.width) {
  echoes_.reserve(kMostEchoes);
  beams_.reserve(kMostEchoes);
}

bool WallFit::read(const Scan& scan, Point centre, double heading) {
  echoes_.clear();
  farthest_ = 0;
  const double size =
      norm(centre) + std::abs(heading) + std::abs(scan.angle_min) + std::abs(scan.angle_increment);
  if (!(size < kLargestReading) || scan.angle_increment == 0 ||
      std::ranges::all_of(scan.ranges, [](float range) { return std::isnan(range); }))
    return false;
  const std::size_t stride = (scan.ranges.size() - 1) / kMostEchoes + 1,
                    count = (scan.ranges.size() - 1) / stride + 1;
  const double way = settings_.upside_down ? -1 : 1;
  const Triple fan = {way * scan.angle_min, way * scan.angle_increment,
                      static_cast<double>(scan.ranges.size())};
  if (fan != fan_) {
    fan_ = fan;
    beams_.clear();
    for (std::size_t k = 0; k < count; ++k)
      beams_.push_back(unit(fan[0] + fan[1] * static_cast<double>(k * stride)));
  }
  const Placement mount = {{settings_.x, settings_.y}, unit(settings_.heading)};
  const double nearest = std::max(scan.range_min, car_.width / 3);
  farthest_ = std::min(scan.range_max, settings_.reach * car_.length);
  for (std::size_t k = 0; k < count; ++k) {
    const double range = scan.ranges[k * stride];
    if (!(range >= nearest && range < farthest_)) continue;
    const Point at = moved({}, beams_[k], range), on_car = mount(at);
    const bool own = std::abs(on_car.x) < car_.length / 2 && std::abs(on_car.y) < car_.width / 2;
    if (!own) echoes_.push_back({at, range});
  }
  fitted_ =
      given_ = {Placement{centre, unit(heading)}(mount.at), unit(heading + settings_.heading)};
  return true;
}

/// Weighted least squares towards the pose that puts the echoes on the walls.
WallFit::Attempt WallFit::align(Placement from, double mirror, std::size_t stride) const {
  Attempt found{from};
  const double lever = 4 * car_.length;
  for (const double widths : kTolerances) {
    found = {found.lidar};
    Triple pull{};
    double count = 0;
    for (std::size_t k = 0; k < echoes_.size(); k += stride, ++count) {
      const Point arm = found.lidar.turned({echoes_[k].at.x, mirror * echoes_[k].at.y});
      const auto [distance, inwards] = field_.at(moved(found.lidar.at, arm, 1));
      const double share = distance / (widths * car_.width + kTolerancePerMetre * echoes_[k].range);
      found.on_road += share >= 1;
      if (std::abs(share) >= 1) continue;
      ++found.share;
      found.misfit += distance * distance;
      // The far side of a thin wall cannot have been seen.
      if (dot(inwards, arm) > 0.3 * echoes_[k].range) continue;
      const Triple slope = {inwards.x, inwards.y, cross(arm, inwards)};
      const double weight = (1 - share * share) * (1 - share * share);
      for (int i = 0; i < 3; ++i) {
        pull[i] -= weight * slope[i] * distance;
        for (int j = 0; j < 3; ++j) found.normal[i][j] += weight * slope[i] * slope[j];
      }
    }
    found.misfit = std::sqrt(found.misfit / std::max(found.share, 1.0));
    found.share /= std::max(count, 1.0);
    found.on_road /= std::max(count, 1.0);
    auto [a, b, c] = found.normal;
    a[0] += 0.5, b[1] += 0.5, c[2] += 0.5 * lever * lever;  // The guess counts too.
    const double whole = determinant(a, b, c);
    const Point facing =
        rotated(found.lidar.facing, std::clamp(determinant(a, b, pull) / whole, -0.3, 0.3));
    found.lidar = {
        moved(found.lidar.at, {determinant(pull, b, c), determinant(a, pull, c)}, 1 / whole),
        moved({}, facing, 1 / norm(facing))};
  }
  return found;
}

/// Tries poses round about the guess. One of them must fit beyond doubt to replace it.
WallFit::Attempt WallFit::search(Attempt best) const {
  const std::size_t stride = echoes_.size() / kEchoesAligned + 1;
  Attempt rough = best;
  for (const double turn : {0.0, -0.25, 0.25}) {
    for (const Point by :
         {Point{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
      const Attempt tried = align(
          {given_(moved({}, by, 0.7 * car_.length)), rotated(given_.facing, turn)}, 1, 3 * stride);
      if (tried.share > rough.share && field_.at(tried.lidar.at).distance > 0) rough = tried;
    }
  }
  rough = align(rough.lidar, 1, stride);
  return rough.share > std::max(kSureShare, best.share + 0.15) ? rough : best;
}

/// Whether there are far fewer echoes than the walls in range should give.
bool WallFit::misses_walls() const {
  if (4 * echoes_.size() > beams_.size()) return false;
  double due = 0, count = 0;
  for (std::size_t k = 0; k < beams_.size(); k += beams_.size() / kBeamsChecked + 1, ++count)
    due += field_.range(given_.at, given_.turned(beams_[k]), farthest_) < farthest_ / 2;
  return 10 * static_cast<double>(echoes_.size()) <
             due / count * static_cast<double>(beams_.size()) &&
         (mapped_ || echoes_.empty());
}

ScanVerdict WallFit::judge(Attempt& found) const {
  if (!settings_.walls) return ScanVerdict::kUnchecked;
  if (misses_walls()) return ScanVerdict::kBlind;
  if (echoes_.size() < kBeamsChecked) return ScanVerdict::kUnchecked;
  if (found.share > 0.95) return ScanVerdict::kFits;
  const Attempt mirrored = align(given_, -1, echoes_.size() / kEchoesAligned + 1);
  if (mirrored.share > kSureShare && 1 - mirrored.share < (1 - found.share) / 4)
    return ScanVerdict::kMirrored;
  if (found.share < kSureShare) found = search(found);
  // A car close by hides the walls, but nothing on the road puts an echo beyond one.
  const double beyond = 1 - found.share - found.on_road;
  if (found.share > kLeastShare || (found.share > kLeastShare / 2 && beyond < 0.05))
    return ScanVerdict::kFits;
  // The walls of a road with no map may stand anywhere beyond its edges.
  return mapped_ || found.on_road > 1 - kLeastShare ? ScanVerdict::kMismatch
                                                    : ScanVerdict::kUnchecked;
}

ScanFit WallFit::match() {
  Attempt found = align(given_, 1, echoes_.size() / kEchoesAligned + 1);
  const ScanVerdict verdict = judge(found);
  if (settings_.walls) fitted_ = found.lidar;
  const double heading = std::atan2(fitted_.facing.y, fitted_.facing.x) - settings_.heading;
  const Point centre = Placement{fitted_.at, unit(heading)}({-settings_.x, -settings_.y});

  // What the echoes say of the position, whatever the heading.
  const auto& [a, b, c] = found.normal;
  const double turning = c[2] + 1e-9;
  const double xx = a[0] - a[2] * a[2] / turning, xy = a[1] - a[2] * b[2] / turning,
               yy = b[1] - b[2] * b[2] / turning;
  const double mean = (xx + yy) / 2, apart = norm({(xx - yy) / 2, xy});
  // Neighbouring echoes share the map's errors, so however many there are they count as a few. And
  // the steps of a wall that is drawn in cells seem to hold the scan along it, which they do not.
  const double noise = std::max(found.misfit, car_.width / 25) * kSharedErrors,
               count = 2 * mean + 1e-9;
  const auto error = [&](double information) {
    return noise / std::sqrt(std::max(information, 1e-6 * count));
  };
  return {centre.x,
          centre.y,
          heading,
          verdict,
          found.share,
          std::atan2(2 * xy, xx - yy) / 2 + std::numbers::pi / 2,
          error(mean - apart - 0.03 * count),
          error(mean + apart),
          error(turning / 2)};
}

bool WallFit::in_view(Point point) const {
  const Point away = between(fitted_.at, point);
  const double far = norm(away), sweep = fan_[1] * (fan_[2] - 1);
  const double bearing = wrapped_angle(turn_between(fitted_.facing, away) - fan_[0] - sweep / 2);
  if (far >= farthest_ || std::abs(bearing) > std::abs(sweep) / 2) return false;
  return !settings_.walls ||
         field_.range(fitted_.at, moved({}, away, 1 / std::max(far, 1e-9)), far) >= far;
}

}  // namespace detail

class ScanMatcher::Fit : public detail::WallFit {
  using WallFit::WallFit;
};

ScanMatcher::ScanMatcher(const Track& track, const Car& car, const DetectorSettings& settings)
    : fit_(std::make_unique<Fit>(track, car, settings)) {}
ScanMatcher::ScanMatcher(ScanMatcher&&) noexcept = default;
ScanMatcher& ScanMatcher::operator=(ScanMatcher&&) noexcept = default;
ScanMatcher::~ScanMatcher() = default;

ScanFit ScanMatcher::match(const Scan& scan, double x, double y, double heading) {
  return fit_->read(scan, {x, y}, heading) ? fit_->match() : ScanFit{x, y, heading};
}

}  // namespace vecgame
