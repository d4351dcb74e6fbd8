"""Hands the sensors' messages to the pilot."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import vecgame
from ackermann_msgs.msg import AckermannDriveStamped
from geometry_msgs.msg import PoseArray, PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import Imu, LaserScan

from vecgame_ros.gyro import Gyro
from vecgame_ros.messages import ahead, planar, seconds
from vecgame_ros.parameters import Parameters
from vecgame_ros.transforms import Transforms

# It hears reliable publishers too, and an old reading is not worth a queue.
_LATEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
# Metres a second. Below it, a pose may well repeat because the car stands.
_CRAWL = 0.05
_POSES = {
    "odometry": Odometry,
    "pose": PoseStamped,
    "pose_with_covariance": PoseWithCovarianceStamped,
}


class Inputs:
    """Calls `on_pose` after each new pose. `faults` says, by topic, why messages are refused."""

    def __init__(
        self,
        node: Node,
        chosen: Parameters,
        pilot: vecgame.Pilot,
        detector: vecgame.Detector | None,
        on_pose: Callable[[], None],
    ) -> None:
        self._node, self._chosen, self._pilot, self._on_pose = node, chosen, pilot, on_pose
        self.faults: dict[str, str] = {}
        self.gyro = Gyro()
        self.reset()
        frame = chosen.map_frame
        hears_poses = not chosen.localise and chosen.pose_type != "tf"
        if hears_poses:
            self._listen(_POSES[chosen.pose_type], chosen.pose_topic, frame, self._take_pose)
        elif not chosen.localise:
            self._listen_to_tf()
        node.create_subscription(PoseWithCovarianceStamped, "/initialpose", self._start_from, 1)
        if chosen.wheel_topic and not (hears_poses and chosen.wheel_topic == chosen.pose_topic):
            self._listen(Odometry, chosen.wheel_topic, None, self._take_wheels)
        if detector:
            self._listen(
                LaserScan, chosen.scan_topic, chosen.scan_frame, partial(self._take_scan, detector)
            )
        elif chosen.others == "poses":
            self._listen(PoseArray, chosen.others_topics[0], frame, self._take_poses)
        elif chosen.others == "odometry":
            for topic in chosen.others_topics:
                self._listen(Odometry, topic, frame, partial(self._take_other, topic))
        if chosen.imu_topic:
            self._listen(Imu, chosen.imu_topic, None, self._take_imu)
        if sent := chosen.sent_topic or ("" if chosen.drive else chosen.drive_topic):
            node.create_subscription(AckermannDriveStamped, sent, self._take_command, _LATEST)

    def reset(self) -> None:
        self._pilot.reset()
        self._newest = -math.inf
        self._last_pose: tuple[float, float, float] | None = None
        self._others: dict[str, tuple[float, float, float, float, float]] = {}
        self._others_changed = False
        # A detector reports even an empty road, so until it has, the road is unknown.
        self.blind = self._chosen.others in ("scan", "poses") or self._chosen.localise

    def now(self) -> float:
        """The node's clock, or the latest stamp: a message can outrun the simulator's clock."""
        clock = self._clock()
        if self._newest > clock + self._chosen.timeout:
            self.reset()  # The clock has been set back.
        return max(clock, self._newest)

    def gather_others(self) -> None:
        """A list must hold all the cars at one time, but each has a topic of its own."""
        if not self._others_changed:
            return
        self._others_changed = False
        time = max(self._others.values())[0]
        cars = [
            vecgame.Detection(
                x + (time - then) * speed * math.cos(heading),
                y + (time - then) * speed * math.sin(heading),
                heading,
                speed,
            )
            for then, x, y, heading, speed in self._others.values()
            if time - then < self._chosen.timeout
        ]
        self._pilot.observe_others(time, cars)

    def _clock(self) -> float:
        return float(self._node.get_clock().now().nanoseconds * 1e-9)

    def _listen(
        self, kind: type, topic: str, frame: str | None, take: Callable[[float, Any], None]
    ) -> None:
        def check(message: Any) -> None:
            time, given = seconds(message.header), message.header.frame_id.lstrip("/")
            if frame is not None and given != frame.lstrip("/"):
                self.faults[topic] = f'{topic} is in the frame "{given}", not "{frame}"'
            elif self._is_timely(topic, time):
                take(time, message)

        self._node.create_subscription(kind, topic, check, _LATEST)

    def _is_timely(self, topic: str, time: float) -> bool:
        if abs(time - self._clock()) > self._chosen.timeout:
            self.faults[topic] = (
                f"the stamps of {topic} are further from this node's clock than the timeout"
            )
            return False
        self.faults.pop(topic, None)
        self._newest = max(self._newest, time)
        return True

    def _listen_to_tf(self) -> None:
        from tf2_msgs.msg import TFMessage  # Only this kind of pose needs the package.

        chosen = self._chosen
        transforms = Transforms(chosen.map_frame, chosen.car_frame, chosen.timeout)

        def take(message: Any, static: bool) -> None:
            transforms.take(message.transforms, None if static else self._clock())
            found = transforms.new_pose()
            if transforms.fault:
                self.faults["/tf"] = transforms.fault
            elif found and self._is_timely("/tf", found[0]):
                pose = ahead(found[1:], chosen.pose_offset)
                self._pilot.observe_pose(found[0] - chosen.pose_delay, *pose)
                self._on_pose()

        latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._node.create_subscription(TFMessage, "/tf", lambda got: take(got, False), 100)
        self._node.create_subscription(
            TFMessage, "/tf_static", lambda got: take(got, True), latched
        )

    def _start_from(self, message: PoseWithCovarianceStamped) -> None:
        self.reset()
        if self._chosen.localise:
            # It is a rough pose from a person, and its stamp is of no account.
            self._pilot.observe_pose(self.now(), *planar(message.pose.pose))

    def _take_pose(self, time: float, message: Any) -> None:
        chosen = self._chosen
        given = planar(message.pose if chosen.pose_type == "pose" else message.pose.pose)
        pose = ahead(given, chosen.pose_offset)
        # Localisers that do not know the speed leave it at 0.
        speed = message.twist.twist.linear.x if chosen.pose_type == "odometry" else 0.0
        if abs(speed) > _CRAWL and pose == self._last_pose:
            return  # An old state under a new stamp, as f1tenth_gym_ros sends between its steps.
        self._last_pose = pose
        self._pilot.observe_pose(
            time - chosen.pose_delay, *pose, None if chosen.wheel_topic else speed or None
        )
        if chosen.wheel_topic == chosen.pose_topic and chosen.pose_type == "odometry":
            self._take_wheels(time, message)
        self._on_pose()

    def _take_wheels(self, time: float, message: Odometry) -> None:
        twist = message.twist.twist
        yaw_rate = twist.angular.z if self._chosen.wheel_yaw_rate else self.gyro.yaw_rate(time)
        self._pilot.observe_motion(time, twist.linear.x, yaw_rate)

    def _take_imu(self, time: float, message: Imu) -> None:
        self.gyro.take(time, message.angular_velocity.z)
        if self.gyro.wants_heading(time) and (own := self._pilot.belief().own):
            self.gyro.compare(time, own.state.heading)

    def _take_scan(self, detector: vecgame.Detector, time: float, message: LaserScan) -> None:
        self._pilot.observe_scan(time, message, detector)
        self.blind = False
        if self._chosen.localise:
            self._on_pose()

    def _take_poses(self, time: float, message: PoseArray) -> None:
        # Detectors rarely know a heading, and an unset one cannot be told from one of 0.
        self._pilot.observe_others(
            time, [vecgame.Detection(each.position.x, each.position.y) for each in message.poses]
        )
        self.blind = False

    def _take_other(self, topic: str, time: float, message: Odometry) -> None:
        state = (*planar(message.pose.pose), message.twist.twist.linear.x)
        if abs(state[3]) > _CRAWL and topic in self._others and self._others[topic][1:] == state:
            return
        self._others[topic] = (time, *state)
        self._others_changed = True

    def _take_command(self, message: AckermannDriveStamped) -> None:
        self._pilot.observe_command(self.now(), message.drive.speed, message.drive.steering_angle)
