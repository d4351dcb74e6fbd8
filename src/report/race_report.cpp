#include "report/race_report.hpp"

#include <fmt/format.h>

#include <iterator>

#include "io/text_file.hpp"

namespace vecgame::detail {
namespace {

/// Counts are whole numbers. The rest keep a point, so that readers take them all for reals.
std::string figure_text(FigureKind kind, double value) {
  if (kind != FigureKind::kMean) return fmt::format("{:.0f}", value);
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string run_heading(const Batch& batch) {
  const Scenario& scenario = batch.scenario;
  std::string heading = printable(scenario.name);
  std::string pace;
  if (const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup)) {
    heading += " on " + printable(circuit->track_name);
    pace = fmt::format(" at pace {}", circuit->pace);
    if (circuit->cars > 2) pace += fmt::format(", and {} more", circuit->cars - 2);
  }
  const std::string races =
      batch.races == 1 ? fmt::format("race {}", batch.first) : fmt::format("{} races", batch.races);
  const std::string starts =
      batch.starts.empty() ? fmt::format("seed {}", batch.seed) : "given starts";
  if (drivers_of(scenario).size() == 1)
    return fmt::format("{}: {} alone; {}, {}\n", heading, scenario.drivers[kAttacker], races,
                       starts);
  return fmt::format("{}: {} attacker, {} defender{}; {}, {}\n", heading,
                     scenario.drivers[kAttacker], scenario.drivers[kDefender], pace, races, starts);
}

}  // namespace

std::string race_report(const Batch& batch, const Totals& totals) {
  std::string report = run_heading(batch);
  if (drivers_of(batch.scenario).size() == 1) return report;
  const auto races = [&](std::string_view label, std::string_view figure) {
    const double count = totals.of(figure);
    report += fmt::format("  {:<32}{:>8.0f}{:>8.1f} %\n", label, count,
                          100 * count / static_cast<double>(totals.races()));
  };
  const auto line = [&](std::string_view label, std::string_view figure, int decimals) {
    report += fmt::format("  {:<32}{:>8.{}f}\n", label, totals.of(figure), decimals);
  };
  report += "\nRaces in which the attacker\n";
  races("passed cleanly", "clean");
  races("passed", "passed");
  races("made contact", "contact");
  races("left the track", "off_track");
  report += "\nIn all\n";
  line("passes", "passes", 0);
  line("collisions", "collisions", 0);
  line("attacker off the track", "attacker_off_track", 0);
  line("defender off the track", "defender_off_track", 0);
  report += "\nOn average\n";
  line("attacker's share of the lead", "attacker_lead_share", 3);
  line("attacker's laps", "attacker_laps", 3);
  line("defender's laps", "defender_laps", 3);
  line("share of decisions adjusted", "adjusted_share", 3);
  return report;
}

std::string totals_json(const Totals& totals) {
  std::string json;
  for (std::size_t i = 0; i < kFigureColumns.size(); ++i) {
    json += fmt::format("{}\"{}\": {}", i == 0 ? "{" : ", ", kFigureColumns[i].name,
                        figure_text(kFigureColumns[i].kind, totals[i]));
  }
  return json + '}';
}

std::string figures_csv_header() {
  std::string header = "race";
  for (const FigureColumn& column : kFigureColumns) header += fmt::format(",{}", column.name);
  return header + '\n';
}

std::string figures_csv_row(std::int64_t race, const Figures& figures) {
  std::string row = fmt::to_string(race);
  for (const FigureColumn& column : kFigureColumns) {
    row += ',' + figure_text(column.kind, column.of(figures));
  }
  return row + '\n';
}

std::string trace_csv_rows(std::int64_t race, double time_step, const Recording& recording) {
  fmt::memory_buffer rows;
  for (std::size_t step = 0; step < recording.states[kAttacker].size(); ++step) {
    for (const Role role : roles_of(recording.states.size())) {
      const CarState& car = recording.states[role][step];
      // Twelve digits drop the rounding error of the product, as in 3 × 0.05.
      fmt::format_to(std::back_inserter(rows), "{},{},{:.12g},{},{},{},{},{}\n", race, step,
                     static_cast<double>(step) * time_step, role_name(role), car.x, car.y,
                     car.heading, car.speed);
    }
  }
  return fmt::to_string(rows);
}

}  // namespace vecgame::detail
