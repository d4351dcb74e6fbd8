"""Races in which the planner once made contact, and the defence of a lead."""

import pytest


@pytest.mark.parametrize(("attacker", "defender"), [(27.1, 89.5), (3467.4, 8.0)])
def test_a_quick_pass_into_a_braking_zone_leaves_room(program, attacker, defender):
    (program.folder / "start.csv").write_text(f"attacker_s,defender_s\n{attacker},{defender}\n")
    race = (
        "race",
        "circuit",
        "--defender",
        "blocker",
        "--starts",
        "start.csv",
        "--set",
        "steps=600",
    )
    totals = program.json(*race)["totals"]
    assert (totals["contact"], totals["off_track"]) == (0, 0)


@pytest.mark.parametrize(
    ("race", "keys"),
    [
        (
            "--track mini-corridors --defender line --pace 0.7 --only 93468",
            """draw.place=0.535458 draw.gap=0.441532 sensors.position=0.03780756 sensors.delay=0.12
            sensors.heading=0.00655214 sensors.other_position=0 sensors.missed=0.1550658""",
        ),
        (
            "--track mini-eight --defender erratic --only 143903",
            """draw.place=0.050449 draw.gap=0.942334 sensors.position=0.04 sensors.delay=0.1074756
            sensors.heading=0.02 sensors.other_position=0.0773012 sensors.missed=0.2""",
        ),
        (
            "--track mini-hall --defender blocker --only 381253",
            """draw.place=1 draw.gap=1 sensors.position=0.03023496 sensors.delay=0.054051
            sensors.heading=0 sensors.other_position=0 sensors.missed=0.2""",
        ),
        (
            "--track mini-corridors --defender erratic --pace 0.9 --seed 51 --only 768831",
            """draw.place=1 draw.gap=0.152423 sensors.position=0 sensors.delay=0.12
            sensors.heading=0.00684352 sensors.other_position=0 sensors.missed=0.0872394""",
        ),
        (
            "--track mini-corridors --defender line --pace 0.7 --seed 51 --only 565118",
            """draw.place=0.584101 draw.gap=0 sensors.position=0.02533288 sensors.delay=0.08258412
            sensors.heading=0.00710496 sensors.other_position=0.05262856 sensors.missed=0.129937""",
        ),
    ],
    ids=[
        "cutting back too soon",
        "a swerve during a quick pass",
        "a blocker that brakes",
        "from throttle to brake, seen late",
        "from throttle to brake, seen through noise",
    ],
)
def test_the_pilot_keeps_clear_under_heavy_noise(program, race, keys):
    changes = [f"--set={key}" for key in ["steps=1000", *keys.split()]]
    totals = program.json("race", "f1tenth-real", *race.split(), *changes)["totals"]
    assert (totals["contact"], totals["off_track"]) == (0, 0)


@pytest.mark.unsanitized
def test_a_car_that_defends_is_passed_less_and_touches_nobody(program):
    race = ("race", "f1tenth-real", "--defender", "certified", "--races", 30, "--set", "steps=2000")
    yielding, defending = (
        program.json(*race, "--set", f"defender.defend={each}")["totals"]
        for each in ("false", "true")
    )
    assert defending["passed"] < yielding["passed"]
    assert defending["contact"] == defending["defender_off_track"] == 0
