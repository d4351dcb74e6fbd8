#pragma once

// Reads a planner's settings from Python.

#include <nanobind/stl/variant.h>

#include "python/convert.hpp"
#include "world/fields.hpp"

namespace vecgame::python {

using SettingChanges = std::vector<std::pair<std::string, std::variant<bool, double>>>;

/// Sets fields by name, with the checks and messages of a scenario's keys.
void change_fields(std::span<const detail::Field> fields, const SettingChanges& changes,
                   std::string_view prefix = "");

/// What is typical of the car, but for these changes.
SensorNoise noise_of(const Car& car, const SettingChanges& changes);

/// Changes what a vecgame._recipe.Recipe gives. `call` gives its function of that name, when an
/// objective or the rule is due.
void follow_recipe(nb::handle recipe, const std::function<nb::handle()>& call,
                   PlannerSettings& settings);
/// Those of a recipe that has nothing else.
std::vector<PlannerObjective> objectives_of(nb::handle recipe,
                                            const std::function<nb::handle()>& call);

}  // namespace vecgame::python
