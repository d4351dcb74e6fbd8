#pragma once

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>

#include "python/convert.hpp"
#include "vecgame/planner/planner.hpp"
#include "world/fields.hpp"

namespace vecgame::python {

using SettingChanges = std::vector<std::pair<std::string, std::variant<bool, double>>>;

/// Sets fields by name, with the checks and messages of a scenario's keys.
void change_fields(std::span<const detail::Field> fields, const SettingChanges& changes,
                   std::string_view prefix = "");

/// The arguments of a vecgame._posed.Game.
nb::tuple game_fields(const PosedGame& game);

/// Changes what a vecgame._recipe.Recipe gives. `call` gives its function of that name, when an
/// objective or the rule is due.
void follow_recipe(nb::handle recipe, const std::function<nb::handle()>& call,
                   PlannerSettings& settings);
/// Those of a recipe that has nothing else.
std::vector<PlannerObjective> objectives_of(nb::handle recipe,
                                            const std::function<nb::handle()>& call);

/// Calls a planner's Python objectives and rule, through one function. It holds that only during a
/// call, since the garbage collector could not see a cycle through C++.
class PythonCritics {
 public:
  PythonCritics() = default;
  PythonCritics(const PythonCritics&) = delete;
  PythonCritics& operator=(const PythonCritics&) = delete;

  /// `recipe` is a vecgame._planner.Recipe.
  void configure(nb::handle recipe, PlannerSettings& settings);

  /// The GIL keeps other calls out, except while an objective runs. Then this throws.
  void check_idle() const;

  /// Calls `work`, during which objectives are scored by `score`.
  template <class Work>
  decltype(auto) with(nb::handle score, Work work) {
    check_idle();
    score_ = score;
    const std::unique_ptr<nb::handle, void (*)(nb::handle*)> forget(
        &score_, [](nb::handle* held) { *held = {}; });
    return work();
  }

 private:
  nb::handle score_;
};

std::vector<Obstacle> obstacles_of(const std::vector<Fields<Obstacle>>& list);

/// Each is the fields of a `Zone`, in order.
std::vector<Zone> zones_from(nb::handle tuples);
nb::list zone_tuples(std::span<const Zone> zones);

nb::tuple plan_fields(const Plan& plan, bool crowded = false);

/// None if no game was played.
nb::object explanation_fields(const Planner& planner);

template <class Record>
std::vector<Record> from_table(const Doubles<2>& table) {
  Fields<Record> fields{};
  if (table.shape(1) != fields.size()) throw std::logic_error("a table has the wrong columns");
  std::vector<Record> records(table.shape(0));
  for (std::size_t i = 0; i < records.size(); ++i) {
    std::copy_n(&table(i, 0), fields.size(), fields.data());
    records[i] = from_fields<Record>(fields);
  }
  return records;
}

/// The fields of an `Opponent`, in order.
using OpponentFields =
    std::tuple<int, double, double, double, double, double, double, double, double, bool, double>;

nb::list line_notes_of(const Planner& planner);

}  // namespace vecgame::python
