#include <fmt/format.h>

#include <memory>

#include "app/race_request.hpp"
#include "app/study_run.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "cli/study_signals.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "report/study_report.hpp"
#include "study/cluster.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct StudyArguments {
  StudyRequest request;
  std::optional<std::string> study, out, csv, html;
  std::optional<std::int64_t> threads;
  std::optional<std::int64_t> budget;
  bool json = false;
  bool print = false;
};

void list_studies() {
  for (const BuiltInStudy& study : built_in_studies()) {
    fmt::print("{:<10}{}\n", study.name, study.summary);
  }
  fmt::print("\nRun one with `vecgame study NAME --out FILE.sqlite`, or add --print to edit it.\n");
}

std::vector<std::string> study_inputs(const Study& study) {
  std::vector<std::string> inputs = {study.name, study.scenario.name};
  for (const auto& file : study.file_digests) inputs.push_back(file.first);
  return inputs;
}

/// Shows progress, and turns a signal into an orderly stop.
StudyResult run_watched(Study study, StudyOptions options) {
  const StopSignals signals;
  std::optional<ProgressBar> bar;
  options.warn = [&](const std::string& warning) {
    bar.reset();
    fmt::print(stderr, "vecgame: warning: {}\n", printable(warning));
  };
  options.watch = [&](const StudyProgress& progress) {
    if (const int signal = StopSignals::arrived()) {
      throw Interrupted(signal, fmt::format("interrupted. {} keeps the races that are done; the "
                                            "same command will finish the study",
                                            options.out));
    }
    if (progress.done == progress.resumed || progress.done == progress.total) return bar.reset();
    if (!bar) bar.emplace(progress.total, progress.done);
    bar->update(progress.done);
  };
  return run_study(std::move(study), options);
}

void direct_study(const StudyArguments& arguments, int threads, Network* network) {
  Study study = read_study(arguments.request);
  if (!arguments.out) {
    throw InputError(
        fmt::format("a {} needs --out FILE.sqlite, to keep its results and to resume from",
                    study.goal ? "search" : "study"));
  }
  check_outputs({arguments.out, arguments.csv, arguments.html}, study_inputs(study));
  StudyOptions options{.out = *arguments.out, .threads = threads, .network = network};
  std::optional<OutputFile> html = open_output(arguments.html);
  std::optional<OutputFile> csv = open_output(arguments.csv);
  if (csv) {
    options.on_columns = [&](const auto& columns) { csv->write(study_csv_line(columns)); };
    options.on_row = [&](const auto& row) { csv->write(study_csv_line(row)); };
  }
  const StudyResult result = run_watched(std::move(study), std::move(options));
  const bool searched = result.study.goal.has_value();
  if (html) html->write((searched ? search_page : study_page)(result));
  if (csv) csv->commit();
  if (html) html->commit();
  const auto json = searched ? search_json : study_json,
             report = searched ? search_report : study_report;
  fmt::print("{}", (arguments.json ? json : report)(result));
}

void run_study_command(StudyArguments arguments) {
  if (!arguments.study) {
    if (!arguments.out && !arguments.json && !arguments.print) return list_studies();
    throw InputError("name a study: a TOML file, or one that `vecgame study` lists");
  }
  if (arguments.print) {
    if (arguments.out || arguments.json) throw InputError("--print runs nothing; give it alone");
    return fmt::print("{}", study_definition(*arguments.study));
  }
  arguments.request.study = *arguments.study;
  const int threads = checked_threads(arguments.threads);
  if (unjoined_tasks() > 1) {
    fmt::print(stderr,
               "vecgame: warning: srun gave its {} tasks no way to reach each other, so each runs "
               "alone; to share one study, use srun --mpi=pmix\n",
               unjoined_tasks());
  }
  const std::unique_ptr<Network> network = join_network();
  if (!network) return direct_study(arguments, threads, nullptr);
  if (network->rank() > 0) {
    return serve_rank_zero(
        *network, [&] { return read_study(arguments.request); }, threads);
  }
  try {
    direct_study(arguments, threads, network.get());
  } catch (...) {
    dismiss_ranks(*network, true);
    throw;
  }
  dismiss_ranks(*network, false);
}

void declare_common(Arguments& command, StudyArguments& arguments) {
  StudyRequest& request = arguments.request;
  command.option("--out", "FILE", arguments.out, "The SQLite file to begin, or to resume");
  command.option("--seed", "S", request.seed, "Fixes the starts and the samples");
  command.option("--scenario", "NAME|FILE", request.scenario, "In place of the study's own");
  command.option("--tracks", "FOLDER", request.tracks, "Race on every track in this folder");
  command.repeated("--set", "KEY=VALUE", request.assignments, "Fix a key of the scenario");
  command.option("--threads", "N", arguments.threads,
                 "For each rank; its share of the cores unless given");
  command.flag("--json", arguments.json, "Print the findings as JSON");
  command.option("--csv", "FILE", arguments.csv, "Write the figures, one row a race");
  command.option("--html", "FILE", arguments.html, "Write a report as a page");
}

}  // namespace

void add_study_command(Arguments program) {
  const auto arguments = std::make_shared<StudyArguments>();
  StudyRequest& request = arguments->request;
  Arguments study =
      program.subcommand("study", "Run many races over methods and settings, here or under mpirun");
  study.option("STUDY", "NAME|FILE", arguments->study,
               "A TOML file or a built-in study; without one, list those");
  study.option("--races", "N", request.races, "Starts for each combination of settings");
  declare_common(study, *arguments);
  study.flag("--print", arguments->print, "Print the study as TOML to edit, and run nothing");
  study.action([arguments] { run_study_command(*arguments); });
}

void add_search_command(Arguments program) {
  const auto arguments = std::make_shared<StudyArguments>();
  Arguments search =
      program.subcommand("search", "Hunt for the settings and starts at which a driver fails");
  search.required("STUDY", "NAME|FILE", arguments->request.study,
                  "A study with settings under [sample]");
  search.option("--goal", "GOAL", arguments->request.goal,
                "The attacker's failure: contact, off_track or no_pass");
  search.option("--budget", "N", arguments->budget, "How many races to run");
  declare_common(search, *arguments);
  search.action([arguments] {
    if (!arguments->request.goal)
      throw InputError("a search needs --goal: contact, off_track or no_pass");
    if (!arguments->budget) throw InputError("a search needs --budget, the number of races to run");
    arguments->request.budget = *arguments->budget;
    arguments->study = arguments->request.study;
    run_study_command(*arguments);
  });
}

}  // namespace vecgame::detail
