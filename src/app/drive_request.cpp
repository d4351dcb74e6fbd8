#include "app/drive_request.hpp"

#include <fmt/format.h>

#include "app/scenario_file.hpp"
#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/race_line_file.hpp"
#include "io/toml_file.hpp"
#include "io/tracks/reading.hpp"
#include "pilot/log_format.hpp"
#include "world/chassis_fields.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// Metres a second, and metres: no 1:10 car is faster, or longer.
constexpr double kFastestModel = 20, kLongestModel = 1.5;

std::string base_for(bool model) { return model ? "f1tenth-real" : "circuit-real"; }

std::string key_of(std::string_view assignment) {
  return std::string(trim_blanks(assignment.substr(0, assignment.find('='))));
}

CircuitSetup& circuit_of(Scenario& scenario) {
  if (auto* circuit = std::get_if<CircuitSetup>(&scenario.setup)) return *circuit;
  throw InputError(scenario.name + ": it races on the ring, whose cars have no tyres");
}

Scenario scenario_for(const Drive& drive, const DriveRequest& request) {
  const bool model = drive.log ? drive.log->car.length < kLongestModel
                               : !(quantile(drive[kOwnSpeed].values, 0.9) > kFastestModel);
  Scenario scenario = read_scenario(request.scenario.value_or(base_for(model)));
  CircuitSetup& circuit = circuit_of(scenario);
  if (drive.log && !request.scenario) {
    circuit.car = drive.log->car;
    circuit.chassis = drive.log->settings.planner.chassis.value();
  }
  const double length = circuit.car.length;
  for (const std::string& assignment : request.assignments) apply_assignment(scenario, assignment);
  // The figures of another size of car are no guess at this one's.
  if (!request.scenario && std::abs(std::log(circuit.car.length / length)) > 0.5) {
    circuit.chassis = CircuitSetup().chassis;
    for (const std::string& assignment : request.assignments)
      apply_assignment(scenario, assignment);
  }
  if (request.track) circuit.track_name = *request.track;
  if (const auto& start = request.start)
    circuit.track_start = {start->at.x, start->at.y, start->heading};
  return scenario;
}

/// A map has no direction, and may have several loops, so the drive picks them if it must.
TrackFile track_for(const Drive& drive, const CircuitSetup& circuit) {
  TrackFileOptions options = track_options(circuit);
  const Series& speed = drive[kOwnSpeed];
  const auto moving = std::ranges::find_if(speed.values, [](double each) { return each > 0.5; });
  if (options.start || moving == speed.values.end()) return read_track(circuit.track_name, options);
  try {
    TrackFile file = read_track(circuit.track_name, options);
    const double along = share_along(drive, file.track);
    if (!(along < 0.5)) return file;
    const TrackSample line = file.track.at(0);
    if (along < -0.5) options.start = {position(line), line.heading + std::numbers::pi};
  } catch (const NoLoopError&) {
    options.start.reset();
  }
  const double time = speed.times[moving - speed.values.begin()];
  const StartPose first = {{drive[kPoseX].at(time), drive[kPoseY].at(time)},
                           drive[kPoseHeading].at(time)};
  if (!options.start && !std::isnan(first.at.x + first.at.y + first.heading)) options.start = first;
  return read_track(circuit.track_name, options);
}

Track with_finish_line(const Track& track, const DriveRequest& request) {
  return request.start ? started_at(track, *request.start).with_walls(track.walls()) : track;
}

void check_direction(const Drive& drive, const Track& track, std::string_view name) {
  if (const double along = share_along(drive, track); along < 0.3) {
    throw InputError(fmt::format("{}: it {} the track {}; give the map that it was driven on",
                                 drive.name, along < -0.3 ? "runs against" : "does not run along",
                                 name));
  }
}

ReviewedDrive review_logged(Drive drive, const DriveRequest& request) {
  const RunLog log = drive.log.value();
  PlannerSettings settings = log.settings.planner;
  Notes unused;
  if (request.race_line) settings.race_line = read_race_line(*request.race_line, unused);
  std::vector<Zone> zones = std::exchange(settings.zones, {});
  const RaceLine line =
      at_place(drive.name, [&] { return Planner(log.track, log.car, settings).race_line(); });
  const Track track = with_finish_line(log.track, request);
  if (request.start) {
    check_direction(drive, track, "from --start");
    for (Zone& zone : zones) {
      for (double* s : {&zone.from, &zone.to}) *s = track.project(position(log.track.at(*s))).s;
    }
  }
  return {review(std::move(drive), track, log.car, line, static_cast<int>(request.sectors)),
          {track},
          std::move(zones)};
}

}  // namespace

ReviewedDrive review_drive(Drive drive, const DriveRequest& request) {
  require_range("--sectors", static_cast<double>(request.sectors), 1, 50);
  const int sectors = static_cast<int>(request.sectors);
  const bool has_track = request.track || request.loaded_track || request.scenario;
  if (drive.log && !has_track && request.assignments.empty())
    return review_logged(std::move(drive), request);
  Scenario scenario = scenario_for(drive, request);
  CircuitSetup& circuit = circuit_of(scenario);
  if (!has_track && !drive.log) {
    if (request.race_line) throw InputError("--race-line needs --track");
    const Track road = with_finish_line(road_of_drive(drive, circuit.car), request);
    if (request.start) check_direction(drive, road, "from --start");
    return {review(std::move(drive), road, circuit.car, {}, sectors), {road}, {}};
  }
  const TrackFile file = request.loaded_track ? *request.loaded_track
                         : has_track          ? track_for(drive, circuit)
                                     : TrackFile{with_finish_line(drive.log->track, request)};
  check_direction(drive, file.track, circuit.track_name);
  circuit.track = file.track;
  if (request.race_line) circuit.race_lines[kAttacker] = *request.race_line;
  Notes notes = load_scenario_files(scenario);
  std::vector<Zone> zones = zones_of(circuit);
  planner_of(circuit, kAttacker);  // It refuses zones that do not fit.
  circuit.zones.clear();
  ReviewedDrive found = {review(std::move(drive), file.track, circuit.car,
                                planner_of(circuit, kAttacker).race_line(), sectors),
                         file, std::move(zones)};
  std::ranges::move(notes, std::back_inserter(found.review.notes));
  return found;
}

IdentifiedCar identify_car(std::span<const Drive> drives, const DriveRequest& request) {
  if (drives.empty()) throw InputError("identify needs a log");
  Scenario scenario = scenario_for(drives[0], request);
  CircuitSetup& circuit = circuit_of(scenario);
  std::set<std::string> given;
  for (const std::string& assignment : request.assignments) given.insert(key_of(assignment));
  const Identification found =
      identify(drives, cars_of(circuit)[kAttacker], chassis_of(circuit, kAttacker), given);
  circuit.car = found.car;
  circuit.chassis = found.chassis;
  // The fit is of the car with its flaws, and its pilot is told all of it.
  const CircuitSetup blank;
  circuit.belief = blank.belief;
  circuit.flaws.steering_gain = circuit.flaws.grip = 1;
  circuit.flaws.steering_offset = 0;
  return {found, std::move(scenario)};
}

std::string identified_scenario(const IdentifiedCar& found, const std::filesystem::path& folder) {
  Scenario scenario = found.scenario;
  CircuitSetup& circuit = circuit_of(scenario);
  const auto from_folder = [&](std::string& name) {
    if (!name.empty() && std::ranges::count(built_in_tracks(), name) == 0)
      name = std::filesystem::proximate(name, folder.empty() ? "." : folder).string();
  };
  from_folder(circuit.track_name);
  std::ranges::for_each(circuit.race_lines, from_folder);
  Scenario base = read_scenario(base_for(found.car.length < kLongestModel));
  std::string text = fmt::format(
      "# A car that vecgame identify measured.\nversion = 1\nbase = {}\n\n", to_toml(base.name));
  for (const Setting& setting : settings_of(scenario)) {
    const auto figure = std::ranges::find(found.figures, setting.key, &IdentifiedFigure::key);
    const bool of_car = setting.key.starts_with("car.") || setting.key.starts_with("chassis.");
    SettingValue value = setting.value();
    if (!of_car && value == setting_of(base, setting.key).value()) continue;
    if (figure != found.figures.end())
      value = std::stod(fmt::format("{:.4g}", std::get<double>(value)));
    std::string key = setting.key;
    if (const std::size_t dot = key.rfind('.'); key.starts_with("zones."))
      key = "zones." + to_toml(key.substr(6, dot - 6)) + key.substr(dot);
    constexpr std::array kRemarks = {"", "", "  # a guess", "  # at a bound of the fit",
                                     "  # what the log used"};
    text += fmt::format("{} = {}{}\n", key, to_toml(value),
                        figure == found.figures.end() ? "" : kRemarks[figure->source]);
  }
  return text;
}

std::string identified_parameters(const Identification& found) {
  std::string text =
      "# A car that vecgame identify measured. Give the node this after its own parameters.\n/**:\n"
      "  ros__parameters:\n";
  Car car = found.car;
  Chassis chassis = found.chassis;
  for (const auto& [group, fields] :
       {std::pair("car", car_fields(car)), {"chassis", chassis_fields(chassis)}}) {
    std::string lines;
    for (const Field& field : fields) {
      const std::string key = fmt::format("{}.{}", group, field.name);
      const auto figure = std::ranges::find(found.figures, key, &IdentifiedFigure::key);
      // The node's own figure is a better guess at the drive than a scenario's.
      if (figure == found.figures.end()
              ? key.ends_with("_axle")
              : figure->source != IdentifiedFigure::kUntold || key != "car.drive_limit")
        lines += fmt::format("      {}: {:.5f}\n", field.name, *std::get<double*>(field.member));
    }
    text += fmt::format("    {}:\n{}", group, lines);
  }
  return text;
}

Pilot changed_pilot(const RunLog& log, std::span<const std::string> assignments) {
  PilotRecipe recipe{log.car, log.settings};
  std::string method(name_of(log.settings.planner.method));
  Settings settings = {{"planner.method", &method}};
  for (const auto& [prefix, field] : recipe.fields()) add_fields({&field, 1}, prefix, settings);
  for (const std::string& assignment : assignments) {
    apply_assignment(assignment, [&](std::string_view key) { return find_setting(settings, key); });
  }
  if (!method_named(method)) {
    throw InputError("planner.method: " +
                     unknown_name("method", method, {kMethodNames.begin(), kMethodNames.end()}));
  }
  recipe.settings.planner.method = *method_named(method);
  return at_place(log.path.string(), [&] { return Pilot(log.track, recipe.car, recipe.settings); });
}

}  // namespace vecgame::detail
