#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/race_request.hpp"
#include "cli/commands.hpp"
#include "cli/track_arguments.hpp"
#include "io/characters.hpp"
#include "io/output_file.hpp"
#include "io/race_line_file.hpp"
#include "report/pages.hpp"

namespace vecgame::detail {
namespace {

/// On a road narrower than this, in metres, the car is taken to be a model.
constexpr double kWidestModelRoad = 4;

struct LineCommand {
  std::string track;
  TrackArguments reading;
  RaceRequest request;
  std::optional<std::string> scenario, csv, html;
  bool json = false;
};

std::string line_report(const LineCommand& arguments, const DrawnLine& line) {
  const auto [slowest, fastest] = std::ranges::minmax(line.points, {}, &RacePoint::speed);
  if (arguments.json) {
    nlohmann::ordered_json json = {{"scenario", arguments.request.scenario},
                                   {"points", line.points.size()},
                                   {"length", line.length},
                                   {"lap_time", line.lap_time},
                                   {"min_speed", slowest.speed},
                                   {"max_speed", fastest.speed},
                                   {"warnings", nlohmann::ordered_json::array()}};
    for (const TrackWarning& note : line.notes) json["warnings"].push_back(note.message);
    return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
  }
  std::string text = fmt::format(
      "{}: {} line, for the car of {}\n  lap time  {:.2f} s\n  length    {:.2f} m\n  speeds    "
      "{:.2f} to {:.2f} m/s\n",
      printable(arguments.track), arguments.request.race_line ? "your" : "the quickest",
      printable(arguments.request.scenario), line.lap_time, line.length, slowest.speed,
      fastest.speed);
  text += warning_lines(line.notes);
  return text + (arguments.csv || arguments.html
                     ? ""
                     : "\n--csv FILE writes it, and --html FILE draws it.\n");
}

void run_line(LineCommand& arguments) {
  const bool piped = arguments.csv == "-" || arguments.html == "-";
  if (arguments.json && piped) throw InputError("--json and - would both write to standard output");
  RaceRequest& request = arguments.request;
  const TrackFile file = read_track(arguments.track, arguments.reading.options());
  request.scenario = arguments.scenario.value_or(
      file.track.min_width() < kWidestModelRoad ? "f1tenth-real" : "circuit-real");
  request.track = arguments.track;
  request.loaded_track = file.track;
  std::vector<std::string> inputs = track_inputs(arguments.track);
  inputs.insert(inputs.end(), {request.scenario, request.race_line.value_or("")});
  check_outputs({arguments.csv, arguments.html}, inputs);
  std::optional<OutputFile> csv = open_output(arguments.csv), page = open_output(arguments.html);

  DrawnLine line = requested_line(request);
  line.notes.insert(line.notes.begin(), file.warnings.begin(),
                    file.warnings.begin() + static_cast<std::ptrdiff_t>(file.guesses));
  if (csv)
    csv->write(fmt::format("# lap time: {:.3f} s\n{}", line.lap_time, race_line_csv(line.points)));
  if (page) page->write(line_page(arguments.track, file, line));
  if (csv) csv->commit();
  if (page) page->commit();
  print_track_report(line_report(arguments, line), arguments.json, line.notes, arguments.csv,
                     arguments.html);
}

}  // namespace

void add_line_command(Arguments program) {
  const auto arguments = std::make_shared<LineCommand>();
  Arguments command =
      program.subcommand("line", "Find the quickest line round a track, with its speeds");
  command.required("TRACK", "NAME|FILE", arguments->track,
                   "Built in, or any file that `track` reads");
  arguments->reading.declare(command);
  command.option("--scenario", "NAME|FILE", arguments->scenario,
                 "Whose car drives it: f1tenth-real or circuit-real, by the road's width");
  command.repeated("--set", "KEY=VALUE", arguments->request.assignments,
                   "Change a key of that, as in car.grip=6");
  command.option("--race-line", "FILE", arguments->request.race_line,
                 "A line of yours, to be made drivable and timed");
  command.flag("--json", arguments->json, "Print one JSON object");
  command.option("--csv", "FILE", arguments->csv, "Write the line: x, y and speed");
  command.option("--html", "FILE", arguments->html, "Draw it in a page, coloured by speed");
  command.action([arguments] { run_line(*arguments); });
}

}  // namespace vecgame::detail
