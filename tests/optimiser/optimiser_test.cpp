// The vector kernel, held to the plain statement of its model.

#include <gtest/gtest.h>

#include "planner/chase.hpp"
#include "planner/keep_outs.hpp"
#include "planner/manoeuvres.hpp"
#include "reference/plain_model.hpp"

namespace vecgame::test {
namespace {

namespace planning = detail::planning;
namespace plain = detail::plain;

/// Calls `check` with the problem and each lane, for a 1:10 car on tyres: alone, behind a slower
/// car, and with a box beyond that. In the last three scenes, a wall has moved in.
template <class Check>
void for_each_lane(const Check& check) {
  const Track track(loop_points(400, 2.4, [](double angle) {
    const double radius = 8 * (1 + 0.25 * std::cos(3 * angle));
    return Point{radius * std::cos(angle), radius * std::sin(angle)};
  }));
  const planning::Setup setup(track, kModelCar, {.period = 0.05, .chassis = Chassis{}});
  for (std::size_t scene = 0; scene < 9; ++scene) {
    const double s = 7.0 * static_cast<double>(scene);
    const CarState ahead = pose_on(track, s + 2.5), beyond = pose_on(track, s + 8, 0.5);
    const Opponent rival = {0, ahead.x, ahead.y, ahead.heading, 2.5, 0, 0, 0.02, 0.3};
    const Obstacle box = {beyond.x, beyond.y, 0.3, 0.3};
    const Point line = setup.frame.point({setup.frame.s_for(s + 13)});
    const Scene given = {.own = moving_on(track, s, 3),
                         .opponents = {&rival, std::min<std::size_t>(scene % 3, 1)},
                         .obstacles = {&box, scene % 3 / 2},
                         .walls = {&line, scene / 6}};
    planning::Window window(setup);
    planning::Traffic traffic(setup);
    ASSERT_TRUE(window.open(given) && traffic.update(given, window));
    mark_keep_outs(setup, traffic.things(), window);
    planning::Manoeuvres lanes(setup, 1);
    const float cap = window.speed(kModelCar.top_speed);
    lanes.optimise(window, traffic.things(), {&cap, 1}, 0);
    for (int lane = 0; lane < setup.settings.lanes; ++lane) {
      SCOPED_TRACE(testing::Message() << "scene " << scene << ", lane " << lane);
      check(window.problem, lanes(lane));
    }
  }
}

std::vector<plain::Input> inputs_of(const planning::Problem& problem, const planning::Path& path) {
  std::vector<plain::Input> inputs(problem.steps);
  for (int t = 0; t < problem.steps; ++t) {
    inputs[t] = {(path[t + 1].speed - path[t].speed) / problem.step,
                 (path[t + 1].curvature - path[t].curvature) / problem.step};
  }
  return inputs;
}

TEST(Optimiser, MovesTheCarAsThePlainModelDoes) {
  for_each_lane([](const planning::Problem& problem, const planning::Manoeuvre& lane) {
    const std::vector<plain::Input> inputs = inputs_of(problem, lane.path);
    for (int t = 0; t < problem.steps; ++t) {
      const planning::Node &from = lane.path[t], &to = lane.path[t + 1];
      const plain::State next = plain::moved(
          problem, {from.x, from.y, from.course, from.speed, from.curvature}, inputs[t]);
      ASSERT_LT(std::hypot(next.x - to.x, next.y - to.y, next.course - to.course), 1e-4) << t;
      ASSERT_LE(inputs[t].pedal, problem.limits.drive + 1e-4);
      ASSERT_GE(inputs[t].pedal, -problem.limits.brake - 1e-4);
    }
  });
}

TEST(Optimiser, PricesAPathAsThePlainModelDoes) {
  for_each_lane([](const planning::Problem& problem, const planning::Manoeuvre& lane) {
    EXPECT_NEAR(plain::cost_of(problem, lane, inputs_of(problem, lane.path)), lane.cost,
                0.02 + 0.005 * std::abs(lane.cost));
  });
}

TEST(Optimiser, EndsWhereThePlainModelFindsNextToNothingToGain) {
  int checked = 0;
  for_each_lane([&](const planning::Problem& problem, planning::Manoeuvre lane) {
    // A pass for which there is no room costs more than it gains, and needs no polish.
    if (lane.cost > 0) return;
    ++checked;
    for (int round = 0; round < 3; ++round) {
      lane.guided = problem.steps;
      optimise(problem, {&lane, 1}, 30);
    }
    const std::vector<plain::Input> best = inputs_of(problem, lane.path);
    const double least = plain::cost_of(problem, lane, best);
    // A wiggle of the steering, or a dab of the brakes, that is made up for in the next steps.
    for (int t = 0; t + 3 < problem.steps; t += 3) {
      for (const plain::Input by : {plain::Input{0, 0.02}, {0, -0.02}, {-0.02, 0}}) {
        std::vector<plain::Input> tried = best;
        for (int k = 0; k < 4; ++k) {
          tried[t + k].steer += std::array{1, -3, 3, -1}[k] * by.steer;
          tried[t + k].pedal += std::array{1, -2, 1, 0}[k] * by.pedal;
        }
        ASSERT_GT(plain::cost_of(problem, lane, tried), least - 0.03 - 0.005 * std::abs(least))
            << t;
      }
    }
  });
  EXPECT_GE(checked, 40);
}

TEST(Optimiser, ReadsNoPostThatIsNotThereWhereverTheCarIs) {
  int scene = 0;
  for_each_lane([&](planning::Problem problem, planning::Manoeuvre lane) {
    if (scene++ % 5 != 0) return;
    problem.start.x = std::array{-1e6F, 1e6F, 1e30F, NAN}[scene % 4];
    optimise(problem, {&lane, 1}, 2);
    EXPECT_FALSE(std::abs(lane.cost) < 100);
  });
}

}  // namespace
}  // namespace vecgame::test
