#include "review/identify.hpp"

#include <fmt/ranges.h>

#include "review/car_models.hpp"
#include "review/least_squares.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

using Eigen::VectorXd;

/// About three minutes. More would add time, and no accuracy that the model can use.
constexpr std::size_t kMostStretches = 100;
constexpr std::size_t kLeastStretches = 4, kCheckedOneIn = 5;
/// So many misses in a row hang together.
constexpr double kAlike = 6;
/// As `CorneringModel::predict` takes them.
constexpr double kFitLeash = 0.1, kCheckLeash = 0.5;
/// A figure counts as told when its doubt has shrunk to this share.
constexpr double kToldShare = 0.45;

/// Tyres differ near their limit, so gentler bends than this share of the grip do not show it.
constexpr double kTellingShare = 0.55;
/// The curve is believed to so many deviations under its peak, and so many times what was used.
constexpr double kSureDeviations = 2.5, kBeyondUsed = 1.1;
/// Brakes that were never asked for their all are trusted with this many times what the log shows,
/// and always with this share of gravity. A pilot tries them before it needs them.
constexpr double kBeyondSeen = 1.4, kLeastBrakes = 0.33;

constexpr std::string_view
    kWeave = "weave briskly from side to side, at two different speeds",
    kCorner = "take bends both ways, slowly and then at racing speed",
    kRunWide = "circle ever faster in a clear space, until the car runs wide",
    kSteps = "step the speed command up and down by about 1 m/s",
    kWorse = "the fit predicted worse than this guess; drive a longer log, with no crash in it";

/// The size of a usual miss, which a few wild ones do not change.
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

constexpr std::array kSpeedKeys = {"chassis.speed_lag", "chassis.braking_lag", "car.drive_limit",
                                   "chassis.braking_limit"};

struct SpeedFit {
  std::vector<Unknown> unknowns;
  VectorXd guessed;
  Fitted fit;
  double hardest_braking;
};

bool lacks_speed_command(const Stretch& stretch) { return (*stretch.drive)[kSpeedCommand].empty(); }

class Identifier {
 public:
  Identifier(std::span<const Drive> drives, const Car& car, const Chassis& guess,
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

  Identification run() {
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

 private:
  bool is_given(const std::string& key) const { return given_.contains(key); }

  void check_enough() {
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

  /// Adds a figure to the findings. Its error is NaN if the log did not tell it, and `fitted` is if
  /// the fit was not taken.
  void list(IdentifiedFigure figure, const Unknown& unknown, double fitted) {
    const bool bounded = fitted <= unknown.least || fitted >= unknown.most;
    figure.source = is_given(figure.key)       ? IdentifiedFigure::kGiven
                    : bounded                  ? IdentifiedFigure::kAtBound
                    : std::isnan(figure.error) ? IdentifiedFigure::kUntold
                                               : IdentifiedFigure::kFitted;
    if (figure.source != IdentifiedFigure::kFitted) figure.error = NAN;
    found_.figures.push_back(figure);
  }

  /// Says whether the fit predicts at least as well as the guess.
  template <class Predict>
  bool check(std::string_view name, std::string_view unit, double Stretch::Moment::*measured,
             const VectorXd& fitted, const VectorXd& guessed, Predict predict) {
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

  struct Listed {
    const char* name;
    double Chassis::*member;
    double spread, least, most;
    std::string_view advice, unit;
  };

  /// In the order of `CorneringModel::Figure`.
  static constexpr std::array<Listed, CorneringModel::kPoseArm> kCornering = {{
      {"steering_delay", &Chassis::steering_delay, 0.1, 0, 0.5, kWeave, "s"},
      {"steering_lag", &Chassis::steering_lag, 0.1, 0.004, 1, kWeave, "s"},
      {"steering_offset", &Chassis::steering_offset, 0.05, -0.5, 0.5, kCorner, "rad"},
      {"steering_gain", &Chassis::steering_gain, 0.25, -2.3, 2.3, kCorner},
      {"front_stiffness", &Chassis::front_stiffness, 1, -0.5, 4.5, kCorner, "1/rad"},
      {"rear_stiffness", &Chassis::rear_stiffness, 1, -0.5, 4.5, kCorner, "1/rad"},
      {"friction", &Chassis::friction, 0.35, -3, 1.5, kRunWide},
      {"inertia", &Chassis::inertia, 0.18, -20, 27, kWeave, "kg m^2"},
      {"height", &Chassis::height, 1, -14, 1, "brake and accelerate in bends, or measure it", "m"},
  }};

  /// A fit finds only the delay that it starts near.
  template <class Cost>
  static void start_at_best(VectorXd& values, Eigen::Index figure, const Unknown& unknown,
                            Cost cost) {
    double least = cost(values);
    VectorXd tried = values;
    for (int step = 0; unknown.spread > 0 && step <= 8; ++step) {
      tried[figure] = 0.04 * step;
      if (const double found = cost(tried); found < least) least = found, values = tried;
    }
  }

  void note_slips(const VectorXd& figures) {
    for (auto* set : {&fitted_, &checked_}) {
      for (Stretch& stretch : *set) {
        const CorneringModel::Prediction run = cornering_.predict(figures, stretch, kFitLeash);
        for (std::size_t k = 0; k < stretch.moments.size(); ++k) {
          stretch.moments[k].slip = run.slips[k];
          stretch.moments[k].scrub = run.scrubs[k];
        }
      }
    }
  }

  void sharpen_accelerations(const VectorXd& figures) {
    for (auto* set : {&fitted_, &checked_}) {
      for (Stretch& stretch : *set) {
        if (!lacks_speed_command(stretch))
          sharpen(stretch, SpeedModel{cornering_.car}.predict(figures, stretch).speeds);
      }
    }
  }

  void fit_cornering() {
    using Model = CorneringModel;
    const VectorXd guessed = Model::figures_of(cornering_.chassis);
    std::vector<Unknown> unknowns;
    unknowns.reserve(Model::kFigures);
    for (const Listed& each : kCornering) {
      unknowns.push_back({guessed[std::ssize(unknowns)],
                          is_given(std::string("chassis.") + each.name) ? 0 : each.spread,
                          each.least, each.most});
    }
    unknowns.push_back({0, wheelbase(found_.car) / 4});
    unknowns.push_back({0, 0.03});
    unknowns.push_back({guessed[Model::kDrag], 0.5, 0, 1.2});
    for (const int k : {Model::kFrontShape, Model::kRearShape})
      unknowns.push_back({guessed[k], 0.3, 1.05, 2.5});
    unknowns.push_back({0, 0.06, -0.3, 0.3});
    const auto tied = [&](VectorXd figures) {
      for (const int k : {Model::kFront, Model::kRear}) {
        if (unknowns[k].spread == 0)
          figures[k] += figures[Model::kFriction] - guessed[Model::kFriction];
      }
      return figures;
    };
    const auto yaw_rates = [&](const VectorXd& figures, const Stretch& stretch) {
      return cornering_.predict(tied(figures), stretch, kCheckLeash).yaw_rates;
    };

    std::array<double, 2> usual{};
    const auto measure = [&](const VectorXd& figures) {
      std::array<std::vector<double>, 2> all;
      for (const Stretch& stretch : fitted_) {
        const auto [turning, sliding, slips, scrubs] =
            cornering_.predict(tied(figures), stretch, kFitLeash);
        std::ranges::copy(misses_of(turning, stretch, &Stretch::Moment::yaw_rate, 1),
                          std::back_inserter(all[0]));
        std::ranges::copy(sliding, std::back_inserter(all[1]));
      }
      usual = {usual_size(all[0], 0.005), usual_size(all[1], found_.car.length / 200)};
      return usual[0];
    };
    const Misses misses = [&](const VectorXd& figures, std::size_t k) {
      const auto [turning, sliding, slips, scrubs] =
          cornering_.predict(tied(figures), fitted_[k], kFitLeash);
      std::vector<double> all =
          misses_of(turning, fitted_[k], &Stretch::Moment::yaw_rate, usual[0]);
      for (const double miss : sliding) all.push_back(miss / usual[1]);
      return all;
    };
    const auto refined = [&](const VectorXd& values, int rounds) {
      measure(values);
      return least_squares(unknowns, values, fitted_.size(), misses, kAlike, rounds);
    };
    // A model that spins where the car did not has no slope to follow, so one start understeers.
    std::array starts = {guessed, guessed};
    if (unknowns[Model::kRear].spread > 0) starts[1][Model::kRear] += 1;
    for (VectorXd& start : starts) {
      if (unknowns[Model::kLag].spread > 0) start[Model::kLag] = 0.05;
      start_at_best(start, Model::kDelay, unknowns[Model::kDelay], measure);
      start = refined(refined(start, 4).values, 5).values;
    }
    const Fitted fit = refined(std::ranges::min(starts, {}, measure), 12);
    const bool better =
        check("yaw_rate", "rad/s", &Stretch::Moment::yaw_rate, fit.values, guessed, yaw_rates);
    refuse_unexplained(found_.checks.back());
    note_slips(tied(fit.values));
    list_cornering(unknowns, fit,
                   better ? std::optional(Model::chassis_for(tied(fit.values), found_.chassis))
                          : std::nullopt);
    list_grip(fit.error(Model::kFriction));
  }

  void refuse_unexplained(const FitCheck& check) const {
    // By the usual miss, since a log may hold a spin or a crash.
    std::vector<double> turning, misses;
    for (std::size_t k = 0; k < check.measured.size(); ++k) {
      if (std::isnan(check.measured[k])) continue;
      turning.push_back(check.measured[k]);
      misses.push_back(check.fitted[k] - check.measured[k]);
    }
    if (usual_size(misses, 0) < std::max(0.6 * usual_size(turning, 0), 0.15)) return;
    throw InputError(name_ +
                     ": its steering_command does not explain how the car turned. It must be the "
                     "front wheels' angle that was asked for, in radians and positive to the left");
  }

  void list_cornering(const std::vector<Unknown>& unknowns, const Fitted& fit,
                      const std::optional<Chassis>& fitted) {
    using Model = CorneringModel;
    Chassis& chassis = found_.chassis;
    for (Eigen::Index k = 0; k < std::ssize(kCornering); ++k) {
      const Listed& each = kCornering[k];
      double& value = chassis.*each.member;
      if (fitted && unknowns[k].spread > 0) value = *fitted.*each.member;
      const bool told =
          fitted && fit.error(k) < kToldShare * unknowns[k].spread &&
          (k != Model::kFriction || found_.most_sideways > kTellingShare * value * kGravity);
      // A stiffness was fitted times the friction.
      const double error = k == Model::kFront || k == Model::kRear
                               ? fit.error(k, -1, Model::kFriction)
                               : fit.error(k);
      list({.key = std::string("chassis.") + each.name,
            .value = value,
            .error = told ? error * (k >= Model::kGain ? value : 1) : NAN,
            .advice = fitted ? each.advice : kWorse,
            .unit = each.unit},
           unknowns[k], fitted ? fit.values[k] : NAN);
    }
    found_.response = {"delay plus lag",
                       chassis.steering_delay + chassis.steering_lag,
                       fitted ? fit.error(Model::kDelay, 1, Model::kLag) : NAN,
                       fitted ? IdentifiedFigure::kFitted : IdentifiedFigure::kUntold,
                       kWorse,
                       "s"};
  }

  /// The car is given the grip that it was seen to use. Where that was enough to bend the tyres'
  /// curve, it is given what the curve surely reaches.
  void list_grip(double friction_error) {
    const bool given = is_given("car.grip") || is_given("chassis.friction");
    const double peak = found_.chassis.friction * kGravity, used = grip_used(fitted_);
    const bool told = found_.figures[CorneringModel::kFriction].source == IdentifiedFigure::kFitted;
    const double sure =
        told ? std::min(peak * std::exp(-kSureDeviations * friction_error), kBeyondUsed * used) : 0;
    if (!is_given("car.grip"))
      found_.car.grip = given ? peak : std::min(peak, std::max(used, sure));
    found_.figures.push_back({"car.grip", found_.car.grip, NAN,
                              given ? IdentifiedFigure::kGiven : IdentifiedFigure::kUsed, kRunWide,
                              "m/s^2"});
  }

  SpeedFit fit_speed_loop() {
    using Model = SpeedModel;
    const Car& car = cornering_.car;
    const Chassis& chassis = found_.chassis;
    const Model model{car};
    VectorXd guessed(static_cast<int>(Model::kFigures));
    guessed << std::log(chassis.speed_lag), std::log(chassis.braking_lag),
        std::log(car.drive_limit), std::log(most_braking(chassis, car.grip)), 0, 1, 0;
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

  void list_speed_loop(const SpeedFit& speed) {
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

  const std::set<std::string>& given_;
  CorneringModel cornering_;
  std::vector<Stretch> fitted_, checked_;
  std::string name_;
  Identification found_;
};

}  // namespace

Identification identify(std::span<const Drive> drives, const Car& car, const Chassis& guess,
                        const std::set<std::string>& given) {
  return Identifier(drives, car, guess, given).run();
}

}  // namespace vecgame::detail
