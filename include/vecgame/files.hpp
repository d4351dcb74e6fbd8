#pragma once

// Reads the files that the command reads. Link vecgame::files. Each function throws InputError,
// with the file, the place and the cause, and adds what it had to guess to `notes` if that is
// given.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "vecgame/estimation/lessons.hpp"
#include "vecgame/planner/zone.hpp"
#include "vecgame/world/chassis.hpp"
#include "vecgame/world/race_line.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame {

/// As the options of `vecgame track`.
struct TrackOptions {
  std::optional<CarState> start;  ///< A pose on the road: it picks a map's loop, and the direction.
  std::optional<double> width;    ///< The road's total width, in place of the file's.
  std::optional<bool> closed;
  std::string columns;  ///< Names for a table's columns, in order, as in "x,y,_,width".
};

/// A map's YAML file, any other file of a track, or a built-in track's name.
Track load_track(const std::filesystem::path& path, const TrackOptions& options = {},
                 std::vector<std::string>* notes = nullptr);

RaceLine load_race_line(const std::filesystem::path& path,
                        std::vector<std::string>* notes = nullptr);

/// Parts of a scenario: a TOML file, or a built-in one's name.
Car load_car(const std::filesystem::path& scenario);
Chassis load_chassis(const std::filesystem::path& scenario);
std::vector<Zone> load_zones(const std::filesystem::path& scenario);

/// For `Pilot::lessons` and `Pilot::recall`. The file appears whole, or not at all.
void save_lessons(const std::filesystem::path& path, const Lessons& lessons);
Lessons load_lessons(const std::filesystem::path& path);

}  // namespace vecgame
