#include "app/scenario_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "app/starts_file.hpp"
#include "base/embedded.hpp"
#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/race_line_file.hpp"
#include "io/text_file.hpp"
#include "io/toml_file.hpp"
#include "io/track_file.hpp"
#include "vecgame/error.hpp"
#include "world/track_points.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> embedded_starts();

namespace {

std::string text_setting(std::string key, const toml::node& node) {
  std::string text;
  Setting{std::move(key), &text}.assign(setting_value(node));
  return text;
}

Scenario empty_venue(std::string_view venue) {
  if (venue == "ring") return {.time_step = 0.05, .steps = 1500, .setup = RingSetup()};
  if (venue == "circuit") return {.time_step = 0.02, .steps = 3000, .setup = CircuitSetup()};
  throw InputError(unknown_name("venue", venue, {"ring", "circuit"}));
}

/// What the file's keys are laid over: a venue's defaults, or a built-in scenario.
Scenario scenario_base(const toml::table& file, const std::string& source) {
  const toml::node* venue = file.get("venue");
  const toml::node* base = file.get("base");
  if ((venue == nullptr) == (base == nullptr)) {
    throw InputError(source +
                     R"(: a scenario needs either venue = "ring" or "circuit", or )"
                     R"(base = the name of a built-in one; `vecgame scenario` lists them)");
  }
  return at_place(place_of(venue ? *venue : *base), [&] {
    if (venue) return empty_venue(text_setting("venue", *venue));
    return read_scenario(std::string(built_in_scenario(text_setting("base", *base)).name));
  });
}

void assign_table(const toml::table& table, const std::string& prefix, Scenario& scenario) {
  for (const auto& entry : table) {
    const std::string key = prefix + std::string(entry.first.str());
    const toml::node& node = entry.second;
    if (const toml::table* inner = node.as_table()) {
      assign_table(*inner, key + '.', scenario);
    } else if (key != "version" && key != "venue" && key != "base") {
      at_place(place_of(node), [&] { setting_of(scenario, key).assign(setting_value(node)); });
    }
  }
}

Scenario parse_scenario(std::string_view text, const std::string& source) {
  const toml::table file = parse_toml(text, source);
  check_scenario_version(file);
  Scenario scenario = scenario_base(file, source);
  scenario.name = source;
  assign_table(file, "", scenario);
  return scenario;
}

/// A track or a line that is named in a file lies beside that file, wherever the command is run.
void resolve_files_beside(const std::filesystem::path& file, Scenario& scenario) {
  auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  if (!circuit) return;
  const auto resolve = [&](std::string& name) {
    if (!name.empty()) name = (file.parent_path() / name).string();
  };
  if (std::ranges::count(built_in_tracks(), circuit->track_name) == 0) resolve(circuit->track_name);
  for (std::string& line : circuit->race_lines) resolve(line);
}

/// Supplies the quotes and brackets that a shell makes awkward.
SettingValue value_for(const Setting& setting, std::string_view typed) {
  std::string text(typed);
  const bool quoted = text.find_first_of("\"'") != std::string::npos;
  if (std::holds_alternative<std::string*>(setting.field)) {
    if (!text.starts_with('"') && !text.starts_with('\'')) return text;
  } else if (std::holds_alternative<std::vector<std::string>*>(setting.field) && !quoted) {
    std::erase_if(text, [](char c) { return c == '[' || c == ']' || c == ' '; });
    std::vector<std::string> names(1);
    for (const char c : text) c == ',' ? void(names.emplace_back()) : names.back().push_back(c);
    return names;
  } else if (std::holds_alternative<std::vector<double>*>(setting.field) &&
             !text.starts_with('[')) {
    text = '[' + text + ']';
  }
  try {
    const toml::table parsed = parse_toml("value = " + text, "--set");
    if (parsed.size() == 1) return setting_value(*parsed.get("value"));
  } catch (const InputError&) {
    // As text it gets the setting's own message, which says what kind of value is wanted.
  }
  return std::string(typed);
}

void load_track(CircuitSetup& circuit, const std::string& scenario, Notes& notes) {
  if (circuit.track_name.empty()) {
    throw InputError(scenario + ": a circuit needs a track: set the key track, or give --track");
  }
  const TrackFile file =
      read_track(circuit.track_name, at_place(scenario, [&] { return track_options(circuit); }));
  circuit.track = file.track;
  if (std::ranges::count(built_in_tracks(), circuit.track_name) > 0) return;
  for (const TrackWarning& warning : file.warnings) {
    notes.push_back(fmt::format("{}: {}", circuit.track_name, warning.message));
  }
}

/// A track of another scale is the usual cause of cars that do not fit.
void check_fit(const CircuitSetup& circuit, const std::string& scenario, Notes& notes) {
  const double car = circuit.car.width, road = median_width(circuit.track.value().points());
  const std::string sizes =
      fmt::format("the cars of {} are {} m wide, and the road {:.3g} m", scenario, car, road);
  const std::string_view advice = car > 1 ? "; for a 1:10 track, race f1tenth" : "";
  if (road < 1.2 * car)
    throw InputError(
        fmt::format("{}: the cars do not fit: {}{}", circuit.track_name, sizes, advice));
  if (road < 2.2 * car) {
    notes.push_back(fmt::format("{}: the cars do not fit side by side: {}{}", circuit.track_name,
                                sizes, advice));
  } else if (circuit.track->min_width() < car) {
    notes.push_back(fmt::format("{}: the cars do not fit where the road is only {:.3g} m wide",
                                circuit.track_name, circuit.track->min_width()));
  } else if (road > 25 * car && car < 1) {
    notes.push_back(
        fmt::format("{}: {}; for a full-size track, race circuit", circuit.track_name, sizes));
  }
}

}  // namespace

std::vector<Placing> paper_starts(const Scenario& scenario) {
  return read_starts(embedded_starts().front().text, "the paper's starts", scenario);
}

Scenario read_scenario(const std::string& name_or_path) {
  Scenario scenario = parse_scenario(scenario_text(name_or_path), name_or_path);
  resolve_files_beside(name_or_path, scenario);
  return scenario;
}

TrackFileOptions track_options(const CircuitSetup& circuit) {
  TrackFileOptions options{.columns = circuit.track_columns};
  if (circuit.track_width > 0) options.width = circuit.track_width;
  if (const std::string& shape = circuit.track_shape; shape == "open" || shape == "closed") {
    options.closed = shape == "closed";
  } else if (shape != "auto") {
    throw InputError(unknown_name("track_shape", shape, {"auto", "open", "closed"}));
  }
  if (const std::vector<double>& start = circuit.track_start; start.size() == 3) {
    options.start = {{start[0], start[1]}, start[2]};
  } else if (!start.empty()) {
    throw InputError("track_start needs x, y and a heading");
  }
  return options;
}

void apply_assignment(std::string_view assignment,
                      const std::function<Setting(std::string_view)>& find) {
  at_place("--set " + excerpt(assignment), [&] {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos) throw InputError("write KEY=VALUE");
    const Setting setting = find(trim_blanks(assignment.substr(0, equals)));
    setting.assign(value_for(setting, trim_blanks(assignment.substr(equals + 1))));
  });
}

void apply_assignment(Scenario& scenario, std::string_view assignment) {
  apply_assignment(assignment, [&](std::string_view key) { return setting_of(scenario, key); });
}

Notes load_scenario_files(Scenario& scenario) {
  Notes notes;
  auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  if (!circuit) return notes;
  for (const Role role : kRoles) {
    const std::string& file = circuit->race_lines[role];
    circuit->planners[role].race_line = file.empty() ? RaceLine() : read_race_line(file, notes);
  }
  if (!circuit->track) load_track(*circuit, scenario.name, notes);
  check_fit(*circuit, scenario.name, notes);
  return notes;
}

}  // namespace vecgame::detail
