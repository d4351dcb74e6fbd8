"""Reads a car's run from a ROS 2 bag, with no ROS installed."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats
from vecgame._core import InputError
from vecgame._display import Name

_ODOMETRY, _DRIVE = "nav_msgs/msg/Odometry", "ackermann_msgs/msg/AckermannDriveStamped"
_KINDS = {
    "pose": (
        _ODOMETRY,
        "geometry_msgs/msg/PoseStamped",
        "geometry_msgs/msg/PoseWithCovarianceStamped",
    ),
    "wheels": (_ODOMETRY,),
    "imu": ("sensor_msgs/msg/Imu",),
    "drive": (_DRIVE,),
    "scan": ("sensor_msgs/msg/LaserScan",),
}
# Older bags do not define their messages, and these are not among the standard ones.
_DEFINITIONS = {
    "ackermann_msgs/msg/AckermannDrive": "float32 steering_angle\nfloat32 steering_angle_velocity\n"
    "float32 speed\nfloat32 acceleration\nfloat32 jerk",
    _DRIVE: "std_msgs/Header header\nackermann_msgs/AckermannDrive drive",
}
_MOST_MESSAGES = 8_000_000
# Seconds. A stamp that is further from the recorder's clock was never set.
_OLDEST = 2.0

_Series: TypeAlias = dict[str, Floats]


def is_bag(path: Name) -> bool:
    return Path(path).suffix in (".db3", ".mcap") or (Path(path) / "metadata.yaml").is_file()


def read_bag(path: str, named: Mapping[str, str]) -> tuple[_Series, _Series]:
    """Rows of time and value for each of a table's columns, and of time and age for each topic."""
    try:
        from rosbags.highlevel import AnyReader
        from rosbags.typesys import Stores, get_types_from_msg, get_typestore
    except ImportError as error:
        raise ImportError("reading a ROS bag needs rosbags: pip install rosbags") from error
    for role in named.keys() - _KINDS.keys():
        raise InputError(f"topics: {_core.unknown_name('role', role, list(_KINDS))}")
    types = get_typestore(Stores.ROS2_HUMBLE)
    for name, definition in _DEFINITIONS.items():
        types.register(get_types_from_msg(definition, name))
    try:
        with AnyReader([Path(path)], default_typestore=types) as bag:
            return _gather(bag, _choose_topics(bag, named))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:
        # Each of the bag's storage formats has errors of its own.
        raise InputError(f"{path}: the bag cannot be read: {error}") from error


def _in_map_frame(bag: Any, connection: Any) -> bool:
    _, _, raw = next(bag.messages([connection]))
    return "map" in bag.deserialize(raw, connection.msgtype).header.frame_id


def _choose_topics(bag: Any, named: Mapping[str, str]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for role, kinds in _KINDS.items():
        fitting = [each for each in bag.connections if each.msgtype in kinds and each.msgcount]
        if role in named:
            if named[role] not in (topics := sorted({each.topic for each in fitting})):
                raise InputError(_core.unknown_name(f"topic for the {role}", named[role], topics))
            chosen[role] = named[role]
            continue
        if role in ("pose", "wheels"):
            # Wheel odometry drifts, and so is no pose. A localiser's twist is often left at 0.
            fitting = [each for each in fitting if _in_map_frame(bag, each) == (role == "pose")]
        # A goal or a starting pose is sent once or twice.
        most = max((each.msgcount for each in fitting), default=0)
        topics = sorted({each.topic for each in fitting if 20 * each.msgcount >= most})
        if len(topics) > 1 and role not in ("scan", "imu"):
            raise InputError(
                f"it has several topics for the {role}: {', '.join(topics)}; choose one, as in "
                f"topics={{{role!r}: {topics[0]!r}}}"
            )
        if len(topics) == 1:
            chosen[role] = topics[0]
    if "pose" not in chosen:
        raise InputError(
            "it has no pose in the map's frame; name one, as in topics={'pose': '/odom'}"
        )
    return chosen


def _readings(role: str, message: Any) -> Iterator[tuple[str, float]]:
    if role == "pose":
        pose = getattr(message.pose, "pose", message.pose)
        turn = pose.orientation
        yield "x", pose.position.x
        yield "y", pose.position.y
        sine = 2 * (turn.w * turn.z + turn.x * turn.y)
        yield "heading", math.atan2(sine, turn.w**2 + turn.x**2 - turn.y**2 - turn.z**2)
    elif role == "wheels":
        # Its yaw rate is often worked out from the steering command, and says nothing of the car.
        yield "speed", message.twist.twist.linear.x
    elif role == "imu":
        yield "yaw_rate", message.angular_velocity.z
    elif role == "drive":
        yield "steering_command", message.drive.steering_angle
        yield "speed_command", message.drive.speed


def _gather(bag: Any, topics: Mapping[str, str]) -> tuple[_Series, _Series]:
    wanted = [each for each in bag.connections if each.topic in topics.values()]
    if sum(each.msgcount for each in wanted) > _MOST_MESSAGES:
        raise InputError(f"too many messages; the limit is {_MOST_MESSAGES}")
    channels: dict[str, array[float]] = defaultdict(lambda: array("d"))
    ages: dict[str, array[float]] = defaultdict(lambda: array("d"))
    for connection, received, raw in bag.messages(wanted):
        message = bag.deserialize(raw, connection.msgtype)
        stamp = message.header.stamp
        time = (received - bag.start_time) * 1e-9
        age = (received - stamp.sec * 10**9 - stamp.nanosec) * 1e-9
        age = age if abs(age) < _OLDEST else 0.0
        ages[connection.topic].extend((time, age))
        for role, topic in topics.items():
            for name, value in _readings(role, message) if topic == connection.topic else ():
                # A command acts from when it is sent, whatever reading it was stamped after.
                channels[name].extend((time if role == "drive" else time - age, value))
    return _as_tables(channels), _as_tables(ages)


def _as_tables(lists: Mapping[str, array[float]]) -> _Series:
    return {name: np.array(values).reshape(-1, 2) for name, values in lists.items()}
