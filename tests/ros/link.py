"""The node as a real process, and the far end of its topics."""

import math
import socket
import subprocess
import sys
import time
from pathlib import Path as FilePath

import rclpy
from ackermann_msgs.msg import AckermannDriveStamped
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import GetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock
from std_msgs.msg import String
from vecgame_ros.messages import seconds, stamped

CONFIG = FilePath(__file__).parents[2] / "ros" / "config"


def node_command(config="gym", **parameters):
    changes = [
        word
        for name, value in parameters.items()
        for word in ("-p", f"{name.replace('__', '.')}:={value}")
    ]
    return [
        sys.executable,
        "-m",
        "vecgame_ros",
        "--ros-args",
        "--params-file",
        CONFIG / f"{config}.yaml",
        *changes,
    ]


def odometry(stamp, x, y, heading, speed=0.0, yaw_rate=0.0, frame="map"):
    message = Odometry()
    stamped(message.header, stamp, frame)
    pose, twist = message.pose.pose, message.twist.twist
    pose.position.x, pose.position.y = float(x), float(y)
    pose.orientation.z, pose.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
    twist.linear.x, twist.angular.z = float(speed), float(yaw_rate)
    return message


class Link:
    def __init__(self, command):
        assert [name for _, name in socket.if_nameindex() if is_up(name)] == ["lo"], (
            "use `make test-ros`"
        )
        if not rclpy.ok():
            rclpy.init()
        self.node = rclpy.create_node("car")
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.publishers, self.latest = {}, {}
        self.listen(AckermannDriveStamped, "/drive")
        self.listen(
            String,
            "/vecgame/status",
            QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL),
        )
        self.asker = self.node.create_client(GetParameters, "/vecgame/get_parameters")
        self.process = subprocess.Popen(command)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.executor.shutdown()
        self.node.destroy_node()

    @property
    def status(self):
        return self.latest.get("/vecgame/status", String()).data

    @property
    def drive(self):
        return self.latest["/drive"].drive

    def listen(self, kind, topic, qos=10):
        self.node.create_subscription(
            kind, topic, lambda message: self.latest.update({topic: message}), qos
        )

    def send(self, topic, message):
        if topic not in self.publishers:
            self.publishers[topic] = self.node.create_publisher(type(message), topic, 10)
            self.wait(self.publishers[topic].get_subscription_count)
        self.publishers[topic].publish(message)

    def tick(self, now):
        clock = Clock()
        clock.clock.sec, clock.clock.nanosec = divmod(round(now * 1e9), 10**9)
        self.send("/clock", clock)

    def settle(self):
        """Waits till the node has read what was sent, since it takes topics before services.

        Otherwise simulated time runs ahead of the node on a busy machine.
        """
        self.wait(self.asker.service_is_ready)
        # A first request after discovery can be lost.
        self.wait(self.asker.call_async(GetParameters.Request()).done, 1, must=False)

    def answered(self, now):
        return "/drive" in self.latest and abs(seconds(self.latest["/drive"].header) - now) < 1e-6

    def wait(self, condition, patience=30, must=True):
        deadline = time.monotonic() + patience
        while not condition() and time.monotonic() < deadline:
            self.executor.spin_once(timeout_sec=0.002)
        assert condition() or not must, self.status


def is_up(interface):
    """A new namespace may have tunnel devices, all of them down."""
    return ",UP" in subprocess.check_output(["ip", "-o", "link", "show", interface], text=True)
