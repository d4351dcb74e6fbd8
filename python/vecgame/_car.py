"""Cars, their states and their controls, in metres, seconds and radians."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import NamedTuple

from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import check_name, described, real_fields, real_number
from vecgame._display import Name
from vecgame._error import InputError


class CarState(NamedTuple):
    """The body's centre and heading, its speed, and the front wheels' angle (left positive)."""

    x: float
    y: float
    heading: float
    speed: float
    steering: float = 0.0


class Control(NamedTuple):
    """The acceleration, and the angle wanted of the front wheels (left positive)."""

    acceleration: float
    steering: float


@dataclass(frozen=True)
class Car:
    """A car's size and limits. The defaults describe a full-size racing car.

    Attributes:
        length: Of the body.
        width: Of the body.
        front_axle: Its distance from the body's centre.
        rear_axle: Its distance from the body's centre.
        top_speed: The most speed.
        drive_limit: The most forward acceleration.
        grip: The radius of the friction circle, which braking, driving and cornering share.
        max_steering: The front wheels' greatest angle.
        steering_rate: How fast that angle can change.
    """

    length: float = 4.7
    width: float = 2.0
    front_axle: float = 1.6
    rear_axle: float = 1.4
    top_speed: float = 70.0
    drive_limit: float = 5.3
    grip: float = 12.0
    max_steering: float = 0.35
    steering_rate: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            figure = real_number(getattr(self, field.name), f"car.{field.name}")
            object.__setattr__(self, field.name, figure)

    @staticmethod
    def from_scenario(scenario: Name) -> Car:
        """The car of "circuit", of "f1tenth", or of a scenario file."""
        check_name(scenario, "scenario")
        return _core.scenario_car(scenario)

    def advance(self, state: ArrayLike, control: ArrayLike, time_step: float) -> CarState:
        """One step of the simulator's model: a kinematic bicycle that keeps to the car's limits."""
        if not 0 < real_number(time_step, "time_step") < math.inf:
            raise InputError(f"time_step must be finite and above 0, not {time_step}")
        start, held = read_state(state, "state"), read_control(control, "control")
        return _core.advance(self, start, held, float(time_step))


def checked_car(car: object, place: str = "car") -> Car:
    if not isinstance(car, Car):
        raise TypeError(f"{place}: needs a vecgame.Car, not {described(car)}")
    return car


def read_state(state: object, place: str) -> CarState:
    """A CarState, or four or five numbers in its order."""
    return CarState(*real_fields(state, place, CarState._fields, 4))


def read_control(control: object, place: str) -> Control:
    """A Control, or two numbers in its order."""
    numbers = real_fields(control, place, Control._fields, 2)
    if not all(map(math.isfinite, numbers)):
        raise InputError(f"{place}: must be finite, not {tuple(numbers)}")
    return Control(*numbers)
