// Written against the second release. Never change it to suit a later one.

#include <cstdio>
#include <vecgame/pilot/pilot.hpp>

int main() {
  using namespace vecgame;
  const Track track({{0, 0, 1.1, 1.1}, {200, 0, 1.1, 1.1}}, false);
  const Car car{0.58, 0.31, 0.15875, 0.17145, 8, 9.51, 10.29, 0.4189, 3.2};
  const Chassis chassis{3.74, 0.04712, 0.074, 1.0489, 4.718, 5.4562, 0, 0, 0.21, 0.0526};
  PilotSettings settings(car, chassis);
  settings.timeout = 0.3;
  settings.planner.allowance = 0.5;
  settings.planner.defend = true;
  settings.planner.critics = default_critics(settings.planner);
  const auto late = [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < costs.rows(); ++i) {
      const Measures& found = context.measures[i];
      costs.row(i).setConstant(found.overrun + found.contact - std::min(context.gaps(i, 0), 0.0));
    }
  };
  settings.planner.critics.push_back({"late", late, 0, 1, Combine::kMax});
  Pilot pilot(track, car, settings);
  Detector detector(track, car, {0.11, 0, 0, 0.4, 20});
  const bool usable = detector.detect({{}, -1, 0.1, 0, 10}, 1, 0, 0).usable;

  DynamicState state{1, 0, 0, 0, 0, 0, 0};
  const Obstacle box{12, 0, 0.4, 0.4, 0};
  pilot.set_obstacles({&box, 1});
  bool raced = true;
  for (int step = 0; step < 500; ++step) {
    const double now = 0.01 * step;
    const Detection other{18 + 2 * now, 0, {}, {}};
    pilot.observe_pose(now, state.x, state.y, state.heading, state.speed);
    pilot.observe_others(now, {&other, 1});
    const Command command = pilot.command(now);
    raced = raced &&
            (command.status == PilotStatus::kOk || command.status == PilotStatus::kOverLimit) &&
            command.speed >= 0;
    state = advance_on_tyres(car, chassis, state, {command.acceleration, command.steering}, 0.01);
  }
  raced = raced && pilot.belief().own->handling.front_stiffness > 0;
  std::printf("raced %d, passed %d, blind %d\n", raced, pilot.belief().plan.trajectory[0].s > 29,
              !usable);
}
