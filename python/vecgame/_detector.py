"""Finds things on the road in a lidar's scan."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import real_number
from vecgame._car import Car, checked_car
from vecgame._closed import Closed
from vecgame._display import Name
from vecgame._error import InputError
from vecgame._parts import Detection, Obstacle
from vecgame._recipe import changes
from vecgame._track import Track, as_track


class Scan(NamedTuple):
    """One sweep, as in ROS's LaserScan. A range that is NaN or outside the limits is no echo.

    `time_increment` is the seconds from one beam to the next. The scan's time is that of the first.
    """

    ranges: ArrayLike
    angle_min: float
    angle_increment: float
    range_min: float = 0.0
    range_max: float = math.inf
    time_increment: float = 0.0


class Sighting(NamedTuple):
    """What stands on the road. It is not `usable` if the pose is absurd, or every range is NaN."""

    cars: list[Detection]
    obstacles: list[Obstacle]
    usable: bool


class ScanFit(NamedTuple):
    """Where a scan says that the body's centre is.

    The verdict is "fits"; "unchecked" with no walls to hold it to; "blind" if it shows next to none
    of them; "mismatch"; or "mirrored". `share` of the echoes lie on a wall. The errors are standard
    deviations: along the angle `weak_axis`, across it, and of the heading.
    """

    x: float
    y: float
    heading: float
    verdict: str
    share: float
    weak_axis: float
    weak_error: float
    strong_error: float
    heading_error: float


class ScanMatcher(Closed):
    """Fits a lidar's scan to a track's walls: those of its map, or else its edges.

    Args:
        track: A Track, or a name or a path to read one from.
        car: It gives the scale, and the body whose own echoes are dropped.
        settings: As for Detector.
    """

    def __init__(self, track: Track | Name, car: Car, **settings: float) -> None:
        self._core = _core.ScanMatcher(as_track(track)._core, checked_car(car), changes(settings))

    def match(
        self, scan: Scan, x: float, y: float, heading: float, speed: float = 0, yaw_rate: float = 0
    ) -> ScanFit:
        """The guess should be within about a car's length and a third of a radian.

        It and the fit are for the scan's time. `speed` and `yaw_rate` are those during the sweep.
        """
        return self._core.match(read_scan(scan), *_own(x, y, heading, speed, yaw_rate))


class Detector(Closed):
    """Finds the centres of things no larger than a car, and larger things as obstacles.

    Args:
        track: A Track, or a name or a path to read one from.
        other: The class of car to expect.
        settings: `x`, `y` and `heading` of the lidar from the body's centre; `margin`, the car
            widths from an edge within which an echo is of the wall (0.4); `reach`, the car
            lengths beyond which echoes are ignored (20); `upside_down`; and `walls`, which is
            False for a road with nothing at its edges for a lidar to see.
    """

    def __init__(self, track: Track | Name, other: Car, **settings: float) -> None:
        self._core = _core.Detector(
            as_track(track)._core, checked_car(other, "other"), changes(settings)
        )

    def detect(
        self, scan: Scan, x: float, y: float, heading: float, speed: float = 0, yaw_rate: float = 0
    ) -> Sighting:
        """The pose is that of the body's centre at the scan's time.

        `speed` and `yaw_rate` are those during the sweep.
        """
        return self._core.detect(read_scan(scan), *_own(x, y, heading, speed, yaw_rate))


def _own(*figures: float) -> list[float]:
    return list(map(real_number, figures, ("x", "y", "heading", "speed", "yaw_rate")))


def read_scan(scan: Scan) -> Scan:
    """Takes anything with a Scan's attributes, such as a LaserScan."""
    ranges = np.ascontiguousarray(scan.ranges, dtype=np.float32)
    if ranges.ndim != 1:
        raise InputError(f"scan.ranges: needs one row of numbers, not the shape {ranges.shape}")
    fan = [real_number(getattr(scan, name), f"scan.{name}") for name in Scan._fields[1:-1]]
    increment = real_number(getattr(scan, "time_increment", 0), "scan.time_increment")
    # Some drivers give only the time of a whole turn.
    turn = real_number(getattr(scan, "scan_time", 0), "scan.scan_time")
    return Scan._make((ranges, *fan, increment or turn * abs(fan[1]) / math.tau))
