"""Runs the node until it is told to end, and then stops the car."""

from __future__ import annotations

import itertools
import os
import signal
import sys
import time

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from vecgame import InputError

from vecgame_ros.node import PilotNode


def _single_parameters(words: list[str]) -> list[str]:
    """ROS merges each `-p` into a file's `/**` entry, where one of another type is lost.

    Given to the node itself as well, they are kept apart, and come first.
    """
    pairs = [pair for pair in itertools.pairwise(words) if pair[0] in ("-p", "--param")]
    return ["--ros-args", *itertools.chain(*pairs)]


def main() -> int:
    launcher = os.getppid()
    # rclpy's own handlers would shut the publisher down before it could stop the car.
    try:
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        advice = "A list must be of one type: write [1.5, 0.0, 0.0], not [1.5, 0, 0]."
        print(f"vecgame: ROS cannot read the parameters: {error}\n{advice}", file=sys.stderr)
        return 2
    endings: list[int] = []
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda number, _: endings.append(number))
    try:
        node = rclpy.create_node(
            "vecgame",
            cli_args=_single_parameters(sys.argv),
            allow_undeclared_parameters=True,
            automatically_declare_parameters_from_overrides=True,
        )
    except ValueError as error:
        advice = "ROS gives an empty list no type: leave its line out."
        print(f"vecgame: ROS cannot read the parameters: {error}\n{advice}", file=sys.stderr)
        return 2
    try:
        pilot = PilotNode(node)
    except InputError as error:
        print(f"vecgame: {error}", file=sys.stderr)
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        # `ros2 launch` passes no SIGTERM on, and its orphan must not drive on.
        while not endings and os.getppid() == launcher:
            executor.spin_once(timeout_sec=0.05)
    finally:
        # More than once, since a car may listen without acknowledging.
        for _ in range(5):
            pilot.stop()
            time.sleep(0.02)
        node.destroy_node()
        rclpy.shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
