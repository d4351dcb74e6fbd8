"""`vecgame race`, `scenario` and `reproduce` on the ring."""

import math

import pandas as pd
import pytest

SCENARIOS = [
    "circuit",
    "circuit-real",
    "f1tenth",
    "f1tenth-real",
    "grand-prix",
    "hall",
    "hall-race",
    "mini-grand-prix",
    "paper",
    "paper-as-published",
    "paper-replan",
    "three-cost",
]

# Passes, collisions, trips off the track, the lead's share and the adjusted share.
PAPER_TABLE = {
    ("scalar", "scalar"): (30, 48, 8, 0.617, 0),
    ("paper", "scalar"): (19, 11, 44, 0.543, 0.58),
    ("scalar", "paper"): (29, 49, 8, 0.615, 0.36),
    ("certified", "scalar"): (19, 10, 41, 0.542, 1),
    ("scalar", "certified"): (28, 45, 5, 0.613, 1),
}


@pytest.mark.parametrize(("attacker", "defender"), PAPER_TABLE)
def test_the_papers_starts_give_the_known_totals(program, root, attacker, defender):
    starts = root / "scenarios" / "paper-starts.csv"
    run = program.json(
        "race", "paper", "--attacker", attacker, "--defender", defender, "--starts", starts
    )
    totals = run["totals"]
    *counts, lead, adjusted = PAPER_TABLE[attacker, defender]
    assert run["races"] == 100
    assert [totals["passes"], totals["collisions"], totals["attacker_off_track"]] == counts
    assert totals["attacker_lead_share"] == pytest.approx(lead, abs=0.001)
    assert totals["adjusted_share"] == pytest.approx(adjusted, abs=0.005)


def test_three_costs_still_make_contact_from_the_papers_starts(program):
    assert program.json("race", "three-cost", "--starts", "paper")["totals"]["contact"] == 13


def test_reproduce_puts_our_figures_beside_the_papers(program):
    rows = [" ".join(line.split()) for line in program.text("reproduce").splitlines()]
    case = rows.index("II: paper attacks scalar")
    assert rows[case + 1 : case + 4] == [
        "Tables 1 and 2 27 21 39 0.58 1.51 0.90 0.49",
        "paper-as-published 22 16 40 0.57 1.51 0.90 0.57",
        "paper 19 11 44 0.54 0.87 0.62 0.58",
    ]


def test_threads_change_no_byte(program, tmp_path):
    def outputs(threads):
        files = ["--csv", "races.csv", "--trace", "trace.csv"]
        printed = program.text("race", "paper", "--races", 30, "--threads", threads, *files)
        return printed, (tmp_path / "races.csv").read_bytes(), (tmp_path / "trace.csv").read_bytes()

    assert outputs(1) == outputs(2) == outputs(5)


def test_the_rows_add_up_to_the_totals(program, tmp_path):
    totals = program.json("race", "paper", "--seed", 3, "--csv", "races.csv")["totals"]
    table = pd.read_csv(tmp_path / "races.csv", index_col="race")
    assert list(table.index) == list(range(100))
    assert list(table) == list(totals)
    for name, total in totals.items():
        averaged = name.endswith(("_share", "_laps"))
        assert total == pytest.approx(table[name].mean() if averaged else table[name].sum())
    assert totals != program.json("race", "paper", "--seed", 4)["totals"]


def test_only_repeats_one_race_of_a_run(program, tmp_path):
    program.text("race", "paper", "--seed", 5, "--races", 8, "--csv", "all.csv")
    program.text("race", "paper", "--seed", 5, "--only", 7, "--csv", "one.csv")
    rows = (tmp_path / "all.csv").read_text().splitlines()
    assert (tmp_path / "one.csv").read_text().splitlines() == [rows[0], rows[-1]]


def test_the_trace_obeys_the_bicycle_model(program, tmp_path):
    program.text("race", "paper", "--races", 2, "--trace", "trace.csv")
    trace = pd.read_csv(tmp_path / "trace.csv")
    assert list(trace) == ["race", "step", "time", "car", "x", "y", "heading", "speed"]
    assert len(trace) == 2 * 2 * 1501
    for (_, car), states in trace.groupby(["race", "car"]):
        start = states.iloc[0]
        assert (start.speed, math.hypot(start.x, start.y)) == pytest.approx((5, 325))
        moved = (states.x.diff() ** 2 + states.y.diff() ** 2) ** 0.5
        assert list(moved[1:]) == pytest.approx(list(0.05 * states.speed[:-1]), abs=1e-9)
        assert states.speed.max() <= (22.5 if car == "attacker" else 15)


def test_joint_races_in_both_cars(program):
    run = program.json("race", "paper", "--attacker", "joint", "--defender", "joint", "--races", 3)
    assert run["totals"]["adjusted_share"] > 0


def test_limits_keep_a_certified_attacker_on_the_track_more_often(program):
    def trips_off(method, limits):
        options = ["--starts", "paper", "--attacker", method, "--set", f"attacker.limits={limits}"]
        return program.json("race", "paper", *options)["totals"]["attacker_off_track"]

    assert trips_off("certified", "inf,999") < trips_off("certified", "inf,inf") == 41
    assert trips_off("paper", "inf,999") == trips_off("paper", "inf,inf") == 44


def test_scenario_lists_the_built_in_ones(program):
    assert [entry["name"] for entry in program.json("scenario")["scenarios"]] == SCENARIOS


@pytest.mark.parametrize("name", SCENARIOS)
@pytest.mark.unsanitized
def test_a_printed_scenario_races_as_the_built_in_one(program, tmp_path, name):
    (tmp_path / "mine.toml").write_text(program.text("scenario", name), encoding="utf-8")
    options = ["--races", 1, "--set", "steps=300"]
    assert program.json("race", "mine.toml", *options) == program.json("race", name, *options)


def test_a_file_and_set_make_the_same_change(program, tmp_path):
    (tmp_path / "mine.toml").write_text(
        'base = "paper"\nobjectives = ["progress", "bounds"]\n'
        '[attacker]\nweights = [1, 3]\ndriver = "scalar"\n'
    )
    changes = ["objectives=progress,bounds", "attacker.weights.1=3", "attacker.driver=scalar"]
    by_set = program.json("race", "paper", *(word for c in changes for word in ("--set", c)))
    assert program.json("race", "mine.toml") == by_set != program.json("race", "paper")


@pytest.mark.unsanitized
def test_a_scenarios_track_is_found_beside_it(program, root, tmp_path):
    folder = tmp_path / "my races"
    folder.mkdir()
    (folder / "road.csv").write_bytes((root / "tracks" / "forest.csv").read_bytes())
    (folder / "mine.toml").write_text('base = "circuit"\ntrack = "road.csv"\nsteps = 100\n')
    built_in = program.json("race", "circuit", "--track", "forest", "--set", "steps=100")
    assert program.json("race", folder / "mine.toml") == built_in


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("papr", 'did you mean "paper"'),
        ("absent.toml", "absent.toml"),
        ("paper --attacker certifed", 'did you mean "certified"'),
        ("paper --defender blocker", "choose from scalar, paper, certified, joint"),
        ("paper --attacker joint", "make the defender joint too"),
        ("paper --pace 0.5", "--pace is for circuits"),
        ("paper --races 0", "--races must be from 1"),
        ("paper --starts paper --races 101", "has 100 starts"),
        ("paper --threads -1", "--threads must be from 0"),
        ("paper --seed -1", "--seed needs a whole number of 0 or more"),
        ("paper --compare scalar", "--compare needs --html"),
        ("paper --set horizn=5", 'did you mean "horizon"'),
        ("paper --set horizon", "write KEY=VALUE"),
        ("paper --set horizon=many", "horizon must be a number"),
        ("paper --set horizon=2.5", "horizon must be a whole number"),
        ("paper --set horizon=1000", "half a lap"),
        ("paper --set time_step=nan", "time_step must be from"),
        ("paper --set attacker.weights=1,-1", "attacker.weights must be from 0"),
        ("paper --set attacker.weights=1,1,1", "needs 2 numbers (progress, safety), not 3"),
        ("paper --set objectives=progress,safty", 'did you mean "safety"'),
        ("paper --set ring.inner_radius=500", "less than ring.outer_radius"),
        ("paper --set start_gap=700", "start_gap"),
        ("paper --csv out.csv --trace ./out.csv", "named for two outputs"),
        ("paper --csv absent/out.csv", "absent/out.csv"),
    ],
)
def test_bad_arguments_are_refused(program, tmp_path, arguments, message):
    assert message in program.refusal("race", *arguments.split())
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("steps = 5", "mine.toml: a scenario needs either venue"),
        ('venue = "rink"', 'mine.toml:1: unknown venue "rink"; did you mean "ring"'),
        ('base = "paper"\n[car]\nwidht = 3', 'mine.toml:3: unknown key "car.widht"; did you mean'),
        ('base = "paper"\nsteps = "ten"', "mine.toml:2: steps must be a number"),
        ('version = 2\nbase = "paper"', "mine.toml:1: version is 2"),
        ('base = "paper"\nsteps = ', "mine.toml:2:"),
    ],
)
def test_bad_scenario_files_are_refused(program, tmp_path, text, message):
    (tmp_path / "mine.toml").write_text(text)
    assert message in program.refusal("race", "mine.toml")


def test_an_output_never_replaces_an_input(program, tmp_path):
    starts = "defender_angle,attacker_angle\n1,0.5\n"
    (tmp_path / "starts.csv").write_text(starts)
    message = program.refusal("race", "paper", "--starts", "starts.csv", "--csv", "starts.csv")
    assert "starts.csv" in message
    assert (tmp_path / "starts.csv").read_text() == starts
