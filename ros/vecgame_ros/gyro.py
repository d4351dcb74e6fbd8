"""Finds what an IMU's yaw rate is in, since the stock one is in degrees a second."""

from __future__ import annotations

import math

# Radians or degrees a second, either way up.
_UNITS = (1.0, -1.0, math.pi / 180, -math.pi / 180)
# Seconds: between comparisons, and for which a reading stays fresh.
_SPAN, _FRESH = 0.3, 0.05
# Radians: the least turn that is compared, and how much must have been before it decides.
_TURN, _ENOUGH = 0.1, 1.5


class Gyro:
    """Sets the readings against the turns that the car is seen to make. Till then it gives none."""

    def __init__(self) -> None:
        self.unit: float | None = None
        self.fault = ""
        self._time, self._rate = -math.inf, 0.0
        self._began: tuple[float, float] | None = None
        self._read = self._read_in_all = self._turned_in_all = 0.0

    def take(self, time: float, rate: float) -> None:
        if not math.isfinite(rate):
            return
        if 0 < time - self._time < _SPAN:
            self._read += (time - self._time) * rate
        self._time, self._rate = time, rate

    def yaw_rate(self, time: float) -> float | None:
        fresh = abs(time - self._time) < _FRESH
        return self._rate * self.unit if self.unit and fresh else None

    def wants_heading(self, time: float) -> bool:
        due = self._began is None or not 0 <= time - self._began[0] < _SPAN
        return self.unit is None and abs(time - self._time) < _FRESH and due

    def compare(self, time: float, heading: float) -> None:
        began, self._began = self._began, (time, heading)
        read, self._read = self._read, 0.0
        turn = math.remainder(heading - began[1], math.tau) if began else 0.0
        if not began or abs(turn) < _TURN or time - began[0] > 2 * _SPAN:
            return
        self._read_in_all += read if turn > 0 else -read
        self._turned_in_all += abs(turn)
        if self._turned_in_all < _ENOUGH:
            return
        ratio = self._read_in_all / self._turned_in_all
        self.unit = next((unit for unit in _UNITS if abs(unit * ratio - 1) < 0.25), None)
        self.fault = "" if self.unit else f"the IMU's z reads {ratio:.2g} times the car's turning"
        self._read_in_all = self._turned_in_all = 0.0
