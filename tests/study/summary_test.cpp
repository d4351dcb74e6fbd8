#include "study/summary.hpp"

#include <gtest/gtest.h>

#include <set>

namespace vecgame::detail {
namespace {

constexpr std::size_t kPassedOutcome = 0;

Group pairing_of(const std::string& attacker, const std::string& defender) {
  return {Entrant{attacker, attacker}, Entrant{defender, defender}};
}

std::set<std::pair<int, int>> compared_pairs(std::vector<Group> groups) {
  const Study study{.groups = std::move(groups)};
  const Summariser summariser(study);
  std::set<std::pair<int, int>> pairs;
  for (const Comparison& each : summariser.summary().comparisons) {
    pairs.emplace(each.baseline, each.group);
  }
  return pairs;
}

TEST(Summary, ComparesAttackersAndOnlyThenDefenders) {
  using Pairs = std::set<std::pair<int, int>>;
  EXPECT_EQ(compared_pairs({pairing_of("a", "x"), pairing_of("b", "x"), pairing_of("a", "y"),
                            pairing_of("b", "y")}),
            (Pairs{{0, 1}, {2, 3}}));
  EXPECT_EQ(compared_pairs({pairing_of("a", "x"), pairing_of("b", "x"), pairing_of("a", "y")}),
            (Pairs{{0, 1}, {0, 2}}));
  EXPECT_EQ(compared_pairs({pairing_of("a", "x"), pairing_of("b", "y")}), Pairs{});
}

TEST(Summary, GivesAllTheImportanceToTheSettingThatDecides) {
  const Study study{.groups = {pairing_of("a", "x")},
                    .axes = {{"decides", {0.0, 1.0}}, {"idle", {0.0, 1.0, 2.0}}},
                    .starts_each = 4};
  Summariser summariser(study);
  for (int race = 0; race < study.races(); ++race) {
    summariser.add({.passed = study.picks(study.place_of(race).combination)[0] == 1});
  }
  const GroupSummary& group = summariser.summary().groups[0];
  EXPECT_EQ(importance(group.levels[0], kPassedOutcome), 1);
  EXPECT_EQ(importance(group.levels[1], kPassedOutcome), 0);
  EXPECT_EQ(importance(group.levels[0], 1), std::nullopt);
  for (int cell = 0; cell < 6; ++cell) {
    EXPECT_EQ(group.maps[0].cells[cell].hits[kPassedOutcome], cell < 3 ? 0 : 4);
  }
}

TEST(Summary, DoesNotTakeChanceForImportance) {
  Random random(3);
  std::vector<Tally> levels(1000);
  for (Tally& level : levels) {
    for (int race = 0; race < 3; ++race) level.add({random.uniform() < 0.5});
  }
  EXPECT_LT(importance(levels, kPassedOutcome), 0.04);  // A third, if it were not corrected.
}

TEST(Summary, KeepsTheWorstRacesWorstFirstAndEarliestAmongEquals) {
  const Study study{.groups = {pairing_of("a", "x")}, .starts_each = 8};
  Summariser summariser(study);
  for (const Figures& race : std::vector<Figures>{{.passed = true},
                                                  {},
                                                  {.off_track = true},
                                                  {.collisions = 1, .contact = true},
                                                  {},
                                                  {},
                                                  {.collisions = 2, .contact = true},
                                                  {}}) {
    summariser.add(race);
  }
  std::vector<std::int64_t> numbers;
  for (const NumberedRace& race : summariser.summary().groups[0].worst)
    numbers.push_back(race.number);
  EXPECT_EQ(numbers, (std::vector<std::int64_t>{6, 3, 2, 1, 4}));
}

TEST(Axis, GivesTheNumbersThatAUserWouldType) {
  const Axis tenths{"x", {}, {-0.3, 0.7, 11}};
  EXPECT_EQ(std::get<double>(tenths.value(3)), 0);
  EXPECT_EQ(std::get<double>(tenths.value(6)), 0.3);
  const Axis decades{"x", {}, {0.001, 1000, 7, true}};
  EXPECT_EQ(std::get<double>(decades.value(2)), 0.1);
  EXPECT_EQ(std::get<double>(decades.value(5)), 100);
}

TEST(Axis, GathersALongRangeIntoStretches) {
  const Axis sampled{"x", {}, {0, 8, 1'000'001}, true};
  EXPECT_EQ(sampled.level_of(0), 0);
  EXPECT_EQ(sampled.level_of(1'000'000), sampled.levels() - 1);
  EXPECT_EQ(sampled.level_name(2), "2 to 3");
  EXPECT_EQ((Axis{"x", {}, {1000, 1000.8, 1'000'001}, true}.level_name(1)), "1000.1 to 1000.2");
}

}  // namespace
}  // namespace vecgame::detail
