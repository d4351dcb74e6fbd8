#include "review/identifier.hpp"
#include "vecgame/error.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

/// As `CorneringModel::predict` takes them.
constexpr double kFitLeash = 0.1, kCheckLeash = 0.5;

/// Tyres differ near their limit, so gentler bends than this share of the grip do not show it.
constexpr double kTellingShare = 0.55;
/// No car's tyres have quite the model's curve, and however long the log, that leaves this share of
/// doubt in each figure that scales them.
constexpr double kModelError = 0.04;

constexpr std::string_view kWeave = "weave briskly from side to side, at two different speeds",
                           kCorner = "take bends both ways, slowly and then at racing speed",
                           kRunWide =
                               "circle ever faster in a clear space, until the car runs wide";

struct Listed {
  const char* name;
  double Chassis::*member;
  double spread, least, most;
  std::string_view advice, unit;
};

/// In the order of `CorneringModel::Figure`.
constexpr std::array<Listed, CorneringModel::kPoseArm> kCornering = {{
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
void start_at_best(VectorXd& values, Eigen::Index figure, const Unknown& unknown, Cost cost) {
  double least = cost(values);
  VectorXd tried = values;
  for (int step = 0; unknown.spread > 0 && step <= 8; ++step) {
    tried[figure] = 0.04 * step;
    if (const double found = cost(tried); found < least) least = found, values = tried;
  }
}

}  // namespace

void Identifier::note_slips(const VectorXd& figures) {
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

void Identifier::fit_cornering() {
  using Model = CorneringModel;
  const VectorXd guessed = Model::figures_of(cornering_.chassis);
  std::vector<Unknown> unknowns;
  unknowns.reserve(Model::kFigures);
  for (const Listed& each : kCornering) {
    unknowns.push_back({guessed[std::ssize(unknowns)],
                        is_given(std::string("chassis.") + each.name) ? 0 : each.spread, each.least,
                        each.most});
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
    std::vector<double> all = misses_of(turning, fitted_[k], &Stretch::Moment::yaw_rate, usual[0]);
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
  list_cornering(
      unknowns, fit,
      better ? std::optional(Model::chassis_for(tied(fit.values), found_.chassis)) : std::nullopt);
  list_grip();
}

void Identifier::refuse_unexplained(const FitCheck& check) const {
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

void Identifier::list_cornering(const std::vector<Unknown>& unknowns, const Fitted& fit,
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
    const double error =
        k == Model::kFront || k == Model::kRear ? fit.error(k, -1, Model::kFriction) : fit.error(k);
    list({.key = std::string("chassis.") + each.name,
          .value = value,
          .error = !told               ? NAN
                   : k >= Model::kGain ? value * std::hypot(error, kModelError)
                                       : error,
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

/// The car is given the grip that it was seen to use. The fitted curve's peak can be far too high.
void Identifier::list_grip() {
  const bool given = is_given("car.grip") || is_given("chassis.friction");
  const double peak = found_.chassis.friction * kGravity;
  if (!is_given("car.grip")) found_.car.grip = given ? peak : std::min(peak, grip_used(fitted_));
  found_.figures.push_back({"car.grip", found_.car.grip, NAN,
                            given ? IdentifiedFigure::kGiven : IdentifiedFigure::kUsed, kRunWide,
                            "m/s^2"});
}

}  // namespace vecgame::detail
