#pragma once

#include <filesystem>

#include "vecgame/pilot/pilot.hpp"

namespace vecgame {

/// One command of a log, and what a pilot gave in its place.
struct ReplayedCommand {
  double time = 0;
  Command logged, given;

  /// Bit for bit.
  bool same() const;
};

/// A file that `PilotSettings::record` named. Link vecgame::files.
struct RunLog {
  std::filesystem::path path;
  // What the pilot was made from, but for any critics and rule of the user's.
  Track track;
  Car car;
  PilotSettings settings;
  bool had_own_code = false;
};

/// Reads only the beginning. Throws InputError, with the file, the place and the cause.
RunLog load_run_log(const std::filesystem::path& path);

/// Tells a new pilot all that the logged one was told, but for damaged records. From the first
/// command that differs it is also told the logged ones, since those are what the car carried out.
/// Anything that is missing from the log is added to `notes`.
std::vector<ReplayedCommand> replay(const RunLog& log, Pilot& pilot,
                                    std::vector<std::string>* notes = nullptr);

}  // namespace vecgame
