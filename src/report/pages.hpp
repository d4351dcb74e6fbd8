#pragma once

// Each function here returns a whole HTML page that needs no other file and no network.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/race_request.hpp"
#include "game/field_slice.hpp"
#include "io/track_file.hpp"
#include "report/replay_list.hpp"
#include "study/batch.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// One decision. `name` heads the page: the game's file, say.
std::string game_page(std::string_view name, const NamedGame& game, const Result& result);

/// The same, with a view against each opponent in turn.
std::string field_page(std::string_view name, const NamedField& field, const FieldResult& result);

/// A track as it was read, with its warnings marked, and the nearest place to `projected`.
std::string track_page(std::string_view name, const TrackFile& file,
                       std::optional<Point> projected = std::nullopt);

/// The same with a race line over it, and that line's notes for warnings.
std::string line_page(std::string_view name, const TrackFile& file, const DrawnLine& line);

/// A map that was refused, with the place at fault.
std::string no_loop_page(std::string_view name, const NoLoopError& error);

/// One race that the caller has recorded, as when its driver is the caller's own code.
std::string race_page(const Scenario& scenario, const RaceId& id, const Figures& figures,
                      const Recording& recording);

struct RunPageOptions {
  /// The command that made the run, from "vecgame" on, without --only, --compare and the output
  /// files. The page adds those. With no words, the page offers no command.
  std::vector<std::string> command;
  std::string compare;  ///< A second kind of attacker to race from the same starts, if any.
  int threads = 0;      ///< For the second attacker's races; 0 for one a core.
};

/// Collects a run of races, in bounded memory, for a page with their totals, a list and replays.
class RunPage {
 public:
  /// Throws InputError if `options.compare` cannot race in the scenario. `batch` must outlive this.
  RunPage(const Batch& batch, RunPageOptions options);

  /// Takes the races in order, as `run_batch` gives them.
  void add(std::int64_t number, const Figures& figures);

  /// Runs the most eventful races again, to record them.
  std::string html() const;

 private:
  const Batch* batch_;
  RunPageOptions options_;
  Totals totals_;
  RaceList list_;
};

}  // namespace vecgame::detail
