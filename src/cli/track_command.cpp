#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/track_arguments.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "io/track_file.hpp"
#include "report/pages.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct TrackCommand {
  std::string file;
  TrackArguments reading;
  bool json = false;
  std::optional<std::string> html, csv, project;
};

std::string track_json(const TrackFile& file, std::optional<Point> point) {
  const Track& track = file.track;
  // A straight road's radius is infinite, which is written as null.
  nlohmann::ordered_json json = {
      {"points", track.points().size()},  {"closed", track.closed()},
      {"length", track.length()},         {"min_width", track.min_width()},
      {"min_radius", track.min_radius()}, {"warnings", nlohmann::ordered_json::array()}};
  for (const TrackWarning& warning : file.warnings) json["warnings"].push_back(warning.message);
  if (point) {
    const TrackPlace place = track.project(*point);
    json["s"] = place.s;
    json["offset"] = place.offset;
  }
  return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

std::string projection_report(const Track& track, Point point) {
  const TrackPlace place = track.project(point);
  const TrackSample road = track.at(place.s);
  const bool on_road = place.offset <= road.left && -place.offset <= road.right;
  const char* const side = std::abs(place.offset) < 5e-4 ? "on the centre line"
                           : place.offset > 0            ? "to the left"
                                                         : "to the right";
  return fmt::format("\n({}, {}) is at s = {:.3f} m, offset {:.3f} m: {}{}\n", point.x, point.y,
                     place.s, std::abs(place.offset) < 5e-4 ? 0 : place.offset, side,
                     on_road ? "" : ", off the road");
}

std::string track_report(std::string_view name, const TrackFile& file, std::optional<Point> point) {
  const Track& track = file.track;
  std::string text =
      fmt::format("{}: {}\n", printable(name), track.closed() ? "a closed track" : "an open road");
  text += fmt::format("  points           {}\n", track.points().size());
  text += fmt::format("  length           {:.2f} m\n", track.length());
  text += fmt::format("  least width      {:.2f} m\n", track.min_width());
  text += std::isfinite(track.min_radius())
              ? fmt::format("  tightest radius  {:.2f} m\n", track.min_radius())
              : "  tightest radius  none: it is straight\n";
  text += warning_lines(file.warnings);
  return point ? text + projection_report(track, *point) : text;
}

/// A map with no loop still gets its page, which shows where the wall leaks.
TrackFile read_or_show_leak(const TrackCommand& arguments, std::optional<OutputFile>& page) {
  try {
    return read_track(arguments.file, arguments.reading.options());
  } catch (const NoLoopError& error) {
    if (page) {
      page->write(no_loop_page(arguments.file, error));
      page->commit();
    }
    throw;
  }
}

void run_track(const TrackCommand& arguments) {
  if (arguments.json && (arguments.html == "-" || arguments.csv == "-")) {
    throw InputError(fmt::format("--json and --{} - would both write to standard output",
                                 arguments.html == "-" ? "html" : "csv"));
  }
  std::optional<Point> point;
  if (arguments.project) {
    const std::vector<double> numbers = number_list("--project", *arguments.project, 2, "12.5,-3");
    point = {numbers[0], numbers[1]};
  }
  check_outputs({arguments.html, arguments.csv}, track_inputs(arguments.file));
  std::optional<OutputFile> page = open_output(arguments.html), csv = open_output(arguments.csv);
  const TrackFile file = read_or_show_leak(arguments, page);
  if (page) page->write(track_page(arguments.file, file, point));
  if (csv) csv->write(track_csv(file.track));
  if (page) page->commit();
  if (csv) csv->commit();
  print_track_report(
      arguments.json ? track_json(file, point) : track_report(arguments.file, file, point),
      arguments.json, file.warnings, arguments.csv, arguments.html);
}

}  // namespace

void add_track_command(Arguments program) {
  const auto arguments = std::make_shared<TrackCommand>();
  Arguments command = program.subcommand("track", "Say how a track file is read");
  command.required("FILE", "", arguments->file,
                   fmt::format("A centre line, a map, cones or edges, or a built-in track: {}",
                               fmt::join(built_in_tracks(), ", ")));
  arguments->reading.declare(command);
  command.option("--project", "X,Y", arguments->project,
                 "Also give this point's distance along the centre line and offset to its left");
  command.flag("--json", arguments->json, "Print one JSON object");
  command.option("--csv", "FILE", arguments->csv, "Write the centre line and its widths");
  command.option("--html", "FILE", arguments->html, "Draw the track, with its warnings, in a page");
  command.action([arguments] { run_track(*arguments); });
}

}  // namespace vecgame::detail
