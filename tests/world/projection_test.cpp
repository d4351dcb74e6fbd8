#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "base/random.hpp"
#include "support/allocation_guard.hpp"
#include "support/roads.hpp"

namespace vecgame::test {
namespace {

double distance_by_every_piece(const Track& track, Point point) {
  const auto points = track.points();
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i + (track.closed() ? 0 : 1) < points.size(); ++i) {
    const TrackPoint& a = points[i];
    const double dx = points[(i + 1) % points.size()].x - a.x;
    const double dy = points[(i + 1) % points.size()].y - a.y;
    const double share =
        std::clamp(((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy), 0.0, 1.0);
    least = std::min(least, std::hypot(a.x + share * dx - point.x, a.y + share * dy - point.y));
  }
  return least;
}

/// Follows a point along the road at one offset, and expects to find each `s` again.
void expect_to_follow(const Track& track, double from, double to, double offset) {
  double near_s = from;
  const double step = to > from ? 0.7 : -0.7;
  for (double s = from; (to - s) * step > 0; s += step) {
    const CarState pose = pose_on(track, s, offset);
    const TrackPlace place = track.project({pose.x, pose.y}, near_s);
    ASSERT_NEAR(place.s, s, 0.7);
    ASSERT_NEAR(place.offset, offset, 0.1);
    near_s = place.s;
  }
}

TEST(Projection, OnABend) {
  const Track track(with_width({{0, 0}, {1, 0}, {2, 0.5}}));
  for (const TrackPlace place : {track.project({1.5, 0.25}), track.project({1.5, 0.25}, 0)}) {
    EXPECT_NEAR(place.s, 1.559, 1e-3);
    EXPECT_NEAR(place.offset, 0, 1e-12);
  }
}

TEST(Projection, LeftIsPositiveEvenOffASharpCorner) {
  EXPECT_DOUBLE_EQ(straight_road(100).project({30, 2}).offset, 2);
  const Track spike(with_width({{0, 0}, {100, 0}, {0, 20}}), false);
  EXPECT_DOUBLE_EQ(spike.project({104, 3}).offset, -5);
  EXPECT_DOUBLE_EQ(spike.project({104, -3}, 110).offset, -5);
}

TEST(Projection, AgreesWithTryingEveryPiece) {
  detail::Random random(3);
  for (int round = 0; round < 40; ++round) {
    std::vector<Point> line = {{0, 0}};
    for (int i = 0; i < 60; ++i) {
      const double size = std::exp(random.uniform(-3, 4));
      line.push_back({line.back().x + size * random.uniform(-1, 1),
                      line.back().y + size * random.uniform(-1, 1)});
    }
    const Track track(with_width(line), round % 2 == 0);
    for (int i = 0; i < 50; ++i) {
      const Point point = {random.uniform(-99, 99), random.uniform(-99, 99)};
      const TrackPlace place = track.project(point);
      const TrackSample foot = track.at(place.s);
      ASSERT_NEAR(std::abs(place.offset), distance_by_every_piece(track, point), 1e-9);
      ASSERT_NEAR(std::abs(place.offset), std::hypot(foot.x - point.x, foot.y - point.y), 1e-9);
    }
  }
}

TEST(Projection, CountsOnOverTheFinishLineAndBack) {
  const Track track(circle_points(50, 100));
  expect_to_follow(track, 0, 3 * track.length(), 3);
  expect_to_follow(track, 20, -2 * track.length(), -3);
}

TEST(Projection, KeepsToItsOwnRoadAtACrossing) {
  const Track track = figure_eight();
  expect_to_follow(track, 0, 2 * track.length(), 4);
}

TEST(Projection, KeepsToItsOwnLegOfAHairpin) {
  const Track track = hairpin(100, 3, 10);
  EXPECT_NEAR(track.project({50, 4}, 49).s, 50, 1e-9);
  EXPECT_GT(track.project({50, 4}).s, 150);
  expect_to_follow(hairpin(100, 6, 10), 0, 210, 3);
}

TEST(Projection, CatchesUpFromAStaleHint) {
  const Track track(circle_points(100, 5000));
  const CarState pose = pose_on(track, 300, 2);
  for (const double hint : {240.0, 360.0}) {
    EXPECT_NEAR(track.project({pose.x, pose.y}, hint).s, 300, 0.01);
  }
}

TEST(Projection, AnOpenRoadRunsStraightOnPastItsEnds) {
  const Track track = straight_road(100);
  EXPECT_DOUBLE_EQ(track.at(130).x, 130);
  EXPECT_DOUBLE_EQ(track.project({130, 2}, 99).s, 130);
  EXPECT_DOUBLE_EQ(track.project({-5, 2}, 1).s, -5);
  EXPECT_DOUBLE_EQ(track.project({130, 2}).s, 100);
}

TEST(Projection, NonsenseInGivesNoRealPlace) {
  for (const Track& track : {figure_eight(), straight_road(100)}) {
    for (const double bad : {std::nan(""), std::numeric_limits<double>::infinity()}) {
      EXPECT_FALSE(std::isfinite(track.at(bad).x));
      EXPECT_FALSE(std::isfinite(track.project({bad, 0}).offset));
      EXPECT_FALSE(std::isfinite(track.project({bad, 0}, 10).offset));
      EXPECT_TRUE(std::isfinite(track.project({1, 0}, bad).offset));
    }
  }
}

TEST(Projection, AllocatesNothing) {
  const Track track = figure_eight();
  const AllocationGuard guard;
  const double sum = track.at(5).x + track.project({3, 4}).s + track.project({3, 4}, 300).s;
  EXPECT_EQ(guard.allocations(), 0);
  EXPECT_GT(sum, 0);
}

}  // namespace
}  // namespace vecgame::test
