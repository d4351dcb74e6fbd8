#include <fmt/format.h>

#include <memory>

#include "app/race_request.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/track_arguments.hpp"
#include "io/output_file.hpp"
#include "io/race_line_file.hpp"
#include "report/page_json.hpp"
#include "report/pages.hpp"
#include "report/race_report.hpp"
#include "report/standings_report.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct RaceArguments {
  RaceRequest request;
  std::optional<std::int64_t> threads;
  std::optional<std::string> csv, trace, results, html, compare, save_line, record;
  TrackArguments reading;
  bool json = false;
};

std::vector<std::string> race_inputs(const RaceRequest& request, const Scenario& scenario) {
  std::vector<std::string> inputs = {request.scenario};
  if (request.starts) inputs.push_back(*request.starts);
  if (const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup)) {
    std::ranges::copy(track_inputs(circuit->track_name), std::back_inserter(inputs));
    inputs.insert(inputs.end(), circuit->race_lines.begin(), circuit->race_lines.end());
  }
  return inputs;
}

void run_races(RaceArguments& arguments) {
  arguments.request.reading = arguments.reading.options();
  if (arguments.compare && !arguments.html) throw InputError("--compare needs --html");
  const int threads = checked_threads(arguments.threads);
  const Batch batch = plan_races(arguments.request);
  for (const std::string& warning : batch.warnings)
    fmt::print(stderr, "vecgame: warning: {}\n", printable(warning));
  if (arguments.results && !std::holds_alternative<CircuitSetup>(batch.scenario.setup)) {
    throw InputError("--results is for circuits; on the ring, --csv has all that is counted");
  }
  std::optional<FieldTotals> field;
  if (drivers_of(batch.scenario).size() != 2) field.emplace(batch.scenario);
  std::optional<RunPage> page;
  if (arguments.html) {
    page.emplace(batch, RunPageOptions{arguments.request.command(), arguments.compare.value_or(""),
                                       threads});
  }
  check_outputs({arguments.csv, arguments.trace, arguments.results, arguments.html,
                 arguments.save_line, arguments.record},
                race_inputs(arguments.request, batch.scenario));
  std::optional<OutputFile> csv = open_output(arguments.csv);
  std::optional<OutputFile> trace = open_output(arguments.trace);
  std::optional<OutputFile> results = open_output(arguments.results);
  std::optional<OutputFile> html = open_output(arguments.html);
  std::optional<OutputFile> line = open_output(arguments.save_line);
  if (arguments.record) record_first_race(batch, *arguments.record);
  if (line) line->write(race_line_csv(attackers_line(batch.scenario)));
  if (csv) csv->write(figures_csv_header());
  if (trace) trace->write(kTraceHeader);
  if (results) results->write(kResultsHeader);

  Totals totals;
  {
    ProgressBar progress(batch.races);
    run_batch(batch, {threads, trace || results || field},
              [&](std::int64_t race, const Figures& figures, const Recording* recording) {
                totals.add(figures);
                if (csv) csv->write(figures_csv_row(race, figures));
                if (trace) trace->write(trace_csv_rows(race, batch.scenario.time_step, *recording));
                if (results)
                  results->write(results_csv_rows(race, batch.scenario, recording->standings));
                if (field) field->add(recording->standings);
                if (page) page->add(race, figures);
                progress.update(totals.races());
              });
  }
  if (html) html->write(page->html());
  for (std::optional<OutputFile>* file : {&csv, &trace, &results, &html, &line}) {
    if (*file) (*file)->commit();
  }
  if (arguments.json) {
    const std::string warnings =
        batch.warnings.empty() ? "" : ", \"warnings\": " + page_text(batch.warnings);
    fmt::print("{{\"races\": {}, \"totals\": {}{}{}}}\n", totals.races(), totals_json(totals),
               field ? ", \"cars\": " + field->json() : "", warnings);
  } else {
    fmt::print("{}{}", race_report(batch, totals), field ? field->report() : "");
  }
}

}  // namespace

void add_race_command(Arguments program) {
  const auto arguments = std::make_shared<RaceArguments>();
  RaceRequest& request = arguments->request;
  Arguments race = program.subcommand("race", "Race an attacker against a defender, or a field");
  race.required("SCENARIO", "NAME|FILE", request.scenario,
                "A TOML file, or a name that `vecgame scenario` lists");
  race.option("--track", "NAME|FILE", request.track,
              "The circuit: built in, or any file that `track` reads");
  arguments->reading.declare(race);
  race.option("--race-line", "FILE", request.race_line,
              "The attacker's line, with or without speeds");
  race.option("--save-race-line", "FILE", arguments->save_line, "Write the line that it drives");
  race.option("--attacker", "KIND", request.attacker,
              "certified, paper, scalar, joint, constraint, reply or chebyshev");
  race.option("--defender", "KIND", request.defender,
              "A method, or on a circuit line, blocker, erratic, racer, club or rogue");
  race.option("--pace", "P", request.pace, "The defender's share of the top speed, on a circuit");
  race.option("--races", "N", request.races, "How many: 100 on the ring, 20 on a circuit");
  race.option("--seed", "S", request.seed, "Fixes the starts and all else that is random (0)");
  race.option("--starts", "FILE", request.starts, "A table of starts, or `paper` for the paper's");
  race.option("--only", "N", request.only, "Run just the race with this number, counted from 0");
  race.repeated("--set", "KEY=VALUE", request.assignments, "Change a key of the scenario");
  race.option("--threads", "N", arguments->threads, "One for each core unless given");
  race.flag("--json", arguments->json, "Print the totals as JSON");
  race.option("--csv", "FILE", arguments->csv, "Write the figures, one row a race");
  race.option("--trace", "FILE", arguments->trace, "Write every car's state at every step");
  race.option("--results", "FILE", arguments->results,
              "Write each car's place, laps, passes and contacts");
  race.option("--record", "FILE", arguments->record,
              "Log the attacker's first race to a new file, as a car would");
  race.option("--html", "FILE", arguments->html, "Write a page that replays the races");
  race.option("--compare", "KIND", arguments->compare,
              "Show this attacker beside the first in the page, from the same starts");
  race.action([arguments] { run_races(*arguments); });
}

}  // namespace vecgame::detail
