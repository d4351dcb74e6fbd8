#include "io/track_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/embedded.hpp"
#include "base/names.hpp"
#include "io/games/numpy_file.hpp"
#include "io/json_file.hpp"
#include "io/maps/image_file.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> embedded_tracks();
std::span<const EmbeddedFile> embedded_halls();
std::span<const EmbeddedFile> embedded_hall_images();

namespace {

void check_track_options(const TrackFileOptions& options) {
  if (options.width && !(*options.width > 0 && std::isfinite(*options.width))) {
    throw InputError(fmt::format("--width needs a number above 0, not {}", *options.width));
  }
  if (const auto& start = options.start;
      start && !(std::abs(start->at.x) + std::abs(start->at.y) + std::abs(start->heading) < 1e9)) {
    throw InputError("--start needs three finite numbers: x, y and a heading in radians");
  }
}

/// An array is read as the table that it would be saved as, so the two cannot differ.
std::string array_as_table(InputFile& file) {
  constexpr std::uint64_t kMostColumns = 16;
  const ReadBytes read = [&](std::span<char> buffer) { return file.read(buffer); };
  const NpyHeader header = read_npy_header(read, file.size(), file.name(), nullptr);
  if (header.rows > kMaxTableRows) {
    throw InputError(fmt::format("{}: too many rows; the limit is {}", file.name(), kMaxTableRows));
  }
  if (header.matrices != 1 || header.columns > kMostColumns) {
    throw InputError(file.name() + ": a track's array needs a row for each point; transpose it?");
  }
  const Matrix table = std::move(read_npy_data(read, header, file.name()).front());
  std::string text;
  for (Index i = 0; i < table.rows(); ++i) {
    for (Index j = 0; j < table.cols(); ++j) {
      fmt::format_to(std::back_inserter(text), "{:.17e}{}", table(i, j),
                     j + 1 < table.cols() ? ',' : '\n');
    }
  }
  return text;
}

Reading read_any(std::string_view text, const std::string& source,
                 const TrackFileOptions& options) {
  const std::size_t first = std::min(text.find_first_not_of(" \t\n"), text.size());
  const bool xml = text.substr(first).starts_with('<') && text.find("</") != text.npos;
  const bool yaml = looks_like_track_yaml(text), json = !yaml && looks_like_json(text);
  if (!xml && !json && !yaml) return read_track_table(text, source, options);
  if (!options.columns.empty())
    throw InputError(source + ": --columns is for tables, and this is not one");
  if (yaml) return read_track_yaml(text, source, options);
  return xml ? read_gpx(text, source) : read_track_json(text, source);
}

}  // namespace

std::vector<std::string_view> built_in_tracks() {
  std::vector<std::string_view> names;
  for (const EmbeddedFile& file : embedded_tracks()) names.push_back(file.stem());
  for (const EmbeddedFile& file : embedded_halls()) names.push_back(file.stem());
  return names;
}

TrackFile parse_track(std::string_view text, const std::string& source,
                      const TrackFileOptions& options) {
  check_track_options(options);
  return settle(read_any(text, source, options), source, options);
}

TrackFile checked_track(std::vector<TrackPoint> points, const TrackFileOptions& options) {
  check_track_options(options);
  return settle({std::move(points)}, "track", options);
}

TrackFile read_track(InputFile file, const TrackFileOptions& options) {
  if (is_npy(file.head())) return parse_track(array_as_table(file), file.name(), options);
  if (is_map_image(file.head())) {
    throw InputError(file.name() +
                     ": an image has no scale; give the map's YAML file, which names it");
  }
  return parse_track(read_text(file), file.name(), options);
}

TrackFile read_track(const std::string& name_or_path, const TrackFileOptions& options) {
  for (const EmbeddedFile& file : embedded_tracks()) {
    if (file.stem() == name_or_path) return parse_track(file.text, name_or_path, options);
  }
  for (std::size_t k = 0; k < embedded_halls().size(); ++k) {
    if (embedded_halls()[k].stem() != name_or_path) continue;
    check_track_options(options);
    TrackFileOptions started = options;
    started.start = options.start.value_or(StartPose());
    return settle(read_track_yaml(embedded_halls()[k].text, name_or_path, started,
                                  embedded_hall_images()[k].text),
                  name_or_path, started);
  }
  std::error_code error;
  if (name_or_path != "-" && name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, error)) {
    throw InputError(fmt::format("no such file, and {}",
                                 unknown_name("track", name_or_path, built_in_tracks())));
  }
  return read_track(InputFile(name_or_path, kMaxTableBytes), options);
}

std::vector<std::string> track_inputs(const std::string& name_or_path) {
  std::vector<std::string> inputs = {name_or_path};
  std::error_code error;
  if (!std::filesystem::is_regular_file(name_or_path, error)) return inputs;
  try {
    inputs.push_back(map_image_path(read_text(name_or_path), name_or_path));
  } catch (const InputError&) {
    return inputs;  // It is no map, or will be refused when it is read.
  }
  return inputs;
}

std::string track_csv(const Track& track) {
  std::string text = "x,y,right,left\n";
  const auto add = [&](const TrackPoint& point) {
    text += fmt::format("{},{},{},{}\n", point.x, point.y, point.right, point.left);
  };
  std::ranges::for_each(track.points(), add);
  const std::vector<TrackPoint> points(track.points().begin(), track.points().end());
  if (track.closed() && !Track(points).closed()) add(points.front());
  return text;
}

}  // namespace vecgame::detail
