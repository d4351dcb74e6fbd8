#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/track_file.hpp"
#include "study/batch.hpp"

namespace vecgame::detail {

inline constexpr std::int64_t kMaxRaces = 1'000'000'000'000;
inline constexpr std::int64_t kMaxRaceThreads = 1024;

/// Which races a user asks for: the arguments of `vecgame race`, less those about output.
struct RaceRequest {
  std::string scenario;
  std::optional<std::string> track, attacker, defender;
  std::optional<double> pace;
  std::vector<std::string> assignments;  ///< As `--set` takes them. The fields above come after.
  std::optional<std::string> starts;     ///< A file, or "paper".
  std::optional<std::int64_t> races;
  std::optional<std::int64_t> only;  ///< The number of the one race to run.
  std::optional<std::uint64_t> seed;
  TrackFileOptions reading;
  std::optional<std::string> race_line;  ///< The attacker's.
  std::optional<Track> loaded_track;  ///< Raced in place of a file. `track` is then only its name.
  Rules rules;
  Variants variants;

  /// The command that asks for the same races, but for `only`.
  std::vector<std::string> command() const;
};

/// Reads the scenario, the track and the starts. Throws InputError if the races cannot be run.
Batch plan_races(const RaceRequest& request);

/// The line that the attacker's planner drives. Throws InputError on the ring.
RaceLine attackers_line(const Scenario& scenario);

/// Runs a batch's first race again, with the attacker's pilot logging to a new file. Throws
/// InputError if it has no pilot.
void record_first_race(const Batch& batch, const std::string& path);

/// For `BatchOptions::threads`. Throws InputError for a number out of range.
int checked_threads(std::optional<std::int64_t> threads);

/// A race line, with what is to be said of it.
struct DrawnLine {
  RaceLine points;
  double length = 0, lap_time = 0;
  std::vector<TrackWarning> notes;
  std::vector<Zone> zones;
};

/// The line of the attacker, were it alone on the track. Throws InputError.
DrawnLine requested_line(RaceRequest request);

}  // namespace vecgame::detail
