#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "study/crew.hpp"

namespace vecgame::detail {

/// Keeps a crew busy with the races from `first` up to `end`, and gives back their figures in
/// order. Units are sized by the time that races have been taking. Only so many results may wait
/// behind a late one, which bounds both the memory and the work that a crash loses.
class Dispatcher {
 public:
  Dispatcher(Crew& crew, std::int64_t first, std::int64_t end);

  bool finished() const { return next_due_ == end_; }

  /// The next races in order, or none if they are not done within a twentieth of a second or so.
  std::vector<Figures> next();

 private:
  void hand_out_work();
  void take(DoneUnit done);

  Crew* crew_;
  std::int64_t end_;
  std::int64_t next_due_;
  std::int64_t next_fresh_;
  std::int64_t unit_races_ = 1;
  int units_out_ = 0;
  std::map<std::int64_t, std::int64_t> unfinished_;  ///< How many races, from which.
  std::map<std::int64_t, std::vector<Figures>> early_;
};

}  // namespace vecgame::detail
