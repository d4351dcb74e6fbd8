// From a map to a timed lap: map_to_lap [MAP.yaml [SCENARIO.toml [NEW_LOG]]]
#include <iostream>
#include <vecgame/error.hpp>
#include <vecgame/files.hpp>
#include <vecgame/pilot/pilot.hpp>

int main(int argc, char** argv) try {
  const vecgame::Track track = vecgame::load_track(argc > 1 ? argv[1] : "hall-horseshoe");
  const std::string scenario = argc > 2 ? argv[2] : "f1tenth-real";
  const vecgame::Car car = vecgame::load_car(scenario);
  vecgame::Chassis chassis = vecgame::load_chassis(scenario);
  chassis.steering_delay = 0;  // The stand-in for a car, below, has none.

  vecgame::PilotSettings settings(car, chassis);
  if (argc > 3) settings.record = argv[3];
  vecgame::Pilot pilot(track, car, settings);

  const vecgame::TrackSample start = track.at(-2 * car.length);
  vecgame::DynamicState state{start.x, start.y, start.heading};
  constexpr double kStep = 0.01;
  for (int step = 0; step < 60'000 && pilot.health().laps == 0; ++step) {
    // In a car, these come from the localiser and the wheels,
    const double now = step * kStep;
    if (step % 4 == 0) pilot.observe_pose(now, state.x, state.y, state.heading);
    pilot.observe_motion(now, state.speed, state.yaw_rate);

    // and the command goes to the motor and the servo.
    const vecgame::Command command = pilot.command(now);
    state = advance_on_tyres(car, chassis, state, {command.acceleration, command.steering}, kStep);
  }
  std::cout << "a lap of " << track.length() << " m took " << pilot.health().lap_time << " s\n";
  return pilot.health().laps == 1 ? 0 : 1;
} catch (const vecgame::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
