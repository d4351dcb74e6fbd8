"""Runs the node until it is told to end, and then stops the car."""

from __future__ import annotations

import signal
import sys
import time

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from vecgame import InputError

from vecgame_ros.node import PilotNode


def main() -> int:
    # rclpy's own handlers would shut the publisher down before it could stop the car.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    endings: list[int] = []
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda number, _: endings.append(number))
    node = rclpy.create_node("vecgame", automatically_declare_parameters_from_overrides=True)
    try:
        pilot = PilotNode(node)
    except InputError as error:
        print(f"vecgame: {error}", file=sys.stderr)
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        while not endings:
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
