#include "study/study.hpp"

#include <fmt/ranges.h>

#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// Keeps the draws of settings apart from those of the starts, which have the same seed.
constexpr std::uint64_t kSampleSalt = 0x73616d706c6573;

std::string listed_changes(const std::vector<Change>& changes) {
  std::string text;
  for (const auto& [key, value] : changes) text += fmt::format(", {} = {}", key, to_toml(value));
  return text;
}

std::string axis_plan(const Axis& axis) {
  const std::string head = fmt::format("{} {} = ", axis.sampled ? "sample" : "grid", axis.key);
  if (axis.listed.empty()) {
    return head + fmt::format("{{from = {}, to = {}, count = {}, log = {}}}\n", axis.range.from,
                              axis.range.to, axis.range.count, axis.range.log);
  }
  std::vector<std::string> values;
  values.reserve(axis.listed.size());
  for (const SettingValue& value : axis.listed) values.push_back(to_toml(value));
  return head + fmt::format("[{}]\n", fmt::join(values, ", "));
}

}  // namespace

std::int64_t Study::combinations() const {
  std::int64_t count = samples;
  for (const Axis& axis : axes) count *= axis.sampled ? 1 : axis.count();
  return count;
}

std::int64_t Study::races() const {
  return goal ? samples : combinations() * starts_each * std::ssize(groups);
}

RacePlace Study::place_of(std::int64_t race) const {
  if (race < std::ssize(trials)) return {race, trials[race].start, trials[race].group};
  // Each combination gets seeded starts of its own, which makes a group's races independent.
  const std::int64_t trial = race / std::ssize(groups);
  return {trial / starts_each, starts.empty() ? trial : trial % starts_each,
          static_cast<int>(race % std::ssize(groups))};
}

RaceId Study::race_id(const RacePlace& place) const {
  RaceId id{seed, place.start};
  if (!starts.empty()) id.placing = starts[place.start];
  return id;
}

std::vector<std::int64_t> Study::picks(std::int64_t combination) const {
  if (combination < std::ssize(trials)) return picks(trials[combination]);
  std::vector<std::int64_t> indices(axes.size());
  Random random(seed ^ kSampleSalt, combination);
  std::int64_t point = combination / samples;
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    const std::int64_t count = axes[axis].count();
    if (axes[axis].sampled) {
      indices[axis] = static_cast<std::int64_t>(random.next() % count);
    } else {
      indices[axis] = point % count;
      point /= count;
    }
  }
  return indices;
}

std::vector<Change> Study::changes_for(int group, const std::vector<std::int64_t>& picks) const {
  std::vector<Change> all;
  for (const Entrant& entrant : groups[group]) {
    all.insert(all.end(), entrant.changes.begin(), entrant.changes.end());
  }
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    all.emplace_back(axes[axis].key, axes[axis].value(picks[axis]));
  }
  return all;
}

Scenario Study::scenario_with(const Group& group, const std::vector<Change>& more) const {
  Scenario changed = scenario;
  for (const Role role : kRoles) changed.drivers[role] = group[role].driver;
  if (more.empty()) return changed;
  const Settings settings = settings_of(changed);
  for (const auto& [key, value] : more) find_setting(settings, key).assign(value);
  return changed;
}

bool Study::is_outside(int group) const {
  return !outside_objectives.empty() ||
         std::ranges::any_of(groups[group], [&](const Entrant& each) {
           return std::ranges::count(outside_drivers, each.driver) > 0;
         });
}

Scenario Study::scenario_for(int group, const std::vector<std::int64_t>& picks) const {
  Scenario changed = scenario_with(groups[group], changes_for(group, picks));
  if (attach_files) attach_files(changed);
  return changed;
}

Simulator Study::simulator_for(int group, const std::vector<std::int64_t>& picks) const {
  try {
    Scenario changed = scenario_for(group, picks);
    // A stand-in lets the rest of the settings be tried.
    for (std::string& driver : changed.drivers) {
      if (std::ranges::count(outside_drivers, driver) > 0) driver = "scalar";
    }
    return Simulator(changed);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {} (in the races of {}{})", name, error.what(),
                                 group_name(groups[group]),
                                 listed_changes(changes_for(group, picks))));
  }
}

std::string Study::plan(std::string_view stored) const {
  std::string text = fmt::format("seed = {}\nraces = {}\nsamples = {}\nstarts = {}\n", seed,
                                 starts_each, samples, to_toml(starts_file));
  if (goal) text += fmt::format("search = {}\n", kGoalNames[static_cast<int>(*goal)]);
  for (const Group& group : groups) {
    text += "group";
    for (const Entrant& entrant : group) {
      text += fmt::format(" {{name = {}, driver = {}{}}}", to_toml(entrant.name),
                          to_toml(entrant.driver), listed_changes(entrant.changes));
    }
    text += '\n';
  }
  for (const std::string& each : outside_objectives)
    text += fmt::format("objective {}\n", to_toml(each));
  for (const Axis& axis : axes) text += axis_plan(axis);
  Scenario base = scenario;
  Scenario blank = scenario;
  std::visit([](auto& setup) { setup = {}; }, blank.setup);
  for (const Setting& setting : settings_of(base)) {
    if (setting.key.ends_with(".driver")) continue;  // The groups say who drives.
    const bool is_new =
        !stored.empty() && stored.find("\nset " + setting.key + " = ") == stored.npos;
    if (is_new && setting.value() == setting_of(blank, setting.key).value()) continue;
    text += fmt::format("set {} = {}\n", setting.key, to_toml(setting.value()));
  }
  for (const auto& [file, digest] : file_digests) {
    text += fmt::format("contents of {} = {:016x}\n", to_toml(file), digest);
  }
  return text;
}

std::string group_name(const Group& group) {
  return fmt::format("{} against {}", group[kAttacker].name, group[kDefender].name);
}

}  // namespace vecgame::detail
