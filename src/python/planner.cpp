#include "python/planner.hpp"

#include "base/names.hpp"
#include "base/setting.hpp"
#include "io/race_line_file.hpp"
#include "io/track_file.hpp"
#include "planner/planner_fields.hpp"
#include "python/long_calls.hpp"
#include "vecgame/error.hpp"

namespace vecgame::python {
namespace {

/// A name, and for an objective of the user's own a weight and a limit.
using CriticTerms = std::pair<std::string, std::optional<std::pair<double, double>>>;

nb::object candidates_array(const Trajectories& candidates) {
  const auto count = static_cast<std::size_t>(candidates.size() * candidates.samples());
  return to_table<Waypoint>({candidates.data(), count})
      .attr("reshape")(candidates.size(), candidates.samples(), Fields<Waypoint>().size());
}

PlannerObjective::Score scorer(const std::function<nb::handle()>& call, std::size_t index) {
  return [call, index](const Trajectories& own, const Trajectories& opponent,
                       Eigen::Ref<Matrix> costs) {
    const nb::gil_scoped_acquire locked;
    const auto scored =
        nb::cast<Doubles<2>>(call()(index, candidates_array(own), candidates_array(opponent)));
    if (scored.size() != static_cast<std::size_t>(costs.size())) {
      throw std::logic_error("an objective's costs do not fit the game");
    }
    costs = Matrix::Map(scored.data(), costs.rows(), costs.cols());
  };
}

Critic built_in_critic(const std::vector<Critic>& built_in, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Critic& critic : built_in) {
    if (critic.name == name) return critic;
    names.push_back(critic.name);
  }
  throw InputError(detail::unknown_name("critic", name, names));
}

class PythonPlanner {
 public:
  PythonPlanner(const detail::TrackFile& file, const Fields<Car>& car, nb::handle recipe) {
    PlannerSettings settings;
    critics_.configure(recipe, settings);
    period_ = settings.period;
    without_gil([&] { planner_.emplace(file.track, from_fields<Car>(car), settings); });
  }

  double period() const { return period_; }

  nb::tuple plan(const Fields<CarState>& own, const std::optional<Fields<CarState>>& opponent,
                 nb::handle score) {
    const auto state = from_fields<CarState>;
    return critics_.with(score, [&] {
      return plan_fields(opponent ? planner_->plan(state(own), state(*opponent))
                                  : planner_->plan(state(own)));
    });
  }

  nb::tuple update(double time, const Fields<CarState>& own,
                   const std::vector<OpponentFields>& others,
                   const std::vector<Fields<Obstacle>>& boxes, double speed_limit,
                   nb::handle score) {
    std::vector<Opponent> opponents;
    opponents.reserve(others.size());
    for (const OpponentFields& each : others)
      opponents.push_back(std::apply([](auto... fields) { return Opponent{fields...}; }, each));
    return critics_.with(score, [&] {
      const Plan& plan = planner_->update(
          {time, from_fields<CarState>(own), opponents, obstacles_of(boxes), speed_limit});
      return plan_fields(plan, planner_->crowded());
    });
  }

  void reset(const std::optional<std::pair<double, double>>& s) {
    critics_.check_idle();
    s ? planner_->reset(s->first, s->second) : planner_->reset();
  }

  nb::object explain() const {
    critics_.check_idle();
    return explanation_fields(*planner_);
  }

  Planner& idle() {
    critics_.check_idle();
    return *planner_;
  }

  auto race_line() const { return to_table<RacePoint>(planner_->race_line()); }
  nb::list line_notes() const { return line_notes_of(*planner_); }

 private:
  PythonCritics critics_;
  std::optional<Planner> planner_;
  double period_ = 0;
};

nb::tuple read_line(nb::handle path, const std::optional<std::string>& text) {
  detail::Notes notes;
  const std::string name = argument_of(path);
  const RaceLine line =
      text ? detail::parse_race_line(*text, name, notes) : detail::read_race_line(name, notes);
  return nb::make_tuple(to_table<RacePoint>(line), to_strs(notes));
}

}  // namespace

std::vector<Obstacle> obstacles_of(const std::vector<Fields<Obstacle>>& list) {
  std::vector<Obstacle> boxes(list.size());
  std::ranges::transform(list, boxes.begin(), from_fields<Obstacle>);
  return boxes;
}

std::vector<Zone> zones_from(nb::handle tuples) {
  using ZoneFields = std::tuple<std::string, double, double, double, double, double, bool>;
  std::vector<Zone> zones;
  for (const ZoneFields& each : nb::cast<std::vector<ZoneFields>>(tuples))
    zones.push_back(std::apply([](auto... fields) { return Zone{fields...}; }, each));
  return zones;
}

nb::list zone_tuples(std::span<const Zone> zones) {
  nb::list tuples;
  for (const auto& [name, from, to, grip_share, speed_limit, room, passing] : zones)
    tuples.append(nb::make_tuple(to_str(name), from, to, grip_share, speed_limit, room, passing));
  return tuples;
}

void change_fields(std::span<const detail::Field> fields, const SettingChanges& changes,
                   std::string_view prefix) {
  detail::Settings settings;
  detail::add_fields(fields, prefix, settings);
  for (const auto& change : changes) {
    const detail::Setting setting =
        detail::find_setting(settings, std::string(prefix) + change.first);
    std::visit([&](auto value) { setting.assign(value); }, change.second);
  }
}

void PythonCritics::configure(nb::handle recipe, PlannerSettings& settings) {
  follow_recipe(
      recipe, [this] { return score_; }, settings);
}

void follow_recipe(nb::handle recipe, const std::function<nb::handle()>& call,
                   PlannerSettings& settings) {
  settings.method = method_of(nb::cast<std::string>(recipe.attr("method")));
  if (const auto car = nb::cast<std::optional<Fields<Car>>>(recipe.attr("opponent")))
    settings.opponent = from_fields<Car>(*car);
  if (const auto chassis = nb::cast<std::optional<Fields<Chassis>>>(recipe.attr("chassis")))
    settings.chassis = from_fields<Chassis>(*chassis);
  if (RaceLine line = from_table<RacePoint>(nb::cast<Doubles<2>>(recipe.attr("race_line")));
      !line.empty())
    settings.race_line = std::move(line);
  std::ranges::move(zones_from(recipe.attr("zones")), std::back_inserter(settings.zones));
  change_fields(detail::planner_fields(settings), nb::cast<SettingChanges>(recipe.attr("changes")));
  const std::vector<Critic> built_in = default_critics(settings);
  const auto critics = nb::cast<std::vector<CriticTerms>>(recipe.attr("critics"));
  if (nb::cast<bool>(recipe.attr("adds_critics")) && !critics.empty()) settings.critics = built_in;
  if (!recipe.attr("rule").is_none())
    settings.rule = [call](const PosedGame& game) {
      const nb::gil_scoped_acquire locked;
      return nb::cast<Index>(call()(game_fields(game)));
    };
  std::size_t index = 0;
  for (const auto& [name, terms] : critics) {
    if (!terms) {
      settings.critics.push_back(built_in_critic(built_in, name));
      continue;
    }
    const auto score = [by = scorer(call, index++)](const ScoringContext& context,
                                                    const Eigen::Ref<Matrix>& costs) {
      by(context.own, context.opponent, costs);
    };
    settings.critics.push_back({name, score, terms->first, terms->second});
  }
}

std::vector<PlannerObjective> objectives_of(nb::handle recipe,
                                            const std::function<nb::handle()>& call) {
  std::vector<PlannerObjective> objectives;
  for (const auto& [name, terms] : nb::cast<std::vector<CriticTerms>>(recipe.attr("critics")))
    objectives.push_back(
        {name, scorer(call, objectives.size()), terms.value().first, terms.value().second});
  return objectives;
}

void PythonCritics::check_idle() const {
  if (!score_) return;
  throw std::runtime_error(
      "this planner is in the middle of a plan; use one for each car and thread");
}

nb::tuple game_fields(const PosedGame& game) {
  const auto player = [](std::span<const Objective> objectives) {
    nb::list tuples;
    for (const Objective& each : objectives)
      tuples.append(nb::make_tuple(copy_of(each.costs), each.weight, each.limit));
    return tuples;
  };
  return nb::make_tuple(
      player(game.ego), player(game.opponent),
      nb::make_tuple(to_strs(game.objective_names), to_strs(game.row_names),
                     to_strs(game.opponent_objective_names), to_strs(game.column_names)),
      outlook_fields(game));
}

nb::tuple plan_fields(const Plan& plan, bool crowded) {
  const Choice& choice = plan.choice;
  const std::string_view status = plan.breach != Breach::kNone ? name_of(plan.breach)
                                  : crowded                    ? "crowded"
                                                               : name_of(plan.status);
  return nb::make_tuple(status, fields_of(plan.control), to_table(plan.trajectory), choice.row,
                        choice.column, choice.adjusted, choice.limits_met, plan.guarded);
}

nb::object explanation_fields(const Planner& planner) {
  const PlanExplanation explanation = planner.explain();
  if (explanation.own.actions.empty()) return nb::none();
  const PlanExplanation::Player &own = explanation.own, &its = explanation.opponent;
  return nb::make_tuple(game_fields({explanation.game, own.objective_names, its.objective_names,
                                     own.actions, its.actions}),
                        candidates_array(own.candidates), candidates_array(its.candidates),
                        name_of(explanation.result.method), explanation.remark, explanation.move,
                        to_str(explanation.summary));
}

nb::list line_notes_of(const Planner& planner) {
  nb::list notes;
  for (const TrackWarning& note : planner.line_notes()) notes.append(note.message);
  return notes;
}

void bind_planner(nb::module_& module) {
  module.def("read_race_line", read_line);
  module.def("race_line_csv", [](const Doubles<2>& table) {
    return detail::race_line_csv(from_table<RacePoint>(table));
  });
  nb::class_<PythonPlanner>(module, "Planner")
      .def(nb::init<const detail::TrackFile&, const Fields<Car>&, nb::handle>())
      .def_prop_ro("period", &PythonPlanner::period)
      .def("plan", &PythonPlanner::plan)
      .def("update", &PythonPlanner::update)
      .def("reset", &PythonPlanner::reset)
      .def("set_zones",
           [](PythonPlanner& self, nb::handle zones) { self.idle().set_zones(zones_from(zones)); })
      .def_prop_rw(
          "clearance", [](PythonPlanner& self) { return self.idle().settings().clearance; },
          [](PythonPlanner& self, double clearance) { self.idle().set_clearance(clearance); })
      .def_prop_rw(
          "defend", [](PythonPlanner& self) { return self.idle().settings().defend; },
          [](PythonPlanner& self, bool defend) { self.idle().set_defend(defend); })
      .def("explain", &PythonPlanner::explain)
      .def("race_line", &PythonPlanner::race_line)
      .def("line_notes", &PythonPlanner::line_notes);
}

}  // namespace vecgame::python
