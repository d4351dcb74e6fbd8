"""Races on tyres, with late and noisy sensors."""

import pytest


def totals(program, *arguments):
    return program.json("race", *arguments)["totals"]


@pytest.mark.parametrize("race", [("f1tenth-real", "mini-eight"), ("circuit-real", "hill-climb")])
@pytest.mark.unsanitized
def test_the_pilot_passes_a_racer(program, race):
    found = totals(program, race[0], "--track", race[1], "--races", 3)
    assert found["contact"] == found["off_track"] == found["defender_off_track"] == 0
    assert found["clean"] >= 2


def test_the_planner_alone_does_not_drive_such_a_car(program):
    found = totals(program, "f1tenth-real", "--set", "attacker.pilot=false", "--races", 2)
    assert found["off_track"] == 2


def test_a_pilot_that_starts_on_the_move_in_a_hairpin_stays_on_the_road(program):
    race = "f1tenth-real", "--track", "hall-horseshoe", "--defender", "certified", "--pace", 0.87
    start = "--set", "steps=300", "--set", "draw.gap=0", "--seed", 203, "--only", 69
    assert totals(program, *race, *start)["off_track"] == 0


def test_races_leave_nothing_to_the_next(program):
    race = ["race", "f1tenth-real", "--set", "steps=300", "--threads", 1]
    every = program.text(*race, "--races", 3, "--trace", "-", "--json").splitlines()
    last = program.text(*race, "--only", 2, "--trace", "-", "--json").splitlines()
    rows = [[row for row in lines if row.startswith("2,")] for lines in (every, last)]
    assert rows[0] == rows[1] and len(rows[0]) == 602


@pytest.mark.unsanitized
def test_a_racer_never_looks_and_a_rogue_breaks_the_rule(program):
    def defender(kind, attacker):
        race = ["race", "f1tenth", "--defender", kind, "--attacker", attacker, "--races", 4]
        rows = program.text(*race, "--set", "steps=800", "--trace", "-", "--json").splitlines()
        return [row for row in rows if ",defender," in row]

    assert defender("racer", "line") == defender("racer", "certified")
    assert defender("rogue", "line") == defender("rogue", "certified")
    assert defender("erratic", "line") != defender("erratic", "certified")


def test_a_line_is_saved_and_given_again(program):
    race = ["f1tenth-real", "--races", 1, "--set", "steps=500"]
    own = totals(program, *race, "--save-race-line", "line.csv")
    given = totals(program, *race, "--race-line", "line.csv")
    assert given["attacker_laps"] == pytest.approx(own["attacker_laps"], rel=0.05)
    refusal = program.refusal("race", *race, "--race-line", "line.csv", "--track", "mini-eight")
    assert "line.csv" in refusal and "off the track" in refusal


@pytest.mark.unsanitized
def test_a_study_varies_sensors_and_beliefs(program):
    (program.folder / "study.toml").write_text(
        'scenario = "f1tenth-real"\nraces = 1\n[set]\nsteps = 300\n[grid]\n'
        '"sensors.delay" = [0.05, 0.7]\n"belief.rear_stiffness" = [1, 1.3]\n'
    )
    program.text("study", "study.toml", "--out", "out", "--csv", "out.csv")
    header, *rows = (row.split(",") for row in (program.folder / "out.csv").read_text().split())
    laps = {float(row[header.index("attacker_laps")]) for row in rows}
    assert len(laps) == 4 and min(laps) < max(laps) / 2


@pytest.mark.parametrize(
    ("change", "named"),
    [("model=tires", "tyres"), ("sensors.missed=2", "sensors.missed"), ("belief.mass=0", "mass")],
)
def test_bad_keys_are_refused_by_name(program, change, named):
    assert named in program.refusal("race", "f1tenth-real", "--set", change)


@pytest.mark.unsanitized
def test_the_pilot_keeps_clear_under_heavy_noise(program):
    keys = ["position=0.04", "heading=0.02", "other_position=0.08", "delay=0.12", "missed=0.2"]
    for defender in ("line", "erratic", "blocker"):
        race = "f1tenth-real", "--defender", defender, "--races", 4, "--set", "steps=1000"
        found = totals(program, *race, *(f"--set=sensors.{key}" for key in keys))
        assert (found["contact"], found["off_track"]) == (0, 0), defender
        assert found["attacker_laps"] > found["defender_laps"], defender


@pytest.mark.unsanitized
def test_a_car_that_defends_is_passed_less_and_touches_nobody(program):
    def chased(track, pace, defend, races=24):
        race = "f1tenth-real", "--track", track, "--defender", "certified", "--pace", pace
        race += "--races", races, "--set", "steps=4000", "--set", "draw.gap=0"
        found = totals(program, *race, "--set", f"defender.defend={defend}")
        assert found["contact"] == found["off_track"] == found["defender_off_track"] == 0
        return found["attacker_lead_share"]

    assert chased("mini-corridors", 0.8, "true") < chased("mini-corridors", 0.8, "false")
    chased("hall-horseshoe", 0.8, "true", races=6)


@pytest.mark.parametrize(("attacker", "defender"), [(27.1, 89.5), (3467.4, 8.0)])
def test_a_quick_pass_into_a_braking_zone_leaves_room(program, attacker, defender):
    (program.folder / "start.csv").write_text(f"attacker_s,defender_s\n{attacker},{defender}\n")
    race = "circuit", "--defender", "blocker", "--starts", "start.csv", "--set", "steps=600"
    found = totals(program, *race)
    assert (found["contact"], found["off_track"]) == (0, 0)
    assert found["attacker_laps"] > found["defender_laps"]
