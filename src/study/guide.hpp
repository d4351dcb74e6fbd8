#pragma once

#include "study/study.hpp"

namespace vecgame::detail {

/// Chooses a search's races, a round at a time, from the scores of the earlier rounds alone.
/// It breeds from the races that came nearest to failing. Once it has found a few failures, or has
/// long found none, it forgets them all, so as to find other kinds.
class Guide {
 public:
  /// `study` must outlive this.
  explicit Guide(const Study& study) : study_(&study), random_(study.seed, ~std::uint64_t{0}) {}

  std::vector<Trial> next_round();
  /// Takes every race of the round, in order.
  void learn(const Trial& trial, double score);

 private:
  struct Known {
    Trial trial;
    double score = 0;
  };

  /// One hunt for a failure. Several go on side by side, to keep many workers busy.
  struct Hunt {
    std::vector<Known> known;  ///< The nearest to failing first.
    int failures = 0;
  };

  Trial drawn();
  Trial bred(const Hunt& hunt);
  std::int64_t any_start();

  const Study* study_;
  Random random_;
  std::vector<Hunt> hunts_;
  std::int64_t proposed_ = 0;
  std::size_t learnt_ = 0;  ///< Of this round.
};

}  // namespace vecgame::detail
