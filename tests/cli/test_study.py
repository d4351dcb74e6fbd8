"""What a study finds, checked against `vecgame race` and against its own rows."""

import shlex
import sqlite3
import subprocess
from contextlib import closing

import pandas as pd
import pytest

OUTCOMES = ["passed", "off_track", "contact", "clean"]

SWEEP = """
scenario = "paper"
races = 3
samples = 10
seed = 7
attackers = ["scalar", { name = "=bold, 'too'", driver = "paper", attacker.top_speed = 25 }]

[set]
steps = 900

[grid]
horizon = [50, 75]
defender.weights = [[1, 1], [1, 0.5]]

[sample]
attacker.weights.1 = { from = 0.001, to = 1000, log = true }
collision.steps = { from = 100, to = 103 }
"""


def stored(program, table="races", name="out.sqlite"):
    with closing(sqlite3.connect(program.folder / name)) as database:
        return pd.read_sql(f"SELECT * FROM {table}", database)


def study(program, name, *arguments):
    return program.json("study", name, "--out", "out.sqlite", *arguments)


def assert_commands_replay(program, groups):
    """Through a real shell, as a user would paste them."""
    races = [race for group in groups for race in group["worst"][:2]]
    assert races
    for race in races:
        line = shlex.quote(str(program.path)) + race["command"].removeprefix("vecgame")
        subprocess.run(f"{line} --csv one.csv", shell=True, check=True, cwd=program.folder)
        (row,) = pd.read_csv(program.folder / "one.csv").to_dict("records")
        assert row == {"race": race["start"], **race["figures"]}


@pytest.fixture
def sweep(program):
    (program.folder / "sweep.toml").write_text(SWEEP)
    return study(program, "sweep.toml", "--csv", "out.csv")


def test_paper_gives_the_totals_of_the_same_races_run_alone(program):
    found = study(program, "paper", "--races", 40, "--seed", 5)
    assert (found["races"], found["resumed"], len(found["groups"])) == (200, 0, 5)
    for group in found["groups"]:
        drivers = ["--attacker", group["attacker"], "--defender", group["defender"]]
        alone = program.json("race", "paper", "--races", 40, "--seed", 5, *drivers)
        assert (group["races"], group["totals"]) == (40, alone["totals"])


def test_weights_gives_the_published_table(program):
    expected = {
        "scalar": [318, 125, 74, 124],
        "paper": [444, 76, 63, 305],
        "certified": [500, 0, 0, 500],
    }
    groups = study(program, "weights")["groups"]
    assert [(group["attacker"], group["races"]) for group in groups] == [(a, 500) for a in expected]
    for group in groups:
        counts = [group["totals"][outcome] for outcome in OUTCOMES]
        assert counts == pytest.approx(expected[group["attacker"]], abs=3)
    assert_commands_replay(program, groups[:1])


def test_pandas_reads_the_store_and_the_csv_as_the_same_table(program, sweep):
    exported = pd.read_csv(program.folder / "out.csv")
    assert set(exported.attacker) == {"scalar", "'=bold, 'too'"}  # No formula in a spreadsheet.
    exported["attacker"] = exported.attacker.str.removeprefix("'")
    pd.testing.assert_frame_equal(exported, stored(program), check_exact=True)
    assert list(exported.race) == list(range(sweep["races"])) == list(range(240))


def test_the_store_records_the_study_and_the_program(program, sweep):
    (record,) = stored(program, "study").to_dict("records")
    assert (record["definition"], record["races"]) == (SWEEP, 240)
    assert program.text("--version").split()[1] == record["program_version"]
    assert {"seed = 7", "set steps = 900"} <= set(record["plan"].splitlines())
    assert stored(program, "pragma_user_version").user_version[0] == 1


def test_methods_share_their_starts_and_settings_and_samples_fill_their_range(program, sweep):
    rows = stored(program)
    settings = ["horizon", "defender.weights", "attacker.weights.1", "collision.steps"]
    first, second = (part[["start", *settings]].to_numpy() for _, part in rows.groupby("attacker"))
    assert (first == second).all()
    assert list(first[:, 0]) == list(range(120))
    assert rows.groupby(settings[:2]).size().tolist() == [60] * 4
    assert set(rows["collision.steps"]) == {100, 101, 102, 103}
    weights = rows["attacker.weights.1"]
    assert weights.nunique() == 40
    assert 0.001 <= weights.min() < 0.01 and 100 < weights.max() <= 1000


def test_the_statistics_follow_from_the_rows(program, sweep):
    rows = stored(program)
    parts = [rows[rows.attacker == group["attacker"]] for group in sweep["groups"]]
    (difference,) = sweep["differences"]
    for outcome in OUTCOMES:
        gaps = parts[1][outcome].to_numpy() - parts[0][outcome].to_numpy()
        found = difference[outcome]
        assert (found["only_group"], found["only_baseline"]) == (sum(gaps > 0), sum(gaps < 0))
        assert found["low"] < found["value"] == pytest.approx(gaps.mean())
        for group, part in zip(sweep["groups"], parts, strict=True):
            assert group["rates"][outcome]["value"] == pytest.approx(part[outcome].mean())
            by_horizon = part.groupby("horizon")[outcome]
            effect = group["effects"][0]
            assert [level[outcome] for level in effect["levels"]] == by_horizon.sum().tolist()
            if part[outcome].nunique() > 1:
                explained = max(1 - by_horizon.var().mean() / part[outcome].var(), 0)
                assert effect["importance"][outcome] == pytest.approx(explained)


def test_each_worst_race_has_a_command_that_gives_its_figures(program, sweep):
    assert_commands_replay(program, sweep["groups"])
    worst = sweep["groups"][0]["worst"][0]
    assert worst["figures"]["contact"] == 1
    assert stored(program).iloc[worst["race"]][list(worst["figures"])].to_dict() == worst["figures"]


def test_any_number_of_threads_gives_the_same_bytes(program):
    (program.folder / "sweep.toml").write_text(SWEEP)
    outputs = set()
    for threads in (1, 2, 7):
        files = ["--out", f"{threads}.sqlite", "--csv", "out.csv", "--html", "out.html"]
        printed = program.text("study", "sweep.toml", "--threads", threads, "--json", *files)
        outputs.add((printed, *((program.folder / name).read_bytes() for name in files[3::2])))
    assert len(outputs) == 1


def test_a_finished_study_is_reported_again_without_a_write(program, sweep):
    before = (program.folder / "out.sqlite").read_bytes()
    (program.folder / "sweep.toml").write_text("# A comment changes nothing.\n" + SWEEP)
    assert study(program, "sweep.toml") == {**sweep, "resumed": 240}
    report = program.text("study", "sweep.toml", "--out", "out.sqlite")
    assert "attacker.weights.1 (safety)" in report
    assert f"{100 * sweep['groups'][0]['rates']['clean']['value']:.1f}" in report
    assert "repeats the same few races has no interval" in report
    assert (program.folder / "out.sqlite").read_bytes() == before


def test_a_printed_study_is_the_built_in_one(program):
    assert all(name in program.text("study") for name in ("paper", "weights", "circuits"))
    (program.folder / "mine.toml").write_text(program.text("study", "paper", "--print"))
    study(program, "paper", "--races", 2)
    assert study(program, "mine.toml", "--races", 2)["resumed"] == 10


def test_starts_can_be_given(program):
    (program.folder / "given.toml").write_text('scenario = "paper"\nstarts = "paper"\n')
    (group,) = study(program, "given.toml")["groups"]
    assert group["totals"] == program.json("race", "paper", "--starts", "paper")["totals"]
    assert_commands_replay(program, [group])


@pytest.mark.parametrize(("scenario", "mini"), [("circuit", False), ("f1tenth", True)])
@pytest.mark.unsanitized
def test_circuits_takes_the_built_in_tracks_that_suit_the_car(program, scenario, mini):
    found = study(program, "circuits", "--scenario", scenario, "--races", 1, "--set", "steps=2")
    tracks = set(stored(program).track)
    assert len(tracks) >= 3 and {track.startswith("mini") for track in tracks} == {mini}
    assert (len(found["groups"]), found["groups"][-1]["settings"]) == (18, {"pace": 0.9})


@pytest.mark.unsanitized
def test_circuits_takes_a_folder_and_notices_when_a_track_changes(program, root):
    folder = program.folder / "my 'tracks' $HOME"
    folder.mkdir()
    track = (root / "tracks" / "speedway.csv").read_text()
    for name, text in {"é a.csv": track, "b.CSV": track, "notes.txt": "To do\n"}.items():
        (folder / name).write_text(text, encoding="utf-8")
    arguments = ["circuits", "--tracks", folder.name, "--races", 1, "--set", "steps=10"]
    found = study(program, *arguments)
    assert set(stored(program).track) == {f"{folder.name}/{name}" for name in ("é a.csv", "b.CSV")}
    assert ["notes.txt" in warning for warning in found["warnings"]] == [True]
    assert_commands_replay(program, found["groups"][-1:])

    (folder / "b.CSV").write_text(track.rstrip() + "1\n")
    refusal = program.refusal("study", *arguments, "--out", "out.sqlite")
    assert "different study" in refusal and "b.CSV" in refusal


@pytest.mark.unsanitized
def test_paths_in_a_study_start_from_its_folder(program, root):
    folder = program.folder / "project"
    folder.mkdir()
    (folder / "oval.csv").write_bytes((root / "tracks" / "speedway.csv").read_bytes())
    (folder / "short.toml").write_text('base = "circuit"\nsteps = 10\n')
    text = 'scenario = "short.toml"\nraces = 1\n[grid]\ntrack = ["oval.csv", "forest"]\n'
    (folder / "study.toml").write_text(text)
    assert_commands_replay(program, study(program, "project/study.toml")["groups"])
    assert list(stored(program).track) == ["project/oval.csv", "forest"]
