#include "estimation/own_history.hpp"

#include <algorithm>
#include <tuple>

#include "estimation/noise_fields.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail {
namespace {

/// Readings can be this many seconds late, and a clock this far ahead of the caller's.
constexpr double kLatestReading = 1;
constexpr std::size_t kMostReadings = 2048;
constexpr double kNotRead = std::numeric_limits<double>::quiet_NaN();

bool within_reason(double value) { return std::abs(value) < kLargestReading; }

OwnModel checked_model(const Car& car, const Chassis& chassis, const SensorNoise& noise) {
  validate(car);
  validate_chassis(chassis);
  return {car, chassis, usable_noise(noise, car)};
}

}  // namespace

OwnHistory::OwnHistory(const Car& car, const Chassis& chassis, const SensorNoise& noise)
    : model(checked_model(car, chassis, noise)) {
  readings_.reserve(kMostReadings);
  filters_.reserve(kMostReadings + 1);
  clear();
}

void OwnHistory::clear(const Lessons* lessons) {
  readings_.clear();
  lateness_ = 0;
  filters_.assign(1, OwnFilter(model));
  if (lessons) filters_[0].recall(model, *lessons);
  forgotten_until_ = -std::numeric_limits<double>::infinity();
}

bool OwnHistory::observe_pose(double time, double x, double y, double heading,
                              std::optional<double> speed, bool hint) {
  if (!within_reason(time) || !within_reason(x) || !within_reason(y) || !within_reason(heading) ||
      !plausible_speed(std::abs(speed.value_or(0)), model.car))
    return false;
  add({time, Reading::kPose, {x, y, heading, speed.value_or(kNotRead), hint ? 1.0 : 0.0}});
  return true;
}

bool OwnHistory::observe_motion(double time, double speed, std::optional<double> yaw_rate) {
  const double fastest_spin = 2 * model.car.top_speed / model.car.length;
  if (!within_reason(time) || !plausible_speed(std::abs(speed), model.car) ||
      !(std::abs(yaw_rate.value_or(0)) < fastest_spin))
    return false;
  add({time, Reading::kMotion, {speed, yaw_rate.value_or(kNotRead)}});
  return true;
}

void OwnHistory::observe_fit(double time, const ScanFit& fit, std::optional<double> turn) {
  add({time,
       Reading::kFit,
       {fit.x, fit.y, fit.heading + turn.value_or(0), fit.weak_axis, fit.weak_error,
        fit.strong_error, fit.heading_error, turn ? 1.0 : 0.0}});
}

bool OwnHistory::observe_control(double time, Control sent, bool reverse, bool held, double loop) {
  if (!within_reason(time) || !within_reason(sent.acceleration) || !within_reason(sent.steering))
    return false;
  add({time, Reading::kPedal, {sent.acceleration, reverse ? 1.0 : 0.0, held ? 1.0 : 0.0, loop}});
  add({time + delay(), Reading::kSteering, {sent.steering, lateness_}});
  return true;
}

void OwnHistory::add(const Reading& reading) {
  if (readings_.size() == kMostReadings) forget(kMostReadings / 4);
  if (reading.time < forgotten_until_) return;
  const auto key = [](const Reading& each) { return std::tie(each.time, each.kind); };
  const auto place = std::ranges::lower_bound(readings_, key(reading), {}, key);
  const auto index = static_cast<std::size_t>(place - readings_.begin());
  if (place != readings_.end() && key(*place) == key(reading)) {
    *place = reading;  // A repeat is not more evidence.
  } else {
    readings_.insert(place, reading);
  }
  while (filters_.size() > index + 1) filters_.pop_back();
}

OwnFilter OwnHistory::at(double time) {
  readings_.resize(count_until(time + kLatestReading));
  while (filters_.size() > readings_.size() + 1) filters_.pop_back();
  if (!readings_.empty() && readings_.front().time < time - 2 * kLatestReading)
    forget(count_until(time - kLatestReading));
  OwnFilter filter = after(count_until(time));
  filter.advance_to(model, time);
  return filter;
}

std::size_t OwnHistory::count_until(double time) const {
  return std::ranges::upper_bound(readings_, time, {}, &Reading::time) - readings_.begin();
}

const OwnFilter& OwnHistory::after(std::size_t count) {
  while (filters_.size() <= count) {
    const Reading& next = readings_[filters_.size() - 1];
    filters_.emplace_back(filters_.back()).take(model, next);
  }
  return filters_[count];
}

void OwnHistory::forget(std::size_t count) {
  after(count);
  forgotten_until_ = readings_[count - 1].time;
  const auto first = static_cast<std::ptrdiff_t>(count);
  readings_.erase(readings_.begin(), readings_.begin() + first);
  filters_.erase(filters_.begin(), filters_.begin() + first);
}

}  // namespace vecgame::detail
