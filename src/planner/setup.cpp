#include "planner/setup.hpp"

#include <string>

#include "planner/critics/critics.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {
namespace {

/// Long enough to cross the road and draw level: 3.4 s at full size, and 1.3 s at 1:10.
constexpr double kHorizonInTimeScales = 5.5;
/// With a very short period, candidates take longer steps than it rather than more of them.
constexpr double kMostSteps = 64;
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

Horizon horizon_for(const PlannerSettings& settings, const Car& car) {
  const double duration =
      settings.horizon > 0 ? settings.horizon : kHorizonInTimeScales * time_scale(car);
  const double step =
      std::max(settings.period, std::min(duration / kMostSteps, time_scale(car) / 4));
  return {step, static_cast<std::size_t>(std::clamp(std::round(duration / step), 4.0, 1024.0))};
}

}  // namespace

Setup::Setup(const Track& track, const Car& own, const PlannerSettings& chosen)
    : settings(checked(chosen, own)),
      car(own),
      opponent(chosen.opponent.value_or(own)),
      envelope(own, settings),
      horizon(horizon_for(chosen, own)),
      layout(LayoutShelf::find(track, envelope, own, settings)) {}

}  // namespace vecgame::detail::planning
