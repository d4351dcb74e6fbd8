"""Race lines as teams' tools write them."""

import io

import numpy as np
import pytest
from ovals import WIDTH, headings, oval, table

SPEEDS = 3 + 0.4 * np.sin(np.arange(60) * np.pi / 15)


@pytest.fixture
def given(program):
    """Runs `vecgame line` on a line's text."""
    (program.folder / "road.csv").write_text(table("x,y,width", oval(), np.full(60, WIDTH)))

    def run(text):
        (program.folder / "line.csv").write_text(text)
        return program.run("line", "road.csv", "--race-line", "line.csv", "--csv", "-")

    return run


def speeds_of(done):
    assert done.returncode == 0, done.stderr
    return np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=2)[:, 2]


@pytest.mark.parametrize(
    ("names", "columns", "note"),
    [
        ("speed_kmh", [3.6 * SPEEDS], ""),
        ("v (km/h)", [3.6 * SPEEDS], ""),
        ("Speed [mph]", [SPEEDS / 0.44704], ""),
        ("velocity_cm_s", [100 * SPEEDS], ""),
        ("z,yaw,velocity,change_flag", [0 * SPEEDS, headings(), 3.6 * SPEEDS, 0 * SPEEDS], "km/h"),
        ("v_max,v", [2 * SPEEDS, SPEEDS], 'not "v_max"'),
        ("vx,vy,speed", [0.6 * SPEEDS, 0.8 * SPEEDS, SPEEDS], 'not "vx"'),
        ("vx,vy", [SPEEDS * np.cos(headings()), SPEEDS * np.sin(headings())], ""),
        ("speed", [np.r_[0, 0, 0, SPEEDS[3:]]], "zero"),
    ],
)
def test_the_car_drives_the_speeds_that_were_meant(given, names, columns, note):
    done = given(table(f"x,y,{names}", oval(), *columns))
    assert speeds_of(done).mean() == pytest.approx(3, abs=0.05)
    assert speeds_of(done).min() > 2.5
    assert note in done.stderr


@pytest.mark.parametrize(
    ("header", "column", "cause"),
    [
        ("x,y,speed_rpm", 900 * SPEEDS, "its unit is not known"),
        ("x,y,speed (%)", 10 * SPEEDS, "its unit is not known"),
        ("", headings(), "column 3 is a heading"),
        ("", headings() % (2 * np.pi), "column 3 is a heading"),
        ("", SPEEDS / 100, "looks like no speed"),
    ],
)
def test_a_column_that_is_no_speed_is_refused_with_a_remedy(given, header, column, cause):
    done = given(table(header, oval(), column))
    assert done.returncode == 2
    assert cause in done.stderr and "name " in done.stderr


def test_speeds_that_the_car_cannot_reach_ask_about_the_unit(given):
    assert "km/h" in given(table("x,y,speed", oval(), 3.6 * SPEEDS)).stderr


def test_a_line_off_the_road_says_how_much_and_how_far(given):
    said = given(table("x,y,speed", oval() + np.array([1.3, 0]), SPEEDS)).stderr
    assert "% of the race line is off the road, by up to 0.3 m" in said


def test_a_place_far_from_the_origin_can_be_found(program):
    far = np.array([89670.0, 43130.0])
    (program.folder / "road.csv").write_text(table("x,y,width", oval() + far, np.full(60, WIDTH)))
    (program.folder / "line.csv").write_text(table("x,y", oval() + far + [30, 0]))
    said = program.refusal("line", "road.csv", "--race-line", "line.csv")
    assert "e+04" not in said and "431" in said
