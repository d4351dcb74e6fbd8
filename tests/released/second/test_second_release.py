"""What the second release wrote and offered. Never change this to suit a later one."""

import functools
import inspect
import json
import math
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import vecgame

FILES = Path(__file__).parent / "files"


@pytest.fixture(autouse=True)
def files(tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)


def test_every_name_and_argument_is_still_there():
    for name, arguments in json.loads((FILES / "python-names.json").read_text()).items():
        thing = functools.reduce(inspect.getattr_static, name.split("."), vecgame)
        if arguments:
            kept = [each for each in inspect.signature(thing).parameters if each in arguments]
            assert kept == arguments, name


@pytest.mark.parametrize("name", ["f1tenth-real", "circuit-real", "mini-grand-prix"])
def test_a_saved_scenario_races_as_the_built_in_one(program, name):
    short = "--races", 1, "--set", "steps=100"
    saved = program.json("race", f"scenario-{name}.toml", *short)
    assert saved == program.json("race", name, *short)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("map", ["study", "map-study.toml"]),
        ("search", ["search", "search.toml", "--goal", "no_pass", "--budget", 12]),
    ],
)
def test_finished_results_are_reported_whole(program, name, command):
    out = f"{name}-finished.sqlite"
    found = program.json(*command, "--out", out, "--csv", "again.csv")
    old = json.loads((FILES / f"{name}-finished.json").read_text())
    assert all(found[key] == old[key] for key in old.keys() - {"resumed"})
    assert (program.folder / "again.csv").read_text() == (
        FILES / f"{name}-finished.csv"
    ).read_text()
    assert (program.folder / out).read_bytes() == (FILES / out).read_bytes()


def test_a_saved_race_line_is_driven(program):
    race = "race", "f1tenth-real", "--track", "mini-eight", "--race-line", "line.csv"
    totals = program.json(*race, "--races", 1, "--set", "steps=500")["totals"]
    assert totals["off_track"] == 0 and totals["attacker_laps"] > 0.2


def test_pickles_load():
    things = pickle.loads((FILES / "objects.pickle").read_bytes())
    assert things["chassis"] == vecgame.Chassis(mass=3.5, inertia=0.05, steering_delay=0.04)
    pilot = vecgame.Pilot(things["track"], vecgame.Car.from_scenario("f1tenth"), things["chassis"])
    assert len(pilot.race_line.points) > 100
    assert things["command"].status == "ok"
    assert things["belief"].plan.trajectory.speed[0] == pytest.approx(1)
    assert things["line"].points.tolist() == [[0, 0, 1], [1, 0, 2]]
    assert things["obstacle"] == (1, 2, 3, 4, 0.5)
    assert things["races"].replay(1).attacker.shape == (51, 5)


def test_a_limit_on_the_greatest_speed_still_lets_the_car_pass():
    track, car = vecgame.Track("harbour"), vecgame.Car(top_speed=50)
    cap = vecgame.Objective("speed", lambda own, opponent: own.speed.max(axis=1), 0, 30)
    planner = vecgame.Planner(track, car, objectives=[cap])
    own, s = vecgame.CarState(*track.at(0.0)[:3], 20), 0.0
    for call in range(120):
        plan = planner.plan(own, (*track.at(40 + 1.2 * call)[:3], 12))
        own = car.advance(own, plan.control, planner.period)
        s = track.project(own.x, own.y, s).s
        assert own.speed < 30.01
    assert s > 40 + 1.2 * 120 + car.length


def test_a_pilots_loop():
    track, car = vecgame.Track("mini-eight"), vecgame.Car.from_scenario("f1tenth")
    chassis = vecgame.Chassis(3.74, 0.04712, 0.074, 1.0489, 4.718, 5.4562, 0, 0, 0.21, 0.0526)
    critics = ["progress", "crash", "near term", "way out", "margin", "clearance"]
    pilot = vecgame.Pilot(
        track, car, chassis, timeout=0.3, allowance=0.5, lanes=5, speeds=3, critics=critics
    )
    parked = track.at(12.0)
    state, s = vecgame.DynamicState(*track.at(0.0)[:3], 0), 0.0
    for step in range(600):
        now = 0.01 * step
        if step % 5 == 0:
            pilot.observe_pose(now, *state[:3])
            pilot.observe_others(now, [vecgame.Detection(parked.x, parked.y)])
        pilot.observe_motion(now, state.speed, state.yaw_rate)
        command = pilot.command(now)
        assert command.speed >= 0 and command.status in ("ok", "over_limit")
        state = chassis.advance(car, state, (command.acceleration, command.steering), 0.01)
        s = track.project(state.x, state.y, s).s
        assert math.dist(state[:2], parked[:2]) > car.width
    assert s > 30
    assert np.asarray(pilot.belief().plan.trajectory).shape[1] == 8
    assert len(pilot.explain().own) == 15
