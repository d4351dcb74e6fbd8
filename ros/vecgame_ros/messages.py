"""Converts between ROS's messages and vecgame's numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import vecgame
from ackermann_msgs.msg import AckermannDriveStamped
from geometry_msgs.msg import Point, Pose, PoseStamped
from nav_msgs.msg import Path
from std_msgs.msg import ColorRGBA, Header
from visualization_msgs.msg import Marker, MarkerArray

# RViz is slow with many points, and Python in making them.
_CANDIDATE_STRIDE = 4


def seconds(header: Header) -> float:
    return float(header.stamp.sec + header.stamp.nanosec * 1e-9)


def stamped(header: Header, time: float, frame: str) -> None:
    header.stamp.sec, header.stamp.nanosec = divmod(round(time * 1e9), 10**9)
    header.frame_id = frame


def heading_of(rotation: Any) -> float:
    """An unset quaternion gives NaN."""
    x, y, z, w = rotation.x, rotation.y, rotation.z, rotation.w
    sine, cosine = 2 * (w * z + x * y), w * w + x * x - y * y - z * z
    return math.atan2(sine, cosine) if sine or cosine else math.nan


def planar(pose: Pose) -> tuple[float, float, float]:
    return pose.position.x, pose.position.y, heading_of(pose.orientation)


def ahead(pose: tuple[float, float, float], forward: float) -> tuple[float, float, float]:
    x, y, heading = pose
    if not forward:
        return pose
    return x + forward * math.cos(heading), y + forward * math.sin(heading), heading


def fill_drive(message: AckermannDriveStamped, time: float, speed: float, steering: float) -> None:
    stamped(message.header, time, "base_link")
    message.drive.speed, message.drive.steering_angle = speed, steering


def path(trajectory: vecgame.Waypoints, planned_at: float, frame: str) -> Path:
    """Each pose's stamp says when the body's centre should be there."""
    message = Path()
    stamped(message.header, planned_at, frame)
    for time, x, y, heading in zip(
        trajectory.time, trajectory.x, trajectory.y, trajectory.heading, strict=True
    ):
        point = PoseStamped()
        stamped(point.header, planned_at + time, frame)
        _place(point.pose, x, y, heading)
        message.poses.append(point)
    return message


def markers(pilot: vecgame.Pilot, time: float, frame: str) -> MarkerArray:
    """The candidates as lines, and the tracked cars and obstacles as boxes."""
    belief, explanation, car = pilot.belief(), pilot.explain(), pilot.car
    made = [Marker(action=Marker.DELETEALL)]
    if explanation:
        lines = Marker(
            ns="candidates", type=Marker.LINE_LIST, color=ColorRGBA(g=0.45, b=0.7, a=0.5)
        )
        lines.scale.x = car.width / 20
        for xs, ys in zip(explanation.own.x, explanation.own.y, strict=True):
            points = [
                Point(x=x, y=y)
                for x, y in zip(
                    xs[::_CANDIDATE_STRIDE].tolist(), ys[::_CANDIDATE_STRIDE].tolist(), strict=True
                )
            ]
            lines.points += [point for point in points for _ in range(2)][1:-1]
        made.append(lines)
    cars = [
        vecgame.Obstacle(each.x, each.y, car.length, car.width, each.heading)
        for each in belief.others
    ]
    made += _boxes("cars", cars, ColorRGBA(r=0.8, g=0.3, a=0.8))
    made += _boxes("obstacles", belief.obstacles, ColorRGBA(r=0.2, g=0.2, b=0.2, a=0.8))
    for marker in made:
        stamped(marker.header, time, frame)
    return MarkerArray(markers=made)


def _boxes(name: str, boxes: Iterable[vecgame.Obstacle], colour: ColorRGBA) -> list[Any]:
    made = []
    for number, box in enumerate(boxes):
        marker = Marker(ns=name, id=number, type=Marker.CUBE, color=colour)
        marker.scale.x, marker.scale.y, marker.scale.z = box.length, box.width, box.width / 2
        _place(marker.pose, box.x, box.y, box.heading)
        made.append(marker)
    return made


def _place(pose: Pose, x: float, y: float, heading: float) -> None:
    pose.position.x, pose.position.y = float(x), float(y)
    pose.orientation.z, pose.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
