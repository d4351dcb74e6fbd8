"""Races in which Python gives the controls."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, real_number
from vecgame._car import Car, CarState, Control, read_control
from vecgame._error import InputError
from vecgame._parts import Obstacle, Opponent
from vecgame._planner import Planner
from vecgame._track import Track, TrackPlace, wrap_track

ROLES = ("attacker", "defender", *(f"car_{number}" for number in range(2, 20)))
FIGURES = _core.figure_columns()


@dataclass(frozen=True)
class Observation:
    """All that a driver is told: the map, its own car, and what sensors would give.

    Attributes:
        step: The simulator's; 0 at the start of each race.
        time: Seconds since the start.
        own: The own car's state.
        opponent: The other car's; in a field, the nearest one's.
        own_place: Where the own car is on the track. `s` counts on past the finish line.
        opponent_place: The same for the other car.
        track: The road. The ring is one too.
        car: The own car's size and limits, at its pace.
        others: Every other car's state. With sensors, only `opponent`.
        obstacles: Those that stand on the road now.
    """

    step: int
    time: float
    own: CarState
    opponent: CarState
    own_place: TrackPlace
    opponent_place: TrackPlace
    track: Track
    car: Car
    others: tuple[CarState, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()


Driver: TypeAlias = Callable[[Observation], ArrayLike]
"""Returns a Control, or (acceleration, steering), to hold until it is asked again."""


class SteppedRace:
    """A race that goes on one decision at a time. Roles are indices into ROLES.

    Args:
        races: The scenario.
        periods: For each role that Python drives, the seconds between its decisions, or None for
            those of the built-in driver.
    """

    def __init__(self, races: _core.Races, periods: dict[int, float | None]) -> None:
        self.core = _core.SteppedRace(
            races, [role in periods for role in range(len(races.drivers))]
        )
        track, self.cars, usual_steps, self.time_step, self.steps = self.core.course()
        self.track = wrap_track(track, "track")
        self.held_steps = {
            role: usual_steps[role] if period is None else self._steps_in(period)
            for role, period in periods.items()
        }
        self.start(0, 0)

    def start(self, seed: int, number: int, record: bool = False) -> None:
        self.core.start(seed, number, record)
        self._turns: list[list[float]] = []
        self.step, self.over, self._states, self._places = self.core.look()

    def advance(self, controls: Sequence[Sequence[float]], steps: int) -> None:
        """Holds a control for each car. That for a built-in driver's car is not read."""
        self.core.advance(controls, steps)
        self._turns.append([*(number for control in controls for number in control), steps])
        self.step, self.over, self._states, self._places = self.core.look()

    def observe(self, role: int) -> Observation:
        """What the car's sensors give, if the scenario has sensors."""
        rival = self.core.rival(role)
        own, opponent = self._states[role], self._states[rival]
        places = self._places[role], self._places[rival]
        others = [state for car, state in enumerate(self._states) if car != role]
        if sensed := self.core.sensed(role):
            (own, opponent), others = sensed, [sensed[1]]
            places = (
                self.track.project(own.x, own.y, places[0].s),
                self.track.project(opponent.x, opponent.y, places[1].s),
            )
        if rival == role:
            # It is alone, and a driver may count on there being an opponent.
            opponent, others = CarState(own.x + 1e4, own.y + 1e4, 0.0, 0.0), []
        time = self.step * self.time_step
        return Observation(
            self.step,
            time,
            own,
            opponent,
            *places,
            self.track,
            self.cars[role],
            tuple(others),
            tuple(self.core.obstacles()),
        )

    def progress(self) -> Floats:
        """How far along the track each car truly is."""
        return np.array([place.s for place in self._places])

    def figures(self) -> dict[str, Any]:
        return typed_figures(self.core.figures())

    def standings(self) -> list[dict[str, Any]]:
        return list(json.loads(self.core.standings()))

    def turns(self) -> Floats:
        """All that `repeat` needs to run this race again."""
        return np.array(self._turns).reshape(-1, 2 * len(self.cars) + 1)

    def repeat(self, turns: Floats) -> None:
        for *controls, steps in turns.tolist():
            self.advance(np.reshape(controls, (-1, 2)).tolist(), int(steps))

    def drive(self, drivers: dict[int, Driver]) -> None:
        """Runs the rest of the race."""
        controls = [Control(0.0, 0.0)] * len(self.cars)
        while not self.over:
            for role, driver in drivers.items():
                if self.step % self.held_steps[role] == 0:
                    control = driver(self.observe(role))
                    place = f"the {ROLES[role]}'s control at step {self.step}"
                    controls[role] = read_control(control, place)
            waits = [held - self.step % held for held in self.held_steps.values()]
            self.advance(controls, min(waits))

    def _steps_in(self, period: float) -> int:
        steps = real_number(period, "period") / self.time_step
        if not (0.5 < steps < 1e9 and abs(steps - round(steps)) < 1e-6):
            raise InputError(
                f"period must be a whole number of time steps of {self.time_step} s, not {period}"
            )
        return round(steps)


def typed_figures(row: Sequence[float]) -> dict[str, Any]:
    """One race's figures by name, as int, float or bool."""
    kinds = {"int64": int, "float64": float, "bool": bool}
    return {name: kinds[kind](value) for (name, kind), value in zip(FIGURES, row, strict=True)}


def planner_driver(planner: Planner) -> Driver:
    """Drives by a planner, which it resets at the start of each race."""

    def drive(seen: Observation) -> ArrayLike:
        if seen.step == 0:
            if not np.isclose(planner.track.length, seen.track.length):
                raise InputError(
                    f"the planner's track, {planner.track.name}, is not the one that is raced; "
                    "give race the same one"
                )
            planner.reset(seen.own_place.s, seen.opponent_place.s)
        if len(seen.others) == 1 and not seen.obstacles:
            return planner.plan(seen.own, seen.opponent).control
        others = [
            Opponent(k, car.x, car.y, car.heading, car.speed) for k, car in enumerate(seen.others)
        ]
        return planner.update(seen.time, seen.own, others, obstacles=seen.obstacles).control

    return drive
