"""Times a pose's round trip to /drive: through our node, and through one that only echoes."""

import math
import subprocess
import sys
import time

import numpy as np
import rclpy
import vecgame
from ackermann_msgs.msg import AckermannDriveStamped
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor

POSES, INTERVAL, SPEED = 2000, 0.01, 3.0
TRACK = vecgame.Track("mini-hall")
PARAMETERS = [
    "track:=mini-hall",
    "enabled:=true",
    "rate:=10",
    "others:=odometry",
    "others_topics:=[/other]",
]
OURS = [
    "-m",
    "vecgame_ros",
    "--ros-args",
    "--log-level",
    "warn",
    *(f for each in PARAMETERS for f in ("-p", each)),
]


def echo() -> None:
    node = rclpy.create_node("echo")
    drive = node.create_publisher(AckermannDriveStamped, "/drive", 1)
    node.create_subscription(Odometry, "/pose", lambda _: drive.publish(AckermannDriveStamped()), 1)
    rclpy.spin(node)


def odometry_at(s: float) -> Odometry:
    message, road = Odometry(), TRACK.at(s)
    message.header.stamp.sec, message.header.stamp.nanosec = divmod(time.time_ns(), 10**9)
    message.header.frame_id = "map"
    pose = message.pose.pose
    pose.position.x, pose.position.y = road.x, road.y
    pose.orientation.z, pose.orientation.w = math.sin(road.heading / 2), math.cos(road.heading / 2)
    message.twist.twist.linear.x = SPEED
    return message


def round_trips(arguments: list[str]) -> list[float]:
    """Another car keeps two metres ahead, so that every fifth pose brings a whole game."""
    node, executor = rclpy.create_node("car"), SingleThreadedExecutor()
    executor.add_node(node)
    own, other = (node.create_publisher(Odometry, topic, 1) for topic in ("/pose", "/other"))
    arrivals: list[float] = []
    node.create_subscription(
        AckermannDriveStamped, "/drive", lambda _: arrivals.append(time.perf_counter()), 1
    )
    trips = []
    with subprocess.Popen([sys.executable, *arguments]) as process:
        while not own.get_subscription_count():
            time.sleep(0.1)
        began = time.perf_counter()
        for _ in range(POSES):
            other.publish(odometry_at(SPEED * (time.perf_counter() - began) + 2))
            time.sleep(INTERVAL)
            executor.spin_once(timeout_sec=0)
            arrivals.clear()
            pose = odometry_at(SPEED * (time.perf_counter() - began))
            sent = time.perf_counter()
            own.publish(pose)
            while not arrivals and time.perf_counter() < sent + 0.2:
                executor.spin_once(timeout_sec=0.2)
            trips.append(1e6 * ((arrivals or [time.perf_counter()])[0] - sent))
        process.kill()
    node.destroy_node()
    return trips[POSES // 10 :]


def main() -> None:
    echoed, ours = (
        np.percentile(round_trips(each), [50, 99]) for each in ([__file__, "echo"], OURS)
    )
    for name, before, after in zip(("median", "99th percentile"), echoed, ours, strict=True):
        print(f"{name:16} echo {before:5.0f} us   vecgame {after:5.0f} us   {after / before:.1f}x")


if __name__ == "__main__":
    rclpy.init()
    if sys.argv[1:] == ["echo"]:
        echo()
    main()
