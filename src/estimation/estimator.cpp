#include "vecgame/estimation/estimator.hpp"

#include "estimation/noise_fields.hpp"
#include "estimation/own_history.hpp"

namespace vecgame {

class Estimator::History : public detail::OwnHistory {
  using OwnHistory::OwnHistory;
};

Estimator::Estimator(const Car& car, const Chassis& chassis, const SensorNoise& noise)
    : history_(std::make_unique<History>(car, chassis, noise)) {}
Estimator::Estimator(Estimator&&) noexcept = default;
Estimator& Estimator::operator=(Estimator&&) noexcept = default;
Estimator::~Estimator() = default;

bool Estimator::observe_pose(double time, double x, double y, double heading,
                             std::optional<double> speed) {
  return history_->observe_pose(time, x, y, heading, speed);
}

bool Estimator::observe_motion(double time, double speed, std::optional<double> yaw_rate) {
  return history_->observe_motion(time, speed, yaw_rate);
}

bool Estimator::observe_control(double time, Control sent) {
  return history_->observe_control(time, sent);
}

std::optional<OwnEstimate> Estimator::at(double time) {
  return std::abs(time) < detail::kLargestReading ? history_->at(time).estimate() : std::nullopt;
}

void Estimator::reset() { history_->clear(); }

}  // namespace vecgame
