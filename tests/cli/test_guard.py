"""Whole races in which the guard matters, and failures that a search once found."""

import pytest

pytestmark = pytest.mark.unsanitized


def touches(totals):
    return totals["contact"], totals["off_track"]


@pytest.mark.parametrize("hall", ["hall-horseshoe", "hall-comb"])
def test_a_rival_that_brakes_hard_is_not_touched(program, hall):
    race = "race", "hall-race", "--track", hall, "--races", 3, "--set", "steps=3000"
    totals = program.json(*race)["totals"]
    assert touches(totals) == (0, 0)
    assert totals["attacker_laps"] > totals["defender_laps"]


def test_a_pilot_that_assumes_gentle_rivals_runs_into_one_that_is_not(program):
    race = "race", "f1tenth-real", "--defender", "stopper", "--races", 8, "--pace", 0.85
    # A ban on passing keeps it behind until the rival stops.
    keys = "zones.all.from=0.1 zones.all.to=0 zones.all.passing=false draw.gap=0 steps=1500"
    race += tuple(f"--set={key}" for key in f"{keys} club.stops=10 sensors.delay=0.12".split())
    assert program.json(*race)["totals"]["contact"] == 0
    assert program.json(*race, "--set", "attacker.guard.other_braking=0.5")["totals"]["contact"] > 0


def test_giving_up_a_pass_at_speed_does_not_spin_the_car(program):
    race = "race", "hall", "--races", 1, "--pace", 0.8, "--set", "steps=6000"
    assert touches(program.json(*race)["totals"]) == (0, 0)


def test_cars_can_start_side_by_side(program):
    race = "race", "hall", "--races", 4, "--set", "grid=abreast", "--set", "steps=500"
    assert touches(program.json(*race)["totals"]) == (0, 0)
    header, *rows = program.text(*race, "--trace", "-", "--json").splitlines()[:3]
    first, second = (dict(zip(header.split(","), row.split(","), strict=True)) for row in rows)
    apart = abs(complex(*(float(first[axis]) - float(second[axis]) for axis in "xy")))
    assert apart == pytest.approx(2 * 0.31, abs=0.01)
    assert "two cars" in program.refusal(*race, "--set", "cars=3")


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
def test_failures_that_a_search_found_stay_mended(program, race, keys):
    changes = [f"--set={key}" for key in ["steps=1000", *keys.split()]]
    totals = program.json("race", "f1tenth-real", *race.split(), *changes)["totals"]
    assert touches(totals) == (0, 0)


@pytest.mark.parametrize(
    ("race", "keys"),
    [
        (
            "--track hall-comb --seed 5 --only 305371",
            "pace=0.60145915 sensors.delay=0.0725987 flaws.grip=0.85 draw.gap=0 draw.place=0.18548",
        ),
        (
            "--track hall-horseshoe --seed 93 --only 758416",
            """pace=0.70204005 club.stops=23.267868 sensors.delay=0.02 flaws.grip=0.9403003
            draw.gap=0.103401 draw.place=0""",
        ),
        (
            "--track hall-chicane --defender club --seed 93 --only 489788",
            """pace=0.70204005 club.stops=20.277122 sensors.delay=0.02 flaws.grip=0.9895012
            draw.gap=0.14493 draw.place=0.005856""",
        ),
    ],
    ids=["a car beside it is left its lane", "no slide to make way", "creeping by a wall's tip"],
)
def test_starts_side_by_side_that_a_search_found_stay_mended(program, race, keys):
    race, keys = f"race hall-race {race}", f"steps=400 grid=abreast {keys}"
    totals = program.json(*race.split(), *(f"--set={key}" for key in keys.split()))["totals"]
    assert touches(totals) == (0, 0)
