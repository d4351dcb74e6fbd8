// A control loop that overtakes a slower car on an oval, under a speed limit of the user's own.
#include <cmath>
#include <iostream>
#include <numbers>
#include <vecgame/planner/planner.hpp>
#include <vecgame/world/vehicle.hpp>

int main() {
  std::vector<vecgame::TrackPoint> points(200);
  for (int i = 0; i < 200; ++i) {
    const double angle = 2 * std::numbers::pi * i / 200;
    points[i] = {.x = 300 * std::cos(angle), .y = 150 * std::sin(angle), .right = 6, .left = 6};
  }
  const vecgame::Track track(points);
  const vecgame::Car car;

  // costs(i, j) is for own candidate i against the opponent's j.
  const auto end_speed = [](const vecgame::Trajectories& own, const vecgame::Trajectories&,
                            Eigen::Ref<vecgame::Matrix> costs) {
    for (vecgame::Index i = 0; i < own.size(); ++i) costs.row(i).setConstant(own[i].back().speed);
  };
  vecgame::PlannerSettings settings;
  settings.objectives.push_back({.name = "speed", .score = end_speed, .weight = 0, .limit = 45});
  vecgame::Planner planner(track, car, settings);  // Nothing after this allocates.

  vecgame::CarState own{.x = 300, .heading = std::numbers::pi / 2, .speed = 20};
  double opponent_s = 30;
  double lead = 0;
  for (int tick = 0; tick < 150; ++tick) {
    // In a car, both states come from the sensors.
    const vecgame::TrackSample at = track.at(opponent_s);
    const vecgame::Plan& plan = planner.plan(own, {at.x, at.y, at.heading, 20});
    if (plan.status != vecgame::PlanStatus::kOk) std::cout << name_of(plan.status) << '\n';
    if (!plan.trajectory.empty()) lead = plan.trajectory.front().s - opponent_s;

    // And the control goes to the actuators. It is safe to apply whatever the status.
    for (int step = 0; step < 5; ++step) {
      own = vecgame::advance(car, own, plan.control, settings.period / 5);
    }
    opponent_s += 20 * settings.period;
  }
  std::cout << "after 15 s: " << std::lround(lead) << " m ahead\n";
  return lead > car.length ? 0 : 1;
}
