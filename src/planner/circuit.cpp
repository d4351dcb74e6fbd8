#include "planner/circuit.hpp"

#include <string>

#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/number_text.hpp"

namespace vecgame::detail::planning {
namespace {

/// Long enough to cross the road and draw level: 2.8 s at full size, and 1.1 s at 1:10.
constexpr double kHorizonInTimeScales = 4.5;
/// With a very short period, candidates take longer steps than it rather than more of them.
constexpr double kMostSteps = 64;
constexpr std::size_t kMostUserObjectives = 32;

void require_range(const std::string& name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw InputError("the planner's " + name + " must be from " + number_text(least) + " to " +
                   number_text(most) + ", not " + number_text(value));
}

void check_objectives(const std::vector<PlannerObjective>& objectives) {
  require_range("number of objectives", static_cast<double>(objectives.size()), 0,
                kMostUserObjectives);
  for (const PlannerObjective& objective : objectives) {
    const std::string name = "objective '" + objective.name + "'";
    require_range("weight for " + name, objective.weight, 0, 1e9);
    if (!objective.score) throw InputError("the planner's " + name + " has no score function");
    if (objective.limit != kNoLimit) {
      require_range("limit for " + name, objective.limit, -1e100, 1e100);
    }
  }
}

const PlannerSettings& checked(const PlannerSettings& settings, const Car& car) {
  validate(car);
  if (settings.opponent) validate(*settings.opponent, "opponent");
  require_range("period", settings.period, 1e-4, 2);
  if (settings.horizon != 0) require_range("horizon", settings.horizon, 2 * settings.period, 60);
  require_range("lanes", settings.lanes, 3, 32);
  require_range("speeds", settings.speeds, 3, 32);
  require_range("clearance", settings.clearance, 0, 10);
  require_range("margin", settings.margin, 0, 10);
  require_range("grip_share", settings.grip_share, 0.05, 1);
  require_range("weights.progress", settings.weights.progress, 0, 1e9);
  require_range("weights.margin", settings.weights.margin, 0, 1e9);
  require_range("weights.clearance", settings.weights.clearance, 0, 1e9);
  check_objectives(settings.objectives);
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

Circuit::Circuit(const Track& track, const Car& own, const PlannerSettings& chosen)
    : settings(checked(chosen, own)),
      car(own),
      opponent(chosen.opponent.value_or(own)),
      horizon(horizon_for(chosen, own)),
      road(track, own),
      lanes(lay_lanes(track, road, car, opponent, settings)) {}

}  // namespace vecgame::detail::planning
