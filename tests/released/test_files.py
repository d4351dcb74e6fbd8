"""What the first release wrote still opens, whole."""

import json
import pickle
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import vecgame

FILES = Path(__file__).parent / "files"


@pytest.fixture(autouse=True)
def files(tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)


def assert_holds(new, old):
    """Keys may be added, but none may go or change."""
    if isinstance(old, dict):
        for key in old:
            assert_holds(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old)


def stored(name):
    return json.loads((FILES / name).read_text())


@pytest.mark.parametrize("name", ["paper", "circuit", "f1tenth"])
def test_a_saved_scenario_races_as_the_built_in_one(program, name):
    saved = program.json("race", f"scenario-{name}.toml", "--races", 2)
    assert saved == program.json("race", name, "--races", 2)


def test_scripted_drivers_race_as_they_did(program):
    drivers = ["--attacker", "line", "--defender", "erratic"]
    found = program.json("race", "own-scenario.toml", *drivers, "--races", 3)
    assert_holds(found, stored("scripted-race.json"))


def test_a_game_has_the_same_result(program):
    assert_holds(program.json("solve", "game.json"), stored("game-result.json"))


@pytest.mark.parametrize("venue", ["ring", "circuit"])
def test_finished_results_are_reported_whole(program, venue):
    out = f"{venue}-finished.sqlite"
    found = program.json("study", f"{venue}-study.toml", "--out", out, "--csv", "again.csv")
    old = stored(f"{venue}-finished.json")
    assert_holds(found, old | {"resumed": old["races"]})
    table = (FILES / f"{venue}-finished.csv").read_text()
    assert (program.folder / "again.csv").read_text() == table
    assert (program.folder / out).read_bytes() == (FILES / out).read_bytes()


def test_unfinished_results_that_can_be_finished_are(program):
    found = program.json("study", "ring-study.toml", "--out", "ring-unfinished.sqlite")
    assert_holds(found, stored("ring-finished.json") | {"resumed": 7})


def test_unfinished_results_of_another_planner_are_reported_as_far_as_they_got(program):
    out = program.folder / "circuit-unfinished.sqlite"
    with closing(sqlite3.connect(out)) as database, database:
        database.execute("UPDATE study SET program_version = '0.0.9'")
    before = out.read_bytes()
    study = ["study", "circuit-study.toml", "--out", out]
    done = program.run(*study, "--csv", "part.csv", "--html", "part.html")
    assert done.returncode == 0 and "7 of 12 races" in done.stdout
    assert "cannot finish" in done.stderr
    lines = (FILES / "circuit-finished.csv").read_text().splitlines()
    assert (program.folder / "part.csv").read_text().splitlines() == lines[:8]
    found = program.json(*study)
    assert (found["races"], found["planned"]) == (7, 12)
    assert [group["races"] for group in found["groups"]] == [4, 3]
    assert out.read_bytes() == before


def test_pickles_load():
    things = pickle.loads((FILES / "objects.pickle").read_bytes())
    assert things["car"] == vecgame.Car.from_scenario("f1tenth")
    assert (things["state"], things["control"]) == ((1, 2, 3, 4, 0.1), (1, 0.2))
    assert np.array_equal(things["track"].points, vecgame.Track(FILES / "oval.csv").points)
    assert (things["solution"].row, things["solution"].certificate.nash) == (1, True)
    assert (things["plan"].row, things["plan"].trajectory.x[0]) == (4, 9)
    assert things["explanation"].result.row == 4
    assert things["ring_races"].totals["passes"] == 30
    assert things["circuit_races"].totals["clean"] == 2
    for races in (things["ring_races"], things["circuit_races"]):
        assert "passed cleanly" in str(races)
        assert races.replay(1).attacker.shape[1] == 5
