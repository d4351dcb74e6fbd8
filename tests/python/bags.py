"""Writes a table of a run as a ROS bag."""

import cmath
import dataclasses
import math

import numpy as np
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from vecgame._bag_files import DEFINITIONS

EPOCH = 1_700_000_000 * 10**9
TF = {"tf2_msgs/msg/TFMessage": "geometry_msgs/TransformStamped[] transforms"}


def write_bag(path, table, recorder=lambda time: time, in_tf=False, storage="db3"):
    """Poses come 30 ms late. A name that ends in .bag is of ROS 1."""
    first = path.suffix == ".bag"
    store = get_typestore(Stores.ROS1_NOETIC if first else Stores.ROS2_HUMBLE)
    for name, definition in (DEFINITIONS | TF).items():
        if name not in store.types:
            store.register(get_types_from_msg(definition, name))
    make = {name.rpartition("/")[2]: kind for name, kind in store.types.items()}
    make["Time"] = store.types["builtin_interfaces/msg/Time"]
    plugin = rosbag2.StoragePlugin.MCAP if storage == "mcap" else rosbag2.StoragePlugin.SQLITE3
    serialize = store.serialize_ros1 if first else store.serialize_cdr
    writer = (
        rosbag1.Writer(path) if first else rosbag2.Writer(path, version=8, storage_plugin=plugin)
    )
    with writer as bag:
        connections = {}
        for row in table.itertuples():
            for topic, message in messages_of(make, row, in_tf).items():
                kind = message.__msgtype__
                if topic not in connections:
                    connections[topic] = bag.add_connection(topic, kind, typestore=store)
                came = recorder(row.time + 0.03 * (topic in ("/pose", "/tf")))
                bag.write(connections[topic], EPOCH + round(came * 1e9), serialize(message, kind))


def messages_of(make, row, in_tf):
    vector, cover = make["Vector3"], np.zeros(36)

    def header(frame):
        stamp = make["Time"](*divmod(EPOCH + round(row.time * 1e9), 10**9))
        counted = dataclasses.fields(make["Header"])[0].name == "seq"
        return make["Header"](*[0] * counted, stamp, frame)

    def turn(heading):
        return make["Quaternion"](0, 0, math.sin(heading / 2), math.cos(heading / 2))

    def link(parent, child, place, heading):
        shift = make["Transform"](vector(place.real, place.imag, 0), turn(heading))
        return make["TransformStamped"](header(parent), child, shift)

    pose = make["Pose"](make["Point"](row.x, row.y, 0), turn(row.heading))
    twist = make["Twist"](vector(row.speed, 0, 0), vector(0, 0, row.yaw_rate))
    drive = make["AckermannDrive"](row.steering_command, 0, row.speed_command, 0, 0)
    # The odometry's frame drifts.
    origin, drift = 0.1 * row.time + 1j, 0.02 * row.time
    by_odometry = (complex(row.x, row.y) - origin) * cmath.rect(1, -drift)
    links = [
        link("map", "odom", origin, drift),
        link("odom", "base_link", by_odometry, row.heading - drift),
    ]
    located = (
        {"/tf": make["TFMessage"](links)}
        if in_tf
        else {"/pose": make["PoseStamped"](header("map"), pose)}
    )
    return located | {
        "/odom": make["Odometry"](
            header("odom"),
            "",
            make["PoseWithCovariance"](pose, cover),
            make["TwistWithCovariance"](twist, cover),
        ),
        "/drive": make["AckermannDriveStamped"](header("odom"), drive),
    }
