// The commands that read logs: review, identify and replay.
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/track_arguments.hpp"
#include "io/log_reader.hpp"
#include "io/maps/saved_map.hpp"
#include "io/output_file.hpp"
#include "report/drive_report.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {
namespace {

struct DriveArguments {
  std::vector<std::string> logs;
  DriveRequest request;
  std::optional<std::string> columns, start, html, csv, scenario, parameters, map;
  std::optional<std::int64_t> sectors;
  bool json = false;

  void declare(Arguments& command) {
    command.option("--columns", "NAMES", columns, "A table's own names, as in x=pose_x,y=pose_y");
    command.option("--scenario", "NAME|FILE", request.scenario,
                   "The car and the track, if the log lacks them");
    command.repeated("--set", "KEY=VALUE", request.assignments,
                     "What is known, as in car.front_axle=0.162");
    command.option("--track", "NAME|FILE", request.track, "The track that it was driven on");
    command.option("--start", "X,Y,HEADING", start, "The finish line of that track");
    command.flag("--json", json, "Print one JSON object");
    command.option("--html", "FILE", html, "Write a page that shows it");
  }

  /// Refuses outputs that would replace an input, before any long work.
  void prepare() {
    std::vector<std::string> inputs = logs;
    if (request.track) std::ranges::copy(track_inputs(*request.track), std::back_inserter(inputs));
    inputs.insert(inputs.end(), {request.scenario.value_or(""), request.race_line.value_or("")});
    check_outputs({html, csv, scenario, parameters, map,
                   map ? std::optional(image_beside(*map)) : std::nullopt},
                  inputs);
    for (const auto& output : {html, csv, scenario, parameters}) {
      if (output == "-")
        throw InputError("the report goes to standard output, so name a file, not -");
    }
    request.sectors = sectors.value_or(request.sectors);
    if (!start) return;
    const std::vector<double> pose = number_list("--start", *start, 3, "2,-1.5,3.14");
    request.start = {{pose[0], pose[1]}, pose[2]};
  }

  Drive read(const std::string& path, Motions motions) const {
    if (std::error_code error; std::filesystem::is_directory(path, error))
      throw InputError(
          path + ": it is a folder; a ROS bag is read from Python, as in vecgame.review(\"bag\")");
    return read_drive(InputFile(path, kMaxLogBytes), columns.value_or(""), motions);
  }

  void print(const std::string& report) const {
    fmt::print("{}", report);
    const char* gap = "\n";
    for (const auto& written : {scenario, parameters, map, csv, html}) {
      if (written && !json) fmt::print("{}Wrote {}\n", std::exchange(gap, ""), printable(*written));
    }
  }
};

template <class Text>
void finish(std::optional<OutputFile>& file, Text text) {
  if (!file) return;
  file->write(text());
  file->commit();
}

std::string moved_walls_report(std::span<const MovedWall> walls) {
  std::string text =
      walls.empty() ? "\nThe walls are where the map has them.\n" : "\nWalls that have moved\n";
  for (const auto& [x, y, depth] : walls) {
    text += fmt::format("  near ({:.2f}, {:.2f}): {:.2f} m {} the road\n", x, y, std::abs(depth),
                        depth > 0 ? "into" : "away from");
  }
  return text;
}

void run_review(DriveArguments& arguments) {
  arguments.prepare();
  std::optional<OutputFile> page = open_output(arguments.html);
  const ReviewedDrive found =
      review_drive(arguments.read(arguments.logs[0], Motions::kEstimated), arguments.request);
  const std::string walls =
      arguments.map ? moved_walls_report(save_map(arguments.logs[0], *arguments.map)) : "";
  finish(page, [&] { return review_page(found); });
  arguments.print(arguments.json ? review_json(found.review) : review_report(found.review) + walls);
}

void run_identify(DriveArguments& arguments) {
  arguments.prepare();
  std::optional<OutputFile> page = open_output(arguments.html),
                            scenario = open_output(arguments.scenario),
                            parameters = open_output(arguments.parameters);
  std::vector<Drive> drives;
  for (const std::string& log : arguments.logs)
    drives.push_back(arguments.read(log, Motions::kMeasured));
  const IdentifiedCar found = identify_car(drives, arguments.request);
  finish(page,
         [&] { return identify_page(fmt::format("{}", fmt::join(arguments.logs, ", ")), found); });
  finish(scenario, [&] {
    return identified_scenario(found, std::filesystem::path(*arguments.scenario).parent_path());
  });
  finish(parameters, [&] { return identified_parameters(found); });
  arguments.print(arguments.json ? identify_json(found) : identify_report(found));
}

std::string replayed_csv(std::span<const ReplayedCommand> commands) {
  std::string text =
      "time,logged_speed,logged_acceleration,logged_steering,logged_status,speed,acceleration,"
      "steering,status\n";
  for (const auto& [time, logged, given] : commands) {
    text += fmt::format("{}", time);
    for (const auto& [speed, acceleration, steering, status] : {logged, given})
      text += fmt::format(",{},{},{},{}", speed, acceleration, steering, name_of(status));
    text += '\n';
  }
  return text;
}

void run_replay(DriveArguments& arguments) {
  arguments.prepare();
  std::optional<OutputFile> csv = open_output(arguments.csv);
  LogReader reader(InputFile(arguments.logs[0], kMaxLogBytes));
  Pilot pilot = changed_pilot(reader.log(), arguments.request.assignments);
  const std::vector<ReplayedCommand> commands = replay_records(reader, pilot);
  finish(csv, [&] { return replayed_csv(commands); });

  Notes notes = reader.notes();
  if (reader.log().had_own_code)
    notes.emplace_back("its pilot had critics or a rule of yours; replay it from your own program");
  const auto first = std::ranges::find(commands, false, &ReplayedCommand::same);
  const auto differing = std::ranges::count(commands, false, &ReplayedCommand::same);
  const double parted = differing > 0 ? first->time - commands[0].time : NAN;
  double speed = 0, steering = 0;
  for (const auto& [time, logged, given] : commands) {
    speed = std::max(speed, std::abs(given.speed - logged.speed));
    steering = std::max(steering, std::abs(given.steering - logged.steering));
  }
  if (arguments.json) {
    return arguments.print(page_text({{"commands", commands.size()},
                                      {"differing", differing},
                                      {"first_difference", parted},
                                      {"speed_difference", speed},
                                      {"steering_difference", steering},
                                      {"warnings", notes}}) +
                           '\n');
  }
  std::string text =
      differing == 0
          ? fmt::format("All {} commands are the same, bit for bit.\n", commands.size())
          : fmt::format(
                "{} of {} commands differ, from {:.2f} s on, by up to {:.3g} m/s and {:.3g} rad.\n",
                differing, commands.size(), parted, speed, steering);
  for (const std::string& note : notes) text += fmt::format("warning: {}\n", printable(note));
  arguments.print(text);
}

}  // namespace

void add_review_command(Arguments program) {
  const auto arguments = std::make_shared<DriveArguments>();
  Arguments command =
      program.subcommand("review", "Say what went wrong in a run, and where it lost time");
  command.required("LOG", "FILE", arguments->logs.emplace_back(),
                   "A pilot's log, or a table with time, x and y");
  arguments->declare(command);
  command.option("--race-line", "FILE", arguments->request.race_line, "The line to compare with");
  command.option("--sectors", "N", arguments->sectors, "Equal parts of the lap to time (3)");
  command.option("--save-map", "FILE", arguments->map,
                 "Write the map, with the walls where the lidar saw them");
  command.action([arguments] { run_review(*arguments); });
}

void add_identify_command(Arguments program) {
  const auto arguments = std::make_shared<DriveArguments>();
  Arguments command = program.subcommand("identify", "Measure a car's chassis from ordinary laps");
  command.list("LOG", "FILE", arguments->logs, "Pilots' logs, or tables of poses and commands");
  arguments->declare(command);
  command.option("--save-scenario", "FILE", arguments->scenario, "Write the car as a scenario");
  command.option("--save-parameters", "FILE", arguments->parameters,
                 "Write it as the ROS node's parameters");
  command.action([arguments] { run_identify(*arguments); });
}

void add_replay_command(Arguments program) {
  const auto arguments = std::make_shared<DriveArguments>();
  Arguments command = program.subcommand("replay", "Run a pilot's log through a pilot again");
  command.required("LOG", "FILE", arguments->logs.emplace_back(), "A pilot's log");
  command.repeated("--set", "KEY=VALUE", arguments->request.assignments,
                   "Change a setting, as in planner.grip_share=0.8");
  command.flag("--json", arguments->json, "Print one JSON object");
  command.option("--csv", "FILE", arguments->csv, "Write the logged commands beside the new ones");
  command.action([arguments] { run_replay(*arguments); });
}

}  // namespace vecgame::detail
