import shlex
import sqlite3
from contextlib import closing

import pytest

WEAK = """scenario = "f1tenth"
attackers = ["scalar"]
defenders = ["rogue"]
[set]
track = "mini-slalom"
track_width = 0.9
steps = 400
pace = 0.6
attacker.clearance = 0
attacker.safety.limits = false
attacker.safety.way_out = false
attacker.safety.near_term = false
attacker.guard.other_braking = 0.01
attacker.guard.deviations = 0
[sample]
attacker.weights.clearance = { from = 0.001, to = 1, log = true }
"""
RING = """scenario = "paper"
attackers = ["scalar", "paper"]
[sample]
attacker.top_speed = { from = 16, to = 25 }
"""


def search(program, text, *options, out="s.db"):
    (program.folder / "s.toml").write_text(text)
    return program.json("search", "s.toml", "--out", out, *options)


def rows(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("SELECT * FROM races").fetchall()


@pytest.mark.parametrize(
    ("text", "goal", "figure", "value"),
    [
        (WEAK, "contact", "contact", 1),
        (RING, "off_track", "off_track", 1),
        (RING, "no_pass", "passed", 0),
    ],
    ids=["contact", "off_track", "no_pass"],
)
@pytest.mark.unsanitized
def test_each_failure_has_a_command_that_replays_it(program, text, goal, figure, value):
    found = search(program, text, "--goal", goal, "--budget", 40)
    assert found["races"] == 40
    assert len(found["failures"]) == sum(row[-1] < 0 for row in rows(program.folder / "s.db")) > 0
    assert sum(len(kind["failures"]) for kind in found["kinds"]) == len(found["failures"])
    for failure in found["failures"][:3]:
        totals = program.json(*shlex.split(failure["command"])[1:])["totals"]
        assert totals == failure["figures"]
        assert totals[figure] == value


@pytest.mark.unsanitized
def test_threads_and_interruptions_change_nothing(program):
    options = ("--goal", "contact", "--budget", 1500)
    whole = search(program, RING, *options, "--threads", 1)
    search(program, RING, *options, "--threads", 3, out="cut.db")
    with closing(sqlite3.connect(program.folder / "cut.db")) as database, database:
        database.execute("DELETE FROM races WHERE race >= 1003")
    assert search(program, RING, *options, "--threads", 2, out="cut.db") == whole | {
        "resumed": 1003
    }
    assert rows(program.folder / "cut.db") == rows(program.folder / "s.db")
    assert "different study" in program.refusal(
        "search", "s.toml", "--goal", "no_pass", "--budget", 1500, "--out", "s.db"
    )


def test_guidance_finds_more_than_chance(program):
    found = search(program, "samples = 500\n" + RING, "--goal", "contact", "--budget", 1000)
    groups = program.json("study", "s.toml", "--out", "uniform.db")["groups"]
    assert len(found["failures"]) > 1.5 * sum(group["totals"]["contact"] for group in groups)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (
            'scenario = "paper"',
            ["--goal", "contact", "--budget", 5],
            "s.toml: it has nothing to vary",
        ),
        (RING, ["--goal", "contacts", "--budget", 5], 'did you mean "contact"'),
        (RING, ["--goal", "contact", "--budget", 0], "--budget must be from 1"),
        (RING, ["--budget", 5], "needs --goal"),
        (RING, ["--goal", "contact"], "needs --budget"),
    ],
)
def test_a_bad_search_is_refused_and_writes_nothing(program, text, options, words):
    (program.folder / "s.toml").write_text(text)
    assert words in program.refusal("search", "s.toml", "--out", "s.db", *options)
    assert not (program.folder / "s.db").exists()


def test_a_study_counts_distinct_races_and_duels(program):
    groups = program.json("study", "weights", "--out", "w.db")["groups"]
    assert [group["races"] for group in groups] == [500] * 3
    assert groups[2]["distinct"] == 12
    paper = program.json("study", "paper", "--races", 50, "--out", "p.db")
    duel, (first, second) = paper["duels"][0], paper["groups"][1:3]
    assert (duel["driver"], duel["against"]) == ("scalar", "paper")
    assert duel["wins"] - duel["losses"] == second["totals"]["clean"] - first["totals"]["clean"]
