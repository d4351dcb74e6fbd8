#include "planner/setup.hpp"

#include <string>

#include "planner/critics.hpp"
#include "planner/optimiser/problem.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {
namespace {

// In time scales.
/// Long enough for a whole pass: 3.3 s at 1:10, and 8.8 s at full size.
constexpr double kLookahead = 14;
constexpr double kOptimisedStep = 0.34;
constexpr double kLongestStep = 0.5;
/// A user's objective judges the coming move, and not the lap that follows it.
constexpr double kJudged = 5.5;
/// With a very short period, waypoints are further apart than it rather than more.
constexpr double kMostJudgedSteps = 64;
constexpr int kMostWrittenSteps = 1024;
constexpr double kMostCritics = 40;

void check_critics(const std::vector<Critic>& critics) {
  require_range("the planner's number of objectives", static_cast<double>(critics.size()), 1,
                kMostCritics);
  for (const Critic& critic : critics) {
    const std::string name = "objective '" + critic.name + "'";
    require_range("the planner's weight for " + name, critic.weight, 0, 1e9);
    if (!critic.score) throw InputError("the planner's " + name + " has no score function");
    if (critic.limit != kNoLimit) {
      require_range("the planner's limit for " + name, critic.limit, -1e100, 1e100);
    }
  }
}

PlannerSettings checked(PlannerSettings settings, const Car& car) {
  validate(car);
  if (settings.opponent) validate(*settings.opponent, "opponent");
  if (settings.chassis) validate_chassis(*settings.chassis);
  check_fields(planner_fields(settings), "the planner's ");
  if (settings.horizon != 0) {
    require_range("the planner's horizon", settings.horizon, 2 * settings.period, 60);
  }
  check_critics(critics_of(settings));
  return settings;
}

Horizon optimised_horizon(const PlannerSettings& settings, double unit) {
  const double duration = std::max({kLookahead * unit, settings.horizon, 2 * settings.period});
  const double step = std::clamp(duration / kMostSteps, kOptimisedStep * unit, kLongestStep * unit);
  return {step, std::min(static_cast<int>(std::ceil(duration / step)), kMostSteps)};
}

Horizon judged_horizon(const PlannerSettings& settings, const Car& car) {
  const double duration = settings.horizon > 0 ? settings.horizon : kJudged * time_scale(car);
  const double step =
      std::max(settings.period, std::min(duration / kMostJudgedSteps, time_scale(car) / 4));
  return {step,
          static_cast<int>(std::clamp(std::round(duration / step), 4.0, 1.0 * kMostWrittenSteps))};
}

}  // namespace

Setup::Setup(const Track& road, const Car& own, const PlannerSettings& chosen)
    : settings(checked(chosen, own)),
      track(road),
      car(own),
      opponent(chosen.opponent.value_or(own)),
      envelope(own, settings),
      assumed(
          safety::completed(settings.guard, envelope, settings.chassis, opponent, settings.period)),
      time_unit(time_scale(envelope.car)),
      optimised(optimised_horizon(settings, time_unit)),
      judged(judged_horizon(settings, own)),
      whole{judged.step,
            std::clamp(static_cast<int>(optimised.steps * optimised.step / judged.step),
                       judged.steps, kMostWrittenSteps)},
      // With critics of the user's, what is handed back is exactly what they judged.
      written(settings.horizon == 0 && !has_user_critics() ? whole : judged),
      layout(LayoutShelf::find(road, envelope, settings.chassis, settings.race_line)) {}

}  // namespace vecgame::detail::planning
