#include "pilot/places.hpp"

#include "world/car_limits.hpp"
#include "world/odometer.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

constexpr double kMostPlaces = 4000;
/// A clean pass raises a place's grip by this, and to no more than the second figure above what the
/// pass used.
constexpr double kGripStep = 0.04, kBeyondUsed = 0.15;
/// A pass is not clean if the car is this many of its widths off its plan, or if its rear tyres are
/// this far along their curve, which is close to their peak.
constexpr double kMostError = 0.25, kMostSlide = 2.1;
/// The share of the grip that is given up for going twice as far as either, and at the most.
constexpr double kBackOff = 0.15, kMostBackOff = 0.3, kLeastGrip = 0.3;
/// The most for a car that its tyres' scrub does not help to brake.
constexpr double kWithoutScrub = 0.93, kRealScrub = 0.6;
/// A pass that comes this near to trouble has found the limit. That is forgotten by this much a
/// lap.
constexpr double kNearTrouble = 0.15, kForgotten = 0.004;
/// Trouble is put down to the road of this many time scales before it.
constexpr double kBlame = 2.5;
/// Before a place, the grip falls by no more than this in a car's length, so that plans can brake.
constexpr double kSteepestFall = 0.03;
/// The shares of a pass's error that is learnt, and of the old correction that is kept.
constexpr double kLearnt = 0.4, kKept = 0.9;
/// In car widths, and the time scales by which a correction comes early.
constexpr double kMostCorrection = 0.15, kCorrectionLead = 0.5;

}  // namespace

Places::Places(const Track& track, const Car& car, const Chassis& chassis, const RaceLine& line)
    : car_(car),
      chassis_(chassis),
      spacing_(track.length() /
               std::clamp(std::round(track.length() / car.length), 1.0, kMostPlaces)) {
  const auto count = static_cast<std::size_t>(std::round(track.length() / spacing_));
  grips.resize(count);
  errors.resize(count);
  driven_.resize(count);
  ceilings_.resize(count);
  line_speeds_.assign(count, car.top_speed);
  TrackOdometer odometer(track);
  std::optional<std::ptrdiff_t> last;
  for (const RacePoint& point : line) {
    odometer.follow(position(point));
    const auto place = static_cast<std::ptrdiff_t>(std::floor(odometer.place().s / spacing_));
    for (std::ptrdiff_t k = std::min(last.value_or(place) + 1, place); k <= place; ++k)
      line_speeds_[index(k)] =
          std::min(line_speeds_[index(k)], std::max(point.speed, rolling_speed(car)));
    last = place;
  }
  reset(nullptr);
}

void Places::reset(const Lessons* lessons) {
  std::ranges::fill(grips, kManoeuvreGrip);
  std::ranges::fill(errors, 0);
  if (lessons) {
    const std::vector<double>&shown = lessons->at("grips"), &repeated = lessons->at("errors");
    const double most = kMostCorrection * car_.width;
    for (std::size_t k = 0; k < grips.size(); ++k) {
      grips[k] = std::clamp(shown[k * shown.size() / grips.size()], kLeastGrip, 1.0);
      errors[k] = std::clamp(repeated[k * repeated.size() / grips.size()], -most, most);
    }
  }
  std::ranges::copy(grips, driven_.begin());
  std::ranges::fill(ceilings_, 1);
  unraised_ = 0;
  interrupt();
}

std::size_t Places::index(std::ptrdiff_t place) const {
  const std::ptrdiff_t count = std::ssize(grips);
  return (place % count + count) % count;
}

void Places::watch(double s, const OwnEstimate& own, double error, double grip_scale,
                   bool has_gyro) {
  const auto place = static_cast<std::ptrdiff_t>(std::floor(s / spacing_));
  if (!place_ || place > *place_ || place < *place_ - 1) {
    // A car on the inside of a bend may skip a few.
    const double most =
        has_gyro ? std::lerp(kWithoutScrub, 1.0, std::min(own.handling.scrub / kRealScrub, 1.0))
                 : kManoeuvreGrip;
    for (; place_ && *place_ < place && place - *place_ < 10; ++*place_) leave(grip_scale, most);
    place_ = place;
    samples_ = speeds_ = offsets_ = 0;
  }
  const DynamicState& state = own.state;
  ++samples_, speeds_ += state.speed, offsets_ += error;
  if (state.speed < 4 * rolling_speed(car_)) return;
  const Tyres tyres(car_, chassis_, own.handling, 0);
  const double slide = tyres.stiffness.rear *
                       std::abs(car_.rear_axle * state.yaw_rate / state.speed - state.slip) /
                       peak_share(own.handling);
  const double trouble =
      std::max(std::abs(error) / (kMostError * car_.width), slide / kMostSlide) - 1;
  if (trouble > -kNearTrouble) back_off(trouble, state.speed);
}

void Places::leave(double grip_scale, double most) {
  const std::size_t k = index(*place_);
  const double before = grips[k],
               used = std::pow(speeds_ / samples_ / line_speeds_[k], 2) / grip_scale;
  driven_[k] = before;
  const double ahead =
      grips[index(*place_ + 1)] + kGripStep + kSteepestFall * spacing_ / car_.length;
  grips[k] = std::min(std::max(before, std::min({before + kGripStep, used + kBeyondUsed, ahead,
                                                 ceilings_[k] += kForgotten})),
                      most);
  // An error at another pace, as behind a rival, is not the one that will come again.
  const bool at_pace = used > driven_[k] - kBeyondUsed;
  if (at_pace) {
    const double widest = kMostCorrection * car_.width;
    errors[k] = std::clamp(kKept * errors[k] + kLearnt * offsets_ / samples_, -widest, widest);
  }
  unraised_ = grips[k] > before + kGripStep / 2 ? 0 : unraised_ + 1;
}

void Places::back_off(double trouble, double speed) {
  const double share = 1 - std::clamp(kBackOff * trouble, 0.0, kMostBackOff);
  const auto blamed = static_cast<std::ptrdiff_t>(kBlame * time_scale(car_) * speed / spacing_) + 1;
  double most = 1;
  for (std::ptrdiff_t back = 1; back < std::ssize(grips) && (back <= blamed || most < 1); ++back) {
    const std::size_t k = index(*place_ - back);
    most = back <= blamed ? std::max(share * driven_[k], kLeastGrip)
                          : most + kSteepestFall * spacing_ / car_.length;
    grips[k] = std::min(grips[k], most);
    if (back <= blamed) ceilings_[k] = driven_[k] - (trouble > 0 ? kGripStep : 0);
  }
}

double Places::correction(double s, double speed) const {
  const double ahead = (s + kCorrectionLead * time_scale(car_) * speed) / spacing_ - 0.5,
               whole = std::floor(ahead);
  const auto place = static_cast<std::ptrdiff_t>(whole);
  const double pace = std::min(speed / line_speeds_[index(place)], 1.0);
  return std::pow(pace, 4) *
         std::lerp(errors[index(place)], errors[index(place + 1)], ahead - whole);
}

}  // namespace vecgame::detail
