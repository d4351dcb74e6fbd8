"""Cars on tyres."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import check_name, described, real_fields, real_number
from vecgame._car import Car, checked_car, read_control
from vecgame._display import Name
from vecgame._error import InputError


class DynamicState(NamedTuple):
    """A CarState, with the yaw rate and the angle from the heading to the direction of travel."""

    x: float
    y: float
    heading: float
    speed: float
    steering: float = 0.0
    yaw_rate: float = 0.0
    slip: float = 0.0


@dataclass(frozen=True)
class Chassis:
    """How a car answers its controls. A figure left as None is guessed from the car's size.

    Attributes:
        mass: In kilograms.
        inertia: About the vertical axis.
        height: Of the centre of mass.
        friction: The tyres' greatest force over their load.
        front_stiffness: Sideways force over (friction x axle load x slip angle).
        rear_stiffness: The same at the rear. Both may be off by a third.
        steering_delay: Seconds from a command until the wheels begin to turn.
        steering_lag: The time constant with which they then follow it.
        speed_lag: That of the car's own speed loop.
        braking_lag: That of the same loop when it slows the car.
        braking_limit: The most deceleration that the brakes give, if less than the tyres' grip.
        reverse_speed: The fastest that it may back up. By default it never does.
        steering_gain: The wheels turn by this times the command, plus `steering_offset`.
        steering_offset: See `steering_gain`.

    Raises:
        InputError: A ValueError, which names a figure that is out of range.
    """

    mass: float | None = None
    inertia: float | None = None
    height: float | None = None
    friction: float | None = None
    front_stiffness: float | None = None
    rear_stiffness: float | None = None
    steering_delay: float | None = None
    steering_lag: float | None = None
    speed_lag: float | None = None
    braking_lag: float | None = None
    braking_limit: float | None = None
    reverse_speed: float | None = None
    steering_gain: float | None = None
    steering_offset: float | None = None

    @classmethod
    def from_scenario(cls, scenario: Name) -> Chassis:
        """The chassis of a built-in scenario or a TOML file, with every figure filled in."""
        check_name(scenario, "scenario")
        return cls(**vars(_core.scenario_chassis(scenario)))

    def __post_init__(self) -> None:
        _core.check_chassis([*_given(self).items()])

    def advance(
        self, car: Car, state: ArrayLike, control: ArrayLike, time_step: float
    ) -> DynamicState:
        """One step of the simulator's car on tyres. Only the steering's delay is left to you."""
        if not 0 < real_number(time_step, "time_step") < math.inf:
            raise InputError(f"time_step must be finite and above 0, not {time_step}")
        start, held = read_dynamic_state(state), read_control(control, "control")
        return _core.advance_on_tyres(car, completed(self, car), start, held, float(time_step))


def _given(chassis: Chassis) -> dict[str, float]:
    named = vars(chassis).items()
    return {name: real_number(each, f"chassis.{name}") for name, each in named if each is not None}


def completed(chassis: object, car: Car) -> Chassis:
    """With a typical figure for each that it lacks. None lacks them all."""
    if not isinstance(chassis, Chassis | None):
        raise TypeError(f"chassis: needs a vecgame.Chassis, not {described(chassis)}")
    given = _given(chassis) if chassis else {}
    # Only their ratio matters, so one without the other keeps the typical ratio.
    if ("mass" in given) != ("inertia" in given):
        del given["mass" if "mass" in given else "inertia"]
    return _core.changed_chassis(checked_car(car), [*given.items()])


def read_dynamic_state(state: object) -> DynamicState:
    return DynamicState(*real_fields(state, "state", DynamicState._fields, 4))
