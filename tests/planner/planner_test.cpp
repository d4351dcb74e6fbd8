#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "planner/chase.hpp"
#include "support/allocation_guard.hpp"

namespace vecgame::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

constexpr Method kEveryMethod[] = {Method::kScalar, Method::kPaper, Method::kCertified,
                                   Method::kJoint};

/// How far each own candidate ends to one side of the centre line.
PlannerObjective side_objective(double side, double weight, double limit = kNoLimit) {
  const auto score = [side](const Trajectories& own, const Trajectories& /*opponent*/,
                            Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < own.size(); ++i) costs.row(i).setConstant(side * own[i].back().offset);
  };
  return {"side", score, weight, limit};
}

TEST(Planner, AllocatesNothingAfterSetUp) {
  for (const Method method : kEveryMethod) {
    Chase chase(figure_eight(), 20, 25, 12);
    Planner planner(chase.track, chase.car,
                    {.method = method, .objectives = {side_objective(1, 0.001)}});
    const AllocationGuard guard;
    planner.plan(chase.own);
    for (int call = 0; call < 100; ++call) chase.step(planner);
    planner.plan({.x = NAN}, chase.opponent());
    planner.plan(chase.own, {.speed = NAN});
    planner.reset();
    planner.plan(chase.own, chase.own);
    const std::size_t allocations = guard.allocations();
    EXPECT_EQ(allocations, 0) << name_of(method);
    EXPECT_GT(chase.lead(), chase.car.length) << name_of(method);
  }
}

TEST(Planner, PassesWithTheFewestAndWithManyCandidates) {
  for (const int count : {3, 10}) {
    Chase chase(straight_road(2000), 30, 30, 25);
    Planner planner(chase.track, chase.car, {.lanes = count, .speeds = count});
    chase.step(planner);
    EXPECT_EQ(planner.explain().own.candidates.size(), count * count);
    EXPECT_EQ(planner.explain().opponent.candidates.size(), 5);
    for (int call = 0; call < 60; ++call) EXPECT_EQ(chase.step(planner).status, PlanStatus::kOk);
    EXPECT_GT(chase.lead(), chase.car.length);
  }
}

TEST(Planner, DoesNotBrakeInTheFaceOfACarBehindForAnInchOfMargin) {
  // The road is a little too narrow for the margin that is asked for from x = 150 m on.
  std::vector<TrackPoint> points;
  for (int x = 0; x < 1000; x += 5)
    points.push_back({1.0 * x, 0, x < 150 ? 2 : 1.4, x < 150 ? 2 : 1.4});
  Chase chase(Track(points), 40, -7, 40);
  Planner planner(chase.track, chase.car, {.margin = 0.2});
  for (int call = 0; call < 60; ++call) {
    chase.step(planner);
    ASSERT_GT(chase.lead(), chase.car.length) << call;
  }
}

TEST(Planner, AResetPlannerDrivesAsANewOneDoes) {
  const Chase start(figure_eight(), 20, 25, 12);
  Planner planner(start.track, start.car);
  Chase first = start, second = start;
  for (int call = 0; call < 50; ++call) first.step(planner);
  planner.reset();
  for (int call = 0; call < 50; ++call) second.step(planner);
  EXPECT_EQ(first.own.x, second.own.x);
  EXPECT_EQ(first.own.y, second.own.y);
}

TEST(Planner, DoesNotReadTheOpponentsSteering) {
  const Chase chase(figure_eight(), 20, 15, 12);
  Planner planner(chase.track, chase.car);
  const Plan told = planner.plan(chase.own, chase.opponent());
  CarState opponent = chase.opponent();
  opponent.steering = NAN;
  planner.reset();
  const Plan untold = planner.plan(chase.own, opponent);
  EXPECT_EQ(untold.status, told.status);
  EXPECT_EQ(untold.control.steering, told.control.steering);
}

TEST(Planner, IgnoresACarOnTheOtherLevelOfABridge) {
  const Track track = figure_eight();
  const double under = track.length() / 4 - 20, over = 3 * track.length() / 4 - 20;
  Planner planner(track, Car{});
  const Control alone = planner.plan(moving_on(track, under, 20)).control;
  planner.reset();
  const Plan& plan = planner.plan(moving_on(track, under, 20), moving_on(track, over, 20));
  EXPECT_EQ(plan.status, PlanStatus::kOk);
  EXPECT_EQ(plan.control.acceleration, alone.acceleration);
}

TEST(Planner, StopsBeforeAnOpenRoadEnds) {
  Chase chase(straight_road(300), 40, 0, 0);
  Planner planner(chase.track, chase.car);
  for (int call = 0; call < 200; ++call) chase.hold(planner.plan(chase.own).control);
  EXPECT_LT(chase.own.speed, 0.1);
  EXPECT_GT(chase.own.x, 280);
  EXPECT_LT(chase.own.x, 300 - chase.car.length / 2);
}

TEST(Planner, ExplainsTheGameThatItPlayed) {
  for (const Method method : kEveryMethod) {
    Chase chase(figure_eight(), 20, 15, 12);
    Planner planner(chase.track, chase.car, {.method = method});
    EXPECT_THAT(planner.explain().remark, HasSubstr("No game"));
    for (int call = 0; call < 30; ++call) {
      const Plan& plan = chase.step(planner);
      const PlanExplanation why = planner.explain();
      ASSERT_EQ(why.result.row, plan.choice.row);
      ASSERT_EQ(why.result.column, plan.choice.column);
      EXPECT_EQ(why.own.candidates[why.result.row].data() == plan.trajectory.data(), !plan.guarded);
      for (const auto* player : {&why.own, &why.opponent}) {
        const std::set<std::string> names(player->actions.begin(), player->actions.end());
        EXPECT_EQ(static_cast<Index>(names.size()), player->candidates.size());
        EXPECT_EQ(player->objective_names.size(), player->objectives.size());
      }
      if (method != Method::kCertified || !plan.choice.adjusted) continue;
      const Certificate& certificate = why.result.certificate;
      EXPECT_TRUE(certificate.pareto_optimal && certificate.avoids_worst_case &&
                  certificate.security_policy && certificate.nash);
    }
  }
}

TEST(Planner, EveryMethodHasTheSameSafetyChecks) {
  const Chase chase(straight_road(2000), 30, 12, 21);
  const auto rows = [&](Method method, std::vector<Index> Result::*set) {
    Planner planner(chase.track, chase.car, {.method = method});
    planner.plan(chase.own, chase.opponent());
    const PlanExplanation why = planner.explain();
    std::vector<std::string> names;
    for (const Index row : why.result.*set) names.push_back(why.own.actions[row]);
    return names;
  };
  const std::vector<std::string> certified = rows(Method::kCertified, &Result::admissible);
  EXPECT_LT(certified.size(), 28);
  for (const Method method :
       {Method::kScalar, Method::kConstraint, Method::kReply, Method::kChebyshev}) {
    EXPECT_EQ(rows(method, &Result::admissible), certified);
  }
  EXPECT_FALSE(rows(Method::kCertified, &Result::moderate).empty());
  EXPECT_EQ(rows(Method::kPaper, &Result::moderate), rows(Method::kCertified, &Result::moderate));
}

TEST(UserObjectives, AWeightPicksTheSideToPassOn) {
  for (const double side : {-1.0, 1.0}) {
    Chase chase(straight_road(2000), 30, 30, 25);
    Planner planner(chase.track, chase.car,
                    {.method = Method::kScalar, .objectives = {side_objective(side, 0.1)}});
    chase.step(planner);
    EXPECT_THAT(planner.explain().own.objective_names, Contains("side"));
    for (int call = 0; call < 100 && chase.lead() < 0; ++call) chase.step(planner);
    EXPECT_GE(chase.lead(), 0);
    EXPECT_LT(side * chase.own.y, -chase.car.width);
  }
}

TEST(UserObjectives, ALimitBindsEveryMethodWhateverItsWeight) {
  for (const Method method : kEveryMethod) {
    for (const double side : {-1.0, 1.0}) {
      Chase chase(straight_road(2000), 30, 30, 25);
      Planner planner(chase.track, chase.car,
                      {.method = method, .objectives = {side_objective(side, 0, 0.1)}});
      for (int call = 0; call < 70; ++call) {
        chase.step(planner);
        ASSERT_LT(side * chase.own.y, 0.2) << name_of(method);
        const bool alongside = std::abs(chase.lead()) < chase.car.length;
        ASSERT_TRUE(!alongside || side * chase.own.y < -chase.car.width) << name_of(method);
      }
      EXPECT_GT(chase.lead(), 0) << name_of(method);
    }
  }
}

TEST(UserObjectives, AWeightlessLimitThatIsMetCostsNoTime) {
  Chase free(straight_road(2000), 30, 30, 25), limited = free;
  Planner plain(free.track, free.car);
  Planner watched(free.track, free.car, {.objectives = {side_objective(1, 0, 100)}});
  for (int call = 0; call < 50; ++call) {
    limited.step(watched);
    free.step(plain);
  }
  EXPECT_GT(free.lead(), free.car.length);
  EXPECT_NEAR(limited.lead(), free.lead(), 1);
}

TEST(UserObjectives, ALimitGivesWayToThePlannersOwn) {
  const auto slowness = [](const Trajectories& own, const Trajectories& /*opponent*/,
                           Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < own.size(); ++i) costs.row(i).setConstant(20 - own[i].back().speed);
  };
  Chase chase(straight_road(2000, 4), 20, 80, 0);
  Planner planner(chase.track, chase.car, {.objectives = {{"slowness", slowness, 1, 0}}});
  for (int call = 0; call < 100; ++call) chase.step(planner);
  EXPECT_EQ(chase.step(planner).status, PlanStatus::kOverLimit);
  EXPECT_LT(chase.lead(), -chase.car.length);
}

TEST(UserObjectives, SeeBothCarsAtTheSameTimesAndStartFromZero) {
  const Chase chase(straight_road(2000), 30, 30, 25);
  int calls = 0;
  const auto check = [&](const Trajectories& own, const Trajectories& opponent,
                         Eigen::Ref<Matrix> costs) {
    ++calls;
    ASSERT_EQ(costs.rows(), own.size());
    ASSERT_EQ(costs.cols(), opponent.size());
    EXPECT_EQ(own[0].back().time, opponent[0].back().time);
    EXPECT_NEAR(opponent[0].front().x, chase.opponent().x, 1e-4);
    EXPECT_TRUE(costs.isZero(0));
    costs.setOnes();
  };
  Planner planner(chase.track, chase.car, {.objectives = {{"check", check}}});
  for (int call = 0; call < 2; ++call) planner.plan(chase.own, chase.opponent());
  EXPECT_EQ(calls, 2);
}

}  // namespace
}  // namespace vecgame::test
