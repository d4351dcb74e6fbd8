import math
import re
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest
import vecgame
from ackermann_msgs.msg import AckermannDriveStamped
from car import CAR, TRACK, Car
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from link import CONFIG, Link, node_command, odometry
from nav_msgs.msg import Path
from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.parameter import Parameter
from std_msgs.msg import Bool, Float64
from vecgame_ros.messages import fill_drive, seconds
from visualization_msgs.msg import MarkerArray


def simulated(**parameters):
    return Link(node_command(track="mini-hall", use_sim_time=True, **parameters))


def set_parameter(link, name, value):
    client = link.node.create_client(SetParameters, "/vecgame/set_parameters")
    link.wait(client.service_is_ready)
    answer = client.call_async(
        SetParameters.Request(parameters=[Parameter(name, value=value).to_parameter_msg()])
    )
    link.wait(answer.done)
    return answer.result().results[0]


@pytest.mark.parametrize("others", ["odometry", "poses", "scan"])
def test_it_passes_a_slower_car(others):
    with simulated(
        others=others, **({"others_topics": ["/seen"]} if others == "poses" else {})
    ) as link:
        link.listen(Path, "/vecgame/path")
        link.listen(MarkerArray, "/vecgame/markers")
        car = Car(link, others)
        car.run(1)
        assert {"candidates", "cars"} <= {
            each.ns for each in link.latest["/vecgame/markers"].markers
        }
        car.run(11)
        assert car.s > car.other_s + 5
        assert min(car.least_room, car.least_gap) > 0
        start = link.latest["/vecgame/path"].poses[0].pose.position
        assert math.dist((start.x, start.y), car.state[:2]) < 1


def test_it_stands_until_enabled_and_keeps_a_cap_that_can_be_raised():
    with simulated(enabled=False, max_speed=1, others="none") as link:
        car = Car(link, "none")
        car.run(1)
        assert (link.status, car.state.speed) == ("disabled", 0)
        link.send("/vecgame/enable", Bool(data=True))
        car.run(2)
        assert 0.8 < car.state.speed <= 1.01
        assert set_parameter(link, "max_speed", 2.5).successful
        assert "from 0" in set_parameter(link, "max_speed", -1.0).reason
        assert "only at the start" in set_parameter(link, "track", "mini-eight").reason
        car.run(2)
        assert 2 < car.state.speed <= 2.51
        assert set_parameter(link, "enabled", False).successful
        car.run(0.1)
        assert link.drive.speed == 0


def test_it_records_times_laps_and_is_tuned_while_it_runs(tmp_path):
    with simulated(others="none", record=tmp_path / "runs", lessons=tmp_path / "l.json") as link:
        link.listen(Float64, "/vecgame/lap_time")
        car = Car(link, "none")
        while car.s < 2.1 * TRACK.length:
            car.run(0.5)
        lap_time = link.latest["/vecgame/lap_time"].data
        assert set_parameter(link, "pace", 0.6).successful
        assert "pace must be" in set_parameter(link, "pace", 2.0).reason
        assert set_parameter(link, "planner.clearance", 0.5).successful
        assert set_parameter(link, "planner.defend", True).successful
        assert "clearance must be" in set_parameter(link, "planner.clearance", -1.0).reason
        for key, value in {"from": 0.0, "to": TRACK.length - 0.1, "speed_limit": 1.5}.items():
            assert set_parameter(link, f"zones.all.{key}", value).successful
        assert "no parameter" in set_parameter(link, "zones.all.sped", 1.0).reason
        car.run(6)
        assert car.state.speed == pytest.approx(0.6 * 1.5, abs=0.1)
        link.process.send_signal(signal.SIGINT)
        assert link.process.wait(10) == 0
    (log,) = (tmp_path / "runs").iterdir()
    assert vecgame.RunLog(log).replay(again := vecgame.RunLog(log).pilot()).same.all()
    assert (again.clearance, again.defend) == (0.5, True)
    assert vecgame.review(log).lap_times[0] == pytest.approx(lap_time, abs=0.05)
    vecgame.RunLog(log).pilot().load_lessons(tmp_path / "l.json")
    command = node_command(track="mini-eight", lessons=tmp_path / "l.json")
    refused = subprocess.run(command, capture_output=True, text=True, timeout=30, check=False)
    assert "another map" in refused.stderr


def test_it_stops_on_a_stale_pose_and_starts_afresh_from_an_initial_pose():
    with simulated(others="none", max_speed=4) as link:
        car = Car(link, "none")
        car.run(2)
        car.poses = False
        car.run(2)
        assert (link.status, link.drive.speed) == ("stale_pose", 0)
        assert car.least_room > 0
        link.send("/initialpose", PoseWithCovarianceStamped())
        car.run(0.3)
        assert link.status == "no_pose"


def test_it_does_not_move_before_its_lidar_speaks_or_in_another_frame():
    with simulated(others="scan") as link:
        car = Car(link, "none")
        car.run(0.5)
        assert (link.status, car.state.speed) == ("no_detections", 0)
        car.frame = "odom"
        car.run(0.5)
        assert link.status == 'stale_pose; /ego_racecar/odom is in the frame "odom", not "map"'


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_real_cars_settings_drive_on_the_wall_clock_and_stop_at_the_end(ending):
    with Link(
        node_command("car", track="mini-hall", others="none", enabled=True, pose_type="pose")
    ) as link:

        def goes():
            given = odometry(time.time(), *TRACK.at(0)[:3])
            link.send("/pf/pose/odom", PoseStamped(header=given.header, pose=given.pose.pose))
            return "/drive" in link.latest and link.drive.speed > 0

        link.wait(goes)
        link.process.send_signal(ending)
        link.wait(lambda: link.status == "stopped" and link.drive.speed == 0)
        assert link.process.wait(10) == 0


def test_it_plans_for_a_controller_of_the_teams_own():
    with simulated(drive=False, max_speed=3) as link:
        link.listen(Path, "/vecgame/path")
        car = Car(link)
        car.answers = False
        for _ in range(700):
            car.run(0.02)
            if poses := link.latest.get("/vecgame/path", Path()).poses:
                here, goal = poses[4], poses[6]
                points = [(each.pose.position.x, each.pose.position.y) for each in (here, goal)]
                speed = math.dist(*points) / (seconds(goal.header) - seconds(here.header))
                aim = complex(points[1][0] - car.state.x, points[1][1] - car.state.y)
                aim = (
                    aim / complex(math.cos(car.state.heading), math.sin(car.state.heading))
                    + CAR.rear_axle
                )
                car.command = (
                    speed,
                    math.atan(2 * (CAR.front_axle + CAR.rear_axle) * aim.imag / abs(aim) ** 2),
                )
                sent = AckermannDriveStamped()
                fill_drive(sent, car.now, *car.command)
                link.send("/drive", sent)
        assert link.node.count_publishers("/drive") == 1
        assert car.s > 20
        assert min(car.least_room, car.least_gap) > 0


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({}, "track is not set"),
        ({"track": "absent.yaml"}, "absent.yaml"),
        ({"track": "mini-hall", "max_sped": 2}, "did you mean max_speed"),
        ({"track": "mini-hall", "pose_delay": "long"}, "pose_delay must be a number"),
        ({"track": "mini-hall", "max_speed": "fast"}, "max_speed must be a number"),
        ({"track": "mini-hall", "enabled": 1}, "enabled must be true or false"),
        ({"track": "mini-hall", "others": "lidar"}, "others must be one of"),
        ({"track": "mini-hall", "car__width": -1.0}, "car.width"),
        ({"track": "mini-hall", "planner__lanes": 1}, "lanes must be from"),
    ],
)
def test_a_bad_parameter_stops_it_at_the_start(parameters, cause):
    done = subprocess.run(
        node_command(**parameters), capture_output=True, text=True, timeout=60, check=False
    )
    assert done.returncode == 2
    assert cause in done.stderr


def test_the_tutorials_command_starts_it(monkeypatch):
    root = CONFIG.parents[1]
    monkeypatch.chdir(root)
    (command,) = re.findall(
        r"```bash\n(.*?)```", (root / "docs/tutorial.md").read_text(), re.DOTALL
    )
    with Link(["sh", "-c", "exec env " + command.replace("python3", sys.executable)]) as link:
        link.wait(lambda: link.status == "no_pose")


@pytest.mark.parametrize("name", ["car", "gym"])
def test_a_launch_file_names_its_parameters(name):
    launch = ElementTree.parse(CONFIG.parent / "launch" / f"{name}.launch.xml")
    assert launch.find("arg[@name='params']").get("default").endswith(f"/config/{name}.yaml")
    assert "\n/**:" in (CONFIG / f"{name}.yaml").read_text()


def test_its_parameters_reach_it_in_a_namespace():
    with Link([*node_command(track="mini-hall"), "-r", "__ns:=/red"]) as link:
        client = link.node.create_client(GetParameters, "/red/vecgame/get_parameters")
        link.wait(client.service_is_ready)
        answer = client.call_async(GetParameters.Request(names=["max_speed"]))
        link.wait(answer.done)
        assert answer.result().values[0].double_value == 8


def test_the_last_releases_parameters_start_it():
    command = node_command("car", track="mini-hall")
    command[command.index("--params-file") + 1] = (
        CONFIG.parents[1] / "tests/released/second/files/car.yaml"
    )
    with Link(command) as link:
        link.wait(lambda: link.status == "no_pose")


def test_it_stops_the_car_when_its_launcher_dies():
    launch = "import subprocess, sys; subprocess.run(sys.argv[1:])"
    with Link([sys.executable, "-c", launch, *node_command(track="mini-hall")]) as link:
        link.wait(lambda: link.status == "no_pose")
        link.process.kill()
        link.wait(lambda: link.status == "stopped" and link.drive.speed == 0)


def test_it_localises_by_itself_with_a_lidar_that_is_upside_down():
    with simulated(others="scan", localise=True, lidar__upside_down=True, max_speed=3) as link:
        car = Car(link, "scan", lead=100)
        car.upside_down = True
        car.run(0.3)
        assert link.status == "no_pose"
        rough = odometry(car.now, car.state.x, car.state.y + 0.2, car.state.heading + 0.1)
        link.send("/initialpose", PoseWithCovarianceStamped(header=rough.header, pose=rough.pose))
        car.run(5)
        assert car.s > 10 and car.least_room > 0


def test_it_takes_its_pose_from_tf_and_soon_notices_a_dead_localiser():
    with simulated(others="none", pose_type="tf", max_speed=3) as link:
        car = Car(link, "none")
        car.tf = True
        car.run(4)
        assert car.s > 8 and car.least_room > 0
        car.localised_at = car.now
        car.run(0.4)
        assert "has stopped coming" in link.status


def test_it_fits_the_stock_cars_gamepad_and_imu(tmp_path):
    topics = {
        "wheel_topic": "/odom",
        "imu_topic": "/sensors/imu/raw",
        "sent_topic": "/ackermann_cmd",
    }
    with simulated(others="none", wheel_yaw_rate=False, record=tmp_path, **topics) as link:
        car = Car(link, "none")
        car.stock, car.gamepad = True, (0.8, 0.0)
        car.run(1.5)
        car.gamepad = None
        car.run(9)
        assert car.s > 25 and car.least_room > 0
        link.process.send_signal(signal.SIGINT)
        assert link.process.wait(10) == 0
    (log,) = map(vecgame.RunLog, tmp_path.iterdir())
    log.replay(pilot := log.pilot())
    assert pilot.health().gyro_bias == pytest.approx(0.1, abs=0.04)
    assert pilot.health().drive_gain == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize(
    ("line", "cause"),
    [("track_start: [1.5, 0, 0]", "[1.5, 0.0, 0.0]"), ("others_topics: []", "empty list")],
)
def test_a_list_that_ros_cannot_type_is_explained(tmp_path, line, cause):
    file = tmp_path / "mine.yaml"
    file.write_text(f"/**:\n  ros__parameters:\n    others: poses\n    {line}\n")
    command = node_command(track="mini-hall")
    command[command.index("--params-file") + 1] = file
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, cause in done.stderr, "Traceback" in done.stderr) == (2, True, False)
