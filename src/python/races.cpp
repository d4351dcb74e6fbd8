#include "python/races.hpp"

#include <fmt/format.h>

#include "app/race_request.hpp"
#include "app/scenario_file.hpp"
#include "io/track_file.hpp"
#include "pilot/pilot_fields.hpp"
#include "python/long_calls.hpp"
#include "python/recipe.hpp"
#include "race/circuit/scripted_drivers.hpp"
#include "report/page_scenery.hpp"
#include "report/pages.hpp"
#include "report/race_report.hpp"
#include "study/intervals.hpp"
#include "vecgame/error.hpp"
#include "vecgame/files.hpp"

namespace vecgame::python {
namespace {

using detail::kFigureColumns;

/// Races call Python's objects, and let go of them, on threads of their own.
std::function<nb::handle()> shared_with_threads(nb::handle object) {
  const std::shared_ptr<PyObject> held(object.inc_ref().ptr(), [](PyObject* each) {
    const nb::gil_scoped_acquire locked;
    nb::handle(each).dec_ref();
  });
  return [held] { return held.get(); };
}

detail::Variant variant_from(nb::handle variant) {
  const auto change = [held = shared_with_threads(variant)](PilotSettings& settings) {
    const nb::gil_scoped_acquire locked;
    follow_recipe(held().attr("_recipe"),
                  shared_with_threads(held().attr("_recipe").attr("call_finite")),
                  settings.planner);
    change_fields(detail::pilot_fields(settings),
                  nb::cast<SettingChanges>(held().attr("_of_pilot")));
  };
  return {change, nb::cast<bool>(variant.attr("_needs_pilot"))};
}

/// `own` is a vecgame._variant.OwnMethods, and `to` has rules and variants.
template <class Racing>
void take_own_methods(nb::handle own, Racing& to) {
  for (const auto [name, ask] : nb::cast<nb::dict>(own.attr("rules"))) {
    to.rules[argument_of(name)] = [held = shared_with_threads(ask)](const PosedGame& game) {
      const nb::gil_scoped_acquire locked;
      return nb::cast<Index>(held()(game));
    };
  }
  for (const auto [name, variant] : nb::cast<nb::dict>(own.attr("variants")))
    to.variants[argument_of(name)] = variant_from(variant);
  const nb::object recipe = own.attr("attackers");
  to.variants.attackers_objectives =
      objectives_of(recipe, shared_with_threads(recipe.attr("call_finite")));
}

/// `asked` is a vecgame._request.Request.
Races plan_requested(nb::handle asked, const detail::TrackFile* loaded_track) {
  detail::RaceRequest request = {.scenario = argument_of(asked.attr("scenario")),
                                 .track = optional_argument_of(asked.attr("track_name")),
                                 .attacker = optional_argument_of(asked.attr("attacker")),
                                 .defender = optional_argument_of(asked.attr("defender"))};
  request.pace = nb::cast<std::optional<double>>(asked.attr("pace"));
  for (const nb::handle each : asked.attr("assignments")) {
    request.assignments.push_back(argument_of(each));
  }
  request.starts = optional_argument_of(asked.attr("starts"));
  request.races = nb::cast<std::optional<std::int64_t>>(asked.attr("races"));
  request.seed = nb::cast<std::uint64_t>(asked.attr("seed"));
  take_own_methods(asked.attr("own"), request);
  if (loaded_track != nullptr) request.loaded_track = loaded_track->track;
  Races races = {without_gil([&] { return detail::plan_races(request); })};
  if (loaded_track == nullptr && !nb::cast<bool>(asked.attr("own").attr("any")))
    races.command = request.command();
  return races;
}

Floats run_races(const Races& races, std::optional<std::int64_t> threads) {
  const detail::BatchOptions options = {.threads = detail::checked_threads(threads)};
  std::vector<double> table;
  run_interruptibly([&](const StopRequest& stop) {
    detail::run_batch(races.batch, options,
                      [&](std::int64_t, const detail::Figures& figures, const detail::Recording*) {
                        stop.throw_if_made();
                        const auto row = figure_row(figures);
                        table.insert(table.end(), row.begin(), row.end());
                      });
  });
  const std::size_t rows = table.size() / kFigureColumns.size();
  return to_numpy(std::move(table), {rows, kFigureColumns.size()});
}

detail::Totals totals_of(const Doubles<2>& table) {
  detail::Totals totals;
  for (std::size_t row = 0; row < table.shape(0); ++row) totals.add(figures_at(table, row));
  return totals;
}

nb::str races_html(const Races& races, const Doubles<2>& table) {
  return to_str(without_gil([&] {
    detail::RunPage page(races.batch, {.command = races.command});
    for (std::size_t row = 0; row < table.shape(0); ++row) {
      page.add(static_cast<std::int64_t>(row), figures_at(table, row));
    }
    return page.html();
  }));
}

nb::str races_report(const Races& races, const Doubles<2>& table,
                     const std::vector<std::string>& drivers) {
  detail::Batch renamed = races.batch;
  renamed.scenario = with_drivers(renamed.scenario, drivers);
  return to_str(detail::race_report(renamed, totals_of(table)));
}

auto figure_columns() {
  constexpr std::array kDtypes = {"int64", "float64", "bool"};
  std::vector<std::pair<std::string_view, std::string_view>> columns;
  columns.reserve(std::size(kFigureColumns));
  for (const detail::FigureColumn& column : kFigureColumns) {
    columns.emplace_back(column.name, kDtypes[static_cast<int>(column.kind)]);
  }
  return columns;
}

nb::dict scenario_summaries() {
  nb::dict summaries;
  for (const detail::BuiltInScenario& scenario : detail::built_in_scenarios()) {
    summaries[to_str(scenario.name)] = scenario.summary;
  }
  return summaries;
}

Car scenario_car(nb::handle name) {
  const detail::Scenario scenario = detail::read_scenario(argument_of(name));
  const auto* circuit = std::get_if<detail::CircuitSetup>(&scenario.setup);
  if (circuit != nullptr) return circuit->car;
  throw InputError(
      fmt::format("{} races on the ring, whose cars have no grip limit; the planner's "
                  "cars are those of circuit and f1tenth",
                  scenario.name));
}

}  // namespace

std::vector<Floats> outline_tables(const detail::Scenery& scenery) {
  std::vector<Floats> tables;
  for (std::vector<Point> outline : scenery.walls
                                        ? detail::wall_outlines(*scenery.walls)
                                        : std::vector{scenery.left_edge, scenery.right_edge}) {
    if (scenery.closed || scenery.walls) outline.push_back(outline[0]);
    tables.push_back(to_table<Point>(outline));
  }
  return tables;
}

std::array<double, kFigureColumns.size()> figure_row(const detail::Figures& figures) {
  std::array<double, kFigureColumns.size()> row{};
  for (std::size_t k = 0; k < row.size(); ++k) row[k] = kFigureColumns[k].of(figures);
  return row;
}

detail::Figures figures_at(const Doubles<2>& table, std::size_t row) {
  if (table.shape(1) != kFigureColumns.size()) throw InputError("not a table of races' figures");
  const auto count = [&](int column) { return static_cast<int>(table(row, column)); };
  static_assert(kFigureColumns.size() == 12 && kFigureColumns[10].name == "contact");
  return {count(0),      count(1),      count(2),      count(3),      table(row, 4), table(row, 5),
          table(row, 6), table(row, 7), count(8) != 0, count(9) != 0, count(10) != 0};
}

void bind_races(nb::module_& module) {
  module.def("figure_columns", figure_columns);
  module.def("built_in_scenarios", scenario_summaries);
  module.def("built_in_drivers", [] {
    std::vector<std::string_view> names(detail::kMethodNames.begin(), detail::kMethodNames.end());
    names.insert(names.end(), detail::kScriptedDrivers.begin(), detail::kScriptedDrivers.end());
    return names;
  });
  module.def("rate_estimate", [](std::int64_t hits, std::int64_t races) {
    const auto [value, low, high] = detail::rate_estimate(hits, races);
    return std::tuple(value, low, high);
  });
  module.def("scenario_car", scenario_car);
  module.def("scenario_chassis", [](nb::handle name) { return load_chassis(argument_of(name)); });
  module.def("plan_races", plan_requested, nb::arg(), nb::arg().none());
  module.def("totals_json",
             [](const Doubles<2>& table) { return detail::totals_json(totals_of(table)); });
  nb::class_<Races>(module, "Races")
      .def_prop_ro("count", [](const Races& races) { return races.batch.races; })
      .def_prop_ro("drivers", [](const Races& races) { return drivers_of(races.batch.scenario); })
      .def("warnings", [](const Races& races) { return to_strs(races.batch.warnings); })
      .def("take_own_methods",
           [](Races& races, nb::handle own) { take_own_methods(own, races.batch.scenario); })
      .def_prop_ro("has_tyres",
                   [](const Races& races) {
                     const auto* circuit =
                         std::get_if<detail::CircuitSetup>(&races.batch.scenario.setup);
                     return circuit != nullptr && circuit->model == "tyres";
                   })
      .def("run", run_races)
      .def("report", races_report)
      .def("html", races_html);
}

}  // namespace vecgame::python
