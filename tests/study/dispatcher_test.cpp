#include "study/dispatcher.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.hpp"

namespace vecgame::detail {
namespace {

/// Returns units in a random order. Each race's figures carry its number.
struct PretendCrew : Crew {
  int capacity() const override { return 6; }

  void hand_out(WorkUnit unit) override {
    held.push_back(unit);
    EXPECT_LE(std::ssize(held), capacity());
    EXPECT_GT(unit.races, 0);
    largest_unit = std::max(largest_unit, unit.races);
    furthest = std::max(furthest, unit.first + unit.races);
  }

  std::optional<DoneUnit> collect(std::chrono::milliseconds) override {
    if (held.empty() || random.uniform() < 0.5) return std::nullopt;
    const auto unit = held.begin() + random.next() % held.size();
    if (unit->first == stuck_at) return std::nullopt;
    const std::int64_t races = cuts_short ? random.next() % (unit->races + 1) : unit->races;
    DoneUnit done{*unit, seconds_a_race * static_cast<double>(races)};
    for (int race = 0; race < races; ++race) {
      done.figures.push_back({.passes = static_cast<int>(unit->first + race)});
    }
    raced += races;
    held.erase(unit);
    return done;
  }

  double seconds_a_race = 1e-3;
  bool cuts_short = false;
  std::int64_t stuck_at = -1;
  std::int64_t raced = 0, largest_unit = 0, furthest = 0;
  std::vector<WorkUnit> held;
  Random random{1};
};

void expect_races_in_order(PretendCrew& crew, int first, int end) {
  int next = first;
  for (Dispatcher dispatcher(crew, first, end); !dispatcher.finished();) {
    for (const Figures& figures : dispatcher.next()) ASSERT_EQ(figures.passes, next++);
  }
  EXPECT_EQ(next, end);
  EXPECT_EQ(crew.raced, end - first);
}

TEST(Dispatcher, GivesEachRaceOnceAndInOrder) {
  for (const bool cuts_short : {false, true}) {
    for (const int end : {17, 18, 5000}) {
      PretendCrew crew;
      crew.cuts_short = cuts_short;
      expect_races_in_order(crew, 17, end);
    }
  }
}

TEST(Dispatcher, SizesUnitsByTheTimeThatRacesTake) {
  PretendCrew quick, slow;
  quick.seconds_a_race = 50e-6;
  slow.seconds_a_race = 0.1;
  expect_races_in_order(quick, 0, 20'000);
  expect_races_in_order(slow, 0, 500);
  EXPECT_NEAR(static_cast<double>(quick.largest_unit), 800, 1);
  EXPECT_EQ(slow.largest_unit, 1);
}

TEST(Dispatcher, DoesNotRunFarAheadOfAUnitThatNeverComesBack) {
  PretendCrew crew;
  crew.stuck_at = 0;
  Dispatcher dispatcher(crew, 0, 1'000'000);
  for (int round = 0; round < 2000; ++round) ASSERT_TRUE(dispatcher.next().empty());
  const double seconds_at_stake = static_cast<double>(crew.furthest) * crew.seconds_a_race;
  EXPECT_GT(seconds_at_stake, 0.1);
  EXPECT_LT(seconds_at_stake, 2);
}

}  // namespace
}  // namespace vecgame::detail
