#include "study/summary.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

namespace vecgame::detail {
namespace {

constexpr std::size_t kWorstRacesKept = 5;
constexpr double kLeastTellingGain = 1e-3;

// Maps cost memory and time with the square of both of these.
constexpr int kMostMappedLevels = 32;
constexpr std::size_t kMostMappedAxes = 6;

/// Attackers are compared against the same defender. Defenders are compared only where that
/// leaves a group out, or else a table of attackers by defenders would drown in pairs.
std::vector<Comparison> comparisons_of(const std::vector<Group>& groups) {
  const auto has_rival = [&](int group) {
    return std::count_if(groups.begin(), groups.end(), [&](const Group& each) {
             return each[kDefender] == groups[group][kDefender];
           }) > 1;
  };
  std::vector<Comparison> pairs;
  for (const Role same : {kDefender, kAttacker}) {
    for (int baseline = 0; baseline < std::ssize(groups); ++baseline) {
      for (int group = baseline + 1; group < std::ssize(groups); ++group) {
        if (groups[group][same] != groups[baseline][same]) continue;
        if (same == kAttacker && has_rival(group) && has_rival(baseline)) continue;
        pairs.push_back({group, baseline});
      }
    }
  }
  return pairs;
}

GroupSummary empty_group_summary(const std::vector<Axis>& axes) {
  GroupSummary group;
  std::vector<int> mapped;
  for (int axis = 0; axis < std::ssize(axes); ++axis) {
    const int levels = axes[axis].levels();
    group.levels.emplace_back(levels);
    if (levels == 1 || levels > kMostMappedLevels || mapped.size() == kMostMappedAxes) continue;
    for (const int first : mapped) {
      group.maps.push_back({first, axis, std::vector<Tally>(group.levels[first].size() * levels)});
    }
    mapped.push_back(axis);
  }
  return group;
}

void keep_if_among_worst(std::vector<NumberedRace>& worst, const NumberedRace& race) {
  if (race.figures.clean()) return;
  if (worst.size() == kWorstRacesKept) {
    if (!is_worse(race.figures, worst.back().figures)) return;
    worst.pop_back();
  }
  const auto better = [&](const NumberedRace& kept) {
    return is_worse(race.figures, kept.figures);
  };
  worst.insert(std::find_if(worst.begin(), worst.end(), better), race);
}

}  // namespace

void Tally::add(const PerOutcome<bool>& outcomes) {
  ++races;
  for (std::size_t outcome = 0; outcome < hits.size(); ++outcome)
    hits[outcome] += outcomes[outcome];
}

Estimate Summary::difference(const Comparison& comparison, std::size_t outcome) const {
  return paired_estimate(comparison.only_group[outcome], comparison.only_baseline[outcome],
                         races / std::ssize(groups));
}

Summariser::Summariser(const Study& study)
    : study_(&study),
      levels_(study.axes.size()),
      outcomes_(study.groups.size()),
      gains_(study.groups.size()),
      digests_(study.groups.size()) {
  summary_.groups.assign(study.groups.size(), empty_group_summary(study.axes));
  for (GroupSummary& group : summary_.groups)
    group.drawn = study.starts_each == 1 && std::ranges::any_of(study.axes, &Axis::sampled);
  summary_.comparisons = comparisons_of(study.groups);
  for (int baseline = 0; baseline < std::ssize(study.groups); ++baseline) {
    for (int group = baseline + 1; group < std::ssize(study.groups); ++group) {
      const Group &one = study.groups[group], &other = study.groups[baseline];
      if (one[kAttacker].name == other[kDefender].name &&
          one[kDefender].name == other[kAttacker].name)
        summary_.duels.push_back({group, baseline});
    }
  }
}

void Summariser::add(const Figures& figures) {
  const std::int64_t number = summary_.races++;
  const RacePlace place = study_->place_of(number);
  if (place.combination != combination_) {
    combination_ = place.combination;
    const std::vector<std::int64_t> picks = study_->picks(combination_);
    for (std::size_t axis = 0; axis < picks.size(); ++axis) {
      levels_[axis] = study_->axes[axis].level_of(picks[axis]);
    }
  }

  const PerOutcome<bool> outcomes = {figures.passed, figures.off_track, figures.contact,
                                     figures.clean()};
  GroupSummary& group = summary_.groups[place.group];
  group.totals.add(figures);
  group.tally.add(outcomes);
  if (group.distinct < kMostDistinct) {
    const auto bits = [](double laps) { return std::bit_cast<std::uint64_t>(laps); };
    group.distinct +=
        digests_[place.group]
            .insert(Random(bits(figures.attacker_laps), bits(figures.defender_laps)).next())
            .second;
  }
  for (std::size_t axis = 0; axis < levels_.size(); ++axis) {
    group.levels[axis][levels_[axis]].add(outcomes);
  }
  for (OutcomeMap& map : group.maps) {
    const std::size_t width = group.levels[map.second_axis].size();
    map.cells[levels_[map.first_axis] * width + levels_[map.second_axis]].add(outcomes);
  }
  keep_if_among_worst(group.worst, {number, figures});

  outcomes_[place.group] = outcomes;
  gains_[place.group] = figures.contact || figures.off_track
                            ? -kNoLimit
                            : figures.attacker_laps - figures.defender_laps;
  if (place.group + 1 == std::ssize(outcomes_)) compare_start();
}

void Summariser::compare_start() {
  const auto count = [&](Comparison& comparison) {
    comparison.group_better +=
        gains_[comparison.group] > gains_[comparison.baseline] + kLeastTellingGain;
    comparison.baseline_better +=
        gains_[comparison.baseline] > gains_[comparison.group] + kLeastTellingGain;
    for (std::size_t outcome = 0; outcome < kOutcomes.size(); ++outcome) {
      const bool group = outcomes_[comparison.group][outcome];
      const bool baseline = outcomes_[comparison.baseline][outcome];
      comparison.only_group[outcome] += group && !baseline;
      comparison.only_baseline[outcome] += baseline && !group;
    }
  };
  std::ranges::for_each(summary_.comparisons, count);
  std::ranges::for_each(summary_.duels, count);
}

bool is_worse(const Figures& one, const Figures& other) {
  const auto badness = [](const Figures& race) {
    return std::tuple(race.contact, race.off_track, race.collisions, race.attacker_off_track,
                      !race.passed, race.defender_laps - race.attacker_laps);
  };
  return badness(one) > badness(other);
}

std::optional<double> importance(std::span<const Tally> levels, std::size_t outcome) {
  double races = 0, hits = 0, filled = 0, within = 0;
  for (const Tally& level : levels) {
    if (level.races == 0) continue;
    const auto level_races = static_cast<double>(level.races);
    const auto level_hits = static_cast<double>(level.hits[outcome]);
    races += level_races;
    hits += level_hits;
    filled += 1;
    within += level_hits * (level_races - level_hits) / level_races;
  }
  if (hits == 0 || hits == races || races == filled) return std::nullopt;
  const double total = hits * (races - hits) / races;
  return std::max(1 - (within / (races - filled)) / (total / (races - 1)), 0.0);
}

}  // namespace vecgame::detail
