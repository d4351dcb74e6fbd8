#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "race/driver.hpp"
#include "race/referee.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// One car's decisions in a race, encoded as they come, in bounded memory.
class DecisionLog {
 public:
  /// Paths are rounded to multiples of `path_quantum`.
  explicit DecisionLog(double path_quantum) : path_quantum_(path_quantum) {}

  void add(const DecisionRecord& record);
  bool empty() const { return entries_.empty(); }

  /// Where each pass or cover was decided that the car then held to for a while.
  std::vector<Event> moves(Role car) const;

  /// As web/race/replay.js reads them. If they need more than `budget` bytes, some are left out,
  /// evenly, and those at or around `event_steps` last.
  PageJson json(std::size_t budget, std::span<const int> event_steps) const;

 private:
  struct Entry {
    int number = 0;
    int step = 0;
    std::string facts, exact, matrices, paths;

    std::size_t size() const {
      return facts.size() + exact.size() + matrices.size() + paths.size();
    }
  };

  /// A run of decisions for one move, with no long break.
  struct Spell {
    std::string move;
    int first_step = 0, last_step = 0, last_number = 0, decisions = 0;
  };

  std::vector<bool> keep_about(std::size_t count, std::span<const int> event_steps) const;
  PageJson pack(const std::vector<bool>& kept) const;

  double path_quantum_;
  std::vector<Entry> entries_;
  std::vector<Spell> spells_;
  std::size_t bytes_ = 0;
  int made_ = 0;
  int stride_ = 1;  ///< One decision in this many is held.
};

}  // namespace vecgame::detail
