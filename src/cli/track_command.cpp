#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "io/characters.hpp"
#include "io/output_file.hpp"
#include "io/table/number_text.hpp"
#include "io/text_file.hpp"
#include "io/track_file.hpp"
#include "report/pages.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct TrackArguments {
  std::string file;
  bool open = false;
  bool closed = false;
  bool json = false;
  std::optional<double> width;
  std::optional<std::string> html;
  std::optional<std::string> project;
};

Point point_to_project(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma != std::string_view::npos) {
    const auto x = parse_plain_number(trim_blanks(text.substr(0, comma)));
    const auto y = parse_plain_number(trim_blanks(text.substr(comma + 1)));
    if (x && y && std::abs(*x) <= 1e9 && std::abs(*y) <= 1e9) return {*x, *y};
  }
  throw InputError(fmt::format(
      "--project needs two numbers within 1e9 of zero, as in 12.5,-3, not {}", excerpt(text)));
}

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
  if (!file.warnings.empty()) text += '\n';
  for (const TrackWarning& warning : file.warnings) {
    text += fmt::format("warning: {}\n", printable(warning.message));
  }
  return point ? text + projection_report(track, *point) : text;
}

void run_track(const TrackArguments& arguments) {
  if (arguments.open && arguments.closed) throw InputError("give --open or --closed, not both");
  if (arguments.json && arguments.html == "-") {
    throw InputError("--json and --html - would both write to standard output");
  }
  std::optional<Point> point;
  if (arguments.project) point = point_to_project(*arguments.project);
  check_outputs({arguments.html}, {arguments.file});
  std::optional<OutputFile> page = open_output(arguments.html);

  TrackFileOptions options{.width = arguments.width};
  if (arguments.open || arguments.closed) options.closed = arguments.closed;
  const TrackFile file = read_track(arguments.file, options);

  if (page) {
    page->write(track_page(arguments.file, file, point));
    page->commit();
    if (arguments.html == "-") return;
  }
  OutputFile out("-");
  out.write(arguments.json ? track_json(file, point) : track_report(arguments.file, file, point));
  if (page && !arguments.json) out.write(fmt::format("\nWrote {}\n", printable(*arguments.html)));
  out.commit();
}

}  // namespace

void add_track_command(Arguments program) {
  const auto arguments = std::make_shared<TrackArguments>();
  Arguments command = program.subcommand("track", "Say how a track file is read");
  command.required("FILE", "", arguments->file,
                   fmt::format("A centre-line file, or a built-in track: {}",
                               fmt::join(built_in_tracks(), ", ")));
  command.flag("--open", arguments->open, "Take it for an open road, however near its ends are");
  command.flag("--closed", arguments->closed, "Take it for a loop, however far apart its ends are");
  command.option("--width", "W", arguments->width,
                 "The road's total width in metres, in place of the file's");
  command.option("--project", "X,Y", arguments->project,
                 "Also give this point's distance along the centre line and offset to its left");
  command.flag("--json", arguments->json, "Print one JSON object");
  command.option("--html", "FILE", arguments->html, "Draw the track, with its warnings, in a page");
  command.action([arguments] { run_track(*arguments); });
}

}  // namespace vecgame::detail
