"""Publishes the pilot's commands, plan and status."""

from __future__ import annotations

import math
from typing import Any

from ackermann_msgs.msg import AckermannDriveStamped
from nav_msgs.msg import Path
from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_msgs.msg import Bool, Float64, String
from vecgame import InputError
from visualization_msgs.msg import MarkerArray

from vecgame_ros import messages, parameters
from vecgame_ros.inputs import Inputs

_MARKER_PERIOD = 0.2
_RACING = ("ok", "over_limit", "crowded")
_ADVICE = {
    "disabled": "Set the parameter enabled to true.",
    "no_detections": "No scan or list of other cars has come yet. Check its topic.",
    "stopped": "The node has ended.",
}
_LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class PilotNode:
    """Raises InputError, before anything is published, for a parameter that cannot be used."""

    def __init__(self, node: Node) -> None:
        given = {name: each.value for name, each in node.get_parameters_by_prefix("").items()}
        chosen, self._pilot, detector = parameters.read(given, node.get_logger().warning)
        self._node, self._chosen = node, chosen
        self._command = AckermannDriveStamped()
        self._sent_at = self._drawn_at = -math.inf
        self._status = self._gyro_fault = ""
        self._health = self._pilot.health()
        self._saved_laps = 0
        self._zones = {
            name.removeprefix("zones."): value
            for name, value in given.items()
            if name.startswith("zones.")
        }

        self._drive = (
            node.create_publisher(AckermannDriveStamped, chosen.drive_topic, 1)
            if chosen.drive
            else None
        )
        self._path = node.create_publisher(Path, "~/path", 1)
        self._markers = node.create_publisher(MarkerArray, "~/markers", 1)
        self._statuses = node.create_publisher(String, "~/status", _LATCHED)
        self._advice = node.create_publisher(String, "~/advice", _LATCHED)
        self._lap_times = node.create_publisher(Float64, "~/lap_time", _LATCHED)
        self._inputs = Inputs(node, chosen, self._pilot, detector, self._act)
        node.create_subscription(Bool, "~/enable", self._switch, 10)
        live = {name: getattr(chosen, name) for name in parameters.LIVE}
        for name in parameters.LIVE_OF_PLANNER:
            live[f"planner.{name}"] = getattr(self._pilot, name)
        for zone in self._pilot.zones:
            for figure, usual in parameters.ZONE.items():
                key = f"{zone.name}.{figure}"
                live[f"zones.{key}"] = self._zones.get(key, usual)
        for name, value in live.items():
            if node.has_parameter(name):
                node.undeclare_parameter(name)  # It may have been given as a whole number.
            node.declare_parameter(name, value, ParameterDescriptor(dynamic_typing=True))
        node.add_on_set_parameters_callback(self._change)
        node.create_timer(0.5 / chosen.rate, self._keep_up)

    def stop(self) -> None:
        """Tells the car to stand, with its wheels as they are."""
        self._send(self._inputs.now(), 0.0, self._command.drive.steering_angle)
        self._report("stopped", _ADVICE["stopped"])
        try:
            self._pilot.stop_recording()
        except OSError as error:
            self._node.get_logger().error(str(error))
        self._save_lessons()

    def _save_lessons(self) -> None:
        if not self._chosen.lessons or self._pilot.health().laps == 0:
            return
        try:
            self._pilot.save_lessons(self._chosen.lessons)
        except (InputError, OSError, RuntimeError) as error:
            self._node.get_logger().warning(f"the lessons were not saved: {error}")

    def _keep_up(self) -> None:
        if not 0 <= self._inputs.now() - self._sent_at < 0.75 / self._chosen.rate:
            self._act()

    def _act(self) -> None:
        chosen, inputs, now = self._chosen, self._inputs, self._inputs.now()
        held = (
            "disabled"
            if chosen.drive and not chosen.enabled
            else "no_detections"
            if inputs.blind
            else ""
        )
        limit = 0.0 if held else chosen.max_speed
        if limit != self._pilot.speed_limit:
            self._pilot.speed_limit = limit
        inputs.gather_others()
        command = self._pilot.command(now)
        self._send(now, 0.0 if held else command.speed, command.steering)

        status = held if held and command.status in (*_RACING, "held") else command.status
        self._report(
            "; ".join([status, *inputs.faults.values()]), _ADVICE.get(status, command.advice)
        )
        self._show(now)

    def _send(self, now: float, speed: float, steering: float) -> None:
        self._sent_at = now
        if self._drive:
            messages.fill_drive(self._command, now, speed, steering)
            self._drive.publish(self._command)

    def _report(self, status: str, advice: str) -> None:
        if status == self._status:
            return
        if not (status in _RACING and self._status in _RACING):
            self._node.get_logger().info(f"{status}: {advice}")
        self._status = status
        self._statuses.publish(String(data=status))
        self._advice.publish(String(data=advice))

    def _show(self, now: float) -> None:
        frame = self._chosen.map_frame
        if self._path.get_subscription_count() and (belief := self._pilot.belief()).replanned:
            self._path.publish(messages.path(belief.plan.trajectory, now, frame))
        if not 0 <= now - self._drawn_at < _MARKER_PERIOD:
            self._drawn_at = now
            self._check_health()
            if self._markers.get_subscription_count():
                self._markers.publish(messages.markers(self._pilot, now, frame))

    def _check_health(self) -> None:
        before, self._health = self._health, self._pilot.health()
        log = self._node.get_logger()
        if self._health.laps > before.laps:
            self._lap_times.publish(Float64(data=self._health.lap_time))
            log.info(f"lap {self._health.laps}: {self._health.lap_time:.2f} s")
        if self._health.at_limit and not before.at_limit:
            log.info("it has found the limit", throttle_duration_sec=60)
        if (
            self._health.mode == "stop"
            and self._command.drive.speed == 0
            and self._health.laps > self._saved_laps
        ):
            self._saved_laps = self._health.laps
            self._save_lessons()
        self._saved_laps = min(self._saved_laps, self._health.laps)
        if before.recording and not self._health.recording:
            log.warning("the log cannot be written, so it ends here; is the disk full?")
        if self._health.lost_records > before.lost_records:
            log.warning("the log has a gap, because its disk does not keep up")
        if len(self._health.moved_walls) > len(before.moved_walls):
            places = (f"({x:.1f}, {y:.1f}) by {by:+.2f} m" for x, y, by in self._health.moved_walls)
            log.warning(f"walls have moved: {', '.join(places)}", throttle_duration_sec=10)
        if (fault := self._inputs.gyro.fault) and not self._gyro_fault:
            self._gyro_fault = fault
            log.warning(f"{fault}, so it is left out")

    def _switch(self, message: Bool) -> None:
        self._node.set_parameters([Parameter("enabled", value=message.data)])

    def _change(self, changes: list[Any]) -> SetParametersResult:
        zones, plain = dict(self._zones), {}
        before = {name: getattr(self._pilot, name) for name in parameters.LIVE_OF_PLANNER}
        try:
            for each in changes:
                if each.name.startswith("zones."):
                    zones[each.name.removeprefix("zones.")] = each.value
                elif each.name in parameters.LIVE:
                    plain[each.name] = parameters.checked(each.name, each.value)
                elif each.name in (f"planner.{name}" for name in before):
                    setattr(self._pilot, each.name.removeprefix("planner."), each.value)
                else:
                    raise InputError(f"{each.name} is read only at the start")
            zones = {key: value for key, value in zones.items() if value is not None}
            if zones != self._zones:
                self._pilot.zones = parameters.zones_in(zones)
        except (InputError, TypeError) as error:
            for name, value in before.items():
                setattr(self._pilot, name, value)
            return SetParametersResult(successful=False, reason=str(error))
        self._zones = zones
        vars(self._chosen).update(plain)
        self._pilot.pace = self._chosen.pace
        return SetParametersResult(successful=True)
