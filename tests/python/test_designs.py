"""A researcher's own costs in races, studies and figures."""

import pickle
import sqlite3
import subprocess
import sys
from contextlib import closing

import matplotlib as mpl
import numpy as np
import pytest
import vecgame
from matplotlib.figure import Figure
from vecgame import Objective, Variant

CAR = vecgame.Car.from_scenario("f1tenth-real")
SHORT = {"steps": 500}
STUDY = """scenario = "f1tenth"
races = 3
attackers = ["certified"]
defenders = ["line"]
[set]
steps = 150
"""
SAMPLED = "[sample]\npace = { from = 0.6, to = 0.9 }\n"


def top_speed(own, _):
    return own.speed[:, 1:].max(axis=1)


SLOW = Objective("pit lane", top_speed, weight=0, limit=2.5)


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def test_objectives_drive_on_tyres_and_show_under_their_names():
    usual = vecgame.race("hall", races=1, settings=SHORT).replay()
    result = vecgame.race("hall", races=1, settings=SHORT, objectives=[SLOW])
    replay = pickle.loads(pickle.dumps(result)).replay()
    assert replay.attacker[:, 3].max() < 0.75 * usual.attacker[:, 3].max()
    assert replay.attacker[:, 3].max() < SLOW.limit < np.median(usual.attacker[:, 3])
    assert not replay.figures["off_track"] and replay.figures["attacker_laps"] > 0.2
    assert replay.decisions[-1].game["pit lane"].min() > 0


def test_a_car_that_starts_over_a_users_limit_comes_down_to_it():
    race = vecgame.race("f1tenth-real", races=1, settings={"steps": 300}, objectives=[SLOW])
    speeds = race.replay().attacker[:, 3]
    assert speeds[0] > 2 * SLOW.limit
    assert 0.8 * SLOW.limit < np.median(speeds[150:]) and speeds[150:].max() < SLOW.limit


@pytest.mark.parametrize("kind", [vecgame.Planner, vecgame.Pilot])
def test_a_planner_or_a_pilot_races_as_the_built_in_one_does(kind):
    given = kind("hall-horseshoe", CAR)
    given.clearance = 0.5
    ours = vecgame.race("hall", attacker=given, races=2, settings=SHORT)
    built_in = vecgame.race("hall", races=2, settings={**SHORT, "attacker.clearance": 0.5})
    assert (ours.attacker, ours.totals) == (kind.__name__, built_in.totals)
    assert ours.totals["off_track"] == 0


def test_variants_each_have_their_own_objectives_and_rule(plan, tmp_path):
    variants = {
        "slow": Variant([SLOW]),
        "last": Variant(method=lambda game: int(np.argmax(game["progress"] @ game.belief))),
        "same": Variant(),
    }
    drivers = {"planner": vecgame.Planner("mini-hall", CAR, objectives=[SLOW])}
    result = vecgame.study(plan, tmp_path / "a.sqlite", variants=variants, drivers=drivers)
    laps = {group.attacker: group.totals["attacker_laps"] for group in result.groups}
    assert laps["same"] == laps["certified"] > laps["slow"] == laps["planner"]
    assert laps["last"] < laps["certified"]
    added = vecgame.study(plan, tmp_path / "b.sqlite", objectives=[SLOW])
    assert added.groups[0].totals["attacker_laps"] == laps["slow"]
    assert added.replay(0).decisions[0].game["pit lane"].size > 0
    with pytest.raises(vecgame.InputError, match="different study"):
        vecgame.study(plan, tmp_path / "b.sqlite")


@pytest.mark.parametrize(
    ("score", "error", "cause"),
    [
        (lambda own, _: 1 / 0, ZeroDivisionError, "division"),
        (lambda own, _: own.speed[:, 0] * np.nan, vecgame.InputError, "'mine'.*finite"),
    ],
)
def test_an_objective_that_fails_ends_the_race(score, error, cause):
    with pytest.raises(error, match=cause):
        vecgame.race("hall", races=1, objectives=[Objective("mine", score)])


def test_the_ring_refuses_objectives():
    with pytest.raises(vecgame.InputError, match="for circuits"):
        vecgame.race("paper", objectives=[SLOW])


def braking_from(step):
    return lambda seen: (1 if seen.step < step else -1, 0)


@pytest.mark.parametrize("finished", [True, False])
@pytest.mark.parametrize("goal", [None, "contact"])
def test_a_file_refuses_an_edited_driver_and_resumes_an_unchanged_one(
    plan, tmp_path, finished, goal
):
    out = tmp_path / "out.sqlite"
    if goal:
        plan.write_text(STUDY + SAMPLED)

    def run(driver):
        sought = {"goal": goal, "budget": 12} if goal else {}
        return (vecgame.search if goal else vecgame.study)(
            plan, out, drivers={"mine": driver}, **sought
        )

    first = run(braking_from(50))
    if not finished:
        with closing(sqlite3.connect(out)) as database, database:
            database.execute("DELETE FROM races WHERE race > ?", [first.races - 3])
    with pytest.raises(vecgame.InputError, match="of yours has changed"):
        run(braking_from(80))
    assert run(braking_from(50)).resumed == first.races - 2 * (not finished)
    assert run(lambda seen: (-1 if seen.step >= 50 else 1, 0)).resumed == first.races


def test_an_edit_that_shows_in_one_early_race_or_in_a_file_is_noticed(plan, tmp_path):
    script = """
import sys, vecgame, helper
def drive(seen):
    if seen.step == 0:
        drive.start = seen.own.x
    return helper.pedal(drive.start) + float(open("trim").read()), 0
print(vecgame.study("study.toml", "out.sqlite", drivers={"mine": drive}).resumed)
"""

    def run(pedal, trim=0):
        (tmp_path / "helper.py").write_text(f"def pedal(start):\n    return {pedal}\n")
        (tmp_path / "trim").write_text(str(trim))
        command = [sys.executable, "-B", "-c", script]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        return done.stdout.strip() or done.stderr

    start = vecgame.race("f1tenth", races=1, settings={"steps": 1}).replay().attacker[0, 0]
    assert (run("1"), run("1")) == ("0", "6")
    assert "race 1 now ends otherwise" in run(f"0 if abs(start - {start}) < 1e-6 else 1")
    assert "has changed" in run("1", trim=-1)


def test_a_driver_that_draws_by_chance_resumes(plan, tmp_path):
    drivers = {"mine": lambda _: (np.random.default_rng().uniform(), 0)}
    vecgame.study(plan, tmp_path / "out.sqlite", drivers=drivers)
    assert vecgame.study(plan, tmp_path / "out.sqlite", drivers=drivers).resumed == 6


def test_each_kind_of_result_draws_itself(plan, tmp_path):
    mpl.use("agg")
    costs = {"a $ b $ c^": [[0, 1], [1, 0], [2, 2]], "risk": [[1, 2], [0, 1], [2, 2]]}
    ax = vecgame.solve(costs, [[0, 1]] * 3).plot()
    ax.figure.savefig(tmp_path / "choice.png")
    assert ax.get_xlabel() == r"a \$ b \$ c^"
    assert ax.collections[0].get_offsets().tolist() == [[2, 2]]

    races = vecgame.race("hall", races=2, settings=SHORT)
    given = Figure().add_subplot()
    assert races.plot(given) is given
    assert given.containers[0][0].get_xdata() == [50 * races.totals["clean"]]

    replay = races.replay()
    assert np.array_equal(replay.plot().lines[-2].get_xydata(), replay.attacker[:, :2])
    table = replay.to_pandas().query("car == 'attacker'")
    with pytest.warns(UserWarning, match="no yaw rate"):
        dots = vecgame.review(table, track="hall-horseshoe").plot().collections[0]
    assert dots.get_array().max() == pytest.approx(table.speed.max())

    study = vecgame.study(plan, tmp_path / "study.sqlite").plot()
    assert study.get_yticklabels()[0].get_text() == "certified against line"
    plan.write_text(STUDY + SAMPLED)
    search = vecgame.search(plan, tmp_path / "search.sqlite", goal="no_pass", budget=8)
    assert len(search.plot().lines[1].get_xdata()) == len(search.failures) > 0
