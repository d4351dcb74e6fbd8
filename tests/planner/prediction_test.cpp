// Forecasts, on road where the other car has not been followed before.

#include <gtest/gtest.h>

#include "planner/chase.hpp"
#include "planner/prediction/rival.hpp"

namespace vecgame::test {
namespace {

namespace planning = detail::planning;

Track clover() {
  return Track(loop_points(800, 12, [](double angle) {
    const double radius = 200 * (1 + 0.3 * std::cos(5 * angle));
    return Point{radius * std::cos(angle), radius * std::sin(angle)};
  }));
}

struct Misses {
  double worst = 0, worst_deviations = 0, apart = 0;
};

/// A car drives one of the usual lines. These are across the road and two seconds on, once it has
/// been watched through a few bends.
Misses follow_a_car_on(planning::Way planning::Station::*line) {
  const planning::Setup setup(clover(), Car{}, {});
  const planning::Frame& frame = setup.frame;
  const auto place_at = [&](double s) { return planning::Place{s, (frame.at(s).*line).offset}; };
  planning::Rival rival(setup);
  Misses misses;
  for (int call = 0; 2 * call < 0.9 * frame.length(); ++call) {
    const planning::Place place = place_at(2 * call);
    const Point at = frame.point(place), way = detail::between(frame.point(place_at(place.s - 3)),
                                                               frame.point(place_at(place.s + 3)));
    rival.observe({0, at.x, at.y, std::atan2(way.y, way.x), detail::norm(way) / 0.3}, place,
                  {place.s - 50}, 0.1 * call);
    if (place.s < frame.length() / 3) continue;
    std::array<planning::Forecast, 11> future;
    rival.predict(0.2, future);
    const planning::Forecast& last = future.back();
    const double miss = std::abs(last.place.offset - place_at(last.place.s).offset);
    misses = {std::max(misses.worst, miss),
              std::max(misses.worst_deviations, miss / last.spread.across),
              std::max(misses.apart, std::abs(place.offset))};
  }
  return misses;
}

TEST(Prediction, FindsTheLineOfACarThatDoesNotDriveOurs) {
  for (const auto line : {&planning::Station::centre, &planning::Station::smoothest}) {
    const Misses misses = follow_a_car_on(line);
    EXPECT_GT(misses.apart, 1);
    EXPECT_LT(misses.worst, misses.apart / 4);
    EXPECT_LT(misses.worst_deviations, 3);
  }
}

}  // namespace
}  // namespace vecgame::test
