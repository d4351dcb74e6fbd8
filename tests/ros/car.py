"""A simulated 1:10 car that the node drives on simulated time, behind a slower one."""

import math

import numpy as np
import vecgame
from ackermann_msgs.msg import AckermannDriveStamped
from geometry_msgs.msg import Pose, PoseArray, TransformStamped
from link import odometry
from sensor_msgs.msg import Imu, LaserScan
from tf2_msgs.msg import TFMessage
from vecgame_ros.messages import fill_drive, stamped

CAR = vecgame.Car.from_scenario("f1tenth")
TRACK = vecgame.Track("mini-hall")
CHASSIS = vecgame.Chassis(3.74, 0.04712, 0.074, 1.0489, 4.718, 5.4562, 0.02, 0.02)
STEP = 0.02
ANGLES = np.linspace(-2.35, 2.35, 360)
LIDAR_AHEAD = 0.275


def corners(x, y, heading):
    shape = np.array([1, 1, -1, -1]) * CAR.length + 1j * np.array([1, -1, -1, 1]) * CAR.width
    return complex(x, y) + shape / 2 * np.exp(1j * heading)


def transform(time, parent, child, x, y, heading):
    made = TransformStamped(child_frame_id=child)
    stamped(made.header, time, parent)
    made.transform.translation.x, made.transform.translation.y = float(x), float(y)
    made.transform.rotation = odometry(time, x, y, heading).pose.pose.orientation
    return made


class Car:
    def __init__(self, link, others="odometry", lead=6.0, frame="map"):
        self.link, self.others, self.frame = link, others, frame
        self.now, self.s, self.other_s = 100.0, 0.0, lead
        self.state = vecgame.DynamicState(*TRACK.at(0)[:3], 0)
        self.random = np.random.default_rng(0)
        self.command = self.delayed = (0.0, 0.0)
        self.least_room = self.least_gap = math.inf
        self.poses = self.answers = True
        self.upside_down = self.tf = self.stock = False
        self.localised_at = self.gamepad = None

    def run(self, seconds):
        for _ in range(round(seconds / STEP)):
            self.sense()
            self.move()

    def sense(self):
        link, own, other = self.link, self.state, TRACK.at(self.other_s)
        if self.others == "odometry":
            link.send(
                "/ego_racecar/opp_odom", odometry(self.now, other.x, other.y, other.heading, 2)
            )
        elif self.others == "poses":
            seen = PoseArray(poses=[Pose()])
            stamped(seen.header, self.now, "map")
            seen.poses[0].position.x, seen.poses[0].position.y = other.x, other.y
            link.send("/seen", seen)
        elif self.others == "scan":
            link.send("/scan", self.scan(other))
        if self.tf:
            # The odometry's frame lies a quarter turn and some metres from the map's.
            links = [
                transform((self.localised_at or self.now) + 1, "map", "odom", 3, -2, math.pi / 2),
                transform(
                    self.now, "odom", "base_link", own.y + 2, 3 - own.x, own.heading - math.pi / 2
                ),
            ]
            link.send("/tf", TFMessage(transforms=links))
        if self.stock:
            imu = Imu()
            stamped(imu.header, self.now, "")
            imu.angular_velocity.z = -math.degrees(own.yaw_rate + 0.1)
            link.send("/sensors/imu/raw", imu)
            link.send("/odom", odometry(self.now, 0, 0, 0, own.speed, frame="odom"))
        link.settle()
        if self.poses:
            x, y, heading = self.random.normal(own[:3], [0.02, 0.02, 0.01])
            link.send(
                "/ego_racecar/odom",
                odometry(self.now, x, y, heading, own.speed, own.yaw_rate, self.frame),
            )
        link.settle()
        link.tick(self.now)
        # The first messages after discovery can be lost, so a step does not wait for ever.
        link.wait(
            lambda: self.answers and link.answered(self.now),
            0.25 if self.answers else 0.004,
            must=False,
        )
        if self.answers and "/drive" in link.latest:
            self.command = link.drive.speed, link.drive.steering_angle
        if self.stock:
            self.command, sent = self.gamepad or self.command, AckermannDriveStamped()
            fill_drive(sent, self.now, *self.command)
            link.send("/ackermann_cmd", sent)

    def move(self):
        for _ in range(2):
            lack = self.command[0] - self.state.speed
            self.state = CHASSIS.advance(
                CAR, self.state, (lack / (0.21 if lack > 0 else 0.0526), self.delayed[1]), STEP / 2
            )
        self.delayed = self.command
        self.now += STEP
        self.other_s += 2 * STEP
        self.s, offset = TRACK.project(self.state.x, self.state.y, self.s)
        road, other = TRACK.at(self.s), TRACK.at(self.other_s)
        self.least_room = min(
            self.least_room, min(road.left - offset, road.right + offset) - CAR.width / 2
        )
        apart = complex(self.state.x - other.x, self.state.y - other.y) / np.exp(1j * other.heading)
        self.least_gap = min(
            self.least_gap, max(abs(apart.real) - CAR.length, abs(apart.imag) - CAR.width)
        )

    def scan(self, other):
        road = TRACK.at(self.s + np.arange(-4, 14, 0.25))
        centre, left = road.x + 1j * road.y, 1j * np.exp(1j * road.heading)
        lines = [
            centre + road.left * left,
            centre - road.right * left,
            corners(*other[:3])[[0, 1, 2, 3, 0]],
        ]
        facing = np.exp(1j * self.state.heading)
        eye, beams = (
            complex(*self.state[:2]) + LIDAR_AHEAD * facing,
            facing * np.exp(1j * ANGLES)[:, None],
        )
        a, b = (
            (np.concatenate([line[part] for line in lines]) - eye) / beams
            for part in (np.s_[:-1], np.s_[1:])
        )
        reach = a.real + (b - a).real * a.imag / (a.imag - b.imag)
        ranges = np.where((a.imag * b.imag < 0) & (reach > 0), reach, np.inf).min(axis=1)
        ranges[::37] = np.nan
        scan = LaserScan(angle_min=ANGLES[0], angle_increment=ANGLES[1] - ANGLES[0], range_max=30.0)
        stamped(scan.header, self.now, "ego_racecar/laser")
        scan.ranges.frombytes(ranges[:: -1 if self.upside_down else 1].astype(np.float32).tobytes())
        return scan
