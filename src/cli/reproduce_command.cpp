#include <fmt/ranges.h>

#include <array>
#include <chrono>
#include <memory>

#include "app/race_request.hpp"
#include "cli/commands.hpp"
#include "report/race_report.hpp"

namespace vecgame::detail {
namespace {

constexpr std::array<std::string_view, 7> kPaperFigures = {
    "passes",        "collisions",    "attacker_off_track", "attacker_lead_share",
    "attacker_laps", "defender_laps", "adjusted_share"};

/// A pairing, with what Toaz and Bopardikar (arXiv 2507.05171) print for it, if they race it.
struct PaperPairing {
  std::string_view number;
  const char* scenario;
  const char* attacker;
  const char* defender;
  std::array<std::string_view, kPaperFigures.size()> printed;
};

constexpr std::array<PaperPairing, 6> kPaperPairings = {{
    {"I", "paper", "scalar", "scalar", {"38", "55", "11", "0.64", "1.61", "0.88"}},
    {"II", "paper", "paper", "scalar", {"27", "21", "39", "0.58", "1.51", "0.90", "0.49"}},
    {"III", "paper", "scalar", "paper", {"31", "47", "33", "0.62", "1.55", "1.05"}},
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

template <class Cells>
std::string table_line(std::string_view title, const Cells& cells) {
  const std::string line = fmt::format("  {:<20}{:>11}", title, fmt::join(cells, ""));
  return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
}

std::string pairing_line(const PaperPairing& pairing, const Totals& totals) {
  std::array<std::string, kPaperFigures.size()> cells;
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = fmt::format("{:.{}f}", totals.of(kPaperFigures[i]), i < 3 ? 0 : 2);
  return table_line(pairing.scenario, cells);
}

std::string pairing_json(const PaperPairing& pairing, const Totals& totals) {
  return fmt::format(
      R"({{"scenario": "{}", "attacker": "{}", "defender": "{}", "races": {}, "totals": {}}})",
      pairing.scenario, pairing.attacker, pairing.defender, totals.races(), totals_json(totals));
}

void reproduce(const ReproduceArguments& arguments) {
  const int threads = checked_threads(arguments.threads);
  const auto started = std::chrono::steady_clock::now();
  std::vector<std::string> ours, published;
  std::string table =
      table_line("", std::array{"", "", "off the", "attacker's", "attacker's", "defender's"}) +
      table_line("",
                 std::array{"passes", "collisions", "track", "lead", "laps", "laps", "adjusted"});
  std::int64_t races = 0;
  const auto race = [&](const PaperPairing& pairing, std::vector<std::string>& groups) {
    const Totals totals = race_pairing(pairing, threads);
    races += totals.races();
    table += pairing_line(pairing, totals);
    groups.push_back(pairing_json(pairing, totals));
  };
  for (const PaperPairing& pairing : kPaperPairings) {
    table += fmt::format("{}{}{} attacks {}\n", pairing.number, pairing.number.empty() ? "" : ": ",
                         pairing.attacker, pairing.defender);
    if (!pairing.number.empty()) {
      table += table_line("Tables 1 and 2", pairing.printed);
      race({"", "paper-as-published", pairing.attacker, pairing.defender}, published);
    }
    race(pairing, ours);
  }
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
  if (arguments.json) {
    return fmt::print("{{\"groups\": [{}], \"as_published\": [{}]}}\n", fmt::join(ours, ", "),
                      fmt::join(published, ", "));
  }
  fmt::print(
      "The paper's 100 starts: its tables, then each scenario of ours.\n\n{}\n"
      "{} races in {:.2f} s. paper-as-published runs and counts as the authors' code does, and\n"
      "paper as their equations do. docs/scenarios.md explains the differences.\n",
      table, races, took.count());
}

}  // namespace

void add_reproduce_command(Arguments program) {
  const auto arguments = std::make_shared<ReproduceArguments>();
  Arguments command =
      program.subcommand("reproduce", "Race the paper's 100 starts, and compare with its tables");
  command.option("--threads", "N", arguments->threads, "One for each core unless given");
  command.flag("--json", arguments->json, "Print our totals as JSON");
  command.action([arguments] { reproduce(*arguments); });
}

}  // namespace vecgame::detail
