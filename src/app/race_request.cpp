#include "app/race_request.hpp"

#include <fmt/format.h>

#include "app/scenario_file.hpp"
#include "app/starts_file.hpp"
#include "vecgame/error.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr std::int64_t kDefaultRingRaces = 100;
constexpr std::int64_t kDefaultCircuitRaces = 20;

bool on_ring(const Scenario& scenario) { return std::holds_alternative<RingSetup>(scenario.setup); }

std::int64_t count_within(std::string_view option, std::int64_t count, std::int64_t least,
                          std::int64_t most) {
  if (count >= least && count <= most) return count;
  throw InputError(fmt::format("{} must be from {} to {}, not {}", option, least, most, count));
}

std::string shape_name(bool closed) { return closed ? "closed" : "open"; }

void set_up_circuit(const RaceRequest& request, Scenario& scenario) {
  const auto set = [&](const std::string& option, std::string_view key, const SettingValue& value) {
    if (on_ring(scenario)) {
      throw InputError(
          fmt::format("{} is for circuits, and {} races on the ring", option, scenario.name));
    }
    find_setting(settings_of(scenario), key).assign(value);
  };
  if (request.track || request.loaded_track)
    set("--track", "track", request.track.value_or("road"));
  if (request.pace) set("--pace", "pace", *request.pace);
  const auto& [closed, width, columns, start] = request.reading;
  if (width) set("--width", "track_width", *width);
  if (closed) set("--" + shape_name(*closed), "track_shape", shape_name(*closed));
  if (!columns.empty()) set("--columns", "track_columns", columns);
  if (start) set("--start", "track_start", std::vector{start->at.x, start->at.y, start->heading});
  if (request.race_line) set("--race-line", "attacker.race_line", *request.race_line);
  if (request.loaded_track) std::get<CircuitSetup>(scenario.setup).track = request.loaded_track;
}

Scenario requested_scenario(const RaceRequest& request, Notes& notes) {
  Scenario scenario = read_scenario(request.scenario);
  for (const std::string& assignment : request.assignments) apply_assignment(scenario, assignment);
  set_up_circuit(request, scenario);
  notes = load_scenario_files(scenario);
  scenario.rules = request.rules;
  scenario.variants = request.variants;
  if (request.attacker) scenario.drivers[kAttacker] = *request.attacker;
  if (request.defender) scenario.drivers[kDefender] = *request.defender;
  try {
    const Simulator trial(scenario);
    const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
    if (circuit && method_named(scenario.drivers[kAttacker])) {
      const Planner planner = planner_of(*circuit, kAttacker);
      for (const TrackWarning& note : planner.line_notes()) notes.push_back(note.message);
    }
  } catch (const InputError& error) {
    std::string cause = error.what();
    // The planner knows a line's points, but not their file.
    if (const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
        circuit && cause.starts_with("race_line")) {
      const auto& [first, second] = circuit->race_lines;
      cause.insert(9, " " + first + (first.empty() || second.empty() ? "" : " or ") + second);
    }
    throw InputError(fmt::format("{}: {}", scenario.name, cause));
  }
  return scenario;
}

std::vector<Placing> requested_starts(const std::string& name, const Scenario& scenario) {
  if (name == "paper" && on_ring(scenario)) return paper_starts(scenario);
  return read_starts(name, scenario);
}

}  // namespace

std::vector<std::string> RaceRequest::command() const {
  std::vector<std::string> words = {"vecgame", "race", scenario};
  const auto add = [&](const char* option, const auto& value) {
    if (value) words.insert(words.end(), {option, fmt::format("{}", *value)});
  };
  for (const std::string& assignment : assignments) add("--set", &assignment);
  add("--track", track);
  add("--race-line", race_line);
  add("--width", reading.width);
  if (reading.closed) words.push_back("--" + shape_name(*reading.closed));
  if (!reading.columns.empty()) add("--columns", &reading.columns);
  if (const auto& start = reading.start)
    words.push_back(fmt::format("--start={},{},{}", start->at.x, start->at.y, start->heading));
  add("--pace", pace);
  add("--attacker", attacker);
  add("--defender", defender);
  add("--starts", starts);
  add("--seed", seed);
  return words;
}

Batch plan_races(const RaceRequest& request) {
  Notes notes;
  Batch batch = {requested_scenario(request, notes), request.seed.value_or(0)};
  batch.warnings = std::move(notes);
  batch.races = on_ring(batch.scenario) ? kDefaultRingRaces : kDefaultCircuitRaces;
  std::int64_t most = kMaxRaces;
  std::string bound;
  if (request.starts) {
    batch.starts = requested_starts(*request.starts, batch.scenario);
    batch.races = most = static_cast<std::int64_t>(batch.starts.size());
    bound = fmt::format("{} has {} starts, so ", *request.starts, most);
  }
  if (request.races) batch.races = count_within(bound + "--races", *request.races, 1, most);
  if (request.only) {
    batch.first = count_within(bound + "--only", *request.only, 0, most - 1);
    batch.races = 1;
  }
  return batch;
}

RaceLine attackers_line(const Scenario& scenario) {
  if (on_ring(scenario)) throw InputError("the ring has no race line; race a circuit");
  return planner_of(std::get<CircuitSetup>(scenario.setup), kAttacker).race_line();
}

DrawnLine requested_line(RaceRequest request) {
  request.assignments.insert(request.assignments.begin(), "cars=1");
  Notes notes;
  const Scenario scenario = requested_scenario(request, notes);
  const auto& circuit = std::get<CircuitSetup>(scenario.setup);
  const Planner planner = planner_of(circuit, kAttacker);
  DrawnLine line = {planner.race_line(),
                    0,
                    planner.lap_time(),
                    {planner.line_notes().begin(), planner.line_notes().end()},
                    zones_of(circuit)};
  for (std::size_t i = circuit.track->closed() ? 0 : 1; i < line.points.size(); ++i)
    line.length += distance(position(line.points[i]),
                            position(line.points[(i > 0 ? i : line.points.size()) - 1]));
  for (const std::string& note : notes) {
    if (std::ranges::count(line.notes, note, &TrackWarning::message) == 0)
      line.notes.push_back({note});
  }
  return line;
}

void record_first_race(const Batch& batch, const std::string& path) {
  Scenario scenario = batch.scenario;
  auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  if (!circuit || !circuit->pilots[kAttacker] || !method_named(scenario.drivers[kAttacker]))
    throw InputError("--record needs an attacker with a pilot, as in the scenario hall");
  circuit->record = path;
  Simulator simulator(scenario);
  simulator.race(batch.id(batch.first));
  simulator.finish();
}

int checked_threads(std::optional<std::int64_t> threads) {
  return static_cast<int>(count_within("--threads", threads.value_or(0), 0, kMaxRaceThreads));
}

}  // namespace vecgame::detail
