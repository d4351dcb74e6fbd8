"""Recording, replaying, reviewing and identifying, and zones."""

import collections
import dataclasses
import math

import numpy as np
import pandas as pd
import pytest
import vecgame
from bags import write_bag

CAR = vecgame.Car.from_scenario("f1tenth-real")
TOLD = vecgame.Chassis.from_scenario("f1tenth-real")
TRUE = dataclasses.replace(
    TOLD, steering_delay=0.05, steering_lag=0.03, steering_offset=0.02, steering_gain=0.9
)
HALL = vecgame.Track("hall-horseshoe")
COLUMNS = ["time", "x", "y", "heading", "speed", "yaw_rate", "steering_command", "speed_command"]


def drive(pilot, seconds, speed_lag=0.3):
    """A table of noisy readings at 50 Hz, with the true s beside them."""
    rng, late = np.random.default_rng(1), collections.deque([0.0] * 5)
    state, s, rows = vecgame.DynamicState(*HALL.at(0)[:3], speed=0), 0.0, []
    for step in range(round(100 * seconds)):
        if step % 2 == 0:
            now, s = step / 100, HALL.project(state.x, state.y, s).s
            seen = np.array([*state[:4], state.yaw_rate]) + rng.normal(0, 0.01, 5)
            pilot.observe_pose(now, *seen[:3])
            pilot.observe_motion(now, *seen[3:])
            command = pilot.command(now)
            rows.append((now, *seen, command.steering, command.speed, s))
        late.append(command.steering)
        lack = command.speed - state.speed
        pedal = lack / (speed_lag if lack > 0 else 0.05)
        state = TRUE.advance(CAR, state, (pedal, late.popleft()), 0.01)
    return pd.DataFrame(rows, columns=[*COLUMNS, "s"])


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    log = tmp_path_factory.mktemp("run") / "run.vglog"
    pilot = vecgame.Pilot(HALL, CAR, TRUE, pace=0.85, record=log)
    table = drive(pilot, 45)
    pilot.stop_recording()
    return log, table, pilot.health()


def assert_true_chassis(chassis):
    assert chassis.steering_delay + chassis.steering_lag == pytest.approx(0.08, abs=0.015)
    assert chassis.steering_offset == pytest.approx(0.02, abs=0.004)
    assert chassis.steering_gain == pytest.approx(0.9, abs=0.04)
    assert chassis.speed_lag == pytest.approx(0.3, rel=0.15)


def test_a_log_replays_and_a_changed_setting_shows(run):
    log = vecgame.RunLog(run[0])
    replayed = log.replay()
    assert replayed.same.all()
    assert np.array_equal(replayed.logged.steering, run[1].steering_command)
    assert log.chassis.steering_gain == 0.9
    assert not log.replay(log.pilot(grip_share=0.6)).same.all()


def test_a_log_a_table_and_the_pilot_agree_on_the_lap_times(run):
    log, table, health = run
    crossings = np.interp(
        np.arange(1, table.s.max() // HALL.length + 1) * HALL.length, table.s, table.time
    )
    reviews = [vecgame.review(log), vecgame.review(table, track=HALL)]
    for found in reviews:
        assert found.lap_times[-3:] == pytest.approx(np.diff(crossings)[-3:], abs=0.03)
        assert sum(found.to_dict()["laps"][-1]["sectors"]) == pytest.approx(found.lap_times[-1])
    assert health.lap_time == pytest.approx(reviews[0].lap_times[-1], abs=0.02)
    assert vecgame.review(table).lap_times[-1] == pytest.approx(health.lap_time, abs=0.15)
    rates = {each["name"]: each["rate"] for each in reviews[0].to_dict()["sensors"]}
    assert rates["pose"] == pytest.approx(50, abs=0.5)


def test_identify_finds_the_chassis_and_writes_a_scenario(run, tmp_path):
    assert_true_chassis(vecgame.identify(run[0], scenario="f1tenth-real").chassis)
    found = vecgame.identify(run[1])
    assert_true_chassis(found.chassis)
    check = found.to_dict()["check"]["yaw_rate"]
    assert check["fitted"] < check["guessed"] / 2
    found.save_scenario(tmp_path / "mine.toml")
    assert_true_chassis(vecgame.Chassis.from_scenario(tmp_path / "mine.toml"))


def test_the_doubts_cover_the_truth_and_the_grip_is_what_was_used(run):
    found = vecgame.identify(run[1])
    # The drive takes steps of 0.01 s, which shortens each lag by half of that.
    truth = dataclasses.replace(TRUE, speed_lag=0.295, braking_lag=0.045)
    figures = {each["key"]: each for each in found.to_dict()["figures"]}
    misses = [
        abs(each["value"] - getattr(truth, key.removeprefix("chassis."))) / each["uncertainty"]
        for key, each in figures.items()
        if each["source"] == "fitted" and key.startswith("chassis.") and "limit" not in key
    ]
    assert len(misses) >= 8
    assert sorted(misses)[-2] < 2
    assert max(misses) < 3
    assert (figures["car.grip"]["source"], figures["car.grip"]["unit"]) == ("at least", "m/s^2")
    assert 0.5 * CAR.grip < found.car.grip < CAR.grip

    gentle = drive(vecgame.Pilot(HALL, CAR, TRUE, pace=0.5), 30)
    used = (gentle.speed * gentle.yaw_rate).abs().max()
    assert 0.5 * used < vecgame.identify(gentle).car.grip < used


def test_a_figure_at_a_bound_is_not_called_measured(run):
    table = run[1].assign(steering_command=run[1].steering_command.shift(4, fill_value=0))
    figures = {each["key"]: each for each in vecgame.identify(table).to_dict()["figures"]}
    delay = figures["chassis.steering_delay"]
    assert (delay["value"], delay["source"], delay["uncertainty"]) == (0, "at a bound", None)


def test_a_fit_that_predicts_worse_than_the_guess_is_not_saved(run, tmp_path):
    # The third of every five stretches is kept back. Only in that one is the car as was guessed.
    table = run[1].iloc[300:750].copy()
    kept_back = table.time.between(table.time.iloc[0] + 3.3, table.time.iloc[0] + 5.6)
    table.loc[~kept_back, "steering_command"] += 0.08
    guess = dataclasses.asdict(TRUE)
    lines = "".join(f"chassis.{name} = {value}\n" for name, value in guess.items())
    (tmp_path / "guess.toml").write_text(f'version = 1\nbase = "f1tenth-real"\n{lines}')
    with pytest.warns(UserWarning, match="yaw_rate worse than the guess"):
        found = vecgame.identify(table, scenario=tmp_path / "guess.toml")
    found.save_scenario(tmp_path / "mine.toml")
    assert vecgame.Chassis.from_scenario(tmp_path / "mine.toml").steering_offset == 0.02


def test_gaps_a_lifted_car_and_unix_time_are_ordinary(run):
    table = run[1].drop(range(400, 520)).rename(columns={"x": "pose_x"})
    table.loc[1000:1150, ["pose_x", "y", "heading"]] = table.loc[
        1000, ["pose_x", "y", "heading"]
    ].values
    table.loc[1000:1150, "yaw_rate"] = 0
    table.heading = (table.heading + math.pi) % math.tau - math.pi
    table.time += 1.7e9
    found = vecgame.identify(table, columns={"x": "pose_x"}, settings={"chassis.mass": 3})
    assert_true_chassis(found.chassis)
    assert found.chassis.mass == 3


def test_logs_that_cannot_be_fitted_are_refused_with_the_reason(run):
    time = np.arange(0, 30, 0.02)
    straight = pd.DataFrame(dict(zip(COLUMNS, [time, 2 * time, 0, 0, 2, 0, 0, 2], strict=True)))
    for table, cause in [
        (straight, "no bends"),
        (run[1].drop(columns="steering_command"), "no steering_command"),
        (run[1].assign(steering_command=0.01), "does not explain"),
        (run[1].head(40), "drive a few laps"),
    ]:
        with pytest.raises(vecgame.InputError, match=cause):
            vecgame.identify(table)


def test_a_ros_bag_is_reviewed_and_identified(run, tmp_path, program):
    write_bag(tmp_path / "bag", run[1])
    found = vecgame.review(tmp_path / "bag", track=HALL)
    assert found.lap_times[-1] == pytest.approx(run[2].lap_time, abs=0.03)
    delays = {each["name"]: each["delay"] for each in found.to_dict()["sensors"]}
    assert delays["/pose"] == pytest.approx(0.03)
    assert_true_chassis(vecgame.identify(tmp_path / "bag").chassis)
    assert "from Python" in program.refusal("review", "bag")


def test_a_zone_caps_the_speed_in_it_and_not_elsewhere():
    over_the_line = vecgame.Zone(HALL.length - 2, 3, speed_limit=2)
    table = drive(vecgame.Pilot(HALL, CAR, TRUE, zones=[over_the_line]), 22, TRUE.speed_lag)
    inside = (table.s + 2) % HALL.length < 5
    assert 1.9 < table.speed[inside].max() < 2.15
    assert table.speed[~inside].max() > 4.5


def test_zones_and_the_pace_change_while_it_drives():
    def lap_time(**changes):
        pilot = vecgame.Pilot(HALL, CAR, TRUE)
        for name, value in changes.items():
            setattr(pilot, name, value)
        drive(pilot, 28, TRUE.speed_lag)
        return pilot.health().lap_time

    usual = lap_time()
    assert lap_time(pace=0.7) == pytest.approx(usual / 0.7, rel=0.05)
    assert lap_time(zones=[vecgame.Zone(5, 20, grip_share=0.4)]) > 1.1 * usual
    with pytest.raises(vecgame.InputError, match="grip_share"):
        lap_time(zones=[vecgame.Zone(5, 20, grip_share=3)])


def test_lessons_are_saved_loaded_and_logged(tmp_path):
    teacher = vecgame.Pilot(HALL, CAR, TRUE)
    drive(teacher, 25)
    teacher.save_lessons(tmp_path / "lessons.json")
    pupil = vecgame.Pilot(HALL, CAR, TRUE, record=tmp_path / "run.vglog")
    pupil.load_lessons(tmp_path / "lessons.json")
    pupil.clearance, pupil.defend = 0.5, True
    assert drive(pupil, 8).s.iloc[-1] > drive(vecgame.Pilot(HALL, CAR, TRUE), 8).s.iloc[-1]
    pupil.stop_recording()
    log = vecgame.RunLog(tmp_path / "run.vglog")
    assert log.replay(again := log.pilot()).same.all()
    assert (again.clearance, again.defend) == (0.5, True)

    with pytest.raises(vecgame.InputError, match=r"lessons\.json: .* another map"):
        vecgame.Pilot("mini-eight", CAR, TRUE).load_lessons(tmp_path / "lessons.json")
    text = (tmp_path / "lessons.json").read_text()
    (tmp_path / "resaved.json").write_text(text, encoding="utf-8-sig", newline="\r\n")
    teacher.load_lessons(tmp_path / "resaved.json")
    for changed, cause in [
        (text.replace('"version":1', '"version":2'), "version is 2"),
        (text[:500], "ends too soon"),
        ("{}", "no lessons"),
    ]:
        (tmp_path / "bad.json").write_text(changed)
        with pytest.raises(vecgame.InputError, match=cause):
            teacher.load_lessons(tmp_path / "bad.json")


@pytest.mark.parametrize("kind", [vecgame.Pilot, vecgame.Planner])
def test_only_live_settings_can_be_assigned(kind):
    driver = kind(HALL, CAR)
    for name in ("clearence", "margin"):
        with pytest.raises(AttributeError, match=f"{name} is no setting.*clearance"):
            setattr(driver, name, 1)
    with pytest.raises(vecgame.InputError, match="clearance must be"):
        driver.clearance = math.nan
    with pytest.raises(TypeError, match="True or False"):
        driver.defend = "no"
    assert (driver.clearance, driver.defend) == (0.2, False)


def test_a_clearance_that_is_changed_acts_as_one_that_was_given():
    def path(planner):
        car = vecgame.Opponent(0, *HALL.at(4)[:3], speed=0)
        return planner.update(0, (*HALL.at(1)[:3], 2), [car]).trajectory.x

    changed = vecgame.Planner(HALL, CAR)
    changed.clearance = 0.6
    given = path(vecgame.Planner(HALL, CAR, clearance=0.6))
    assert np.array_equal(path(changed), given)
    assert not np.array_equal(path(vecgame.Planner(HALL, CAR)), given)


@pytest.mark.parametrize("name", ["01-45-24", "01-52-18", "01-53-04"])
def test_a_real_car_is_identified_though_it_spins_or_crashes(shared, name):
    log = pd.read_csv(shared / f"logs/IPZ20_{name}.csv", comment="#")
    log["x"] = log.pose_x + 0.145 * np.cos(log.pose_theta)
    log["y"] = log.pose_y + 0.145 * np.sin(log.pose_theta)
    theirs = ["time", "x", "y", "pose_theta", "linear_vel_x", "angular_vel_z"]
    table = log[[*theirs, "angular_control_executed"]].set_axis(COLUMNS[:7], axis=1)
    axles = {"car.front_axle": 0.162, "car.rear_axle": 0.145}
    chassis = vecgame.identify(table, settings=axles).chassis
    assert chassis.steering_delay + chassis.steering_lag == pytest.approx(0.19, abs=0.03)
    assert chassis.rear_stiffness > chassis.front_stiffness
