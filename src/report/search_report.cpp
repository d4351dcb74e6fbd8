#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "io/text_file.hpp"
#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"
#include "report/replay.hpp"
#include "report/study_report.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kKindsPrinted = 8;
constexpr Index kMostPointsShown = 3000;

/// Failures that share their drivers, their listed values and what went wrong, the deepest first.
struct FailureKind {
  std::string name;
  std::vector<std::size_t> members;  ///< Among the result's failures.
};

std::string kind_name(const Study& study, const NumberedRace& race) {
  const Trial& trial = study.trials[race.number];
  std::vector<std::string> parts;
  if (race.figures.contact) parts.emplace_back("contact");
  if (race.figures.off_track) parts.emplace_back("off the track");
  if (!race.figures.passed) parts.emplace_back("no pass");
  std::string name =
      fmt::format("{}: {}", fmt::join(parts, ", "), group_name(study.groups[trial.group]));
  for (std::size_t k = 0; k < study.axes.size(); ++k) {
    const Axis& axis = study.axes[k];
    if (!axis.listed.empty() && std::holds_alternative<std::string>(axis.listed[0]))
      name += fmt::format(", {} {}", axis.key, plain_text(axis.value(trial.picks[k])));
  }
  return printable(name);
}

std::vector<FailureKind> kinds_of(const StudyResult& result) {
  std::map<std::string, std::vector<std::size_t>> by_name;
  for (std::size_t k = 0; k < result.failures.size(); ++k)
    by_name[kind_name(result.study, result.failures[k])].push_back(k);
  std::vector<FailureKind> kinds;
  for (auto& [name, members] : by_name) {
    std::ranges::stable_sort(
        members, {}, [&](std::size_t k) { return result.scores[result.failures[k].number]; });
    kinds.push_back({name, std::move(members)});
  }
  std::ranges::stable_sort(kinds, std::greater(),
                           [](const FailureKind& kind) { return kind.members.size(); });
  return kinds;
}

/// Squared, with each range counted as 1. Infinite between races that cannot be shown together.
double trial_distance(const Study& study, const Trial& a, const Trial& b) {
  double sum = a.group != b.group ? kNoLimit : a.start != b.start ? 0.01 : 0;
  for (std::size_t k = 0; k < study.axes.size(); ++k) {
    const double apart =
        static_cast<double>(a.picks[k] - b.picks[k]) / static_cast<double>(study.axes[k].count());
    sum += study.axes[k].listed.empty() || apart == 0 ? apart * apart : kNoLimit;
  }
  return sum;
}

/// The deepest failure, and then the success that differs least from it, if there is one.
std::vector<std::int64_t> races_to_watch(const StudyResult& result) {
  if (result.failures.empty()) return {};
  std::vector<std::int64_t> races = {std::ranges::min_element(result.scores) -
                                     result.scores.begin()};
  double least = kNoLimit;
  for (std::int64_t race = 0; race < std::ssize(result.scores); ++race) {
    const double apart =
        trial_distance(result.study, result.study.trials[races[0]], result.study.trials[race]);
    if (result.scores[race] >= 0 && apart < least) least = apart, races = {races[0], race};
  }
  return races;
}

PageJson search_findings(const StudyResult& result) {
  const Study& study = result.study;
  PageJson json = {{"study", study.name},
                   {"scenario", study.scenario.name},
                   {"goal", kGoalNames[static_cast<int>(*study.goal)]},
                   {"seed", study.seed},
                   {"races", result.scores.size()},
                   {"planned", study.races()},
                   {"warnings", study.warnings},
                   {"failures", PageJson::array()},
                   {"kinds", PageJson::array()}};
  json["least_score"] =
      result.scores.empty() ? PageJson() : PageJson(std::ranges::min(result.scores));
  for (const NumberedRace& race : result.failures) {
    PageJson& failure = json["failures"].emplace_back(race_json(study, race));
    failure["score"] = result.scores[race.number];
  }
  for (const FailureKind& kind : kinds_of(result))
    json["kinds"].push_back({{"name", kind.name}, {"failures", kind.members}});
  return json;
}

/// Each shown race's score, its value on each range, and its command if it failed.
PageJson points_json(const StudyResult& result) {
  PerCar<std::vector<std::int64_t>> sides;
  for (std::int64_t race = 0; race < std::ssize(result.scores); ++race)
    sides[result.scores[race] < 0].push_back(race);
  const Study& study = result.study;
  PageJson json = {{"scores", PageJson::array()}, {"axes", PageJson::array()}};
  std::vector<std::int64_t> shown;
  for (const auto& side : sides) {
    for (const Index k : spread_indices(std::ssize(side), kMostPointsShown))
      shown.push_back(side[k]);
  }
  for (const std::int64_t race : shown) {
    json["scores"].push_back(result.scores[race]);
    json["failures"].push_back(
        result.scores[race] < 0 ? PageJson{{"race", race}, {"command", replay_command(study, race)}}
                                : PageJson());
  }
  for (std::size_t k = 0; k < study.axes.size(); ++k) {
    const Axis& axis = study.axes[k];
    if (!std::holds_alternative<double>(axis.value(0))) continue;
    std::vector<double> values;
    values.reserve(shown.size());
    for (const std::int64_t race : shown)
      values.push_back(std::get<double>(axis.value(study.trials[race].picks[k])));
    json["axes"].push_back({{"title", axis.title()}, {"log", axis.range.log}, {"values", values}});
  }
  return json;
}

}  // namespace

std::string search_report(const StudyResult& result) {
  const Study& study = result.study;
  std::string text = fmt::format("{}: {} of {} races ended in {}; scenario {}, seed {}\n",
                                 printable(study.name), result.failures.size(),
                                 result.scores.size(), kGoalNames[static_cast<int>(*study.goal)],
                                 printable(study.scenario.name), study.seed);
  if (result.scores.empty()) return text;
  if (result.failures.empty()) {
    const auto nearest = std::ranges::min_element(result.scores);
    return text + fmt::format("\nThe nearest missed it by {:.3g}\n    {}\n", *nearest,
                              printable(replay_command(study, nearest - result.scores.begin())));
  }
  text += fmt::format(
      "The first was race {}. A search seeks failures out, so their share is not a rate.\n",
      result.failures[0].number);
  text += "\nThe worst of each kind; add --html FILE to watch one\n";
  const std::vector<FailureKind> kinds = kinds_of(result);
  for (const FailureKind& kind : std::span(kinds).first(std::min(kinds.size(), kKindsPrinted))) {
    text += fmt::format("  {} x {}\n    {}\n", kind.members.size(), kind.name,
                        printable(replay_command(study, result.failures[kind.members[0]].number)));
  }
  if (kinds.size() > kKindsPrinted)
    text += fmt::format("--json and --html have {} more kinds.\n", kinds.size() - kKindsPrinted);
  return text;
}

std::string search_json(const StudyResult& result) {
  PageJson json = search_findings(result);
  json["resumed"] = result.resumed;
  return json.dump(-1, ' ', true, PageJson::error_handler_t::replace) + '\n';
}

std::string search_page(const StudyResult& result) {
  const Study& study = result.study;
  PageJson json = search_findings(result);
  // The page lists only the worst few of each kind.
  for (PageJson& kind : json["kinds"]) {
    kind["count"] = kind["failures"].size();
    for (std::size_t k = 0; k < std::min<std::size_t>(kind["failures"].size(), 3); ++k)
      kind["worst"].push_back(json["failures"][kind["failures"][k].get<std::size_t>()]);
    kind.erase("failures");
  }
  json["failures"] = result.failures.size();
  json["points"] = points_json(result);
  json["unit"] = std::holds_alternative<CircuitSetup>(study.scenario.setup) ? "m" : "units";
  json["watched"] = PageJson::array();
  std::vector<Scenario> scenarios;
  std::vector<RaceId> ids;
  for (const std::int64_t race : races_to_watch(result)) {
    json["watched"].emplace_back(race_json(study, {race}))["score"] = result.scores[race];
    if (study.is_outside(study.trials[race].group)) continue;
    scenarios.push_back(study.scenario_for(study.trials[race].group, study.picks(race)));
    ids.push_back(study.race_id(study.place_of(race)));
  }
  if (!ids.empty()) json["run"] = abreast_json(scenarios, ids);
  return framed_page(fmt::format("Search {}", page_label(study.name)), "web/search/main.js",
                     page_text(json));
}

}  // namespace vecgame::detail
