"""Python that was written against the first release. Never change it to suit a later one."""

import dataclasses

import gymnasium
import numpy as np
import vecgame
import vecgame.gymnasium_env


def test_a_control_loop_with_an_objective_of_its_own():
    track, car = vecgame.Track("speedway", closed=True, width=None), vecgame.Car()
    assert len(dataclasses.astuple(car)) == 9
    slow = vecgame.Objective("speed", lambda own, _: own.speed[:, -1], 0, 45)
    planner = vecgame.Planner(
        track,
        car,
        opponent=car,
        method="certified",
        objectives=[slow],
        period=0.1,
        horizon=3,
        lanes=7,
        speeds=4,
        clearance=0.2,
        margin=0.06,
        grip_share=0.9,
        weights={"progress": 1, "margin": 1, "clearance": 0.1},
        safety=dict.fromkeys(["limits", "near_term", "way_out", "opponent_check", "swept"], True),
    )
    planner.reset(0.0, 40.0)
    own, s = vecgame.CarState(*track.at(0.0)[:3], 25), 0.0
    for call in range(100):
        plan = planner.plan(own, (*track.at(40 + 2.0 * call)[:3], 20))
        acceleration, steering = plan.control
        own = car.advance(own, (acceleration, steering), planner.period)
        x, y, _, speed, _ = own
        s, _ = track.project(x, y, s)
    assert s > 250 and speed < 46 and plan.status == "ok"
    assert np.asarray(plan.trajectory).shape[1] == 8
    why = planner.explain()
    assert (why.result.row, len(why.own)) == (plan.row, 28)


def test_a_driver_function():
    def coast(seen):
        assert dataclasses.is_dataclass(seen) and seen.car.length == 0.58
        assert seen.own_place.s < seen.opponent_place.s and seen.opponent.speed > 0
        return vecgame.Control(-5, seen.own.steering)

    result = vecgame.race("f1tenth", attacker=coast, races=1, settings={"steps": 50})
    assert list(result.to_pandas().columns)[-4:] == ["passed", "off_track", "contact", "clean"]
    assert result.replay(0).attacker.shape == (51, 5)


def test_the_environment():
    observation, _ = gymnasium.make("vecgame/Race-v0").reset(seed=1)
    assert observation.shape == (19,)
