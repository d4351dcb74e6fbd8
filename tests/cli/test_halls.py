"""Races in the built-in halls, by lidar, on a car with flaws."""

import csv
import io
import math

import pytest

HALLS = ["hall-horseshoe", "hall-comb", "hall-chicane"]
pytestmark = pytest.mark.unsanitized


def race(program, *keys, track="hall-horseshoe", races=1, more=()):
    changes = [f"--set={key}" for key in keys]
    return program.json("race", "hall", "--track", track, "--races", races, *changes, *more)


def alone(program, *keys, **options):
    """The totals, and the speeds at each step of the last race."""
    found = race(program, "cars=1", *keys, more=("--trace", "trace.csv"), **options)
    rows = csv.DictReader(io.StringIO((program.folder / "trace.csv").read_text()))
    return found, [float(row["speed"]) for row in rows]


@pytest.mark.parametrize("hall", HALLS)
def test_a_car_alone_laps_near_its_lines_time(program, hall):
    found, _ = alone(program, track=hall)
    (car,) = found["cars"]
    assert car["off_track"] == 0
    assert car["best_lap"] < 1.12 * program.json("line", hall)["lap_time"]


@pytest.mark.parametrize("hall", HALLS)
def test_it_passes_a_slower_car(program, hall):
    totals = race(program, "pace=0.7", track=hall, races=4)["totals"]
    assert (totals["contact"], totals["off_track"]) == (0, 0)
    assert totals["clean"] >= 3


def test_it_follows_a_car_that_lifts_where_there_is_no_room_to_pass(program):
    keys = "club.lifts=20", "club.pace_change=0.2", "club.cut=0", "track_width=0.85", "steps=1500"
    totals = race(program, *keys, track="mini-eight", races=2)["totals"]
    assert (totals["contact"], totals["off_track"], totals["passed"]) == (0, 0, 0)
    assert totals["attacker_laps"] > 0.95 * totals["defender_laps"]


def test_it_gets_round_boxes_and_stops_for_a_car_that_a_bend_hides(program):
    found, _ = alone(program, "obstacles.s=3,17", "obstacles.offset=-0.3,0.3", "steps=2000")
    assert found["totals"]["contact"] == found["totals"]["off_track"] == 0
    assert found["totals"]["attacker_laps"] > 1.8
    for s in (11.5, 12.5):
        keys = f"obstacles.s={s}", "obstacles.width=2.5", "draw.place=0.9", "steps=800"
        found, speeds = alone(program, *keys)
        assert (found["totals"]["contact"], max(speeds) > 4) == (0, True)


@pytest.mark.parametrize(
    "kind",
    [
        "lost-pose",
        "frozen-pose",
        "pose-jump",
        "late-stamps",
        "backward-wheels",
        "locked-wheels",
        "gyro-bias",
        "slow-brakes",
        "clock-back",
    ],
)
def test_it_races_on_when_the_other_sensors_make_up_for_a_breakdown(program, kind):
    at = 0 if kind in ("backward-wheels", "slow-brakes") else 5
    found, speeds = alone(program, f"breakdown.kind={kind}", f"breakdown.at={at}", "steps=1500")
    assert found["totals"]["off_track"] == 0
    assert min(speeds[600:]) > 1.5


@pytest.mark.parametrize("kind", ["stop", "dead-lidar", "mirrored-lidar"])
def test_it_stops_on_the_road_when_they_do_not(program, kind):
    found, speeds = alone(program, f"breakdown.kind={kind}", "breakdown.at=5", "steps=1000")
    assert found["totals"]["off_track"] == 0
    assert speeds[500] > 1.5
    assert max(map(abs, speeds[800:])) < 0.01


def test_it_laps_from_its_first_pose_alone(program):
    found, _ = alone(program, "attacker.localise=true", "steps=1500")
    assert found["totals"]["off_track"] == 0
    assert found["totals"]["attacker_laps"] > 1.3


@pytest.mark.parametrize("how", ["wall", "backwards"])
def test_a_stranded_car_backs_out_only_if_it_may(program, how):
    found, speeds = alone(program, f"stranded={how}", "steps=2000", races=3)
    assert found["totals"]["off_track"] == 0
    assert found["totals"]["attacker_laps"] > 1
    assert min(speeds) < -0.2
    found, speeds = alone(program, f"stranded={how}", "steps=500", "chassis.reverse_speed=0")
    assert (found["totals"]["off_track"], min(speeds)) == (0, 0)


def test_the_shared_halls_are_lapped(program, shared):
    maps = sorted((shared / "halls").glob("*.yaml"))
    assert len(maps) >= 10
    for hall in maps[::3]:
        rows = hall.with_name(f"{hall.stem}_lines.csv").read_text().split()
        (x, y), (u, v) = (map(float, row.split(",")[1:]) for row in rows[2:4])
        start = f"track_start={x},{y},{math.atan2(v - y, u - x)}"
        found, speeds = alone(program, start, "steps=1200", track=hall)
        assert found["totals"]["off_track"] == 0, hall
        assert sum(speeds) / len(speeds) > 2.5, hall
