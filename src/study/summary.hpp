#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "study/intervals.hpp"
#include "study/study.hpp"

namespace vecgame::detail {

/// The yes-or-no figures, which a study turns into rates.
inline constexpr std::array<std::string_view, 4> kOutcomes = {"passed", "off_track", "contact",
                                                              "clean"};

inline constexpr std::size_t kCleanOutcome = 3;

template <class T>
using PerOutcome = std::array<T, kOutcomes.size()>;

/// How often each outcome came about in some races.
struct Tally {
  std::int64_t races = 0;
  PerOutcome<std::int64_t> hits{};

  void add(const PerOutcome<bool>& outcomes);
  Estimate rate(std::size_t outcome) const { return rate_estimate(hits[outcome], races); }
};

/// Two groups that differ in one car, start by start.
struct Comparison {
  int group = 0;
  int baseline = 0;
  PerOutcome<std::int64_t> only_group{};
  PerOutcome<std::int64_t> only_baseline{};
  /// Starts from which the attacker of each did better: in keeping out of trouble, or else by a
  /// thousandth of a lap in the ground that it gained.
  std::int64_t group_better = 0, baseline_better = 0;
};

/// One group's races over two axes, by the first's level and then the second's.
struct OutcomeMap {
  int first_axis = 0;
  int second_axis = 0;
  std::vector<Tally> cells;
};

struct NumberedRace {
  std::int64_t number = 0;
  Figures figures;
};

inline constexpr std::int64_t kMostDistinct = 10'000;

struct GroupSummary {
  Totals totals;
  Tally tally;
  std::vector<std::vector<Tally>> levels;  ///< By axis, then level.
  std::vector<OutcomeMap> maps;
  std::vector<NumberedRace> worst;  ///< A few that were not clean, the worst first.
  std::int64_t distinct = 0;  ///< Races with figures of their own, counted up to `kMostDistinct`.
  bool drawn = false;         ///< Each race has settings of its own, drawn at random.

  /// An interval takes the races for independent draws, which repeats of one race are not.
  bool supports_intervals() const {
    return drawn || 10 * distinct >= 9 * std::min(tally.races, kMostDistinct);
  }
};

/// A study's statistics, gathered a race at a time in memory that does not grow with the races.
struct Summary {
  std::int64_t races = 0;
  std::vector<GroupSummary> groups;
  std::vector<Comparison> comparisons;
  std::vector<Comparison>
      duels;  ///< Of two groups that are the same drivers with their roles swapped.

  Estimate difference(const Comparison& comparison, std::size_t outcome) const;
};

class Summariser {
 public:
  /// `study` must outlive this.
  explicit Summariser(const Study& study);

  /// Takes the study's next race.
  void add(const Figures& figures);
  const Summary& summary() const { return summary_; }

 private:
  void compare_start();

  const Study* study_;
  Summary summary_;
  std::int64_t combination_ = -1;
  std::vector<int> levels_;                 ///< Of that combination, by axis.
  std::vector<PerOutcome<bool>> outcomes_;  ///< Of the present start, by group.
  std::vector<double> gains_;  ///< The same for the laps gained, or -inf after an incident.
  std::vector<std::unordered_set<std::uint64_t>> digests_;  ///< By group.
};

/// Contact is worst, then leaving the track, then failing to pass.
bool is_worse(const Figures& one, const Figures& other);

/// The share of an outcome's variance that lies between the levels of one setting, less what
/// chance alone would put there (Kelley's epsilon squared). Nothing if the outcome never varies,
/// or if no level has two races.
std::optional<double> importance(std::span<const Tally> levels, std::size_t outcome);

}  // namespace vecgame::detail
