#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "race/driver.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// One car's decisions in a race, encoded as they come, in bounded memory.
class DecisionLog {
 public:
  /// Paths are rounded to multiples of `path_quantum`.
  explicit DecisionLog(double path_quantum) : path_quantum_(path_quantum) {}

  void add(const DecisionRecord& record);
  bool empty() const { return entries_.empty(); }

  /// As web/race/replay.js reads them. If they need more than `budget` bytes, some are left out,
  /// evenly, and those around `event_steps` last.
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

  std::vector<bool> keep_about(std::size_t count, std::span<const int> event_steps) const;
  PageJson pack(const std::vector<bool>& kept) const;

  double path_quantum_;
  std::vector<Entry> entries_;
  std::size_t bytes_ = 0;
  int made_ = 0;
  int stride_ = 1;  ///< One decision in this many is held.
};

}  // namespace vecgame::detail
