"""The planner in a Python loop, with objectives written in Python."""

import gc
import weakref

import numpy as np
import pytest
import vecgame

ROAD = vecgame.Track([(x, 0) for x in range(0, 2000, 10)], width=14, closed=False)
OWN = vecgame.CarState(100, 0, 0, 25)
SLOW = vecgame.CarState(140, 0, 0, 15)


def drive(planner, seconds):
    """Against a car that holds its line and speed."""
    own, other, states = OWN, SLOW, []
    for _ in range(round(seconds / planner.period)):
        plan = planner.plan(own, other)
        for _ in range(5):
            own = planner.car.advance(own, plan.control, planner.period / 5)
            other = planner.car.advance(other, (0, 0), planner.period / 5)
            states.append([own, other])
    return np.array(states).transpose(1, 0, 2)


def test_it_passes_a_slow_car_without_touching():
    own, other = drive(vecgame.Planner(ROAD), 10)
    ahead, aside = (own - other)[:, :2].T
    assert ahead[-1] > 20
    assert np.all((abs(ahead) > 4.7) | (abs(aside) > 2))
    assert abs(own[:, 1]).max() < 6


@pytest.mark.parametrize("side", [1, -1])
def test_a_limit_on_a_python_objective_decides_the_side(side):
    wrong_side = vecgame.Objective(
        "side", lambda own, _: -side * own.offset[:, -1], weight=0, limit=0.5
    )
    own, other = drive(vecgame.Planner(ROAD, objectives=[wrong_side]), 10)
    assert own[-1, 0] > other[-1, 0]
    assert side * own[np.argmin(abs(own[:, 0] - other[:, 0])), 1] > 2


def test_the_explanation_is_the_game_behind_the_plan():
    def gap(own, opponent):
        return abs(own.offset[:, None, -1] - opponent.offset[None, :, -1])

    objectives = [vecgame.Objective("gap", gap)]
    planner = vecgame.Planner(ROAD, objectives=objectives, lanes=5, speeds=3)
    assert planner.explain() is None
    plan = planner.plan(OWN, SLOW)
    why = planner.explain()
    assert (why.result.row, why.result.column) == (plan.row, plan.column)
    assert np.array_equal(why.own[plan.row], plan.trajectory)
    table = why.result.to_pandas()
    assert table["gap"].tolist() == gap(why.own, why.opponent)[:, plan.column].tolist()
    assert why.result.action in str(why)
    assert len(why.own.to_pandas()) == len(table) * len(plan.trajectory)


def test_a_plan_is_a_copy_and_reset_forgets_the_past():
    planner = vecgame.Planner(ROAD)
    first = planner.plan(OWN, SLOW)
    kept = np.array(first.trajectory)
    drive(planner, 1)
    assert np.array_equal(first.trajectory, kept)
    planner.reset()
    assert planner.plan(np.array(OWN[:4], "i4"), list(SLOW)).control == first.control
    assert planner.plan(OWN).status == "ok"


def test_bad_numbers_give_a_status_and_a_braking_control():
    plan = vecgame.Planner(ROAD).plan(OWN._replace(x=np.nan), SLOW)
    assert (plan.status, plan.row, len(plan.trajectory)) == ("invalid_state", None, 0)
    assert plan.control.acceleration < 0
    broken = vecgame.Objective("broken", lambda own, _: np.full(len(own), np.nan))
    plan = vecgame.Planner(ROAD, objectives=[broken]).plan(OWN, SLOW)
    assert plan.status == "invalid_cost"
    assert plan.control.acceleration < 0


def test_the_planner_survives_an_objective_that_fails():
    scores = iter(
        [
            lambda own: 1 / 0,
            lambda own: np.zeros(3),
            lambda own: planner.plan(OWN, SLOW),
            lambda own: np.zeros(len(own)),
        ]
    )
    moody = vecgame.Objective("moody", lambda own, _: next(scores)(own))
    planner = vecgame.Planner(ROAD, objectives=[moody])
    with pytest.raises(ZeroDivisionError):
        planner.plan(OWN, SLOW)
    with pytest.raises(ValueError, match="objective 'moody': need the shape"):
        planner.plan(OWN, SLOW)
    with pytest.raises(RuntimeError, match="in the middle of a plan"):
        planner.plan(OWN, SLOW)
    assert planner.plan(OWN, SLOW).status == "ok"


def test_an_objective_that_holds_its_planner_is_collected():
    class Robot:
        def __init__(self):
            self.planner = vecgame.Planner(ROAD, objectives=[vecgame.Objective("own", self.score)])

        def score(self, own, opponent):
            return own.speed[:, -1]

    robot = Robot()
    robot.planner.plan(OWN, SLOW)
    robot = weakref.ref(robot)
    gc.collect()
    assert robot() is None


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"lanes": 2}, ValueError, "lanes must be from"),
        ({"weights": {"progres": 1}}, ValueError, 'did you mean "weights.progress"'),
        ({"weights": [1, 2, 3]}, TypeError, "weights: needs a dict"),
        ({"car": vecgame.Car(grip=0)}, ValueError, "car.grip"),
        ({"opponent": OWN}, TypeError, "opponent: needs a vecgame.Car"),
        ({"objectives": [len]}, TypeError, r"objectives\[0\]: needs a vecgame.Objective"),
    ],
)
def test_bad_settings_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        vecgame.Planner(ROAD, **arguments)
