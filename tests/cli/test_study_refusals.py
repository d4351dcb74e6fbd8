"""Bad studies, and files at --out that must be left alone."""

import sqlite3
from contextlib import closing

import pytest

SMALL = ["study", "paper", "--races", 4, "--out", "out.sqlite"]
HUGE = "{ from = 1, to = 2, count = 100000 }"

BAD_STUDIES = [
    ("race = 5", 's.toml:2: unknown key "race"'),
    ("races = 0", "s.toml:2: races needs a whole number of 1 or more"),
    ("races = 2.5", "races needs a whole number"),
    ("seed = -1", "seed needs a whole number of 0 or more"),
    ("version = 2", "this program reads version 1"),
    ('attackers = ["scaler"]', "scalar"),
    ("attackers = []", "attackers needs a list of one or more"),
    ('attackers = ["paper", "paper"]', "paper against scalar is listed twice"),
    ('attackers = ["paper", { name = "paper", driver = "scalar" }]', "two different attackers"),
    ('attackers = ["paper"]\npairings = [["paper", "paper"]]', "not both"),
    ('pairings = [["paper"]]', "a pairing is [ATTACKER, DEFENDER]"),
    ("attacker.weights = [1, 2]", "go under [set], [grid] or [sample]"),
    ('tracks = "built-in"', "tracks need a circuit"),
    ('starts = "paper"\nraces = 101', "has 100 starts"),
    ("samples = 3", "samples needs settings under [sample]"),
    ("[sample]\nhorizon = [50, 75]", "needs samples = N"),
    ("[grid]\nhorizn = [50]", "s.toml:3: unknown key"),
    ("[grid]\nhorizon = 50", "one value goes under [set]"),
    ("[grid]\nhorizon = []", "one or more"),
    ("[grid]\nhorizon = [50, 50]", "lists 50 twice"),
    ("[grid]\nhorizon = [\n50,\n7.5]", "s.toml:5: horizon must be a whole number"),
    ("[grid]\nhorizon = { from = 1, to = 3, count = 9 }", "has room for 3"),
    ("[grid]\nstart_gap = { from = 1, to = 3 }", "needs count = N"),
    ("[grid]\nstart_gap = { from = 3, to = 1, count = 2 }", "from to be less than to"),
    ("[grid]\nstart_gap = { from = 1, to = nan, count = 2 }", "start_gap must be"),
    ("[grid]\nstart_gap = { from = 0, to = 1, count = 2, log = true }", "above 0"),
    ("[grid]\nstart_gap = { from = 0, to = 1, cuont = 2 }", 'unknown key "cuont"'),
    ("[grid]\nring.inner_radius = [250, 300, 500]", "ring.inner_radius = 500"),
    ("[grid]\nattacker.weights.2 = [1]", "has 2 numbers"),
    ('[grid]\nattacker.driver = ["paper"]', "attackers = [...]"),
    ('[grid]\nattacker.weights = [[1, 2]]\n"attacker.weights.0" = [1]', "already varied"),
    ("[set]\nhorizon = 50\n[grid]\nhorizon = [60]", "both fixed and varied"),
    ("attackers = [{ horizon = 5 }]\n[grid]\nhorizon = [60]", "both varied and set by"),
    ("races = 9223372036854775807", "the limit is 1000000000"),
    (f"races = 1\n[grid]\nstart_gap = {HUGE}\ncar.width = {HUGE}", "it has 10000000000 races"),
    (
        "[grid]\n" + "".join(f"car.{key} = {HUGE}\n" for key in ("width", "length", "rear_axle")),
        "1e+17",
    ),
]


def folder_contents(program):
    return {path.name: path.read_bytes() for path in program.folder.iterdir()}


def refusal_that_changes_nothing(program, *arguments):
    before = folder_contents(program)
    message = program.refusal(*arguments)
    assert folder_contents(program) == before
    return message


def edit_store(program, script):
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        database.executescript(script)


@pytest.mark.parametrize(("text", "cause"), BAD_STUDIES, ids=range(len(BAD_STUDIES)))
def test_a_bad_study_is_refused_before_anything_is_written(program, text, cause):
    (program.folder / "s.toml").write_text(f'scenario = "paper"\n{text}\n')
    message = refusal_that_changes_nothing(program, "study", "s.toml", "--out", "out.sqlite")
    assert "s.toml" in message and cause in message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("wieghts --out a", '"weights"'),
        ("paper", "needs --out"),
        ("--out a", "name a study"),
        ("paper --out a --races 0", "--races needs 1 or more"),
        ("paper --out a --threads -1", "--threads"),
        ("paper --out a --csv ./a", "two outputs"),
        ("paper --out a --html missing/page.html", "missing/page.html"),
        ("paper --out missing/a", "missing/a: cannot be written"),
        ("paper --out .", "not a folder"),
        ("circuits --out a --tracks missing", "missing: not a folder of tracks"),
        ("circuits --out a --tracks .", "holds no track"),
    ],
)
def test_bad_arguments_are_refused(program, arguments, cause):
    assert cause in refusal_that_changes_nothing(program, "study", *arguments.split())


def test_no_output_may_replace_the_study(program):
    (program.folder / "s.toml").write_text('scenario = "paper"\n')
    arguments = ["study", "s.toml", "--out", "out.sqlite", "--csv", "s.toml"]
    assert "would replace" in refusal_that_changes_nothing(program, *arguments)


@pytest.mark.parametrize(
    ("arguments", "difference"),
    [
        ("paper --races 5", "`races = 4` where this one has `races = 5`"),
        ("paper --races 4 --seed 1", "`seed = 1`"),
        ("paper --races 4 --set car.width=21", "`set car.width = 21`"),
        ("weights", "different study"),
    ],
)
def test_a_different_study_is_refused_with_the_difference(program, arguments, difference):
    program.text(*SMALL)
    command = ["study", *arguments.split(), "--out", "out.sqlite"]
    assert difference in refusal_that_changes_nothing(program, *command)


@pytest.mark.parametrize("contents", [b"x", b"a,b\n1,2\n" * 50, b"SQLite format 3\0" + bytes(200)])
def test_a_file_that_is_not_ours_is_refused(program, contents):
    (program.folder / "out.sqlite").write_bytes(contents)
    assert "not a vecgame study" in refusal_that_changes_nothing(program, *SMALL)


def test_another_programs_database_is_refused_even_with_a_log_to_replay(program):
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE races (race)")
        crashed = folder_contents(program)
    for name, contents in crashed.items():
        (program.folder / name).write_bytes(contents)
    assert "not a vecgame study" in refusal_that_changes_nothing(program, *SMALL)


UNFINISH = "DELETE FROM races WHERE race > 9;"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("UPDATE study SET program_version = '0.0.1'", "vecgame 0.0.1 began it"),
        ("UPDATE races SET attacker_laps = 9 WHERE race = 8", "other figures for race 8"),
    ],
)
def test_a_store_that_another_program_began_is_only_reported(program, script, cause):
    program.text(*SMALL)
    edit_store(program, UNFINISH + script)
    found = program.json(*SMALL)
    assert (found["races"], found["planned"]) == (10, 20)
    assert cause in found["warnings"][0]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("PRAGMA user_version = 2", "schema is version 2"),
        ("DELETE FROM races WHERE race = 3", "race 3 was deleted"),
        ("UPDATE races SET race = 20 WHERE race = 19", "races that the study does not"),
        ("DELETE FROM study", "record of the study was deleted"),
        ("DROP TABLE races", "damaged or was edited"),
    ],
)
def test_a_store_that_cannot_be_trusted_is_refused(program, script, cause):
    program.text(*SMALL)
    edit_store(program, script)
    assert cause in refusal_that_changes_nothing(program, *SMALL)


def test_a_store_cut_short_is_refused(program):
    program.text(*SMALL)
    path = program.folder / "out.sqlite"
    path.write_bytes(path.read_bytes()[:5000])
    assert "damaged" in refusal_that_changes_nothing(program, *SMALL)


def test_an_empty_file_is_taken_as_new_and_any_name_is_a_file(program):
    (program.folder / ":memory:").touch()
    for resumed in (0, 20):
        assert program.json(*SMALL[:-1], ":memory:")["resumed"] == resumed


def test_an_empty_name_for_a_track_is_refused_as_that(program):
    (program.folder / "s.toml").write_text('scenario = "f1tenth"\n[set]\ntrack = ""\n')
    assert "needs a track" in program.refusal("study", "s.toml", "--out", "s.sqlite")
