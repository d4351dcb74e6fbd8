#include <fmt/format.h>

#include "report/page_frame.hpp"
#include "report/page_json.hpp"
#include "report/study_report.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {
namespace {

// The pages' kind of JSON, whose keys are sorted: a second kind would double the time to compile.
using StudyJson = PageJson;

template <class Value>
StudyJson by_outcome(Value value) {
  StudyJson json;
  for (std::size_t outcome = 0; outcome < kOutcomes.size(); ++outcome) {
    json[kOutcomes[outcome]] = value(outcome);
  }
  return json;
}

StudyJson estimate_json(const Estimate& estimate) {
  return {{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

StudyJson named_figures(const Totals& totals) {
  StudyJson json;
  for (std::size_t column = 0; column < kFigureColumns.size(); ++column) {
    const bool mean = kFigureColumns[column].kind == FigureKind::kMean;
    json[kFigureColumns[column].name] =
        mean ? StudyJson(totals[column]) : StudyJson(static_cast<std::int64_t>(totals[column]));
  }
  return json;
}

StudyJson changes_json(const std::vector<Change>& changes) {
  StudyJson json = StudyJson::object();
  for (const Change& change : changes) {
    std::visit([&](const auto& value) { json[change.first] = value; }, change.second);
  }
  return json;
}

StudyJson setting_effect_json(const Axis& axis, const std::vector<Tally>& levels) {
  StudyJson list = StudyJson::array();
  for (int level = 0; level < std::ssize(levels); ++level) {
    StudyJson counts = by_outcome([&](auto outcome) { return levels[level].hits[outcome]; });
    counts["level"] = axis.level_name(level);
    counts["races"] = levels[level].races;
    list.push_back(std::move(counts));
  }
  const auto share = [&](std::size_t outcome) {
    const std::optional<double> explained = importance(levels, outcome);
    return explained ? StudyJson(*explained) : StudyJson();
  };
  return {{"setting", axis.key},
          {"title", axis.title()},
          {"importance", by_outcome(share)},
          {"levels", std::move(list)}};
}

StudyJson group_json(const Study& study, const Group& group, const GroupSummary& summary) {
  StudyJson json = {{"races", summary.tally.races},
                    {"distinct", summary.distinct},
                    {"totals", named_figures(summary.totals)},
                    {"rates", by_outcome([&](auto outcome) {
                       return estimate_json(summary.tally.rate(outcome));
                     })},
                    {"settings", StudyJson::object()},
                    {"effects", StudyJson::array()},
                    {"worst", StudyJson::array()}};
  for (const Role role : kRoles) {
    json[role_name(role)] = group[role].name;
    json["drivers"][role_name(role)] = group[role].driver;
    json["settings"].update(changes_json(group[role].changes));
  }
  for (std::size_t axis = 0; axis < study.axes.size(); ++axis) {
    json["effects"].push_back(setting_effect_json(study.axes[axis], summary.levels[axis]));
  }
  for (const NumberedRace& race : summary.worst) json["worst"].push_back(race_json(study, race));
  return json;
}

StudyJson comparison_json(const Summary& summary, const Comparison& comparison) {
  StudyJson json = by_outcome([&](std::size_t outcome) {
    StudyJson difference = estimate_json(summary.difference(comparison, outcome));
    difference["only_group"] = comparison.only_group[outcome];
    difference["only_baseline"] = comparison.only_baseline[outcome];
    return difference;
  });
  json["group"] = comparison.group;
  json["baseline"] = comparison.baseline;
  return json;
}

/// All that does not depend on how the study was run.
StudyJson findings_json(const StudyResult& result) {
  const Study& study = result.study;
  StudyJson json = {{"study", study.name},
                    {"scenario", study.scenario.name},
                    {"seed", study.seed},
                    {"races", result.summary.races},
                    {"planned", study.races()},
                    {"warnings", study.warnings},
                    {"differences", StudyJson::array()}};
  for (std::size_t group = 0; group < study.groups.size(); ++group) {
    json["groups"].push_back(group_json(study, study.groups[group], result.summary.groups[group]));
  }
  for (const Comparison& comparison : result.summary.comparisons) {
    json["differences"].push_back(comparison_json(result.summary, comparison));
  }
  json["duels"] = StudyJson::array();
  for (const Comparison& duel : result.summary.duels) {
    const Group& group = study.groups[duel.group];
    json["duels"].push_back({{"driver", group[kAttacker].name},
                             {"against", group[kDefender].name},
                             {"wins", duel.only_group[kCleanOutcome]},
                             {"losses", duel.only_baseline[kCleanOutcome]},
                             {"gained_more", duel.group_better},
                             {"gained_less", duel.baseline_better}});
  }
  return json;
}

StudyJson outcome_map_json(const OutcomeMap& map) {
  const auto each_cell = [&](auto count) {
    std::vector<std::int64_t> counts(map.cells.size());
    std::transform(map.cells.begin(), map.cells.end(), counts.begin(), count);
    return counts;
  };
  StudyJson json = by_outcome([&](std::size_t outcome) {
    return each_cell([&](const Tally& cell) { return cell.hits[outcome]; });
  });
  json["races"] = each_cell([](const Tally& cell) { return cell.races; });
  json["axes"] = {map.first_axis, map.second_axis};
  return json;
}

}  // namespace

PageJson race_json(const Study& study, const NumberedRace& race) {
  const RacePlace place = study.place_of(race.number);
  Totals alone;
  alone.add(race.figures);
  return {
      {"race", race.number},
      {"start", place.start},
      {"settings", changes_json(study.changes_for(place.group, study.picks(place.combination)))},
      {"figures", named_figures(alone)},
      {"command", replay_command(study, race.number)}};
}

std::string study_json(const StudyResult& result) {
  StudyJson json = findings_json(result);
  json["resumed"] = result.resumed;
  for (const GroupSummary& group : result.summary.groups)
    json["intervals_hold"].push_back(group.supports_intervals());
  // In ASCII, so that no control character in a name reaches a terminal.
  return json.dump(-1, ' ', true, StudyJson::error_handler_t::replace) + '\n';
}

std::string study_page(const StudyResult& result) {
  StudyJson json = findings_json(result);
  json["version"] = kVersion;
  json["definition"] = result.study.definition;
  json["plan"] = result.study.plan();
  for (std::size_t group = 0; group < result.summary.groups.size(); ++group) {
    json["groups"][group]["independent"] = result.summary.groups[group].supports_intervals();
    StudyJson& maps = json["groups"][group]["maps"] = StudyJson::array();
    for (const OutcomeMap& map : result.summary.groups[group].maps) {
      maps.push_back(outcome_map_json(map));
    }
  }
  return framed_page(fmt::format("Study {}", page_label(result.study.name)), "web/study/main.js",
                     page_text(json));
}

}  // namespace vecgame::detail
