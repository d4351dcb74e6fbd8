// Written against the first release. Never change it to suit a later one.

#include <cstdio>
#include <vecgame/error.hpp>
#include <vecgame/game/solver.hpp>
#include <vecgame/planner/planner.hpp>
#include <vecgame/world/speed_profile.hpp>
#include <vecgame/world/vehicle.hpp>

namespace {

bool drives(vecgame::PlanStatus status) {
  return status == vecgame::PlanStatus::kOk || status == vecgame::PlanStatus::kOverLimit;
}

void end_speed(const vecgame::Trajectories& own, const vecgame::Trajectories& /*opponent*/,
               Eigen::Ref<vecgame::Matrix> costs) {
  for (vecgame::Index i = 0; i < own.size(); ++i) costs.row(i).setConstant(own[i].back().speed);
}

}  // namespace

int main() {
  const vecgame::Track track({{0, 0, 6, 6}, {2000, 0, 6, 6}}, false);
  const vecgame::Car car{4.7, 2, 1.6, 1.4, 70, 5.3, 12, 0.35, 1};
  vecgame::validate(car);
  vecgame::PlannerSettings settings;
  settings.opponent = vecgame::at_pace(car, 1);
  settings.objectives = {{"speed", end_speed, 0, 45}};
  vecgame::Planner planner(track, car, settings);
  bool drove = drives(planner.plan({10, 0, 0, 25}).status) && drives(planner.plan({}).status);
  planner.reset(10, 50);
  vecgame::CarState own{10, 0, 0, 25, 0};
  for (int call = 0; call < 100; ++call) {
    const vecgame::Plan& plan = planner.plan(own, {50.0 + 2 * call, 0, 0, 20});
    own = vecgame::advance(car, own, plan.control, 0.1);
    drove = drove && drives(plan.status) && plan.choice.row >= 0 && !plan.trajectory.empty();
  }
  const vecgame::PlanExplanation why = planner.explain();
  const vecgame::Game game{why.own.objectives, why.opponent.objectives};
  std::printf("drove %d, passed %d, limited %d, solved %d, top speed %.0f\n", drove, own.x > 260,
              own.speed < 46, vecgame::solve(game).row == why.result.row,
              vecgame::SpeedProfile(track, car).at(100));
}
