#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "race/simulator.hpp"

namespace vecgame::detail {

/// Consecutive races of one scenario.
struct Batch {
  Scenario scenario;
  std::uint64_t seed = 0;
  std::int64_t first = 0;
  std::int64_t races = 0;
  std::vector<Placing> starts;  ///< By race number. Without any, the starts are seeded.

  std::vector<std::string> warnings;  ///< About the files that were read.

  RaceId id(std::int64_t number) const;
};

/// Takes a race's number, its figures, and its states if they were asked for.
using RaceSink = std::function<void(std::int64_t, const Figures&, const Recording*)>;

struct BatchOptions {
  int threads = 0;  ///< 0 for one a core.
  bool keep_states = false;
};

/// Runs the races on several threads. `sink` gets them one at a time and in order, so the output
/// does not depend on the number of threads. It may throw to end the run.
void run_batch(const Batch& batch, const BatchOptions& options, const RaceSink& sink);

}  // namespace vecgame::detail
