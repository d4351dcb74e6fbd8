#include "review/identifier.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

/// Brakes that were never asked for their all are trusted with this many times what the log shows,
/// and always with this share of gravity. A pilot tries them before it needs them.
constexpr double kBeyondSeen = 1.4, kLeastBrakes = 0.33;

constexpr std::string_view kSteps = "step the speed command up and down by about 1 m/s";

constexpr std::array kSpeedKeys = {"chassis.speed_lag", "chassis.braking_lag", "car.drive_limit",
                                   "chassis.braking_limit"};

bool lacks_speed_command(const Stretch& stretch) { return (*stretch.drive)[kSpeedCommand].empty(); }

}  // namespace

void Identifier::sharpen_accelerations(const VectorXd& figures) {
  for (auto* set : {&fitted_, &checked_}) {
    for (Stretch& stretch : *set) {
      if (!lacks_speed_command(stretch))
        sharpen(stretch, SpeedModel{cornering_.car}.predict(figures, stretch).speeds);
    }
  }
}

SpeedFit Identifier::fit_speed_loop() {
  using Model = SpeedModel;
  const Car& car = cornering_.car;
  const Chassis& chassis = found_.chassis;
  const Model model{car};
  VectorXd guessed(static_cast<int>(Model::kFigures));
  guessed << std::log(chassis.speed_lag), std::log(chassis.braking_lag), std::log(car.drive_limit),
      std::log(most_braking(chassis, car.grip)), 0, 1, 0;
  std::vector<Unknown> unknowns;
  for (const char* key : kSpeedKeys) {
    const bool lag = unknowns.size() < Model::kDrive;
    unknowns.push_back(
        {guessed[std::ssize(unknowns)], is_given(key) ? 0.0 : 1, -5.2, lag ? 1.6 : 5});
  }
  unknowns.insert(unknowns.end(), {{0, 0.03, 0, 0.3}, {1, 0.1, 0.3, 3}, {0.5, 0.5, 0, 3}});
  std::vector<double> accelerations;
  for (const Stretch& stretch : fitted_) {
    for (const Stretch::Moment& moment : stretch.moments)
      accelerations.push_back(moment.acceleration);
  }
  std::vector<Stretch> told = fitted_;
  std::erase_if(told, lacks_speed_command);

  Fitted fit{guessed};
  // A limit that the model never meets has no slope to be found by.
  for (const auto& [k, share] : {std::pair(Model::kDrive, 0.97), {Model::kBrake, 0.03}}) {
    const double seen = std::abs(quantile(accelerations, share));
    if (unknowns[k].spread > 0 && seen > 0.1 * car.grip) fit.values[k] = std::log(seen);
  }
  double usual = 1;
  const Misses misses = [&](const VectorXd& figures, std::size_t k) {
    return misses_of(model.predict(figures, told[k]).speeds, told[k], &Stretch::Moment::speed,
                     usual);
  };
  for (int round = 0; round < 3; ++round) {
    std::vector<double> all;
    for (std::size_t k = 0; k < told.size(); ++k)
      std::ranges::copy(misses(fit.values, k), std::back_inserter(all));
    usual = std::max(usual * usual_size(all, 0), 0.01);
    fit = least_squares(unknowns, fit.values, told.size(), misses, kAlike, 15);
  }
  return {unknowns, guessed, fit, -quantile(accelerations, 0.005)};
}

void Identifier::list_speed_loop(const SpeedFit& speed) {
  using Model = SpeedModel;
  const auto& [unknowns, guessed, fit, hardest_braking] = speed;
  Car& car = found_.car;
  Chassis& chassis = found_.chassis;
  const Model model{cornering_.car};
  const std::array members = {&chassis.speed_lag, &chassis.braking_lag, &car.drive_limit,
                              &chassis.braking_limit};
  for (auto* set : {&fitted_, &checked_}) std::erase_if(*set, lacks_speed_command);
  // A limit is believed only if far more was asked for, for half a second in all.
  std::array<int, 4> shown = {50, 50, 0, 0};
  for (const Stretch& stretch : fitted_) {
    const Model::Prediction run = model.predict(fit.values, stretch);
    shown[Model::kDrive] += run.at_drive_limit;
    shown[Model::kBrake] += run.at_braking_limit;
  }
  const std::array<std::string_view, 4> advice = {kSteps, kSteps,
                                                  "from rest, ask for full speed on a straight",
                                                  "from speed, ask for 0 on a straight"};
  const double braking = std::max(kBeyondSeen * hardest_braking, kLeastBrakes * kGravity);
  if (!is_given(kSpeedKeys[Model::kBrake]) && braking < most_braking(chassis, car.grip))
    chassis.braking_limit = braking;
  const bool better =
      checked_.empty() || check("speed", "m/s", &Stretch::Moment::speed, fit.values, guessed,
                                [&](const VectorXd& figures, const Stretch& stretch) {
                                  return model.predict(figures, stretch).speeds;
                                });
  for (Eigen::Index k = 0; k < std::ssize(kSpeedKeys); ++k) {
    const double value = std::exp(fit.values[k]);
    const bool told = better && shown[k] >= 50 && fit.error(k) < kToldShare * unknowns[k].spread;
    if (told) *members[k] = value;
    list({.key = kSpeedKeys[k],
          .value = *members[k],
          .error = told ? value * fit.error(k) : NAN,
          .advice = fitted_.empty() ? "log the speed_command, if the car takes one"
                    : better        ? advice[k]
                                    : kWorse,
          .unit = k < Model::kDrive ? "s" : "m/s^2"},
         unknowns[k], told ? fit.values[k] : NAN);
  }
}

}  // namespace vecgame::detail
