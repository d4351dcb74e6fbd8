#include "vecgame/estimation/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <vector>

#include "estimation/noise_fields.hpp"
#include "estimation/own_filter.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"

namespace vecgame {
namespace {

/// Readings can be this many seconds late, and a clock this far ahead of the caller's.
constexpr double kLatestReading = 1;
constexpr std::size_t kMostReadings = 2048;
constexpr double kNotRead = std::numeric_limits<double>::quiet_NaN();

bool within_reason(double value) { return std::abs(value) < detail::kLargestReading; }

}  // namespace

/// The recent readings in order of time, and the filter as it stood after each.
class Estimator::History {
 public:
  explicit History(const detail::OwnModel& of) : model(of) {
    readings_.reserve(kMostReadings);
    filters_.reserve(kMostReadings + 1);
    clear();
  }

  void clear() {
    readings_.clear();
    filters_.assign(1, {});
    forgotten_until_ = -std::numeric_limits<double>::infinity();
  }

  void add(const detail::Reading& reading) {
    if (readings_.size() == kMostReadings) forget(kMostReadings / 4);
    if (reading.time < forgotten_until_) return;
    const auto key = [](const detail::Reading& each) { return std::tie(each.time, each.kind); };
    const auto place = std::ranges::lower_bound(readings_, key(reading), {}, key);
    const auto index = static_cast<std::size_t>(place - readings_.begin());
    if (place != readings_.end() && key(*place) == key(reading)) {
      *place = reading;  // A repeat is not more evidence.
    } else {
      readings_.insert(place, reading);
    }
    filters_.resize(std::min(filters_.size(), index + 1));
  }

  std::optional<OwnEstimate> at(double time) {
    readings_.resize(count_until(time + kLatestReading));
    filters_.resize(std::min(filters_.size(), readings_.size() + 1));
    if (!readings_.empty() && readings_.front().time < time - 2 * kLatestReading) {
      forget(count_until(time - kLatestReading));
    }
    detail::OwnFilter filter = after(count_until(time));
    filter.advance_to(model, time);
    return filter.estimate();
  }

  const detail::OwnModel model;

 private:
  std::size_t count_until(double time) const {
    return std::ranges::upper_bound(readings_, time, {}, &detail::Reading::time) -
           readings_.begin();
  }

  const detail::OwnFilter& after(std::size_t count) {
    while (filters_.size() <= count) {
      const detail::Reading& next = readings_[filters_.size() - 1];
      filters_.emplace_back(filters_.back()).take(model, next);
    }
    return filters_[count];
  }

  void forget(std::size_t count) {
    after(count);
    forgotten_until_ = readings_[count - 1].time;
    const auto first = static_cast<std::ptrdiff_t>(count);
    readings_.erase(readings_.begin(), readings_.begin() + first);
    filters_.erase(filters_.begin(), filters_.begin() + first);
  }

  std::vector<detail::Reading> readings_;
  std::vector<detail::OwnFilter> filters_;  ///< Entry `k` has taken the first `k` readings.
  double forgotten_until_ = 0;
};

Estimator::Estimator(const Car& car, const Chassis& chassis, const SensorNoise& noise) {
  validate(car);
  validate_chassis(chassis);
  history_ =
      std::make_unique<History>(detail::OwnModel{car, chassis, detail::usable_noise(noise, car)});
}
Estimator::Estimator(Estimator&&) noexcept = default;
Estimator& Estimator::operator=(Estimator&&) noexcept = default;
Estimator::~Estimator() = default;

bool Estimator::observe_pose(double time, double x, double y, double heading,
                             std::optional<double> speed) {
  if (!within_reason(time) || !within_reason(x) || !within_reason(y) || !within_reason(heading) ||
      !detail::plausible_speed(speed.value_or(0), history_->model.car)) {
    return false;
  }
  history_->add({time, detail::Reading::kPose, {x, y, heading, speed.value_or(kNotRead)}});
  return true;
}

bool Estimator::observe_motion(double time, double speed, std::optional<double> yaw_rate) {
  const Car& car = history_->model.car;
  const double fastest_spin = 2 * car.top_speed / car.length;
  if (!within_reason(time) || !detail::plausible_speed(speed, car) ||
      !(std::abs(yaw_rate.value_or(0)) < fastest_spin)) {
    return false;
  }
  history_->add({time, detail::Reading::kMotion, {speed, yaw_rate.value_or(kNotRead)}});
  return true;
}

bool Estimator::observe_control(double time, Control sent) {
  if (!within_reason(time) || !within_reason(sent.acceleration) || !within_reason(sent.steering))
    return false;
  const detail::OwnModel& model = history_->model;
  const double pedal = std::clamp(sent.acceleration, -model.car.grip, model.car.drive_limit);
  history_->add({time, detail::Reading::kPedal, {pedal}});
  history_->add({time + model.chassis.steering_delay, detail::Reading::kSteering, {sent.steering}});
  return true;
}

std::optional<OwnEstimate> Estimator::at(double time) {
  return within_reason(time) ? history_->at(time) : std::nullopt;
}

void Estimator::reset() { history_->clear(); }

}  // namespace vecgame
