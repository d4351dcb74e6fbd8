"""`race` and `study` against the command, and drivers written in Python."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
import vecgame

SHORT = {"steps": 300}


@pytest.mark.parametrize(
    ("scenario", "arguments", "flags"),
    [
        ("paper", {"attacker": "paper", "starts": "paper"}, "--attacker paper --starts paper"),
        (
            "three-cost",
            {"races": 5, "seed": 2**63, "settings": {"attacker": {"weights": np.array([3, 1, 2])}}},
            f"--races 5 --seed {2**63} --set attacker.weights=[3,1,2]",
        ),
        (
            "circuit",
            {"track": "forest", "defender": "blocker", "pace": 0.7, "races": 2, "settings": SHORT},
            "--track forest --defender blocker --pace 0.7 --races 2 --set steps=300",
        ),
    ],
    ids=["paper", "three-cost", "circuit"],
)
def test_races_are_the_commands(program, scenario, arguments, flags):
    command = ["race", scenario, *flags.split()]
    expected = program.json(*command, "--csv", "races.csv", "--trace", "trace.csv")
    result = vecgame.race(scenario, **arguments)
    assert scenario in vecgame.scenarios()
    assert (result.races, result.totals) == (expected["races"], expected["totals"])
    assert f"{result}\n" == program.text(*command)
    assert f"passed={expected['totals']['passed']}," in repr(result)

    table = result.to_pandas()
    written = pd.read_csv(program.folder / "races.csv", index_col="race").astype(table.dtypes)
    pd.testing.assert_frame_equal(table, written)

    replay = pickle.loads(pickle.dumps(result)).replay(1)
    assert replay.figures == table.loc[1].to_dict()
    trace = pd.read_csv(program.folder / "trace.csv").query("race == 1").reset_index(drop=True)
    pd.testing.assert_frame_equal(replay.to_pandas()[trace.columns], trace, check_dtype=False)


def follow_the_line(seen):
    goal = seen.track.at(seen.own_place.s + 15)
    bearing = math.atan2(goal.y - seen.own.y, goal.x - seen.own.x) - seen.own.heading
    return vecgame.Control(15 - seen.own.speed, 0.4 * math.sin(bearing))


@pytest.mark.parametrize("role", ["attacker", "defender"])
def test_a_python_function_drives_either_car(role):
    seen = []

    def driver(observation):
        seen.append(observation)
        return follow_the_line(observation)

    options = {"track": "speedway", "races": 1, "settings": {"steps": 600}, "period": 0.2}
    result = vecgame.race("circuit", **{role: driver}, **options)
    assert getattr(result, role) == "driver"
    assert result.totals[f"{role}_off_track"] == 0
    assert np.diff([each.time for each in seen]) == pytest.approx(0.2)
    assert seen[-1].own.speed == pytest.approx(15, abs=1)

    calls = len(seen)
    states = getattr(result.replay(), role)
    assert len(seen) == calls
    assert [tuple(states[each.step]) for each in seen] == [each.own for each in seen]


def test_a_planner_drives_as_the_built_in_one_does():
    track = vecgame.Track("figure-eight")
    options = {"track": track, "defender": "line", "races": 2, "settings": SHORT}
    planner = vecgame.Planner(track)
    own = vecgame.race("circuit", attacker=planner, **options).replay(1)
    built_in = vecgame.race("circuit", **options).replay(1)
    # The two clocks round differently, which in time moves a prediction's check by a call.
    assert own.attacker[:100] == pytest.approx(built_in.attacker[:100])
    assert own.attacker == pytest.approx(built_in.attacker, abs=1.5)


def test_a_python_driver_races_on_the_ring():
    result = vecgame.race("paper", attacker=lambda seen: (1, 0), races=3)
    assert result.figures["off_track"].tolist() == [True] * 3


def test_bad_requests_get_the_commands_message(program):
    for arguments, flags in [
        ({"scenario": "papr"}, "papr"),
        ({"scenario": "paper", "races": 0}, "paper --races 0"),
        ({"scenario": "paper", "attacker": "certifed"}, "paper --attacker certifed"),
        ({"scenario": "paper", "settings": {"stepz": 5}}, "paper --set stepz=5"),
        ({"scenario": "circuit", "pace": -1}, "circuit --pace=-1"),
    ]:
        with pytest.raises(vecgame.InputError) as caught:
            vecgame.race(**arguments)
        assert str(caught.value) in program.refusal("race", *flags.split())


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"attacker": lambda seen: 1 / 0}, ZeroDivisionError, "division"),
        ({"attacker": lambda seen: None}, TypeError, "attacker's control at step 0"),
        ({"defender": lambda seen: (np.nan, 0)}, ValueError, "defender's control .* finite"),
        ({"attacker": follow_the_line, "period": 0.0333}, ValueError, "whole number of time steps"),
        ({"attacker": vecgame.Planner("forest")}, ValueError, "not the one that is raced"),
        ({"attacker": 3}, TypeError, "attacker: needs the name of a driver"),
        ({"seed": -1}, ValueError, "seed must be from 0"),
        ({"races": 2.5}, TypeError, "races: needs a whole number"),
    ],
)
def test_bad_drivers_and_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        vecgame.race("circuit", **arguments)


def test_a_study_is_the_commands_and_each_resumes_the_other(program):
    command = ["study", "paper", "--races", 20, "--seed", 3]
    expected = program.json(*command, "--out", "theirs.sqlite", "--csv", "races.csv")
    progress = []
    ours = program.folder / "ours #1?.sqlite"
    result = vecgame.study(
        "paper", ours, races=20, seed=3, progress=lambda *now: progress.append(now)
    )
    assert result.to_dict()["groups"] == expected["groups"]
    assert (result.races, result.resumed, progress[-1]) == (100, 0, (100, 100))
    assert program.json(*command, "--out", ours)["resumed"] == 100
    assert vecgame.study("paper", program.folder / "theirs.sqlite", races=20, seed=3).resumed == 100

    table = result.to_pandas()
    written = pd.read_csv(program.folder / "races.csv", index_col="race").astype(table.dtypes)
    pd.testing.assert_frame_equal(table, written)
    summary = result.summary().set_index(["attacker", "defender"]).sort_index()
    shares = table.groupby(["attacker", "defender"])["passed"].mean()
    assert summary["passed_rate"].tolist() == pytest.approx(shares.tolist())
    assert (summary["passed_low"] < summary["passed_high"]).all()


def test_a_study_leaves_someone_elses_file_alone(tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("mine")
    with pytest.raises(ValueError, match=r"notes\.txt"):
        vecgame.study("paper", path)
    assert path.read_text() == "mine"
