"""Races of many cars, and with obstacles."""

import csv

import pytest


def results(program, *arguments):
    program.text("race", *arguments, "--results", "results.csv")
    with (program.folder / "results.csv").open() as file:
        return list(csv.DictReader(file))


def settings(**keys):
    return [
        word
        for key, value in keys.items()
        for word in ("--set", f"{key.replace('__', '.')}={value}")
    ]


@pytest.mark.unsanitized
@pytest.mark.parametrize("scenario", ["mini-grand-prix", "grand-prix"])
def test_a_field_of_pilots_races_without_contact(program, scenario):
    cars = results(program, scenario, "--races", 1, *settings(steps=3000))
    assert [car["car"] for car in cars] == [
        "attacker",
        "defender",
        *(f"car_{k}" for k in range(2, 8)),
    ]
    assert sorted(int(car["place"]) for car in cars) == list(range(1, 9))
    assert {(car["contacts"], car["off_track"]) for car in cars} == {("0", "0")}
    laps = [float(car["laps"]) for car in cars]
    assert min(laps) > 0.8 * max(laps)


def test_each_contact_names_its_pair_and_each_car_has_its_own_pace(program):
    keys = settings(cars=3, steps=4000, pace=0.5, field__paces=0.25, field__drivers="line")
    cars = results(
        program, "f1tenth", "--attacker", "line", "--defender", "line", "--races", 1, *keys
    )
    assert [int(car["place"]) for car in cars] == [1, 2, 3]
    assert [int(car["passes"]) for car in cars] == [2, 1, 0]
    assert float(cars[1]["laps"]) == pytest.approx(2 * float(cars[2]["laps"]), rel=0.05)
    touched = {(car["car"], *each.split("@")) for car in cars for each in car["touched"].split()}
    assert {(a, b) for a, b, _ in touched} >= {("attacker", "car_2"), ("defender", "car_2")}
    assert touched == {(b, a, time) for a, b, time in touched}
    times = [float(each) for each in cars[0]["lap_times"].split()]
    assert len(times) == int(float(cars[0]["laps"])) > 0
    assert float(cars[0]["best_lap"]) == min(times)


def test_a_trace_and_a_summary_have_every_car_and_ignore_threads(program):
    run = ("race", "f1tenth", "--races", 3, *settings(cars=20, steps=20))
    one = program.json(*run, "--threads", 1, "--trace", "trace.csv")
    assert one == program.json(*run, "--threads", 2)
    assert sum(car["wins"] for car in one["cars"]) == 3
    with (program.folder / "trace.csv").open() as file:
        assert len({row["car"] for row in csv.DictReader(file)}) == 20


@pytest.mark.unsanitized
@pytest.mark.parametrize("scenario", ["f1tenth", "f1tenth-real"])
def test_cars_wait_on_a_blocked_road_and_go_on_when_it_clears(program, scenario):
    def laps(until):
        keys = settings(steps=4500, obstacles__s=20, obstacles__width=6, obstacles__until=until)
        cars = results(program, scenario, "--defender", "certified", "--races", 2, *keys)
        assert {(car["contacts"], car["off_track"]) for car in cars} == {("0", "0")}
        return [float(car["laps"]) for car in cars]

    assert max(laps(0)) < 1 < min(laps(25))


def test_a_script_hits_what_stands_on_its_line(program):
    cars = results(
        program,
        "f1tenth",
        "--defender",
        "line",
        "--races",
        1,
        *settings(obstacles__s=20, steps=5000),
    )
    assert cars[0]["touched"] == ""
    assert cars[1]["touched"].startswith("obstacle_0@")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"cars": 21}, "cars must be from 1 to 20"),
        ({"cars": 3, "field__drivers": "lime"}, "field.drivers"),
        ({"cars": 20, "car__length": 5}, "too short for 20 cars"),
        ({"obstacles__s": "1,2,3", "obstacles__width": "1,2"}, "obstacles.width has 2 values"),
        ({"obstacles__s": 5000}, "obstacles.s.0 is 5000"),
    ],
)
def test_a_bad_field_is_refused(program, keys, words):
    assert words in program.refusal("race", "f1tenth", "--races", 1, *settings(**keys))


def test_a_study_varies_the_size_of_the_field(program):
    study = 'scenario = "f1tenth"\nraces = 2\n[set]\nsteps = 50\n[grid]\ncars = [2, 5]\n'
    (program.folder / "field.toml").write_text(study)
    assert program.json("study", "field.toml", "--out", "field.db")["races"] == 4
