#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "race/simulator.hpp"
#include "study/axis.hpp"
#include "study/trial.hpp"

namespace vecgame::detail {

/// A key of the scenario and its new value.
using Change = std::pair<std::string, SettingValue>;

/// One way to drive a car: a driver, with any settings of its own.
struct Entrant {
  std::string name;
  std::string driver;
  std::vector<Change> changes;

  bool operator==(const Entrant&) const = default;
};

/// An attacker and a defender. Every group of a study races from the same starts.
using Group = PerCar<Entrant>;

/// Where a race lies in its study.
struct RacePlace {
  std::int64_t combination = 0;  ///< Of the varied settings' values.
  std::int64_t start = 0;        ///< The number that `vecgame race --only` takes.
  int group = 0;
};

/// All the races of a study. They count from 0: by combination, then start, then group, so the
/// races to be compared are neighbours. A race's number alone fixes its result.
struct Study {
  std::string name;        ///< As the user gave it: a built-in name or a path.
  std::string definition;  ///< The TOML that it was read from.
  Scenario scenario;       ///< With `changes` made.
  std::vector<Change> changes;
  std::vector<Group> groups;
  std::vector<Axis> axes;
  std::int64_t samples = 1;      ///< Draws of the sampled axes at each point of the grid.
  std::int64_t starts_each = 1;  ///< For each combination.
  std::uint64_t seed = 0;
  std::string starts_file;
  std::vector<Placing> starts;  ///< From `starts_file`. Without any, the starts are seeded.

  /// Gives a scenario the contents of the files that it names. Called from any thread.
  std::function<void(Scenario&)> attach_files;
  /// For each of those files, by name, a number that changes if its contents do.
  std::vector<std::pair<std::string, std::uint64_t>> file_digests;
  std::vector<std::string> warnings;
  std::vector<std::string>
      outside_drivers;  ///< Kinds of driver that only the caller's crew can race.
  std::vector<std::string> outside_objectives;  ///< Of every attacker. Only that crew has them too.
  /// Texts that change whenever the caller's code does, and whenever this program does.
  std::string code_digest, program_digest;

  /// A search has `samples` races, each its own combination, and chooses them as it goes.
  std::optional<Goal> goal;
  std::vector<Trial> trials;

  std::int64_t combinations() const;
  std::int64_t races() const;
  RacePlace place_of(std::int64_t race) const;
  RaceId race_id(const RacePlace& place) const;

  /// For each axis, the index of its value in a combination.
  std::vector<std::int64_t> picks(std::int64_t combination) const;

  /// All that turns `scenario` into one group's race at one combination, but for the drivers.
  std::vector<Change> changes_for(int group, const std::vector<std::int64_t>& picks) const;
  bool is_outside(int group) const;
  /// With its files, ready to race.
  Scenario scenario_for(int group, const std::vector<std::int64_t>& picks) const;
  std::vector<std::int64_t> picks(const Trial& trial) const {
    return {trial.picks.begin(), trial.picks.begin() + std::ssize(axes)};
  }
  Scenario scenario_with(const Group& group, const std::vector<Change>& more) const;

  /// Throws InputError, naming the group and the values, if they make no race.
  Simulator simulator_for(int group, const std::vector<std::int64_t>& picks) const;

  /// All that the results depend on, one fact a line. Equal plans are the same study.
  /// With the plan that an earlier release `stored`, it leaves out any key that is new since then
  /// and has its default, which is what that release raced.
  std::string plan(std::string_view stored = {}) const;
};

/// "certified against scalar".
std::string group_name(const Group& group);

}  // namespace vecgame::detail
