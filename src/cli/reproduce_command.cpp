#include <fmt/ranges.h>

#include <array>
#include <chrono>
#include <memory>

#include "app/race_request.hpp"
#include "cli/commands.hpp"
#include "report/race_report.hpp"

namespace vecgame::detail {
namespace {

/// A pairing, with what Toaz and Bopardikar (arXiv 2507.05171) print for it, if they race it.
struct PaperPairing {
  std::string_view number;
  const char* scenario;
  const char* attacker;
  const char* defender;
  std::array<std::string_view, 5> printed;
};

constexpr std::array<std::string_view, 5> kPaperFigures = {
    "passes", "collisions", "attacker_off_track", "attacker_lead_share", "adjusted_share"};

constexpr std::array<PaperPairing, 6> kPaperPairings = {{
    {"I", "paper", "scalar", "scalar", {"38", "55", "11", "0.64"}},
    {"II", "paper", "paper", "scalar", {"27", "21", "39", "0.58", "0.49"}},
    {"III", "paper", "scalar", "paper", {"31", "47", "33", "0.62"}},
    {"", "paper", "certified", "scalar"},
    {"", "paper", "scalar", "certified"},
    {"", "paper-replan", "certified", "scalar"},
}};

struct ReproduceArguments {
  std::optional<std::int64_t> threads;
  bool json = false;
};

Totals race_pairing(const PaperPairing& pairing, int threads) {
  Totals totals;
  run_batch(plan_races({.scenario = pairing.scenario,
                        .attacker = pairing.attacker,
                        .defender = pairing.defender,
                        .starts = "paper"}),
            {threads},
            [&](std::int64_t, const Figures& figures, const Recording*) { totals.add(figures); });
  return totals;
}

std::string pairing_row(const PaperPairing& pairing, const Totals& totals) {
  std::string row = fmt::format("{:<4}{:<14}{:<11}{:<10}", pairing.number, pairing.scenario,
                                pairing.attacker, pairing.defender);
  for (std::size_t i = 0; i < kPaperFigures.size(); ++i) {
    const bool share = kPaperFigures[i].ends_with("_share");
    const std::string_view printed = pairing.printed[i];
    row += fmt::format("{:>5.{}f} {:<{}}", totals.of(kPaperFigures[i]), share ? 2 : 0,
                       printed.empty() ? "" : fmt::format("({})", printed), 6);
  }
  return row.substr(0, row.find_last_not_of(' ') + 1);
}

std::string pairing_json(const PaperPairing& pairing, const Totals& totals) {
  return fmt::format(
      R"({{"scenario": "{}", "attacker": "{}", "defender": "{}", "races": {}, "totals": {}}})",
      pairing.scenario, pairing.attacker, pairing.defender, totals.races(), totals_json(totals));
}

void reproduce(const ReproduceArguments& arguments) {
  const int threads = checked_threads(arguments.threads);
  const auto started = std::chrono::steady_clock::now();
  std::vector<std::string> rows;
  std::int64_t races = 0;
  for (const PaperPairing& pairing : kPaperPairings) {
    const Totals totals = race_pairing(pairing, threads);
    races += totals.races();
    rows.push_back(arguments.json ? pairing_json(pairing, totals) : pairing_row(pairing, totals));
  }
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
  if (arguments.json) return fmt::print("{{\"groups\": [{}]}}\n", fmt::join(rows, ", "));
  fmt::print(
      "Totals over the paper's 100 starts, with the paper's own figures in brackets.\n\n"
      "    scenario      attacker   defender     passes    collisions  off track   lead share  "
      "adjusted\n{}\n\n"
      "{} races in {:.2f} s. The paper's figures differ: docs/scenarios.md has the likely\n"
      "reasons. Four of the starts begin in a collision.\n",
      fmt::join(rows, "\n"), races, took.count());
}

}  // namespace

void add_reproduce_command(Arguments program) {
  const auto arguments = std::make_shared<ReproduceArguments>();
  Arguments command =
      program.subcommand("reproduce", "Race the paper's 100 starts, and compare with its table");
  command.option("--threads", "N", arguments->threads, "One for each core unless given");
  command.flag("--json", arguments->json, "Print our totals as JSON");
  command.action([arguments] { reproduce(*arguments); });
}

}  // namespace vecgame::detail
