"""Times a planning call beside Frenetix, from the same states and over the same horizon.

Frenetix samples as many candidates, puts them on the road, runs its four usual checks and five
usual costs against one prediction, and sorts them, on one thread. Only those calls are timed.
It is timed again with its cheapest cost for the prediction, a Mahalanobis distance.
"""

import json
import math
import statistics
import subprocess
import time
from typing import Any

import frenetix
import numpy as np
import vecgame
from frenetix.trajectory_functions import FillCoordinates
from frenetix.trajectory_functions import cost_functions as costs
from frenetix.trajectory_functions import feasability_functions as checks
from support.processes import BUILD

STEP = 0.1
CAR = vecgame.Car.from_scenario("circuit")
WHEELBASE = CAR.front_axle + CAR.rear_axle


def prediction(track: vecgame.Track, s: float, speed: float, horizon: float) -> Any:
    road = track.at(s + speed * np.arange(0, horizon + STEP, STEP))
    poses = [
        frenetix.PoseWithCovariance(
            np.array([x, y, 0]),
            np.array([0, 0, math.sin(heading / 2), math.cos(heading / 2)]),
            np.asfortranarray(0.1 * np.eye(6)),
        )
        for x, y, heading in zip(road.x, road.y, road.heading, strict=True)
    ]
    return frenetix.PredictedObject(1, poses, CAR.length, CAR.width)


def microseconds(
    track: vecgame.Track, call: list[float], lanes: int, speeds: int, horizon: float, cheap: bool
) -> float:
    x, y, speed, other_x, other_y, other_speed = call
    s, offset = track.project(x, y)
    road = track.at(s + np.arange(-20, CAR.top_speed * horizon + 60, 2.0))
    system = frenetix.CoordinateSystemWrapper(np.column_stack([road.x, road.y]))
    other = {1: prediction(track, track.project(other_x, other_y).s, other_speed, horizon)}

    handler = frenetix.TrajectoryHandler(dt=STEP)
    handler.add_function(FillCoordinates(False, road.heading[10], system, horizon))
    handler.add_feasability_function(
        checks.CheckYawRateConstraint(CAR.max_steering, WHEELBASE, False)
    )
    handler.add_feasability_function(
        checks.CheckAccelerationConstraint(CAR.top_speed, CAR.grip, False)
    )
    handler.add_feasability_function(
        checks.CheckCurvatureConstraint(CAR.max_steering, WHEELBASE, False)
    )
    handler.add_feasability_function(
        checks.CheckCurvatureRateConstraint(WHEELBASE, CAR.steering_rate, False)
    )
    handler.add_cost_function(costs.CalculateLateralJerkCost("lateral_jerk", 0.2))
    handler.add_cost_function(costs.CalculateLongitudinalJerkCost("longitudinal_jerk", 0.2))
    handler.add_cost_function(costs.CalculateDistanceToReferencePathCost("reference", 5))
    handler.add_cost_function(
        costs.CalculateVelocityOffsetCost("velocity", 1, speed, STEP, 1.1, False, 2)
    )
    if cheap:
        risk = costs.CalculateCollisionProbabilityMahalanobis("prediction", 0.2, other)
    else:
        risk = costs.CalculateCollisionProbabilityFast(
            "prediction", 0.2, other, CAR.length, CAR.width
        )
    handler.add_cost_function(risk)
    samples = np.array(
        [
            [0, horizon, 20, speed, 0, end_speed, 0, offset, 0, 0, end_offset, 0, 0]
            for end_speed in speed * np.linspace(0.6, 1.1, speeds)
            for end_offset in np.linspace(-4, 4, lanes)
        ]
    )

    start = time.perf_counter()
    handler.generate_trajectories(samples, False)
    handler.evaluate_all_current_functions(True)
    handler.sort()
    return 1e6 * (time.perf_counter() - start)


def main() -> None:
    ours = json.loads(subprocess.check_output([BUILD / "bench" / "bench_planner", "export"]))
    track = vecgame.Track(ours["track"])
    print("candidates  vecgame us (p99)   Frenetix us  ratio      Mahalanobis  ratio")
    for lanes, speeds, median, slow in ours["sizes"]:
        print(f"{lanes * speeds:10} {median:9.1f} ({slow:5.0f})", end="")
        for cheap in (False, True):
            theirs = statistics.median(
                microseconds(track, call, lanes, speeds, ours["horizon"], cheap)
                for call in ours["calls"][::4]
            )
            print(f"{theirs:14.0f} {theirs / median:6.1f}", end="     ")
        print()


if __name__ == "__main__":
    main()
