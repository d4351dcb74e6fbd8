#include "python/recipe.hpp"

#include "base/names.hpp"
#include "base/setting.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/error.hpp"

namespace vecgame::python {
namespace {

/// A name, and for an objective of the user's own a weight and a limit.
using CriticTerms = std::pair<std::string, std::optional<std::pair<double, double>>>;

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

}  // namespace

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

void follow_recipe(nb::handle recipe, const std::function<nb::handle()>& call,
                   PlannerSettings& settings) {
  settings.method = method_of(nb::cast<std::string>(recipe.attr("method")));
  if (const auto car = nb::cast<std::optional<Car>>(recipe.attr("opponent")))
    settings.opponent = car;
  if (const auto chassis = nb::cast<std::optional<Chassis>>(recipe.attr("chassis")))
    settings.chassis = chassis;
  if (RaceLine line = from_table<RacePoint>(nb::cast<Doubles<2>>(recipe.attr("race_line")));
      !line.empty())
    settings.race_line = std::move(line);
  std::ranges::move(nb::cast<std::vector<Zone>>(recipe.attr("zones")),
                    std::back_inserter(settings.zones));
  change_fields(detail::planner_fields(settings), nb::cast<SettingChanges>(recipe.attr("changes")));
  const std::vector<Critic> built_in = default_critics(settings);
  const auto critics = nb::cast<std::vector<CriticTerms>>(recipe.attr("critics"));
  if (nb::cast<bool>(recipe.attr("adds_critics")) && !critics.empty()) settings.critics = built_in;
  if (!recipe.attr("rule").is_none())
    settings.rule = [call](const PosedGame& game) {
      const nb::gil_scoped_acquire locked;
      return nb::cast<Index>(call()(game));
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

}  // namespace vecgame::python
