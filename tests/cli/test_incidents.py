"""A review finds what went wrong from the log alone, and no record is lost unsaid."""

import resource
import signal

import numpy as np
import pytest

pytestmark = pytest.mark.unsanitized


def recorded(program, *keys, steps=1500):
    """The referee's totals, the car's true path, and the review of its log."""
    changes = [f"--set={key}" for key in (f"steps={steps}", *keys)]
    race = ["race", "hall", "--races", 1, *changes, "--record", "run.vglog", "--trace", "true.csv"]
    totals = program.json(*race)["totals"]
    true = np.genfromtxt(
        program.folder / "true.csv", delimiter=",", names=True, dtype=None, encoding="utf-8"
    )
    return totals, true[true["car"] == "attacker"], program.json("review", "run.vglog")


@pytest.mark.parametrize(
    ("keys", "cause", "remedy"),
    [
        (["hardships.patch=0.2", "hardships.place=0.46", "hardships.at=6"], "grip", "grip_share"),
        (["hardships.stall=0.9", "hardships.at=4"], "car", "computer"),
        (["breakdown.kind=gyro-bias", "breakdown.size=10", "breakdown.at=5"], "sensor", "gyro"),
    ],
)
def test_a_crash_is_found_with_its_place_and_cause(program, keys, cause, remedy):
    totals, true, review = recorded(program, "cars=1", *keys)
    assert totals["off_track"] == 1
    crash = next(each for each in review["incidents"] if each["touch"])
    assert (crash["kind"], crash["cause"]) == ("wall", cause)
    assert remedy in crash["why"]
    assert crash["time"] - 2 < crash["began"] < crash["time"]
    then = [np.interp(crash["time"], true["time"], true[axis]) for axis in "xy"]
    assert [crash["x"], crash["y"]] == pytest.approx(then, abs=0.3)
    assert "hit a wall" in program.text("review", "run.vglog").splitlines()[3]


def test_a_clean_run_has_no_touch_and_no_fault(program):
    totals, _, review = recorded(program)
    assert (totals["off_track"], totals["contact"]) == (0, 0)
    assert {each["kind"] for each in review["incidents"]} == {"guard"}
    assert {each["status"] for each in review["statuses"]} == {"ok", "over_limit"}

    x, y = -2, -0.2
    moved = program.json("review", "run.vglog", "--start", f"{x},{y},0")
    shift = moved["incidents"][0]["s"] - review["incidents"][0]["s"]
    assert shift % program.json("track", "hall-horseshoe")["length"] == pytest.approx(-x, abs=0.3)


def test_a_dead_lidar_is_a_fault_of_a_sensor(program):
    _, _, review = recorded(program, "breakdown.kind=dead-lidar", "breakdown.at=3", steps=500)
    (fault,) = (each for each in review["incidents"] if each["kind"] == "fault")
    assert (fault["cause"], fault["time"]) == ("sensor", pytest.approx(3.5, abs=0.15))


def test_a_table_shows_a_touch_of_the_edge(program):
    program.text("track", "mini-slalom", "--csv", "road.csv")
    x, y, _, left = np.loadtxt(program.folder / "road.csv", delimiter=",", skiprows=1).T
    time = np.r_[0, np.cumsum(np.hypot(np.diff(x), np.diff(y)))] / 5
    heading = np.arctan2(np.gradient(y), np.gradient(x))
    aside = left * np.exp(-((time - 20) ** 2))
    rows = np.c_[time, x - aside * np.sin(heading), y + aside * np.cos(heading)]
    np.savetxt(program.folder / "run.csv", rows, delimiter=",", header="time,x,y", comments="")
    review = program.json("review", "run.csv", "--track", "mini-slalom")
    assert [(each["kind"], round(each["time"])) for each in review["incidents"]] == [("wall", 20)]
    # An open road is timed from end to end. At 8 m/s its line takes 24.5 s, and then it must stop.
    (run,) = review["laps"]
    assert sum(run["sectors"]) == pytest.approx(time[-1], abs=0.2)
    for seconds in (review["reference_time"], program.json("line", "mini-slalom")["lap_time"]):
        assert 24.5 < seconds < 26.5


def test_a_full_disk_is_an_error(program):
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    race = ["race", "hall", "--races", 1, "--set", "steps=500", "--record", "run.vglog"]
    done = program.run(*race, preexec_fn=small_disk, restore_signals=False)
    assert (done.returncode, "run.vglog: the log is cut short" in done.stderr) == (1, True)
    assert "never closed" in program.json("review", "run.vglog")["warnings"][0]


def test_no_output_replaces_a_log_or_a_study(program):
    program.text("race", "hall", "--races", 1, "--set", "steps=100", "--record", "run.vglog")
    program.text("study", "weights", "--out", "study.sqlite")
    for name in ("run.vglog", "study.sqlite"):
        before = (program.folder / name).read_bytes()
        assert "never written over" in program.refusal("race", "paper", "--csv", name)
        assert (program.folder / name).read_bytes() == before
