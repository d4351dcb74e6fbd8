#include "io/track_file.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "report/pages.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/speed_profile.hpp"
#include "world/walls.hpp"

namespace vecgame::python {
namespace {

using detail::TrackFile;

using ReadingOptions = std::tuple<std::optional<bool>, std::optional<double>, std::string,
                                  std::optional<std::array<double, 3>>>;

detail::TrackFileOptions options_of(const ReadingOptions& given) {
  const auto& [closed, width, columns, start] = given;
  detail::TrackFileOptions options{closed, width, columns};
  if (start) options.start = {{(*start)[0], (*start)[1]}, (*start)[2]};
  return options;
}

/// The width in cells, the origin, the yaw, a cell's size, and a byte for each cell.
using StoredWalls = std::tuple<int, double, double, double, double, nb::bytes>;

/// For points that were a track already, as in a pickle, and so are not checked for sense.
TrackFile restored_track(const Doubles<2>& table, bool closed,
                         const std::optional<StoredWalls>& stored) {
  Track track(from_table<TrackPoint>(table), closed);
  if (stored) {
    const auto& [width, x, y, yaw, cell, bytes] = *stored;
    if (width < 2 || bytes.size() % width != 0 || bytes.size() < 2U * width || !(cell > 0))
      throw InputError("a pickled track's walls are damaged");
    const auto* first = static_cast<const std::uint8_t*>(bytes.data());
    track = track.with_walls(
        std::make_shared<const detail::Walls>(detail::Walls{width,
                                                            static_cast<int>(bytes.size() / width),
                                                            {x, y},
                                                            yaw,
                                                            cell,
                                                            {first, first + bytes.size()}}));
  }
  return {track, {track.warnings().begin(), track.warnings().end()}};
}

std::optional<StoredWalls> stored_walls(const TrackFile& file) {
  const auto& walls = file.track.walls();
  if (!walls) return std::nullopt;
  return StoredWalls{walls->width,    walls->origin.x,
                     walls->origin.y, walls->yaw,
                     walls->cell,     nb::bytes(walls->free.data(), walls->free.size())};
}

TrackFile track_from_points(const Doubles<2>& table, const ReadingOptions& options) {
  return without_gil(
      [&] { return detail::checked_track(from_table<TrackPoint>(table), options_of(options)); });
}

TrackFile track_from_file(nb::handle name, const ReadingOptions& options) {
  const std::string name_or_path = argument_of(name);
  return without_gil([&] { return detail::read_track(name_or_path, options_of(options)); });
}

TrackFile track_from_text(std::string_view text, const ReadingOptions& options) {
  return without_gil([&] { return detail::parse_track(text, "track", options_of(options)); });
}

/// `value(0)` to `value(count - 1)`.
template <class Value>
auto tabulate(std::size_t count, const Value& value) {
  constexpr std::size_t kValuesWorthAThread = 2000;
  std::vector<decltype(value(0))> values(count);
  const auto work = [&](const StopRequest& stop) {
    for (std::size_t i = 0; i < count && !stop.made(); ++i) values[i] = value(i);
  };
  count > kValuesWorthAThread ? run_interruptibly(work) : work(StopRequest());
  return values;
}

Floats sample_track(const TrackFile& file, const Doubles<1>& s) {
  return to_table<TrackSample>(
      tabulate(s.size(), [&](std::size_t i) { return file.track.at(s(i)); }));
}

/// Each row has x and y, and may have the `s` to search near.
Floats project_points(const TrackFile& file, const Doubles<2>& rows) {
  return to_table<TrackPlace>(tabulate(rows.shape(0), [&](std::size_t i) {
    const Point point = {rows(i, 0), rows(i, 1)};
    return rows.shape(1) > 2 ? file.track.project(point, rows(i, 2)) : file.track.project(point);
  }));
}

nb::str track_html(const TrackFile& file, nb::handle name) {
  const std::string heading = argument_of(name);
  return to_str(without_gil([&] { return detail::track_page(heading, file); }));
}

void bind_speed_profile(nb::module_& module) {
  module.def("speed_profile", [](const TrackFile& file, const Car& car) {
    return without_gil([&] { return SpeedProfile(file.track, car); });
  });
  nb::class_<SpeedProfile>(module, "SpeedProfile")
      .def_prop_ro("lap_time", &SpeedProfile::lap_time)
      .def("at", [](const SpeedProfile& profile, const Doubles<1>& s) {
        return to_numpy(tabulate(s.size(), [&](std::size_t i) { return profile.at(s(i)); }));
      });
}

}  // namespace

void bind_track(nb::module_& module) {
  module.def("built_in_tracks", detail::built_in_tracks);
  module.def("track_from_points", track_from_points);
  module.def("restored_track", restored_track, nb::arg(), nb::arg(), nb::arg().none());
  module.def("track_from_file", track_from_file);
  module.def("track_from_text", track_from_text);
  nb::class_<TrackFile>(module, "Track")
      .def_prop_ro("closed", [](const TrackFile& file) { return file.track.closed(); })
      .def_prop_ro("length", [](const TrackFile& file) { return file.track.length(); })
      .def_prop_ro("min_width", [](const TrackFile& file) { return file.track.min_width(); })
      .def_prop_ro("min_radius", [](const TrackFile& file) { return file.track.min_radius(); })
      .def("points", [](const TrackFile& file) { return to_table(file.track.points()); })
      .def("walls", stored_walls)
      .def("warnings", [](const TrackFile& file) { return messages_of(file.warnings); })
      .def_ro("guesses", &TrackFile::guesses)
      .def("at", sample_track)
      .def("project", project_points)
      .def("html", track_html);
  bind_speed_profile(module);
}

}  // namespace vecgame::python
