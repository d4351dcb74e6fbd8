#include <fmt/ranges.h>

#include "review/identifier.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail {
namespace {

/// About three minutes. More would add time, and no accuracy that the model can use.
constexpr std::size_t kMostStretches = 100;
constexpr std::size_t kLeastStretches = 4, kCheckedOneIn = 5;

}  // namespace

double usual_size(std::vector<double> misses, double least) {
  for (double& miss : misses) miss = std::abs(miss);
  return std::fmax(1.48 * quantile(std::move(misses), 0.5), least);
}

std::vector<double> misses_of(const std::vector<double>& predicted, const Stretch& stretch,
                              double Stretch::Moment::*measured, double usual) {
  std::vector<double> misses;
  for (std::size_t k = kSettlingSteps; k < predicted.size(); ++k)
    misses.push_back((predicted[k] - stretch.moments[k].*measured) / usual);
  return misses;
}

Identifier::Identifier(std::span<const Drive> drives, const Car& car, const Chassis& guess,
                       const std::set<std::string>& given)
    : given_(given), cornering_{car, guess}, found_{car, guess} {
  std::vector<std::string_view> names;
  std::size_t count = 0;
  for (const Drive& drive : drives) {
    if (drive[kSteeringCommand].empty()) {
      throw InputError(drive.name +
                       ": it has no steering_command; say which column that is, as in --columns "
                       "steering_command=NAME");
    }
    names.emplace_back(drive.name);
    for (const std::string& note : drive.notes) found_.notes.push_back(drive.name + ": " + note);
    for (Stretch& each : stretches_of(drive, car, kMostStretches / drives.size() + 1))
      (++count % kCheckedOneIn == 3 ? checked_ : fitted_).push_back(std::move(each));
  }
  name_ = fmt::format("{}", fmt::join(names, ", "));
  check_enough();
}

Identification Identifier::run() {
  // Each fit needs a little of the other.
  note_slips(CorneringModel::figures_of(cornering_.chassis));
  sharpen_accelerations(fit_speed_loop().fit.values);
  fit_cornering();
  list_speed_loop(fit_speed_loop());
  found_.figures.push_back(
      {"chassis.mass", found_.chassis.mass, NAN,
       is_given("chassis.mass") ? IdentifiedFigure::kGiven : IdentifiedFigure::kUntold,
       "no drive shows it, and only the inertia's ratio to it matters", "kg"});
  return std::move(found_);
}

void Identifier::check_enough() {
  std::vector<double> bends, sideways;
  for (const auto* set : {&fitted_, &checked_}) {
    for (const Stretch& stretch : *set) {
      (set == &fitted_ ? found_.fitted_seconds : found_.checked_seconds) +=
          kFitStep * static_cast<double>(stretch.moments.size() - kSettlingSteps);
      for (std::size_t k = 0; k + 10 < stretch.moments.size(); k += 10) {
        double turning = 0;
        for (std::size_t i = k; i < k + 10; ++i) turning += stretch.moments[i].yaw_rate / 10;
        bends.push_back(std::abs(turning) / stretch.moments[k + 5].speed);
        sideways.push_back(std::abs(turning) * stretch.moments[k + 5].speed);
      }
    }
  }
  if (fitted_.size() + checked_.size() < kLeastStretches) {
    throw InputError(
        fmt::format("{}: it has only {:.1f} s in which the car drives forwards with no gap, and "
                    "its poses and its wheels agree; drive a few laps",
                    name_, found_.fitted_seconds + found_.checked_seconds));
  }
  const Car& car = found_.car;
  found_.most_sideways = quantile(std::move(sideways), 0.98);
  if (quantile(std::move(bends), 0.95) < 0.04 * path_curvature(car, car.max_steering) &&
      found_.most_sideways < 0.1 * car.grip) {
    throw InputError(name_ +
                     ": it has no bends, and a straight drive shows nothing of the steering or "
                     "the tyres; drive a few laps, or weave");
  }
}

void Identifier::list(IdentifiedFigure figure, const Unknown& unknown, double fitted) {
  const bool bounded = fitted <= unknown.least || fitted >= unknown.most;
  figure.source = is_given(figure.key)       ? IdentifiedFigure::kGiven
                  : bounded                  ? IdentifiedFigure::kAtBound
                  : std::isnan(figure.error) ? IdentifiedFigure::kUntold
                                             : IdentifiedFigure::kFitted;
  if (figure.source != IdentifiedFigure::kFitted) figure.error = NAN;
  found_.figures.push_back(figure);
}

bool Identifier::check(std::string_view name, std::string_view unit,
                       double Stretch::Moment::*measured, const VectorXd& fitted,
                       const VectorXd& guessed, const Predict& predict) {
  FitCheck check{name, unit};
  double count = 0, fitted_sum = 0, guessed_sum = 0;
  for (const Stretch& stretch : checked_) {
    const std::vector<double> good = predict(fitted, stretch), rough = predict(guessed, stretch);
    for (std::size_t k = kSettlingSteps; k < good.size(); ++k, ++count) {
      const double truth = check.measured.emplace_back(stretch.moments[k].*measured);
      fitted_sum += std::pow(check.fitted.emplace_back(good[k]) - truth, 2);
      guessed_sum += std::pow(check.guessed.emplace_back(rough[k]) - truth, 2);
    }
    for (auto* values : {&check.measured, &check.fitted, &check.guessed}) values->push_back(NAN);
  }
  check.fitted_miss = std::sqrt(fitted_sum / count);
  check.guessed_miss = std::sqrt(guessed_sum / count);
  const bool worse = check.fitted_miss > check.guessed_miss;
  if (worse) {
    found_.notes.push_back(fmt::format(
        "the fit predicts the {} worse than the guess does, so that part of the guess is kept",
        name));
  }
  found_.checks.push_back(std::move(check));
  return !worse;
}

Identification identify(std::span<const Drive> drives, const Car& car, const Chassis& guess,
                        const std::set<std::string>& given) {
  return Identifier(drives, car, guess, given).run();
}

}  // namespace vecgame::detail
