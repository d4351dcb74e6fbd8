#include "app/study_file.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "app/scenario_file.hpp"
#include "app/study_inputs.hpp"
#include "app/study_toml.hpp"
#include "base/embedded.hpp"
#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> embedded_studies();

namespace {

constexpr std::int64_t kStudyVersion = 1;
constexpr std::int64_t kDefaultStarts = 100;

[[noreturn]] void refuse_study(const Study& study, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", study.name, cause));
}

void check_top_keys(const toml::table& file, const Study& study) {
  if (file.contains("venue") || file.contains("base")) {
    refuse_study(study, fmt::format("this is a scenario; a study names one, as in scenario = {}",
                                    to_toml(study.name)));
  }
  for (const std::string_view role : {"attacker", "defender"}) {
    if (!file[role].is_table()) continue;
    refuse_at(*file.get(role), "a scenario's settings go under [set], [grid] or [sample]");
  }
  if (const auto version = whole_key(file, "version", 1); version > kStudyVersion) {
    refuse_at(*file.get("version"), fmt::format("version is {}, and this program reads version {}",
                                                *version, kStudyVersion));
  }
  refuse_unknown_keys(file, {"version", "scenario", "races", "seed", "samples", "starts", "tracks",
                             "attackers", "defenders", "pairings", "set", "grid", "sample"});
}

Scenario scenario_of_study(const toml::table& file, const std::filesystem::path& folder,
                           const Study& study) {
  const std::optional<std::string> name = text_key(file, "scenario");
  if (!name) refuse_study(study, R"(it names no scenario; begin it with scenario = "paper", say)");
  const std::string path = path_from(folder, *name);
  const std::vector<BuiltInScenario> ours = built_in_scenarios();
  const auto named = [&](const BuiltInScenario& scenario) { return scenario.name == *name; };
  std::error_code error;
  const bool is_file =
      std::none_of(ours.begin(), ours.end(), named) &&
      (name->find_first_of("./") != std::string::npos || std::filesystem::exists(path, error));
  try {
    return read_scenario(is_file ? path : *name);
  } catch (const InputError& refusal) {
    refuse_at(*file.get("scenario"), refusal.what());
  }
}

void fix_setting(Study& study, const std::string& assignment) {
  const std::string key(trim_blanks(std::string_view(assignment).substr(0, assignment.find('='))));
  refuse_driver_key(key);
  apply_assignment(study.scenario, assignment);
  study.changes.emplace_back(key, find_setting(settings_of(study.scenario), key).value());
}

void add_tracks(Study& study, const toml::table& file, const std::filesystem::path& folder,
                const StudyRequest& request) {
  std::optional<std::string> tracks = text_key(file, "tracks");
  if (tracks && *tracks != kBuiltInTracks) tracks = path_from(folder, *tracks);
  const auto is_track = [](const Axis& axis) { return axis.key == "track"; };
  if (tracks && std::any_of(study.axes.begin(), study.axes.end(), is_track)) {
    refuse_at(*file.get("tracks"), "give tracks or a list of values for track, not both");
  }
  if (request.tracks) {
    std::erase_if(study.axes, is_track);
    tracks = request.tracks;
  }
  if (tracks) study.axes.insert(study.axes.begin(), track_axis(*tracks, study));
}

void check_groups(const Study& study) {
  if (study.groups.size() > kMaxStudyGroups) {
    refuse_study(study, fmt::format("it has {} pairings of attacker and defender; the limit is {}",
                                    study.groups.size(), kMaxStudyGroups));
  }
  for (auto group = study.groups.begin(); group != study.groups.end(); ++group) {
    for (auto earlier = study.groups.begin(); earlier != group; ++earlier) {
      if (*earlier == *group) refuse_study(study, group_name(*group) + " is listed twice");
      for (const Role role : kRoles) {
        const Entrant& entrant = (*group)[role];
        if (entrant.name != (*earlier)[role].name || entrant == (*earlier)[role]) continue;
        refuse_study(study, fmt::format("two different {}s are named {}", role_name(role),
                                        excerpt(entrant.name)));
      }
    }
  }
}

/// A setting that is given and then undone would make the results say what was not raced.
void check_nothing_is_overridden(const Study& study) {
  const auto check = [&](const std::string& later, const std::vector<Change>& changes,
                         std::string_view clash) {
    for (const Change& change : changes) {
      if (!overrides(later, change.first)) continue;
      refuse_study(study, fmt::format("{} is {}; choose one", change.first, clash));
    }
  };
  for (const Axis& axis : study.axes) check(axis.key, study.changes, "both fixed and varied");
  for (const Group& group : study.groups) {
    for (const Entrant& entrant : group) {
      for (const Axis& axis : study.axes) {
        check(axis.key, entrant.changes, "both varied and set by " + entrant.name);
      }
    }
    for (const Change& change : group[kDefender].changes) {
      check(change.first, group[kAttacker].changes, "set by both cars of " + group_name(group));
    }
  }
}

void check_size(const Study& study) {
  std::vector<std::string> factors;
  double races = 1;
  const auto times = [&](std::int64_t count, std::string_view what) {
    races *= static_cast<double>(count);
    if (count > 1) factors.push_back(fmt::format("{} {}", count, what));
  };
  for (const Axis& axis : study.axes)
    times(axis.sampled ? 1 : axis.count(), "values of " + axis.key);
  times(study.samples, "samples");
  times(study.starts_each, "starts");
  times(std::ssize(study.groups), "pairings");
  if (races > static_cast<double>(kMaxStudyRaces)) {
    refuse_study(study, fmt::format("it has {:.15g} races ({}); the limit is {}", races,
                                    fmt::join(factors, " x "), kMaxStudyRaces));
  }
}

void check_axes(const Study& study) {
  if (study.axes.size() > kMaxStudyAxes) {
    refuse_study(study, fmt::format("it varies {} settings; the limit is {}", study.axes.size(),
                                    kMaxStudyAxes));
  }
}

/// Every group, every listed value and end of a range, and some combinations from first to last.
/// Values that clash only in other combinations are reported when those are reached.
void try_settings(const Study& study) {
  const std::vector<std::int64_t> first = study.picks(0);
  for (int group = 0; group < std::ssize(study.groups); ++group) study.simulator_for(group, first);
  for (std::size_t axis = 0; axis < study.axes.size(); ++axis) {
    if (study.axes[axis].sampled) continue;  // Only the values drawn need to work.
    std::vector<std::int64_t> picks = first;
    const std::int64_t count = study.axes[axis].count();
    const std::int64_t stride = study.axes[axis].listed.empty() ? count - 1 : 1;
    for (picks[axis] = stride; picks[axis] < count; picks[axis] += stride)
      study.simulator_for(0, picks);
  }
  const std::int64_t combinations = study.combinations();
  const std::int64_t probes = std::min<std::int64_t>(combinations - 1, 32);
  for (std::int64_t probe = 1; probe <= probes; ++probe) {
    study.simulator_for(0, study.picks((combinations - 1) * probe / probes));
  }
}

void read_samples(Study& study, const toml::table& file) {
  const bool sampled = std::any_of(study.axes.begin(), study.axes.end(),
                                   [](const Axis& axis) { return axis.sampled; });
  const std::optional<std::int64_t> samples = whole_key(file, "samples", 1);
  if (sampled && !samples) refuse_at(*file.get("sample"), "[sample] needs samples = N at the top");
  if (samples && !sampled) refuse_at(*file.get("samples"), "samples needs settings under [sample]");
  study.samples = samples.value_or(1);
}

/// Everything that a search varies is sampled, the start too.
void make_search(Study& study, const StudyRequest& request) {
  const auto* goal = std::ranges::find(kGoalNames, *request.goal);
  if (goal == kGoalNames.end())
    throw InputError("--goal: " +
                     unknown_name("goal", *request.goal, {kGoalNames.begin(), kGoalNames.end()}));
  if (request.budget < 1 || request.budget > kMaxSearchBudget) {
    throw InputError(fmt::format("--budget must be from 1 to {} races, not {}", kMaxSearchBudget,
                                 request.budget));
  }
  if (std::ranges::none_of(study.axes, &Axis::sampled)) {
    refuse_study(study,
                 "it has nothing to vary: a search needs settings under [sample]. For the starts "
                 "alone, sample draw.place = { from = 0, to = 1 }");
  }
  check_axes(study);
  study.goal = static_cast<Goal>(goal - kGoalNames.begin());
  study.samples = request.budget;
  study.starts_each = 1;
  const auto* ring = std::get_if<RingSetup>(&study.scenario.setup);
  for (const Role role : kRoles) {
    const std::string key = role == kDefender ? "draw.place" : "draw.gap";
    const bool given = !study.starts.empty() || (ring && !ring->entrants[role].start.empty()) ||
                       std::ranges::count(study.axes, key, &Axis::key) > 0 ||
                       std::ranges::count(study.changes, key, &Change::first) > 0;
    if (!given) study.axes.push_back({key, {}, {0, 1, 1'000'001}});
  }
  for (Axis& axis : study.axes) axis.sampled = true;
}

void enter_outside_drivers(Study& study, const toml::table& file) {
  const std::vector<Group> listed = study.groups;
  for (const std::string& name : study.outside_drivers) {
    const auto drives = [&](const Group& group) {
      return group[kAttacker].driver == name || group[kDefender].driver == name;
    };
    if (std::ranges::any_of(listed, drives)) continue;
    if (file.contains("pairings"))
      refuse_study(study, fmt::format("none of its pairings has the driver {}", excerpt(name)));
    for (const Group& group : listed) {
      if (group[kAttacker] == listed[0][kAttacker])
        study.groups.push_back({Entrant{printable(name), name}, group[kDefender]});
    }
  }
}

void count_starts(Study& study, std::optional<std::int64_t> wanted) {
  const std::int64_t listed = std::ssize(study.starts);
  if (listed > 0 && wanted > listed) {
    refuse_study(study, fmt::format("it asks for {} races, but {} has {} starts", *wanted,
                                    study.starts_file, listed));
  }
  study.starts_each = wanted.value_or(listed > 0 ? listed : study.starts_each);
}

}  // namespace

std::vector<BuiltInStudy> built_in_studies() {
  std::vector<BuiltInStudy> studies;
  for (const EmbeddedFile& file : embedded_studies()) {
    studies.push_back({file.stem(), trim_blanks(file.text.substr(1, file.text.find('\n') - 1))});
  }
  return studies;
}

std::string study_definition(const std::string& name_or_path) {
  std::vector<std::string_view> names;
  for (const EmbeddedFile& file : embedded_studies()) {
    if (file.stem() == name_or_path) return std::string(file.text);
    names.push_back(file.stem());
  }
  std::error_code error;
  if (name_or_path != "-" && name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, error)) {
    throw InputError("no such file, and " + unknown_name("study", name_or_path, names));
  }
  return read_text(name_or_path);
}

Study read_study(const StudyRequest& request) {
  if (request.races && *request.races < 1) {
    throw InputError(fmt::format("--races needs 1 or more, not {}", *request.races));
  }
  Study study{request.study, study_definition(request.study)};
  const toml::table file = parse_toml(study.definition, study.name);
  const std::filesystem::path folder = std::filesystem::path(study.name).parent_path();
  const StudyParts parts(file, folder);
  check_top_keys(file, study);

  study.scenario =
      request.scenario ? read_scenario(*request.scenario) : scenario_of_study(file, folder, study);
  study.changes = parts.fixed_changes(study.scenario);
  const std::size_t own_changes = study.changes.size();
  for (const std::string& assignment : request.assignments) fix_setting(study, assignment);
  study.groups = parts.groups(study.scenario);
  study.axes = parts.axes(study.scenario);
  study.outside_drivers = request.outside_drivers;
  enter_outside_drivers(study, file);
  if (!request.goal) read_samples(study, file);
  add_tracks(study, file, folder, request);
  for (const Change& fixed : std::span(study.changes).subspan(own_changes)) {
    std::erase_if(study.axes, [&](const Axis& axis) { return overrides(fixed.first, axis.key); });
  }
  check_groups(study);
  check_nothing_is_overridden(study);

  study.seed = request.seed.value_or(seed_key(file));
  std::optional<std::int64_t> races = whole_key(file, "races", 1);
  if (request.races) races = request.races;
  if (const auto starts = text_key(file, "starts")) {
    study.starts_file = *starts == kBuiltInStarts ? *starts : path_from(folder, *starts);
  }
  study.starts_each = races.value_or(file.contains("samples") ? 1 : kDefaultStarts);
  load_study_inputs(study);
  if (request.goal) {
    make_search(study, request);
  } else {
    count_starts(study, races);
    check_size(study);
    check_axes(study);
  }
  try_settings(study);
  return study;
}

}  // namespace vecgame::detail
