#include "estimation/wall_fit.hpp"

#include <algorithm>

#include "estimation/detector_fields.hpp"
#include "estimation/noise_fields.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {
namespace detail {
namespace {

using Triple = std::array<double, 3>;

constexpr std::size_t kBeamsChecked = 24;
/// In car widths: how far from a wall an echo still pulls, in each Gauss-Newton step.
constexpr std::array<double, 5> kTolerances = {1.3, 0.8, 0.5, 0.35, 0.35};
/// Radians. An echo's tolerance widens with its range by this much.
constexpr double kTolerancePerMetre = 0.01;
/// The shares of the echoes on walls above which a fit is beyond doubt, and below which it is none.
constexpr double kSureShare = 0.75;
constexpr double kLeastShare = 0.55;
/// An echo's error counts this many times over.
constexpr double kSharedErrors = 2;
/// With this much evidence, in shares of a scan, a fact of the mounting is taken as known.
constexpr double kProof = 1;

double determinant(const Triple& a, const Triple& b, const Triple& c) {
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
      field_(track, car.width / 5, 1.5 * car.width),
      sweep_(car, settings) {}

bool WallFit::read(const Scan& scan, const Vantage& vantage, Mounting& mounting) {
  mount_ = {{settings_.x, settings_.y}, unit(settings_.heading + mounting.turn)};
  fitted_ = given_ = vantage.body(mount_);
  const bool reversed = mounting.reversal > 0;
  if (!sweep_.read(scan, vantage, reversed)) return false;
  // Some drivers list the ranges in the opposite order to the sweep, and nothing says so.
  if (!settings_.walls || sweep_.smear() < car_.width / 10 || std::abs(mounting.reversal) > kProof)
    return true;
  const double as_thought = surprise(align(given_).lidar);
  sweep_.read(scan, vantage, !reversed);
  mounting.reversal += (reversed ? -1 : 1) * (as_thought - surprise(align(given_).lidar));
  return reversed != (mounting.reversal > 0) || sweep_.read(scan, vantage, reversed);
}

/// Weighted least squares towards the pose that puts the echoes on the walls.
WallFit::Attempt WallFit::align(Placement from, std::size_t count, double mirror) const {
  const std::span<const Echo> echoes = sweep_.echoes();
  const std::size_t stride = echoes.size() / count + 1;
  Attempt found{from};
  const double lever = 4 * car_.length;
  for (const double widths : kTolerances) {
    found = {found.lidar};
    Triple pull{};
    double used = 0;
    for (std::size_t k = 0; k < echoes.size(); k += stride, ++used) {
      found.share += echoes[k].of_moved_wall;
      if (echoes[k].of_moved_wall) continue;
      const Point arm = found.lidar.turned({echoes[k].at.x, mirror * echoes[k].at.y});
      const auto [distance, inwards] = field_.at(moved(found.lidar.at, arm, 1));
      const double share = distance / (widths * car_.width + kTolerancePerMetre * echoes[k].range);
      found.on_road += share >= 1;
      if (std::abs(share) >= 1) continue;
      ++found.share;
      found.misfit += distance * distance;
      // The far side of a thin wall cannot have been seen.
      if (dot(inwards, arm) > 0.3 * echoes[k].range) continue;
      const Triple slope = {inwards.x, inwards.y, cross(arm, inwards)};
      const double weight = (1 - share * share) * (1 - share * share);
      for (int i = 0; i < 3; ++i) {
        pull[i] -= weight * slope[i] * distance;
        for (int j = 0; j < 3; ++j) found.normal[i][j] += weight * slope[i] * slope[j];
      }
    }
    found.misfit = std::sqrt(found.misfit / std::max(found.share, 1.0));
    found.share /= std::max(used, 1.0);
    found.on_road /= std::max(used, 1.0);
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

double WallFit::surprise(const Placement& lidar, double mirror) const {
  // Another car may explain an echo that is short, and nothing explains one that is long.
  constexpr double kShort = 0.6;
  const std::span<const Echo> echoes = sweep_.echoes();
  double sum = 0, used = 0;
  for (std::size_t k = 0; k < echoes.size(); k += echoes.size() / kEchoesAligned + 1, ++used) {
    const Point arm = lidar.turned({echoes[k].at.x, mirror * echoes[k].at.y});
    const double range = norm(arm), tolerance = car_.width / 4 + 2 * kTolerancePerMetre * range;
    const double miss = field_.at(moved(lidar.at, arm, 1)).distance / tolerance;
    // A ray that glances along a wall may cut it, so only its nearer part is held to be free.
    const double free = 0.8 * range - tolerance;
    const bool through = field_.range(lidar.at, moved({}, arm, 1 / range), free) < free;
    sum += through ? 1 : std::min(miss * miss, miss > 0 ? kShort : 1);
  }
  return used > 0 ? sum / used : 1;
}

/// Tries poses round about the guess. One of them must fit beyond doubt to replace it.
WallFit::Attempt WallFit::search(Attempt best) const {
  Attempt rough = best;
  for (const double turn : {0.0, -0.25, 0.25}) {
    for (const Point by :
         {Point{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
      const Attempt tried =
          align({given_(moved({}, by, 0.7 * car_.length)), rotated(given_.facing, turn)},
                kEchoesAligned / 3);
      if (tried.share > rough.share && field_.at(tried.lidar.at).distance > 0) rough = tried;
    }
  }
  rough = align(rough.lidar);
  return rough.share > std::max(kSureShare, best.share + 0.15) ? rough : best;
}

/// Whether there are far fewer echoes than the walls in range should give.
bool WallFit::misses_walls() const {
  const std::span<const Point> beams = sweep_.beams();
  const std::size_t echoes = sweep_.echoes().size();
  if (4 * echoes > beams.size()) return false;
  double due = 0, count = 0;
  for (std::size_t k = 0; k < beams.size(); k += beams.size() / kBeamsChecked + 1, ++count)
    due +=
        field_.range(given_.at, given_.turned(beams[k]), sweep_.farthest()) < sweep_.farthest() / 2;
  return 10 * static_cast<double>(echoes) < due / count * static_cast<double>(beams.size()) &&
         (mapped_ || echoes == 0);
}

/// In a corridor a mirrored scan fits nearly as well, so only a clear difference is evidence.
double WallFit::uprightness(const Attempt& found) const {
  const Attempt mirrored = align(given_, kEchoesAligned, -1);
  if (std::max(found.share, mirrored.share) < kSureShare) return 0;
  const double as_given = surprise(found.lidar), swapped = surprise(mirrored.lidar, -1);
  return std::max(as_given, swapped) > 2 * std::min(as_given, swapped) + 0.02 ? swapped - as_given
                                                                              : 0;
}

ScanVerdict WallFit::judge(Attempt& found, Mounting& mounting) const {
  if (!settings_.walls) return ScanVerdict::kUnchecked;
  if (misses_walls()) return ScanVerdict::kBlind;
  if (sweep_.echoes().size() < kBeamsChecked) return ScanVerdict::kUnchecked;
  const double evidence = mounting.upright < kProof || found.share < 0.95 ? uprightness(found) : 0;
  mounting.upright = std::clamp(mounting.upright + evidence, -kProof, kProof);
  if (std::min(mounting.upright, evidence) < 0) return ScanVerdict::kMirrored;
  if (found.share < kSureShare) found = search(found);
  // A car close by hides the walls, but nothing on the road puts an echo beyond one.
  const double beyond = 1 - found.share - found.on_road;
  if (found.share > kLeastShare || (found.share > kLeastShare / 2 && beyond < 0.05))
    return ScanVerdict::kFits;
  // The walls of a road with no map may stand anywhere beyond its edges.
  return mapped_ || found.on_road > 1 - kLeastShare ? ScanVerdict::kMismatch
                                                    : ScanVerdict::kUnchecked;
}

ScanFit WallFit::match(Mounting& mounting) {
  Attempt found = align(given_);
  const ScanVerdict verdict = judge(found, mounting);
  if (settings_.walls) fitted_ = found.lidar;
  const Placement body = fitted_(mount_.inverse());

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
  return {body.at.x,
          body.at.y,
          body.heading(),
          verdict,
          found.share,
          std::atan2(2 * xy, xx - yy) / 2 + std::numbers::pi / 2,
          error(mean - apart - 0.03 * count),
          error(mean + apart),
          error(turning / 2)};
}

bool WallFit::in_view(Point point) const {
  const Point away = between(fitted_.at, point);
  const double far = norm(away);
  if (far >= sweep_.farthest() || !sweep_.covers(turn_between(fitted_.facing, away))) return false;
  return !settings_.walls ||
         field_.range(fitted_.at, moved({}, away, 1 / std::max(far, 1e-9)), far) >= far;
}

Vantage vantage_of(const Scan& scan, Point centre, double heading, const Twist& twist) {
  return {Placement{centre, unit(heading)}(twist.after(half_sweep(scan))), twist, twist};
}

ScanFit at_stamp(ScanFit fit, const Scan& scan, const Twist& twist) {
  const Placement body =
      Placement{position(fit), unit(fit.heading)}(twist.after(-half_sweep(scan)));
  fit.x = body.at.x, fit.y = body.at.y, fit.heading = body.heading();
  return fit;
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

ScanFit ScanMatcher::match(const Scan& scan, double x, double y, double heading, double speed,
                           double yaw_rate) {
  const detail::Twist twist{speed, yaw_rate};
  detail::Mounting mounting;
  if (!fit_->read(scan, detail::vantage_of(scan, {x, y}, heading, twist), mounting))
    return {x, y, heading};
  return detail::at_stamp(fit_->match(mounting), scan, twist);
}

}  // namespace vecgame
