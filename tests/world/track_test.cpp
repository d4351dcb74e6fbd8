#include "vecgame/world/track.hpp"

#include <gmock/gmock.h>

#include <limits>

#include "base/random.hpp"
#include "support/roads.hpp"
#include "vecgame/error.hpp"
#include "world/crossings.hpp"

namespace vecgame::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> warnings_of(const Track& track) {
  std::vector<std::string> messages;
  for (const TrackWarning& warning : track.warnings()) messages.push_back(warning.message);
  return messages;
}

std::string track_refusal(std::vector<TrackPoint> points, std::optional<bool> closed = {}) {
  try {
    const Track track(std::move(points), closed);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Track, MeasuresACircle) {
  for (const int count : {36, 200, 20'000}) {
    const Track track(circle_points(50, count));
    EXPECT_TRUE(track.closed());
    EXPECT_NEAR(track.length(), 2 * count * 50 * std::sin(kPi / count), 1e-9);
    EXPECT_NEAR(track.min_radius(), 50, 0.1);
    EXPECT_EQ(track.min_width(), 10);
    EXPECT_THAT(warnings_of(track), IsEmpty());
    for (double s = -400; s < 700; s += 7.3) {
      const TrackSample road = track.at(s);
      EXPECT_NEAR(road.curvature, 0.02, 1e-4);
      EXPECT_NEAR(std::remainder(road.heading - 2 * kPi * s / track.length() - kPi / 2, 2 * kPi), 0,
                  1e-4);
    }
  }
}

TEST(Track, CurvatureIsNegativeInARightBend) {
  auto points = circle_points(50, 100);
  std::reverse(points.begin(), points.end());
  EXPECT_NEAR(Track(points).at(10).curvature, -0.02, 1e-4);
}

TEST(Track, CurvatureIsTheRateOfTheHeading) {
  const Track track = figure_eight(90);
  for (double s = 1; s < track.length() - 1; s += 3.1) {
    const double rate = (track.at(s + 1e-4).heading - track.at(s - 1e-4).heading) / 2e-4;
    EXPECT_NEAR(rate, track.at(s).curvature, 1e-6) << s;
  }
}

TEST(Track, BlendsWidthsBetweenPoints) {
  const Track track({{0, 0, 1, 4}, {100, 0, 3, 8}});
  EXPECT_DOUBLE_EQ(track.at(25).right, 1.5);
  EXPECT_DOUBLE_EQ(track.at(25).left, 5);
  EXPECT_DOUBLE_EQ(track.at(500).left, 8);
  EXPECT_EQ(track.min_width(), 5);
  EXPECT_EQ(track.min_radius(), std::numeric_limits<double>::infinity());
}

TEST(Track, ACornerBetweenLongStraightsLeavesThemStraight) {
  const Track square(with_width({{0, 0}, {200, 0}, {200, 200}, {0, 200}}));
  EXPECT_TRUE(square.closed());
  EXPECT_EQ(square.at(20).curvature, 0);
  EXPECT_EQ(square.at(180).heading, 0);
  EXPECT_NEAR(square.at(200).heading, kPi / 4, 1e-12);
  EXPECT_THAT(warnings_of(square)[0], HasSubstr("turns by 90 degrees"));
}

TEST(Track, ARepeatedPointGivesNoNaN) {
  auto points = circle_points(50, 100);
  points.insert(points.begin() + 7, 2, points[7]);
  const Track track(points);
  EXPECT_EQ(track.points().size(), 100);
  EXPECT_THAT(warnings_of(track), ElementsAre("dropped 2 repeated points"));
  EXPECT_NEAR(track.min_radius(), 50, 0.1);
  EXPECT_NEAR(track.project({points[7].x, points[7].y}).offset, 0, 1e-12);
}

TEST(Track, ARepeatedClosingPointIsNoFault) {
  auto points = circle_points(50, 100);
  points.push_back(points[0]);
  points.back().y += 1e-4;
  const Track track(points);
  EXPECT_TRUE(track.closed());
  EXPECT_EQ(track.points().size(), 100);
  EXPECT_THAT(warnings_of(track), IsEmpty());
  EXPECT_EQ(Track(points, false).points().size(), 101);
}

TEST(Track, TrimsALapThatRunsOnPastItsStart) {
  auto points = circle_points(100, 200);
  for (int i = 0; i < 5; ++i) points.push_back({points[i].x + 0.2, points[i].y + 1, 5, 5});
  const Track track(points);
  EXPECT_TRUE(track.closed());
  EXPECT_EQ(track.points().size(), 200);
  EXPECT_THAT(warnings_of(track), ElementsAre(HasSubstr("the last 5 points")));
}

TEST(Track, AnOpenRoadIsNotClosedWithAChord) {
  EXPECT_FALSE(Track(with_width({{0, 0}, {1, 0}, {2, 0.5}})).closed());
  auto points = circle_points(50, 100);
  points.resize(75);
  const Track arc(points);
  EXPECT_FALSE(arc.closed());
  EXPECT_NEAR(arc.length(), 74 * 100 * std::sin(kPi / 100), 1e-9);

  // The ends of a hairpin are as near as neighbouring points, but face the wrong way.
  const Track turn = hairpin(400, 8, 10);
  EXPECT_FALSE(Track({turn.points().begin(), turn.points().end()}).closed());
}

TEST(Track, SaysWhenClosingIsInDoubt) {
  auto points = circle_points(50, 100);
  points.resize(99);
  EXPECT_TRUE(Track(points).closed());
  points.resize(94);
  EXPECT_THAT(warnings_of(Track(points)), ElementsAre(HasSubstr("taken for an open road")));
  EXPECT_THAT(warnings_of(Track(points, true)), ElementsAre(HasSubstr("joined by a straight")));
  EXPECT_THAT(warnings_of(Track(points, false)), IsEmpty());
}

TEST(Track, WarnsOfAFoldWhereItIs) {
  const Track track = hairpin(40, 0.8, 2.2);
  ASSERT_THAT(warnings_of(track), ElementsAre(HasSubstr("folds over")));
  EXPECT_NEAR(track.warnings()[0].where->x, 40.5, 0.5);
  EXPECT_THAT(warnings_of(hairpin(40, 1.6, 2.2)), IsEmpty());
}

TEST(Track, FindsACrossingOnceWhetherOrNotAPointLiesOnIt) {
  for (const int count : {400, 401, 402, 50'000}) {
    const Track track = figure_eight(count);
    const auto crossings = detail::find_crossings(track.points(), true);
    ASSERT_EQ(crossings.size(), 1) << count;
    EXPECT_NEAR(crossings[0].first_s, track.length() / 4, 0.1);
    EXPECT_NEAR(crossings[0].second_s, track.length() * 3 / 4, 0.1);
    EXPECT_THAT(warnings_of(track), ElementsAre(HasSubstr("crosses itself")));
  }
}

TEST(Track, WarnsOfAPointOutOfOrder) {
  auto points = circle_points(100, 100);
  std::swap(points[40], points[41]);
  EXPECT_THAT(warnings_of(Track(points))[0], HasSubstr("out of order"));
}

TEST(Track, NoiseDoesNotPassForBends) {
  detail::Random random(1);
  auto points = circle_points(200, 2000);
  for (TrackPoint& point : points) {
    point.x += random.uniform(-0.03, 0.03);
    point.y += random.uniform(-0.03, 0.03);
  }
  const Track track(points);
  EXPECT_GT(track.min_radius(), 120);
  EXPECT_THAT(warnings_of(track), ElementsAre(HasSubstr("noisy")));
}

TEST(Track, PointsAddedAlongThePiecesDoNotPassForBends) {
  const Track coarse(circle_points(60, 70));
  const Track dense(loop_points(1000, 10, [&](double angle) {
    const TrackSample road = coarse.at(coarse.length() * angle / (2 * kPi));
    return Point{road.x, road.y};
  }));
  EXPECT_GT(dense.min_radius(), 30);
}

TEST(Track, AScribbleLoadsWithFewWarnings) {
  detail::Random random(2);
  std::vector<Point> line(20'000);
  for (Point& point : line) point = {random.uniform(0, 1000), random.uniform(0, 1000)};
  const Track track(with_width(line));
  EXPECT_LT(track.warnings().size(), 40);
  EXPECT_THAT(track.warnings().back().message, HasSubstr("more crossings, at least"));
}

TEST(Track, LoadsAMillionPoints) {
  const Track track(circle_points(1000, 1'000'000));
  EXPECT_EQ(track.points().size(), 1'000'000);
  EXPECT_NEAR(track.min_radius(), 1000, 1);
  EXPECT_NEAR(track.project({0, 997}).s, 500 * kPi, 1e-2);
}

TEST(Track, RefusesWhatIsNoRoad) {
  EXPECT_THAT(track_refusal({}), HasSubstr("needs 2 or more"));
  EXPECT_THAT(track_refusal(with_width({{1, 1}, {1, 1}, {1, 1}})), HasSubstr("this has 1"));
  EXPECT_THAT(track_refusal(with_width({{0, 0}, {9, 0}}), true), HasSubstr("closed track needs 3"));
  EXPECT_THAT(track_refusal(with_width({{0, 0}, {std::nan(""), 0}})), HasSubstr("point 2: nan"));
  EXPECT_THAT(track_refusal(with_width({{0, 1e300}, {0, 0}})), HasSubstr("point 1: 1e+300"));
  EXPECT_THAT(track_refusal({{0, 0, 1, 1}, {5, 0, -1, 3}}), HasSubstr("negative"));
  EXPECT_THAT(track_refusal({{0, 0, 1, 1}, {5, 0, 0, 0}}), HasSubstr("no width"));
}

}  // namespace
}  // namespace vecgame::test
