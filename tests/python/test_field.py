import numpy as np
import pytest
import vecgame
from pettingzoo.test import parallel_api_test
from vecgame.pettingzoo_env import parallel_env

PROGRESS = [[[0, 1], [2, 1]], [[1, 0, 2], [0, 1, 1]]]
NEARNESS = [[[1, 4], [0, 1]], [[2, 2, 0], [1, 0, 1]]]
OPPONENTS = [[[1, 0], [2, 1]], [[0, 1, 2], [1, 1, 3]]]


def test_a_limit_applies_to_the_worst_part():
    ego = {"progress": PROGRESS, "nearness": NEARNESS}
    result = vecgame.solve_field(
        ego, OPPONENTS, combine={"nearness": "max"}, limits={"nearness": 3}
    )
    assert (result.row, result.columns, result.outcome, result.admissible) == (
        1,
        [1, 0],
        [1, 1],
        [1],
    )
    assert "nearness" in str(result)
    assert result.html().lower().startswith("<!doctype html>")
    with pytest.raises(vecgame.InputError, match=r"objectives\[1\].costs: needs a matrix for each"):
        vecgame.solve_field([PROGRESS, NEARNESS[:1]], OPPONENTS)


def test_every_car_of_a_field_is_an_agent():
    env = parallel_env("f1tenth", settings={"cars": 4, "steps": 100})
    assert env.possible_agents == ["attacker", "defender", "car_2", "car_3"]
    parallel_api_test(env, num_cycles=30)
    assert len(env.state()) == 4 * 19
    replay = env.replay()
    assert list(replay.cars) == env.possible_agents
    assert sorted(car["place"] for car in replay.standings) == [1, 2, 3, 4]


def test_a_python_driver_sees_the_field_and_the_obstacles():
    seen = []
    settings = {"cars": 3, "steps": 50, "obstacles.s": [5, 9]}
    result = vecgame.race(
        "f1tenth", attacker=lambda now: seen.append(now) or (0, 0), races=1, settings=settings
    )
    assert (len(seen[0].others), len(seen[0].obstacles)) == (2, 2)
    np.testing.assert_array_equal(seen[0].others[1], result.replay().cars["car_2"][0])


def test_past_its_capacity_the_planner_says_so_and_minds_the_nearest():
    track = vecgame.Track(
        np.column_stack([np.arange(0, 400.0), np.zeros(400)]), width=30, closed=False
    )
    planner = vecgame.Planner(track)
    crowd = [vecgame.Opponent(k, 40 + k // 2, 12 if k % 2 else -12, 0, 15) for k in range(20)]
    assert planner.update(0, (20, 0, 0, 15, 0), crowd[:16]).status == "ok"
    plan = planner.update(0.1, (21.5, 0, 0, 15, 0), [*crowd, vecgame.Opponent(99, 38, 0, 0, 0)])
    assert plan.status == "crowded"
    assert plan.control.acceleration < 0 or abs(plan.control.steering) > 0.01
