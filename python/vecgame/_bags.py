"""Reads a car's run from a ROS bag, with no ROS installed."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict
from collections.abc import Mapping
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats
from vecgame._bag_clocks import Times, on_the_cars_clock
from vecgame._bag_files import DRIVE, opened
from vecgame._error import InputError

_ODOMETRY = "nav_msgs/msg/Odometry"
_TF = ("tf2_msgs/msg/TFMessage", "tf/msg/tfMessage")
_KINDS = {
    "pose": (
        _ODOMETRY,
        "geometry_msgs/msg/PoseStamped",
        "geometry_msgs/msg/PoseWithCovarianceStamped",
        *_TF,
    ),
    "wheels": (_ODOMETRY,),
    "imu": ("sensor_msgs/msg/Imu",),
    "drive": (DRIVE,),
    "scan": ("sensor_msgs/msg/LaserScan",),
}
_CHANNELS = {
    "pose": ("x", "y", "heading"),
    # Their yaw rate is often worked out from the steering command, and says nothing of the car.
    "wheels": ("speed",),
    "imu": ("yaw_rate",),
    "drive": ("steering_command", "speed_command"),
    "scan": (),
}
_MOST_MESSAGES = 8_000_000
# Poses that come more seldom than this a second cannot be reviewed.
_LEAST_POSE_RATE = 4

Topics: TypeAlias = Mapping[str, str | None]
_Series: TypeAlias = dict[str, Floats]


def read_bag(path: str, named: Topics) -> tuple[_Series, _Series, list[str]]:
    """Rows of time and value for each of a table's columns, and of time and age for each topic.

    Then some notes.
    """
    for role in named.keys() - _KINDS.keys():
        raise InputError(f"topics: {_core.unknown_name('role', role, list(_KINDS))}")
    notes: list[str] = []
    try:
        with opened(Path(path), notes) as bag:
            topics = _choose_topics(bag, named)
            rows = _gather(bag, topics)
        sent = {role: Times(table[:, 0], table[:, 1]) for role, table in rows.items()}
        times = on_the_cars_clock(sent, "pose", notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except ImportError:
        raise
    except Exception as error:
        # Each of the bag's storage formats has errors of its own.
        raise InputError(f"{path}: the bag cannot be read: {error}") from error
    channels, ages = {}, {}
    for role, (received, stamped) in times.items():
        ages[topics[role]] = np.c_[received, received - stamped]
        # A command acts from when it is sent, whatever reading it was stamped after.
        when = received if role == "drive" else stamped
        order = np.argsort(when, kind="stable")
        for column, name in enumerate(_CHANNELS[role], 2):
            channels[name] = np.c_[when, rows[role][:, column]][order]
    return channels, ages, notes


def _in_map_frame(bag: Any, connection: Any) -> bool:
    _, _, raw = next(bag.messages([connection]))
    return (
        connection.msgtype not in _TF
        and "map" in bag.deserialize(raw, connection.msgtype).header.frame_id
    )


def _choose_topics(bag: Any, named: Topics) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for role, kinds in _KINDS.items():
        fitting = [each for each in bag.connections if each.msgtype in kinds and each.msgcount]
        if role in named:
            topic, topics = named[role], sorted({each.topic for each in fitting})
            if topic is not None and topic not in topics:
                raise InputError(_core.unknown_name(f"topic for the {role}", str(topic), topics))
            chosen |= {} if topic is None else {role: topic}
            continue
        tf = [each.topic for each in fitting if each.topic.endswith("/tf")]
        if role in ("pose", "wheels"):
            # Wheel odometry drifts, and so is no pose. A localiser's twist is often left at 0.
            fitting = [each for each in fitting if _in_map_frame(bag, each) == (role == "pose")]
        # A goal or a starting pose is sent once or twice.
        most = max((each.msgcount for each in fitting), default=0)
        topics = sorted({each.topic for each in fitting if 20 * each.msgcount >= most})
        if tf and most < _LEAST_POSE_RATE * bag.duration * 1e-9:
            topics = sorted(set(tf))
        if len(topics) > 1 and role not in ("scan", "imu"):
            raise InputError(
                f"it has several topics for the {role}: {', '.join(topics)}; choose one, as in "
                f"topics={{{role!r}: {topics[0]!r}}}"
            )
        if len(topics) == 1:
            chosen[role] = topics[0]
    if "pose" not in chosen:
        raise InputError(
            "it has no pose in the map's frame, in a topic or in /tf; if another topic will do, "
            "name it, as in topics={'pose': '/odom'}"
        )
    return chosen


def _planar(place: Any, turn: Any) -> tuple[float, float, float]:
    sine = 2 * (turn.w * turn.z + turn.x * turn.y)
    return place.x, place.y, math.atan2(sine, turn.w**2 + turn.x**2 - turn.y**2 - turn.z**2)


def _readings(role: str, message: Any) -> tuple[float, ...]:
    if role == "pose":
        pose = getattr(message.pose, "pose", message.pose)
        return _planar(pose.position, pose.orientation)
    if role == "wheels":
        return (message.twist.twist.linear.x,)
    if role == "imu":
        return (message.angular_velocity.z,)
    return (message.drive.steering_angle, message.drive.speed) if role == "drive" else ()


def _gather(bag: Any, topics: Mapping[str, str]) -> _Series:
    """For each role, rows of when a message came, its stamp, and its readings."""
    names = {*topics.values(), topics["pose"] + "_static"}
    wanted = [each for each in bag.connections if each.topic in names]
    if sum(each.msgcount for each in wanted) > _MOST_MESSAGES:
        raise InputError(f"too many messages; the limit is {_MOST_MESSAGES}")
    rows: dict[str, array[float]] = defaultdict(lambda: array("d"))
    links: dict[tuple[str, str], array[float]] = defaultdict(lambda: array("d"))

    def times(received: int, header: Any) -> tuple[float, float]:
        stamp = header.stamp.sec * 10**9 + header.stamp.nanosec
        return (received - start) * 1e-9, (stamp - start) * 1e-9

    start = bag.start_time
    # A bag with no index is in order only within each topic.
    by_topic = ([each for each in wanted if each.topic == name] for name in sorted(names))
    for connection, received, raw in chain.from_iterable(map(bag.messages, filter(None, by_topic))):
        message = bag.deserialize(raw, connection.msgtype)
        if connection.msgtype in _TF:
            for each in message.transforms:
                frames = each.child_frame_id.lstrip("/"), each.header.frame_id.lstrip("/")
                shift = _planar(each.transform.translation, each.transform.rotation)
                links[frames].extend((*times(received, each.header), *shift))
            continue
        for role, topic in topics.items():
            if topic == connection.topic:
                rows[role].extend((*times(received, message.header), *_readings(role, message)))
    tables = {
        role: np.reshape(values, (-1, 2 + len(_CHANNELS[role]))) for role, values in rows.items()
    }
    if links:
        tables["pose"] = _poses_in_tf(
            {frames: np.reshape(values, (-1, 5)) for frames, values in links.items()}
        )
    return tables


def _poses_in_tf(links: Mapping[tuple[str, str], Floats]) -> Floats:
    """Joins the transforms, by child and parent, from the map down to the car."""
    parents = dict(links.keys())

    def path_from(frame: str) -> list[Floats]:
        path: list[Floats] = []
        while frame in parents and len(path) < len(links):
            path.append(links[frame, parents[frame]])
            frame = parents[frame]
        return path if "map" in frame else []

    # Some localisers place the lidar, and say nothing of the body.
    for part in ("base_link", "base_footprint", "laser"):
        if cars := [frame for frame in parents if frame.endswith(part) and path_from(frame)]:
            break
    if len(cars) != 1:
        raise InputError(
            f"its /tf places several cars: {', '.join(cars)}; name a topic, as in "
            "topics={'pose': '/odom'}"
            if cars
            else "it has no pose in the map's frame, and /tf does not lead from map to base_link"
        )
    path = path_from(cars[0])
    quickest = max(path, key=len)
    times = quickest[quickest[:, 0] >= max(link[0, 0] for link in path), :2]
    place, heading = np.zeros(len(times), complex), np.zeros(len(times))
    for link in path:
        # Localisers date their link ahead, so each holds from when it came.
        latest = np.searchsorted(link[:, 0], times[:, 0], side="right") - 1
        x, y, turn = (link[-len(times) :] if link is quickest else link[latest])[:, 2:].T
        place, heading = x + 1j * y + place * np.exp(1j * turn), heading + turn
    poses: Floats = np.c_[times, place.real, place.imag, heading]
    return poses
