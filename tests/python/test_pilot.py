import json
import math

import numpy as np
import pytest
import vecgame

CAR = vecgame.Car.from_scenario("f1tenth")
CHASSIS = vecgame.Chassis(steering_delay=0)
TRACK = vecgame.Track("mini-hall")
WAYPOINTS = [{"x_m": 1, "y_m": 2, "vx_mps": 5}, {"x_m": 3, "y_m": 4, "vx_mps": 5}]


def drive(pilot, seconds, parked=()):
    state, s = vecgame.DynamicState(*TRACK.at(0.0)[:3], 0), 0.0
    for step in range(round(100 * seconds)):
        if step % 5 == 0:
            pilot.observe_pose(step / 100, *state[:3])
            pilot.observe_others(step / 100, parked)
        command = pilot.command(step / 100)
        state = CHASSIS.advance(CAR, state, (command.acceleration, command.steering), 0.01)
        s, offset = TRACK.project(state.x, state.y, s)
        assert abs(offset) < TRACK.at(s).left
    return s, state, command


def test_passes_a_parked_car_and_says_what_it_believed():
    pilot = vecgame.Pilot(TRACK, CAR, chassis=CHASSIS, lanes=9)
    parked = TRACK.at(10.0)[:2]
    s, state, command = drive(pilot, 3, [vecgame.Detection(*parked)])
    belief = pilot.belief()
    assert s > 12 and command.status == "ok" and pilot.period == 0.05
    assert math.dist(belief.own.state[:2], state[:2]) < 0.15
    assert math.dist(belief.others[0][1:3], parked) < 0.01
    assert len(pilot.explain().own) == 36


def test_its_line_can_be_saved_and_driven_again_more_slowly(tmp_path):
    line = vecgame.Pilot(TRACK, CAR).race_line
    line.save(tmp_path / "line.csv")
    again = vecgame.Pilot(TRACK, CAR, race_line=tmp_path / "line.csv").race_line
    assert np.allclose(again.points[:, :2], line.points[:, :2], atol=0.03)
    slow = np.column_stack([line.points[:, :2], np.full(len(line.points), 2)])
    assert drive(vecgame.Pilot(TRACK, CAR, CHASSIS, race_line=slow), 3)[1].speed == pytest.approx(
        2, abs=0.1
    )


@pytest.mark.parametrize(
    ("text", "speed", "note"),
    [
        ("# x_m,y_m\n1,2\n3,4\n", 0, None),
        (
            "# s_m; x_m; y_m; psi_rad; kappa_radpm; vx_mps; ax_mps2\n0;1;2;0;0;5;0\n1;3;4;0;0;5;0",
            5,
            None,
        ),
        ("y,speed (km/h),x\n2,18,1\n4,18,3\n", 5, None),
        ("1,2,5\n3,4,5\n", 5, "read as the speed"),
        (json.dumps({"global_traj_wpnts_iqp": {"wpnts": WAYPOINTS}}), 5, "was taken"),
    ],
)
def test_reads_race_lines_as_teams_have_them(tmp_path, recwarn, text, speed, note):
    (tmp_path / "line").write_text(text)
    assert np.allclose(vecgame.RaceLine(tmp_path / "line").points, [[1, 2, speed], [3, 4, speed]])
    assert [note in str(each.message) for each in recwarn] == ([True] if note else [])


def test_a_failing_objective_stops_the_car_with_a_warning():
    pilot = vecgame.Pilot(TRACK, CAR, objectives=[vecgame.Objective("faulty", lambda *_: 1 / 0)])
    with pytest.warns(UserWarning, match="ZeroDivisionError"):
        s, _, command = drive(pilot, 0.2)
    assert (command.status, command.speed) == ("invalid_cost", 0) and s < 0.01


def test_critics_can_be_reordered_and_replaced():
    mine = vecgame.Objective("mine", lambda own, _: -own.s[:, -1])
    planner = vecgame.Planner(TRACK, CAR, critics=[mine, "margin", "crash"])
    planner.update(0, TRACK.at(0.0)[:4], [vecgame.Opponent(7, *TRACK.at(2.0)[:3], 0)])
    why = planner.explain()
    assert len(why.result.outcome) == 3 and "mine" in str(why) and len(why.opponent) == 5


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"period": 0}, "period must be from"),
        ({"margn": 1}, "margin"),
        ({"timeout": math.nan}, "timeout"),
        ({"noise": {"position": -1}}, "noise.position"),
        ({"critics": ["progres"]}, "progress"),
        ({"speed_limit": -1}, "speed_limit"),
        ({"race_line": [[900, 0], [901, 0]]}, "race_line: point 1"),
    ],
)
def test_bad_settings_are_refused_by_name(settings, named):
    with pytest.raises(vecgame.InputError, match=named):
        vecgame.Pilot(TRACK, CAR, **settings)
    with pytest.raises(vecgame.InputError, match=r"chassis\.mass"):
        vecgame.Chassis(mass=0)


def test_the_parts_drive_without_the_pilot():
    estimator, controller = vecgame.Estimator(CAR, CHASSIS), vecgame.Controller(CAR, CHASSIS)
    line = vecgame.Planner(TRACK, CAR, chassis=CHASSIS).plan((*TRACK.at(0.0)[:3], 3)).trajectory
    assert controller.follow(line)
    state = vecgame.DynamicState(*TRACK.at(0.0)[:3], 3)
    for step in range(100):
        estimator.observe_pose(step / 100, *state[:4])
        own = estimator.at(step / 100)
        control = controller.control(own.state, 0.01, own.handling)
        estimator.observe_control(step / 100, control)
        state = CHASSIS.advance(CAR, state, control, 0.01)
    assert math.dist(state[:2], (line.x[10], line.y[10])) < 0.2
    tracker = vecgame.Tracker(CAR)
    assert tracker.observe(0, [(1, 2, 0, 3)]) and tracker.at(0.1)[0].x == pytest.approx(1.3)


def test_a_driver_function_sees_through_the_scenarios_sensors():
    seen = []

    def brake(observation):
        seen.append(observation.own.x)
        return -10, 0

    result = vecgame.race("f1tenth-real", attacker=brake, races=1, settings={"steps": 300})
    assert np.std(seen[-20:]) == pytest.approx(0.02, rel=0.5)
    assert np.std(result.replay().attacker[-100:, 0]) < 1e-9
