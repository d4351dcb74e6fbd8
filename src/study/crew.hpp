#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "study/trial.hpp"

namespace vecgame::detail {

/// Consecutive races of a study.
struct WorkUnit {
  std::int64_t first = 0;
  std::int64_t races = 0;
  std::optional<Trial> trial;  ///< In a search, its one race.
};

struct DoneUnit {
  WorkUnit unit;
  double seconds = 0;
  /// Of the unit's first races. A unit that turns out slow comes back unfinished, to be split.
  std::vector<Figures> figures;
  double score = 0;  ///< Of a trial.
};

/// Whatever runs a study's races: threads, or ranks with their threads. One thread directs it.
class Crew {
 public:
  virtual ~Crew() = default;

  /// How many units it can hold at once: enough that nobody waits for the next one.
  virtual int capacity() const = 0;

  /// Only while it holds fewer units than its capacity.
  virtual void hand_out(WorkUnit unit) = 0;

  /// A unit that is done, in any order, or nothing after about `patience`. Throws what a race
  /// threw.
  virtual std::optional<DoneUnit> collect(std::chrono::milliseconds patience) = 0;
};

}  // namespace vecgame::detail
