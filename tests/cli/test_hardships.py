"""Laps with the lidar, the walls and the car that teams really have."""

import csv

import pytest

pytestmark = pytest.mark.unsanitized


def laps(program, *keys, more=()):
    """The lap times of a car alone, which must touch nothing."""
    changes = [f"--set={key}" for key in ("cars=1", "steps=3500", *keys)]
    found = program.json("race", "hall", "--races", 1, "--results", "laps.csv", *changes, *more)
    assert found["totals"]["off_track"] == 0
    with (program.folder / "laps.csv").open() as file:
        return [float(each) for each in next(csv.DictReader(file))["lap_times"].split()]


@pytest.mark.parametrize(
    "keys",
    [
        "sensors.lidar_turn=0.1 sensors.beams=360",
        "sensors.lidar_turn=0.1 sensors.beams=360 hardships.reversed=true attacker.localise=true",
        "hardships.askew=0.05 hardships.epoch=1.8e9",
        "hardships.dust=0.005 hardships.sway=0.05 hardships.reach=3",
        "hardships.nose_down=0.035",
        "hardships.wall=0.2 hardships.place=0.3",
        "hardships.wall=0.35 hardships.place=0.6",
        "hardships.wall=-0.2 hardships.map_scale=1.02",
        "hardships.collision=1.5",
        "hardships.shunt=1 hardships.swipe=1 hardships.at=7",
        "hardships.by_hand=8",
        "hardships.carried=0.4 attacker.localise=true",
        "hardships.late=0.06 hardships.dropped=0.2",
        "hardships.backlash=0.05 hardships.cogging=0.7",
    ],
)
def test_the_last_lap_is_nearly_as_quick_as_ever(program, keys):
    assert laps(program, *keys.split())[-1] < 1.07 * laps(program)[-1]


@pytest.mark.parametrize(
    "keys",
    [
        "hardships.brakes=0.4",
        "hardships.brakes=0.1",
        "hardships.brakes=0.1 sensors.motion=false",
        "hardships.stall=0.3 hardships.at=0.5",
        "hardships.battery=0.5",
        "hardships.patch=0.7",
    ],
)
def test_it_slows_for_what_it_cannot_mend(program, keys):
    assert laps(program, *keys.split())[-1] > laps(program)[-1]


def test_one_stall_is_forgotten_within_a_lap(program):
    stall = "hardships.stall=0.3", "hardships.stall_period=99", "hardships.at=41"
    assert laps(program, *stall, "steps=6500")[-1] < 1.02 * laps(program, "steps=6500")[-1]


def test_a_review_writes_the_map_with_the_wall_where_it_now_is(program):
    moved = "hardships.wall=0.25", "hardships.place=0.05"
    laps(program, *moved, more=("--record", "run.vglog"))
    report = program.text("review", "run.vglog", "--save-map", "new map.yaml")
    (line,) = (each for each in report.splitlines() if "into the road" in each)
    assert float(line.split()[-5]) == pytest.approx(0.25, abs=0.06)

    def floor(track):
        program.text("track", track, "--csv", "road.csv")
        with (program.folder / "road.csv").open() as file:
            rows = [[*map(float, row)] for row in list(csv.reader(file))[1:]]
        x, y = (float(word.strip("(,):")) for word in line.split()[1:3])
        return min(rows, key=lambda row: abs(complex(row[0] - x, row[1] - y)))

    (*_, right, left), (*_, old_right, old_left) = floor("new map.yaml"), floor("hall-horseshoe")
    assert old_right + old_left - right - left == pytest.approx(0.25, abs=0.08)
    laps(program, more=("--track", "new map.yaml"))


def test_a_map_is_saved_only_where_there_is_one_and_over_no_input(program):
    program.text("race", "f1tenth-real", "--races=1", "--set=steps=200", "--record=run.pgm")
    assert "not read from a map" in program.refusal("review", "run.pgm", "--save-map=new.yaml")
    assert "end in .yaml" in program.refusal("review", "run.pgm", "--save-map=new.png")
    assert "run.pgm" in program.refusal("review", "run.pgm", "--save-map=run.yaml")
    assert [each.name for each in program.folder.iterdir()] == ["run.pgm"]


def test_being_driven_to_the_grid_by_hand_does_not_spoil_a_chassis(program):
    laps(program, "hardships.by_hand=15", "steps=5000", more=("--record", "run.vglog"))
    chassis = program.json("identify", "run.vglog")["chassis"]
    assert chassis["steering_gain"] == pytest.approx(0.95, abs=0.06)


def test_hardships_are_refused_where_they_would_do_nothing(program):
    assert "a pilot and a lidar" in program.refusal("race", "circuit", "--set=hardships.dust=0.1")
