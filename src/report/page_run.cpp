#include <array>
#include <utility>

#include "report/page_frame.hpp"
#include "report/page_json.hpp"
#include "report/pages.hpp"
#include "report/replay.hpp"

namespace vecgame::detail {
namespace {

/// What one race may take, with both its attackers. The rest of its page needs under 300 kB.
constexpr std::size_t kRaceBytes = 2'650'000;

/// A run's page takes replays until it has this many, or another like the last would pass this
/// size.
constexpr std::size_t kMostReplays = 12;
constexpr std::size_t kRunBytes = 8'000'000;

Batch with_attacker(Batch batch, const std::string& kind) {
  batch.scenario.drivers[kAttacker] = kind;
  return batch;
}

PageJson totals_json(const Scenario& scenario, const Totals& totals) {
  PageJson values = PageJson::array();
  for (std::size_t column = 0; column < kFigureColumns.size(); ++column) {
    values.push_back(totals[column]);
  }
  return {{"drivers", scenario.drivers}, {"figures", std::move(values)}};
}

PageJson listed_json(const ListedRace& race) {
  PageJson figures = PageJson::array({figures_json(race.figures)});
  if (race.compared) figures.push_back(figures_json(*race.compared));
  return {{"number", race.number}, {"figures", std::move(figures)}};
}

/// All that web/race/main.js needs, but for the list and the replays.
PageJson run_json(const Scenario& scenario, std::uint64_t seed, const Totals& totals) {
  constexpr std::array kKindNames = {"count", "mean", "yes-no"};
  PageJson columns = PageJson::array();
  for (const FigureColumn& column : kFigureColumns) {
    columns.push_back({{"name", column.name}, {"kind", kKindNames[static_cast<int>(column.kind)]}});
  }
  const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  return {{"scenario", scenario.name},
          {"track", circuit ? circuit->track_name : ""},
          {"seed", std::to_string(seed)},
          {"raceCount", totals.races()},
          {"columns", std::move(columns)},
          {"totals", PageJson::array({totals_json(scenario, totals)})},
          {"scenery", scenery_json(make_venue(scenario)->scenery())},
          {"command", ""},
          {"warnings", PageJson::array()},
          {"races", PageJson::array()}};
}

std::string framed_run(const Scenario& scenario, const PageJson& run) {
  return framed_page(scenario.name, "web/race/main.js", page_text(run));
}

}  // namespace

std::string race_page(const Scenario& scenario, const RaceId& id, const Figures& figures,
                      const Recording& recording) {
  Totals totals;
  totals.add(figures);
  PageJson run = run_json(scenario, id.seed, totals);
  PageJson race = listed_json({id.number, figures});
  race["replays"].push_back(replay_json(scenario, figures, recording, kRaceBytes));
  run["races"].push_back(std::move(race));
  return framed_run(scenario, run);
}

PageJson abreast_json(std::span<const Scenario> scenarios, std::span<const RaceId> ids) {
  PageJson run = run_json(scenarios[0], ids[0].seed, {});
  if (ids.size() > 1) run["totals"].push_back(run["totals"][0]);
  PageJson& race = run["races"][0] = {{"number", ids[0].number}};
  for (std::size_t k = 0; k < ids.size(); ++k)
    race["replays"].push_back(replay_json(scenarios[k], ids[k], kRaceBytes / ids.size()));
  return run;
}

RunPage::RunPage(const Batch& batch, RunPageOptions options)
    : batch_(&batch), options_(std::move(options)) {
  if (options_.compare.empty()) return;
  const Simulator refuses_a_bad_driver(with_attacker(batch, options_.compare).scenario);
  std::vector<std::string>& words = options_.command;
  if (!words.empty()) words.insert(words.end(), {"--compare", options_.compare});
}

void RunPage::add(std::int64_t number, const Figures& figures) {
  totals_.add(figures);
  list_.add(number, figures);
}

std::string RunPage::html() const {
  PageJson run = run_json(batch_->scenario, batch_->seed, totals_);
  run["command"] = shell_line(options_.command);

  run["warnings"] = batch_->warnings;
  RaceList list = list_;
  std::vector<Scenario> scenarios = {batch_->scenario};
  if (!options_.compare.empty()) {
    const Batch second = with_attacker(*batch_, options_.compare);
    Totals totals;
    run_batch(second, {.threads = options_.threads},
              [&](std::int64_t number, const Figures& figures, const Recording*) {
                totals.add(figures);
                list.compare(number, figures);
              });
    run["totals"].push_back(totals_json(second.scenario, totals));
    scenarios.push_back(second.scenario);
  }

  std::size_t bytes = 0;
  std::size_t last_bytes = 0;
  for (const ListedRace& listed : list.eventful_first()) {
    PageJson race = listed_json(listed);
    if (run["races"].size() < kMostReplays && bytes + last_bytes <= kRunBytes) {
      for (const Scenario& scenario : scenarios) {
        race["replays"].push_back(
            replay_json(scenario, batch_->id(listed.number), kRaceBytes / scenarios.size()));
      }
      last_bytes = page_text(race).size();
      bytes += last_bytes;
    }
    run["races"].push_back(std::move(race));
  }
  return framed_run(batch_->scenario, run);
}

}  // namespace vecgame::detail
