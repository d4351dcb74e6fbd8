"""vecgame line"""

import pytest


def test_it_writes_a_line_that_reads_back_with_the_same_lap_time(program):
    own = program.json("line", "hall-horseshoe", "--csv", "line.csv", "--html", "line.html")
    first, header, *rows = (program.folder / "line.csv").read_text().splitlines()
    assert (first, header) == (f"# lap time: {own['lap_time']:.3f} s", "x,y,speed")
    assert (len(rows), own["warnings"]) == (own["points"], [])
    given = program.json("line", "hall-horseshoe", "--race-line", "line.csv")
    assert given["lap_time"] == pytest.approx(own["lap_time"], rel=0.01)
    assert given["warnings"] == []


def test_the_car_suits_the_track_and_can_be_changed(program):
    assert program.json("line", "forest")["scenario"] == "circuit-real"
    usual = program.json("line", "hall-comb")
    slippery = program.json("line", "hall-comb", "--set", "car.grip=5")
    assert usual["scenario"] == "f1tenth-real"
    assert 1.25 < slippery["lap_time"] / usual["lap_time"] < 1.5


def test_it_says_where_the_car_cannot_go_and_writes_over_no_input(program):
    assert "no line can be driven near (" in program.text(
        "line", "hall-comb", "--set", "car.max_steering=0.1"
    )
    program.text("track", "mini-eight", "--csv", "track.csv")
    assert "track.csv" in program.refusal("line", "track.csv", "--csv", "track.csv")


def test_a_car_alone_has_lap_times(program):
    race = "race", "f1tenth", "--track", "hall-horseshoe", "--set", "cars=1", "--races", 1
    text = program.text(*race, "--set", "steps=1600", "--results", "laps.csv", "--html", "a.html")
    header, row = (program.folder / "laps.csv").read_text().splitlines()
    laps = dict(zip(header.split(","), row.split(","), strict=True))["lap_times"].split()
    assert "alone" in text and "best lap" in text
    assert len(laps) >= 1 and 6 < float(laps[0]) < 12
