#include "vecgame/planner/planner.hpp"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>

#include "io/track_file.hpp"
#include "planner/planner_fields.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "race/setting.hpp"

namespace vecgame::python {
namespace {

using SettingChanges = std::vector<std::pair<std::string, std::variant<bool, double>>>;

/// A name, a weight and a limit.
using ObjectiveTerms = std::tuple<std::string, double, double>;

/// Takes the keys that a scenario file has for a planner, so both get the same checks.
void change_settings(PlannerSettings& planner, const SettingChanges& changes) {
  detail::Settings settings;
  detail::add_fields(detail::planner_fields(planner), "", settings);
  for (const auto& change : changes) {
    const detail::Setting setting = detail::find_setting(settings, change.first);
    std::visit([&](auto value) { setting.assign(value); }, change.second);
  }
}

nb::object candidates_array(const Trajectories& candidates) {
  const auto count = static_cast<std::size_t>(candidates.size() * candidates.samples());
  return to_table<Waypoint>({candidates.data(), count})
      .attr("reshape")(candidates.size(), candidates.samples(), Fields<Waypoint>().size());
}

nb::tuple explained_player(const PlanExplanation::Player& player) {
  nb::list objectives;
  for (const Objective& each : player.objectives) {
    objectives.append(nb::make_tuple(copy_of(each.costs), each.weight, each.limit));
  }
  return nb::make_tuple(player.objective_names, player.actions, objectives,
                        candidates_array(player.candidates));
}

/// A planner whose extra objectives are scored in Python. It holds the scoring function only
/// during a call, since the garbage collector could not see a cycle through C++.
class PythonPlanner {
 public:
  PythonPlanner(const detail::TrackFile& file, const Fields<Car>& car,
                const std::optional<Fields<Car>>& opponent, std::string_view method,
                const SettingChanges& changes, const std::vector<ObjectiveTerms>& objectives) {
    PlannerSettings settings = {.method = method_of(method)};
    if (opponent) settings.opponent = from_fields<Car>(*opponent);
    change_settings(settings, changes);
    for (const auto& [name, weight, limit] : objectives) {
      settings.objectives.push_back({name, scorer(settings.objectives.size()), weight, limit});
    }
    period_ = settings.period;
    without_gil([&] { planner_.emplace(file.track, from_fields<Car>(car), settings); });
  }
  PythonPlanner(const PythonPlanner&) = delete;
  PythonPlanner& operator=(const PythonPlanner&) = delete;

  double period() const { return period_; }

  nb::tuple plan(const Fields<CarState>& own, const std::optional<Fields<CarState>>& opponent,
                 nb::handle score) {
    Planner& planner = idle_planner();
    score_ = score;
    const std::unique_ptr<nb::handle, void (*)(nb::handle*)> forget(
        &score_, [](nb::handle* held) { *held = {}; });
    const auto state = from_fields<CarState>;
    const Plan& plan =
        opponent ? planner.plan(state(own), state(*opponent)) : planner.plan(state(own));
    const Choice& choice = plan.choice;
    return nb::make_tuple(name_of(plan.status), fields_of(plan.control), to_table(plan.trajectory),
                          choice.row, choice.column, choice.adjusted, choice.limits_met);
  }

  void reset(const std::optional<std::pair<double, double>>& s) {
    s ? idle_planner().reset(s->first, s->second) : idle_planner().reset();
  }

  nb::object explain() {
    const PlanExplanation explanation = idle_planner().explain();
    if (explanation.own.actions.empty()) return nb::none();
    return nb::make_tuple(explained_player(explanation.own), explained_player(explanation.opponent),
                          name_of(explanation.result.method), explanation.remark);
  }

 private:
  PlannerObjective::Score scorer(std::size_t index) {
    return [this, index](const Trajectories& own, const Trajectories& opponent,
                         Eigen::Ref<Matrix> costs) {
      if (!score_) return;
      const auto scored =
          nb::cast<Doubles<2>>(score_(index, candidates_array(own), candidates_array(opponent)));
      if (scored.size() != static_cast<std::size_t>(costs.size())) {
        throw std::logic_error("an objective's costs do not fit the game");
      }
      costs = Matrix::Map(scored.data(), costs.rows(), costs.cols());
    };
  }

  /// The GIL keeps other calls out, except while an objective runs.
  Planner& idle_planner() {
    if (!score_) return *planner_;
    throw std::runtime_error(
        "this planner is in the middle of a plan; use one for each car and thread");
  }

  std::optional<Planner> planner_;
  nb::handle score_;
  double period_ = 0;
};

}  // namespace

void bind_planner(nb::module_& module) {
  nb::class_<PythonPlanner>(module, "Planner")
      .def(nb::init<const detail::TrackFile&, const Fields<Car>&, const std::optional<Fields<Car>>&,
                    std::string_view, const SettingChanges&, const std::vector<ObjectiveTerms>&>())
      .def_prop_ro("period", &PythonPlanner::period)
      .def("plan", &PythonPlanner::plan)
      .def("reset", &PythonPlanner::reset)
      .def("explain", &PythonPlanner::explain);
}

}  // namespace vecgame::python
