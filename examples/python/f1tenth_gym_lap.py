"""Laps a track in f1tenth_gym, with a pose that is 80 ms late and noisy.

    python f1tenth_gym_lap.py Spa_centerline.csv Spa_map.yaml

It needs f1tenth_gym (https://github.com/f1tenth/f1tenth_gym), and a track from f1tenth_racetracks.
"""

import collections
import sys
from pathlib import Path

import numpy as np
import vecgame
from f110_gym.envs.f110_env import F110Env

STEP, LATE_STEPS = 0.01, 8


def main(centre_line: str, map_file: str) -> int:
    track = vecgame.Track(centre_line)
    chassis = vecgame.Chassis(
        mass=3.74,
        inertia=0.04712,
        height=0.074,
        friction=1.0489,
        front_stiffness=4.718,
        rear_stiffness=5.4562,
    )
    pilot = vecgame.Pilot(track, vecgame.Car.from_scenario("f1tenth"), chassis)

    gym = F110Env(map=str(Path(map_file).with_suffix("")), num_agents=1, timestep=STEP)
    seen, *_ = gym.reset(np.array([track.at(0.0)[:3]]))
    poses: collections.deque[tuple[float, float, float, float]] = collections.deque(
        maxlen=LATE_STEPS + 1
    )
    random, s = np.random.default_rng(0), 0.0
    for step in range(round(600 / STEP)):
        now = step * STEP
        x, y, heading = (seen[f"poses_{name}"][0] for name in ("x", "y", "theta"))
        poses.append((now, x + random.normal(0, 0.02), y + random.normal(0, 0.02), heading))
        if step % 5 == 0:
            pilot.observe_pose(*poses[0])
        pilot.observe_motion(now, seen["linear_vels_x"][0], seen["ang_vels_z"][0])
        command = pilot.command(now)
        seen, *_ = gym.step(np.array([[command.steering, command.speed]]))

        s = track.project(x, y, s).s
        if seen["collisions"][0]:
            print(f"hit a wall after {s:.1f} m")
            return 1
        if s > track.length:
            print(f"lapped {track.length:.0f} m in {now:.2f} s, from rest")
            return 0
    print(f"stopped after {s:.1f} m")
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
