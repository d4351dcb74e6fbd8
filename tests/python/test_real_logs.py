"""Tables and bags as teams have them. All are of one car, whose laps take 10 s."""

import math
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
import vecgame
from bags import write_bag

LAP, DELAY = 10, 0.12


def laps(seconds=42, rate=25, start=0.0, wander=0.0):
    """A lobed loop, so that the steering keeps changing."""
    time = np.arange(0, seconds, 1 / rate)
    angle = math.tau * (time + start) / LAP
    place = (4 + 0.7 * np.cos(3 * angle) + wander * np.sin(angle / 2) ** 3) * np.exp(1j * angle)
    velocity = np.gradient(place, time)
    heading = np.unwrap(np.angle(velocity))
    yaw_rate, speed = np.gradient(heading, time), abs(velocity)
    steering = np.interp(time + DELAY, time, np.arctan(0.33 * yaw_rate / speed))
    columns = {"time": time, "x": place.real, "y": place.imag, "heading": heading, "speed": speed}
    return pd.DataFrame(
        columns | {"yaw_rate": yaw_rate, "steering_command": steering, "speed_command": speed}
    )


def reviewed(log, **options):
    """The notes, once the laps are found to be right."""
    with warnings.catch_warnings(action="ignore"):
        found = vecgame.review(log, **options)
    assert len(found.lap_times) >= 2
    assert found.lap_times == pytest.approx([LAP] * len(found.lap_times), abs=0.25)
    assert found.incidents == []
    return " ".join(found.to_dict()["warnings"])


def response(log):
    with warnings.catch_warnings(action="ignore"):
        chassis = vecgame.identify(log).chassis
    return chassis.steering_delay + chassis.steering_lag


@pytest.mark.parametrize("start", np.arange(0, LAP, 1.3))
def test_laps_on_different_lines_are_not_merged(start):
    reviewed(laps(start=start, wander=0.5)[["time", "x", "y"]])


@pytest.mark.parametrize(
    "written",
    [
        lambda time: pd.Timestamp("2026-03-14 23:59:42") + time,
        lambda time: (pd.Timestamp("2026-03-14 10:15", tz="CET") + time).map(
            pd.Timestamp.isoformat
        ),
        lambda time: (pd.Timestamp("2026-03-14 10:15") + time).dt.strftime("%d/%m/%Y %H:%M:%S.%f"),
        lambda time: time,
    ],
)
def test_a_time_may_be_a_date_or_a_span(written):
    table = laps()
    reviewed(table.assign(time=written(pd.to_timedelta(table.time, unit="s"))))


def test_a_time_may_be_an_index_or_two_columns(tmp_path):
    table = laps()[["time", "x", "y"]]
    reviewed(table[["x", "y"]].set_index(pd.to_datetime(table.time.values, unit="s")))
    whole, part = divmod(1_767_000_000_137_000_000 + (table.time * 1e9).astype(int), 10**9)
    split = pd.DataFrame({"header.stamp.sec": whole, "header.stamp.nanosec": part, "frame": "map"})
    split = split.join(table[["x", "y"]])
    assert "two columns" in reviewed(split)
    split.to_csv(tmp_path / "echo.csv", header=False, index=False)
    for columns in ("time,_,_,x,y", "_,time,_,x,y"):
        reviewed(tmp_path / "echo.csv", columns=columns)


def test_names_are_found_with_their_units_and_missing_ones_are_blamed():
    table = laps()
    reviewed(
        table.rename(columns={"speed": "u(m/s)", "yaw_rate": "r [rad/s]"}),
        columns={"speed": "u", "yaw_rate": "r"},
    )
    with pytest.raises(vecgame.InputError, match="named x or y"):
        vecgame.review(table[["time", "x", "y"]].rename(columns={"x": "px", "y": "py"}))


def test_rows_from_before_the_localiser_had_a_pose_are_left_out(tmp_path):
    table = laps()
    table.loc[:9, ["x", "y", "heading"]] = math.nan
    table.to_csv(tmp_path / "run.csv", index=False, na_rep="nan")
    reviewed(tmp_path / "run.csv")


def test_poses_that_repeat_are_used_once():
    def held(rows):
        table = laps(rate=20)[["time", "x", "y", "heading"]]
        return table.iloc[table.index // rows * rows].assign(time=table.time.values)

    assert "poses repeat" in reviewed(held(4))
    with pytest.raises(vecgame.InputError, match="poses repeat"):
        vecgame.review(held(10))


@pytest.mark.parametrize("stagger", [0, 0.02])
def test_several_cars_are_told_apart_or_refused(stagger):
    red, blue = laps().assign(car="red"), laps(start=4).assign(car="blue")
    both = pd.concat([red, blue.assign(time=blue.time + stagger)]).sort_values(
        "time", kind="stable"
    )
    assert '"red"' in reviewed(both)
    with pytest.raises(vecgame.InputError, match="several cars"):
        vecgame.review(both.drop(columns="car"))


@pytest.mark.parametrize(
    ("factor", "note"), [(57.3, "degrees"), (-57.3, "reversed"), (0.02, "not up"), (0.7, "not up")]
)
def test_a_gyro_is_held_to_the_poses(factor, note):
    table = laps()
    assert note in reviewed(table.assign(yaw_rate=factor * table.yaw_rate))


def test_a_yaw_rate_that_repeats_the_steering_is_left_out():
    table = laps()
    echoed = table.assign(yaw_rate=table.speed * np.tan(table.steering_command) / 0.33)
    assert "repeats the steering" in reviewed(echoed)
    assert response(echoed) == response(table.drop(columns="yaw_rate"))


def test_the_slower_of_two_laps_shows_where_it_lost():
    table = laps(seconds=31)[["time", "x", "y"]]
    table["time"] += np.interp(table.time, [0, 14, 15, 31], [0, 0, 3, 3])
    with warnings.catch_warnings(action="ignore"):
        losses = vecgame.review(table.iloc[:700]).to_dict()["losses"]
    assert sum(each["seconds"] for each in losses) == pytest.approx(3, abs=0.2)


@pytest.fixture(scope="module")
def true_response(tmp_path_factory):
    bag = tmp_path_factory.mktemp("bag") / "run"
    write_bag(bag, laps())
    return response(bag)


@pytest.mark.parametrize(
    "clock", [lambda time: time - 0.1, lambda time: time + 0.3, lambda time: time / 0.8 + 5000]
)
def test_a_bag_is_timed_by_the_cars_clock(tmp_path, true_response, clock):
    write_bag(tmp_path / "run", laps(), recorder=clock)
    assert "clock" in reviewed(tmp_path / "run")
    assert response(tmp_path / "run") == pytest.approx(true_response, abs=0.003)


def test_a_bag_may_have_its_pose_in_tf_or_be_of_ros_1(tmp_path, program):
    write_bag(tmp_path / "tf", laps(), in_tf=True)
    reviewed(tmp_path / "tf", topics={"wheels": None})
    write_bag(tmp_path / "run.bag", laps(), in_tf=True)
    reviewed(tmp_path / "run.bag")
    assert "ROS 1" in program.refusal("review", "run.bag")


@pytest.mark.parametrize("storage", ["db3", "mcap"])
def test_a_bag_opens_after_a_power_cut(tmp_path, storage):
    write_bag(tmp_path / "run", laps(seconds=130), storage=storage)
    (tmp_path / "run/metadata.yaml").unlink()
    reviewed(tmp_path / "run")
    if storage == "mcap":
        (part,) = (tmp_path / "run").iterdir()
        part.write_bytes(part.read_bytes()[: part.stat().st_size * 2 // 3])
        assert "cut short" in reviewed(tmp_path / "run")


def test_a_log_that_could_not_be_written_raises(tmp_path):
    script = """
import resource, signal, vecgame
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
vecgame.Pilot("mini-hall", vecgame.Car.from_scenario("f1tenth"), record="run").stop_recording()
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert "OSError: run: the log is cut short" in done.stderr
