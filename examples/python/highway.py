"""The planner drives in highway-env's racetrack, and so does that simulator's own driver.

Both get the same starts, traffic and speed limit. It needs highway-env 1.12 or later.

The limit is 10 m/s, and the other cars drive at 6 to 9. The simulator's driver is IDM with MOBIL
lane changes. The planner may drive between the lanes, and brake at 8 m/s^2 to that driver's 6.
A car is off the road when its centre crosses an outer edge, because the simulator's own check also
fires in a crack between its two lanes.
"""

import argparse
from collections import Counter
from typing import Any

import gymnasium
import highway_env  # noqa: F401 (registers its environments)
import numpy as np
import vecgame
from highway_env.vehicle.behavior import IDMVehicle

RATE = 15  # The simulator's steps a second.
WIDTH = 10  # Of its road.
# The simulator's car, and the range of its actions. Its wheels turn at once.
CAR = vecgame.Car(
    length=5,
    width=2,
    front_axle=2.5,
    rear_axle=2.5,
    top_speed=10,
    drive_limit=5,
    grip=8,
    max_steering=np.pi / 4,
    steering_rate=10,
)


def track_of(network: Any) -> vecgame.Track:
    """The line between the two lanes. Their sections overlap, so the ends are left out."""
    points, node = [], "a"
    for _ in network.graph:
        ((node, lanes),) = network.graph[node].items()
        points += [lanes[0].position(s, WIDTH / 4) for s in np.arange(3, lanes[0].length - 3, 2)]
    return vecgame.Track(points, width=WIDTH, closed=True)


def state_of(vehicle: Any) -> vecgame.CarState:
    x, y = vehicle.position
    return vecgame.CarState(x, y, vehicle.heading, vehicle.speed, vehicle.action["steering"])


def planned_action(planner: vecgame.Planner, world: Any) -> Any:
    own, *others = world.road.vehicles
    opponents = [vecgame.Opponent(k, *state_of(each)[:4]) for k, each in enumerate(others)]
    control = planner.update(world.time, state_of(own), opponents).control
    return np.array(control) / (CAR.grip, CAR.max_steering)


def episode(env: Any, seed: int, use_planner: bool) -> dict[str, float]:
    env.reset(seed=seed)
    world = env.unwrapped
    track = track_of(world.road.network)
    planner = vecgame.Planner(track, CAR, period=1 / RATE)
    if not use_planner:
        start = world.vehicle
        driver = IDMVehicle(world.road, start.position, start.heading, start.speed)
        world.vehicle = world.road.vehicles[0] = driver
    car, metres, off, over = world.vehicle, 0.0, False, False
    while not (over or off):
        action = planned_action(planner, world) if use_planner else np.zeros(2)
        over = any(env.step(action)[2:4])
        metres += car.speed / RATE
        # The simulator's own check also fires in a 9 cm crack between the lanes of one straight.
        off = abs(track.project(*car.position).offset) > WIDTH / 2
    return {"crashed": int(car.crashed), "off": int(off), "metres": metres, "time": world.time}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--episodes", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--traffic", type=int, default=1, help="the most other cars")
    parser.add_argument("--seed", type=int, default=0, help="of the first episode")
    options = parser.parse_args()

    config = {
        "action": {"type": "ContinuousAction", "acceleration_range": (-CAR.grip, CAR.grip)},
        "observation": {"type": "AttributesObservation", "attributes": ["time"]},
        "policy_frequency": RATE,
        "duration": options.seconds,
        "other_vehicles": options.traffic,
        "terminate_off_road": False,
    }
    env = gymnasium.make("racetrack-v1", config=config, disable_env_checker=True)
    for name, use_planner in (("vecgame", True), ("IDM and MOBIL", False)):
        sums: Counter[str] = Counter()
        for seed in range(options.seed, options.seed + options.episodes):
            sums.update(episode(env, seed, use_planner))
        print(
            f"{name}: {sums['crashed']} collisions and {sums['off']} off the road "
            f"in {options.episodes} episodes, at {sums['metres'] / sums['time']:.1f} m/s"
        )


if __name__ == "__main__":
    main()
