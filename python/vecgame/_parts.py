"""The parts of a `Pilot` that are useful alone. Times are seconds on one clock."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import described, real_array, real_fields, real_number
from vecgame._car import Car, Control, checked_car
from vecgame._chassis import Chassis, DynamicState, completed, read_dynamic_state
from vecgame._closed import Closed
from vecgame._error import InputError
from vecgame._recipe import changes


class Detection(NamedTuple):
    """The centre of something that was seen, in the track's frame."""

    x: float
    y: float
    heading: float | None = None
    speed: float | None = None


class Obstacle(NamedTuple):
    """A box that stands still, by its centre. A round thing is the square that holds it."""

    x: float
    y: float
    length: float
    width: float
    heading: float = 0.0


def read_obstacles(obstacles: Iterable[Obstacle]) -> list[Obstacle]:
    return [Obstacle(*real_fields(each, "obstacle", Obstacle._fields, 4)) for each in obstacles]


class Opponent(NamedTuple):
    """A tracked car.

    `slip` is from its heading to its course, and errors are standard deviations. `unseen` is the
    seconds since the last list that had it, if later ones have not.
    """

    id: int
    x: float
    y: float
    heading: float
    speed: float
    slip: float = 0.0
    acceleration: float = 0.0
    position_error: float = 0.0
    velocity_error: float = 0.0
    oriented: bool = True
    unseen: float = 0.0


class Handling(NamedTuple):
    """How the car has been found to differ from its Chassis. The stiffnesses are factors."""

    front_stiffness: float = 1.0
    rear_stiffness: float = 1.0
    softening: float = 0.4
    steering_offset: float = 0.0
    drag: float = 0.0
    scrub: float = 0.0
    rear_softening: float = 0.0


class OwnEstimate(NamedTuple):
    """The own car at some time. `pose_time` is that of the latest pose that was believed."""

    state: DynamicState
    handling: Handling
    position_error: float
    pose_time: float


class Estimator(Closed):
    """The own car's state now, from readings that are late, noisy, repeated or out of order.

    `noise` is as for Pilot. Each `observe` method returns False for a reading that is absurd.
    """

    def __init__(
        self, car: Car, chassis: Chassis | None = None, noise: Mapping[str, float] | None = None
    ) -> None:
        self._core = _core.Estimator(car, completed(chassis, car), changes(noise, "noise"))

    def observe_pose(
        self, time: float, x: float, y: float, heading: float, speed: float | None = None
    ) -> bool:
        """From localisation, of the body's centre."""
        return self._core.observe_pose(*read_pose(time, x, y, heading, speed))

    def observe_motion(self, time: float, speed: float, yaw_rate: float | None = None) -> bool:
        """From the wheels and the gyro."""
        return self._core.observe_motion(*read_motion(time, speed, yaw_rate))

    def observe_control(self, time: float, control: ArrayLike) -> bool:
        """What was sent to the car."""
        sent = Control(*real_fields(control, "control", Control._fields, 2))
        return self._core.observe_control(real_number(time, "time"), sent)

    def at(self, time: float) -> OwnEstimate | None:
        """None before the first pose."""
        return self._core.at(real_number(time, "time"))

    def reset(self) -> None:
        """Forgets every reading."""
        self._core.reset()


class Tracker(Closed):
    """Turns detections into cars of the class `other`, and carries each through gaps."""

    def __init__(self, other: Car, noise: Mapping[str, float] | None = None) -> None:
        self._core = _core.Tracker(checked_car(other, "other"), changes(noise, "noise"))

    def observe(self, time: float, detections: Iterable[Detection]) -> bool:
        """All that was seen at one time. Returns False if any of it is absurd."""
        return self._core.observe(real_number(time, "time"), read_detections(detections))

    def at(self, time: float) -> list[Opponent]:
        """The cars as they should be at `time`."""
        return self._core.at(real_number(time, "time"))

    def reset(self) -> None:
        """Forgets every car."""
        self._core.reset()


class Controller(Closed):
    """Keeps a car with tyres on a trajectory, within the friction circle."""

    def __init__(self, car: Car, chassis: Chassis | None = None) -> None:
        self._core = _core.Controller(car, completed(chassis, car))

    def follow(self, trajectory: ArrayLike) -> bool:
        """Takes a plan's trajectory, or rows like its. False if it cannot be followed."""
        table = real_array(trajectory, "trajectory")
        if table.ndim != 2 or table.shape[1] != 8:
            raise InputError(f"trajectory: needs rows of 8 numbers, not the shape {table.shape}")
        return self._core.follow(table)

    def control(
        self, state: ArrayLike, interval: float, handling: Handling | None = None
    ) -> Control:
        """What to hold for the next `interval` seconds. Without a trajectory, the car brakes."""
        seconds = real_number(interval, "interval")
        return self._core.control(read_dynamic_state(state), seconds, handling or Handling())


def _optional(value: object, place: str) -> float | None:
    return None if value is None else real_number(value, place)


def read_pose(
    time: object, x: object, y: object, heading: object, speed: object
) -> tuple[float, float, float, float, float | None]:
    return (
        real_number(time, "time"),
        real_number(x, "x"),
        real_number(y, "y"),
        real_number(heading, "heading"),
        _optional(speed, "speed"),
    )


def read_motion(time: object, speed: object, yaw_rate: object) -> tuple[float, float, float | None]:
    return real_number(time, "time"), real_number(speed, "speed"), _optional(yaw_rate, "yaw_rate")


def read_detections(detections: Iterable[Any]) -> list[Detection]:
    """Detections, or rows of two to four numbers in their order."""
    read = []
    for each in detections:
        if not (isinstance(each, Iterable) and 2 <= len(fields := tuple(each)) <= 4):
            raise TypeError(f"detections: needs a list of Detections, not of {described(each)}")
        x, y, heading, speed = Detection(*fields)
        place = real_number(x, "detection.x"), real_number(y, "detection.y")
        read.append(
            Detection(
                *place, _optional(heading, "detection.heading"), _optional(speed, "detection.speed")
            )
        )
    return read
