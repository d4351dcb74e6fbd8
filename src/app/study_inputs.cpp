#include "app/study_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "app/scenario_file.hpp"
#include "app/starts_file.hpp"
#include "app/study_file.hpp"
#include "app/study_toml.hpp"
#include "app/track_folder.hpp"
#include "io/race_line_file.hpp"
#include "io/track_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// Tells an edited file from the one that a study began with. The same on every machine.
class NumberDigest {
 public:
  void add(std::initializer_list<double> numbers) {
    for (const double number : numbers) {
      state_ = Random(state_, std::bit_cast<std::uint64_t>(number)).next();
    }
  }
  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

std::vector<std::string> built_in_circuits_for(const Car& car) {
  std::vector<std::string> names;
  for (const std::string_view name : built_in_tracks()) {
    const Track track = read_track(std::string(name)).track;
    const double cars_abreast = track.min_width() / car.width;
    // Studies that were stored with this list must find it the same, so halls are raced by name.
    if (!track.walls() && track.closed() && cars_abreast >= 2.5 && cars_abreast <= 15)
      names.emplace_back(name);
  }
  return names;
}

/// Every value that a text key takes in the study's races.
std::set<std::string> values_raced(const Study& study, const std::string& key) {
  std::set<std::string> names;
  for (const Axis& axis : study.axes) {
    if (axis.key != key) continue;
    for (const SettingValue& value : axis.listed) names.insert(std::get<std::string>(value));
    return names;
  }
  for (int group = 0; group < std::ssize(study.groups); ++group) {
    Scenario scenario =
        study.scenario_with(study.groups[group], study.changes_for(group, study.picks(0)));
    names.insert(std::get<std::string>(find_setting(settings_of(scenario), key).value()));
  }
  return names;
}

struct CircuitFiles {
  std::map<std::string, Track> tracks;
  std::map<std::string, RaceLine> lines = {{"", {}}};
};

void load_study_tracks(Study& study, CircuitFiles& files) {
  for (const std::string& name : values_raced(study, "track")) {
    Scenario scenario = study.scenario;
    auto& setup = std::get<CircuitSetup>(scenario.setup);
    setup.track_name = name;
    setup.race_lines = {};
    std::ranges::copy(load_scenario_files(scenario), std::back_inserter(study.warnings));
    NumberDigest digest;
    for (const TrackPoint& point : setup.track->points())
      digest.add({point.x, point.y, point.right, point.left});
    study.file_digests.emplace_back(name, digest.value());
    files.tracks.emplace(name, *setup.track);
  }
}

void load_study_lines(Study& study, Role role, CircuitFiles& files) {
  for (const std::string& name :
       values_raced(study, fmt::format("{}.race_line", role_name(role)))) {
    if (files.lines.contains(name)) continue;
    NumberDigest digest;
    for (const RacePoint& point : files.lines[name] = read_race_line(name, study.warnings))
      digest.add({point.x, point.y, point.speed});
    study.file_digests.emplace_back(name, digest.value());
  }
}

void load_circuit_files(Study& study) {
  const auto files = std::make_shared<CircuitFiles>();
  load_study_tracks(study, *files);
  for (const Role role : kRoles) load_study_lines(study, role, *files);
  study.attach_files = [files](Scenario& scenario) {
    auto& setup = std::get<CircuitSetup>(scenario.setup);
    setup.track = files->tracks.at(setup.track_name);
    for (const Role role : kRoles)
      setup.planners[role].race_line = files->lines.at(setup.race_lines[role]);
  };
}

void load_study_starts(Study& study) {
  const bool ours = study.starts_file == kBuiltInStarts;
  if (ours && !std::holds_alternative<RingSetup>(study.scenario.setup)) {
    throw InputError(study.name + ": the paper's starts are for the ring, not a circuit");
  }
  study.starts =
      ours ? paper_starts(study.scenario) : read_starts(study.starts_file, study.scenario);
  NumberDigest digest;
  for (const Placing& start : study.starts) {
    for (const Role role : kRoles) digest.add({start.s[role], start.offset[role]});
  }
  study.file_digests.emplace_back(study.starts_file, digest.value());
}

}  // namespace

Axis track_axis(const std::string& folder, Study& study) {
  const auto* circuit = std::get_if<CircuitSetup>(&study.scenario.setup);
  if (!circuit) {
    throw InputError(fmt::format("{}: tracks need a circuit, but the scenario {} is on the ring",
                                 study.name, study.scenario.name));
  }
  const bool ours = folder == kBuiltInTracks;
  const std::vector<std::string> names = ours ? built_in_circuits_for(circuit->car)
                                              : tracks_in(folder, study.scenario, study.warnings);
  if (names.empty() && ours) {
    throw InputError(fmt::format("{}: no built-in track suits a car {} m wide; name a folder",
                                 study.name, circuit->car.width));
  }
  if (names.empty()) {
    throw InputError(fmt::format("{}: it holds no track{}", folder,
                                 study.warnings.empty() ? "" : "; " + study.warnings.front()));
  }
  return {"track", {names.begin(), names.end()}};
}

void load_study_inputs(Study& study) {
  if (std::holds_alternative<CircuitSetup>(study.scenario.setup)) load_circuit_files(study);
  if (!study.starts_file.empty()) load_study_starts(study);
}

}  // namespace vecgame::detail
