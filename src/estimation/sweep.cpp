#include "estimation/sweep.hpp"

#include <algorithm>

#include "estimation/noise_fields.hpp"

namespace vecgame::detail {
namespace {

/// A scan with more beams is thinned.
constexpr std::size_t kMostBeams = 4096;
constexpr double kLongestSweep = 1;  // Seconds.
/// A beam that grazes a part of the car gives a range between that part and what is behind it. That
/// is expected within this many radians, and further for as long as the ranges climb at this slope.
constexpr double kGrazedAngle = 0.035, kGrazedSlope = 5;

}  // namespace

Sweep::Sweep(const Car& car, const DetectorSettings& settings)
    : car_(car), settings_(settings), mount_{{settings.x, settings.y}, unit(settings.heading)} {
  beams_.reserve(kMostBeams);
  ranges_.reserve(kMostBeams);
  own_.reserve(kMostBeams);
  echoes_.reserve(kMostBeams);
}

void Sweep::read_ranges(const Scan& scan) {
  stride_ = (scan.ranges.size() - 1) / kMostBeams + 1;
  const double way = settings_.upside_down ? -1 : 1;
  const std::array fan = {way * scan.angle_min, way * scan.angle_increment,
                          static_cast<double>(scan.ranges.size())};
  if (fan != fan_) {
    fan_ = fan;
    beams_.clear();
    for (std::size_t k = 0; k < scan.ranges.size(); k += stride_)
      beams_.push_back(unit(fan[0] + fan[1] * static_cast<double>(k)));
  }
  farthest_ = std::min(scan.range_max, settings_.reach * car_.length);
  ranges_.clear();
  own_.clear();
  for (std::size_t k = 0; k < beams_.size(); ++k) {
    const double range = scan.ranges[k * stride_];
    const Point on_car = mount_(moved({}, beams_[k], range));
    // Some lidars give 0, or a few millimetres, for no echo.
    const bool own = range > car_.width / 30 &&
                     (range < car_.width / 3 || (std::abs(on_car.x) < car_.length / 2 &&
                                                 std::abs(on_car.y) < car_.width / 2));
    const bool echoes =
        !own && range >= std::max(scan.range_min, car_.width / 3) && range < farthest_;
    own_.push_back(own);
    ranges_.push_back(echoes ? range : INFINITY);
  }
}

void Sweep::drop_own_parts() {
  const double pitch = this->pitch();
  const std::size_t count = ranges_.size();
  for (std::size_t edge = 0; edge < count; ++edge) {
    for (const int way : {1, -1}) {
      // A lone beam is dust. An index that wraps round is past the end too.
      if (!own_[edge] || edge - way >= count || !own_[edge - way]) continue;
      double last = 0, angle = pitch;
      for (std::size_t k = edge + way; k < count && !own_[k]; k += way, angle += pitch) {
        const double range = ranges_[k], next = k + way < count ? ranges_[k + way] : range;
        const bool climbs = last > 0 && next - last > 2 * kGrazedSlope * pitch * last;
        if (angle > kGrazedAngle && !climbs) break;
        last = range;
        ranges_[k] = INFINITY;
      }
    }
  }
}

/// Nothing that is worth braking for is so thin that it stops one beam, and not the next.
void Sweep::drop_dust() {
  double before = 0;
  for (std::size_t k = 0; k + 1 < ranges_.size(); ++k) {
    const double range = ranges_[k], apart = range * pitch();
    if (range + car_.width / 4 + 3 * apart < std::min(before, ranges_[k + 1]) &&
        apart < car_.width / 4)
      ranges_[k] = INFINITY;
    before = range;
  }
}

bool Sweep::read(const Scan& scan, const Vantage& vantage, bool reversed) {
  echoes_.clear();
  farthest_ = 0;
  const double half = half_sweep(scan);
  const Placement back = mount_.inverse(),
                  first = back(vantage.before.after(-std::abs(half))(mount_)),
                  last = back(vantage.after.after(std::abs(half))(mount_));
  const double turns[] = {first.heading(), last.heading()};
  smear_ = norm(last.at) + 4 * car_.length * std::abs(turns[1]);
  const double size = norm(vantage.body.at) + norm(vantage.body.facing) + std::abs(scan.angle_min) +
                      std::abs(scan.angle_increment) + smear_ + norm(first.at);
  if (!(size < kLargestReading) || !(2 * std::abs(half) < kLongestSweep) ||
      scan.angle_increment == 0 ||
      std::ranges::all_of(scan.ranges, [](float range) { return std::isnan(range); }))
    return false;
  read_ranges(scan);
  drop_own_parts();
  drop_dust();
  const double step = (reversed == (half < 0) ? 2.0 : -2.0) * static_cast<double>(stride_) /
                      std::max(fan_[2] - 1, 1.0);
  for (std::size_t k = 0; k < ranges_.size(); ++k) {
    if (std::isinf(ranges_[k])) continue;
    // From -1 at the first moment to 1 at the last.
    const double phase = step * static_cast<double>(k) - std::copysign(1.0, step);
    const double share = std::abs(phase);
    const Point beam = rotated(moved({}, beams_[k], ranges_[k]), share * turns[phase > 0]);
    echoes_.push_back(
        {moved(beam, (phase > 0 ? last : first).at, share), ranges_[k], phase * std::abs(half)});
  }
  return true;
}

bool Sweep::covers(double bearing) const {
  const double width = fan_[1] * (fan_[2] - 1);
  return std::abs(wrapped_angle(bearing - fan_[0] - width / 2)) <= std::abs(width) / 2;
}

}  // namespace vecgame::detail
