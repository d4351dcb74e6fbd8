#include <nanobind/stl/map.h>

#include "io/log_reader.hpp"
#include "io/maps/saved_map.hpp"
#include "python/long_calls.hpp"
#include "python/races.hpp"
#include "report/drive_report.hpp"
#include "report/page_scenery.hpp"

namespace vecgame::python {
namespace {

/// Rows of a time and a value, by name.
using NamedSeries = std::map<std::string, Doubles<2>>;

detail::Series series_of(const Doubles<2>& table) {
  detail::Series series;
  for (std::size_t k = 0; k < table.shape(0); ++k) series.add(table(k, 0), table(k, 1));
  return series;
}

detail::Drive drive_from_series(nb::handle name, const NamedSeries& channels,
                                const NamedSeries& ages, const detail::Notes& notes) {
  detail::Drive drive{.name = argument_of(name), .notes = notes};
  for (std::size_t k = 0; k < detail::kChannels; ++k) {
    const auto found = channels.find(std::string(detail::kChannelNames[k]));
    if (found != channels.end()) drive.channels[k] = series_of(found->second);
  }
  for (const auto& [sensor, table] : ages) drive.ages[sensor] = series_of(table);
  detail::settle_drive(drive);
  return drive;
}

detail::Drive drive_from_file(nb::handle name, const std::optional<std::string>& text,
                              const std::string& columns, bool measured) {
  const std::string path = argument_of(name);
  return without_gil([&] {
    return read_drive(text ? detail::InputFile::in_memory(path, *text)
                           : detail::InputFile(path, detail::kMaxLogBytes),
                      columns, measured ? detail::Motions::kMeasured : detail::Motions::kEstimated);
  });
}

/// `asked` is a vecgame._drives.Known.
detail::DriveRequest drive_request(nb::handle asked) {
  detail::DriveRequest request = {optional_argument_of(asked.attr("scenario")),
                                  optional_argument_of(asked.attr("track")),
                                  optional_argument_of(asked.attr("race_line"))};
  for (const nb::handle each : asked.attr("assignments"))
    request.assignments.push_back(argument_of(each));
  if (const auto* file = nb::cast<const detail::TrackFile*>(asked.attr("loaded_track")))
    request.loaded_track = *file;
  request.sectors = nb::cast<std::int64_t>(asked.attr("sectors"));
  return request;
}

/// The JSON, the report and the page; the road's outlines; and the path with its speeds. It uses
/// the drive up.
auto review_texts(detail::Drive& drive, nb::handle asked) {
  const detail::DriveRequest request = drive_request(asked);
  const detail::ReviewedDrive found =
      without_gil([&] { return review_drive(std::move(drive), request); });
  const auto texts = without_gil([&] {
    return std::array{review_json(found.review), review_report(found.review), review_page(found)};
  });
  std::vector<Floats> outlines;
  if (knows_walls(found.review.account))
    outlines = outline_tables(detail::scenery_of(found.track.track));
  std::vector<RacePoint> path;
  for (const detail::Lap& lap : found.review.laps) {
    for (const detail::LapMoment& moment : lap.moments)
      path.push_back({moment.at.x, moment.at.y, moment.speed});
  }
  return std::tuple(to_strs(texts), outlines, to_table<RacePoint>(path));
}

/// The JSON, the report and the page, then the scenario and the node's parameters.
Texts identify_texts(const std::vector<detail::Drive>& drives, nb::handle asked) {
  const detail::DriveRequest request = drive_request(asked);
  return to_strs(without_gil([&] {
    const detail::IdentifiedCar found = identify_car(drives, request);
    return std::array{identify_json(found), identify_report(found),
                      identify_page(drives[0].name, found), identified_scenario(found, {}),
                      identified_parameters(found)};
  }));
}

auto log_making(nb::handle name) {
  const RunLog log = load_run_log(argument_of(name));
  detail::PilotRecipe recipe{log.car, log.settings, log.had_own_code ? 1 : 0};
  nb::dict settings;
  for (const auto& [prefix, field] : recipe.fields()) {
    const std::string key = prefix + field.name;
    std::visit([&](auto* member) { settings[key.c_str()] = *member; }, field.member);
  }
  const PlannerSettings& planner = log.settings.planner;
  settings["planner.method"] = planner.method;
  return std::tuple(detail::TrackFile{log.track}, settings, to_table<RacePoint>(planner.race_line),
                    planner.zones);
}

}  // namespace

void bind_drives(nb::module_& module) {
  const nb::class_<detail::Drive> drive(module, "Drive");
  module.def("drive_from_series", drive_from_series);
  module.def("drive_from_file", drive_from_file, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("review", review_texts);
  module.def("identify", identify_texts);
  module.def("log_making", log_making);
  module.def("save_map", [](nb::handle log, nb::handle map) {
    const std::string from = argument_of(log), to = argument_of(map);
    return without_gil([&] { return detail::save_map(from, to); });
  });
}

}  // namespace vecgame::python
