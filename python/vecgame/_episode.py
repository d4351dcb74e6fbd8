"""The race in the terms of reinforcement learning, which both environments share."""

from __future__ import annotations

import math
import secrets
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike, NDArray

from vecgame._arrays import Floats, real_array, whole_number
from vecgame._car import read_control
from vecgame._display import Name
from vecgame._driver import ROLES, Observation, SteppedRace
from vecgame._error import InputError
from vecgame._race_result import Entry, Replay
from vecgame._request import Request, assignments, read_seed
from vecgame._track import Track

Features: TypeAlias = NDArray[np.float32]

REWARDS = ("progress", "lead", "contact", "off_track")
REWARD_WEIGHTS = (1.0, 1.0, 100.0, 100.0)

# Where the road ahead is sampled, in distances that the car needs to stop from its top speed.
_LOOK_AHEAD = np.array([0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1])
_FEATURES = 11 + len(_LOOK_AHEAD)
_BOUND = 10.0


class Outcome(NamedTuple):
    """What one decision brought one car."""

    reward: Any
    terminated: bool
    truncated: bool
    rewards: Floats


class _Rewards(np.ndarray[Any, np.dtype[np.float64]]):
    """Becomes its weighted sum where only one number fits, as in Gymnasium's vector of rewards."""

    summed: float | None = None

    def __float__(self) -> float:
        return super().__float__() if self.summed is None else self.summed

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]

    def __reduce__(self) -> Any:
        return _rewards, (np.asarray(self), self.summed)


def _rewards(each: Floats, summed: float | None) -> _Rewards:
    rewards = each.view(_Rewards)
    rewards.summed = summed
    return rewards


class Episodes:
    """One race after another, for the roles that learn: with None, all of them."""

    def __init__(
        self,
        roles: tuple[int, ...] | None,
        scenario: Name,
        *,
        defender: str | None = None,
        track: Track | Name | None = None,
        pace: float | None = None,
        starts: Name | None = None,
        settings: Mapping[str, Any] | None = None,
        period: float | None = None,
        vector_reward: bool = False,
        reward_weights: ArrayLike = REWARD_WEIGHTS,
        render_mode: None = None,
    ) -> None:
        # Training libraries pass this argument, and try again without it after a TypeError.
        if render_mode is not None:
            raise TypeError(f"render_mode: there is no {render_mode!r}; to watch, use replay()")
        request = Request(scenario, track, None, defender, pace, assignments(settings), starts)
        planned = request.plan()
        roles = roles or tuple(range(len(planned.drivers)))
        self.agents = [ROLES[role] for role in roles]
        names = ["agent" if role in roles else kind for role, kind in enumerate(planned.drivers)]
        self._entry = Entry(request, names, dict.fromkeys(roles, period), planned)
        self._race = SteppedRace(planned, self._entry.periods)
        self._steps = min(self._race.held_steps.values())
        self._roles = roles
        self._weights = real_array(reward_weights, "reward_weights")
        if self._weights.shape != (len(REWARDS),) or not np.isfinite(self._weights).all():
            raise InputError(f"reward_weights: needs a finite number for each of {REWARDS}")
        self._vector_reward = vector_reward
        self._seed = secrets.randbits(64)
        self._number = -1
        self._running = False

    def reseed(self, random: np.random.Generator) -> None:
        """Takes the next races' seed from a generator."""
        self._seed, self._number = int(random.integers(2**63)), -1

    def start(self, seed: int | None, options: Mapping[str, Any] | None) -> None:
        """Race 0 of a new seed, or the next race of the old one, or the race that is named."""
        if seed is not None:
            self._seed, self._number = read_seed(seed), -1
        self._number = whole_number((options or {}).get("race", self._number + 1), "race", 0)
        self._race.start(self._seed, self._number)
        self._running = True

    def step(self, actions: Mapping[int, ArrayLike]) -> dict[int, Outcome]:
        if not self._running:
            raise RuntimeError("no race is running; call reset first")
        race = self._race
        controls = [[0.0, 0.0] for _ in race.cars]
        for role in self._roles:
            controls[role] = self._control(role, actions[role])
        before = race.progress()
        race.advance(controls, self._steps)

        touched, off_track = self._incidents()
        incident = any(touched[role] or off_track[role] for role in self._roles)
        terminated = incident or (race.over and race.step < race.steps)
        self._running = not (terminated or race.over)
        outcomes, gains = {}, race.progress() - before
        for role in self._roles:
            each = self._reward(role, gains, touched[role], off_track[role])
            summed = float(self._weights @ each)
            reward = _rewards(each, summed) if self._vector_reward else summed
            outcomes[role] = Outcome(reward, terminated, race.over and not terminated, each)
        return outcomes

    def features(self, role: int) -> Features:
        return _features(self._race.observe(role), self._race.steps)

    def info(self, role: int) -> dict[str, Any]:
        seen = self._race.observe(role)
        states = {"own": np.array(seen.own), "opponent": np.array(seen.opponent)}
        return {"time": seen.time, **states, **self._race.figures()}

    def replay(self) -> Replay:
        if self._number < 0:
            raise RuntimeError("no race has begun; call reset first")
        return Replay(self._entry, self._seed, self._number, self._race.turns())

    def _control(self, role: int, action: ArrayLike) -> list[float]:
        car = self._race.cars[role]
        numbers = read_control(action, f"the {ROLES[role]}'s action")
        pedal, wheel = (min(max(number, -1.0), 1.0) for number in numbers)
        return [pedal * (car.drive_limit if pedal > 0 else car.grip), wheel * car.max_steering]

    def _incidents(self) -> tuple[list[bool], list[bool]]:
        """For each car, whether it has touched anything, and whether it has left the track."""
        if cars := self._race.standings():
            return [bool(car["contacts"]) for car in cars], [car["off_track"] > 0 for car in cars]
        figures = self._race.figures()
        return [figures["contact"]] * 2, [figures[f"{name}_off_track"] > 0 for name in ROLES[:2]]

    def _reward(self, role: int, gains: Floats, contact: bool, off_track: bool) -> Floats:
        reach = self._race.cars[role].top_speed * self._steps * self._race.time_step
        own, other = gains[role] / reach, np.delete(gains, role).mean() / reach
        rewards: Floats = np.clip([own, own - other, -contact, -off_track], -_BOUND, _BOUND)
        return rewards


def observation_space(cars: int = 1) -> Box[np.float32]:
    return Box(-_BOUND, _BOUND, (cars * _FEATURES,), np.float32)


def action_space() -> Box[np.float32]:
    return Box(-1.0, 1.0, (2,), np.float32)


def reward_space() -> Box[np.float64]:
    low, high = np.array([[-_BOUND, -_BOUND, -1, -1], [_BOUND, _BOUND, 0, 0]])
    return Box(low, high, dtype=np.float64)


def _features(seen: Observation, steps: int) -> Features:
    """Scaled by the car, so that they mean the same at full size and at 1:10."""
    car, own, other = seen.car, seen.own_place, seen.opponent_place
    stopping = car.top_speed**2 / (2 * car.grip)
    road = seen.track.at([other.s, *(own.s + stopping * _LOOK_AHEAD)])
    lengths, widths = 10 * car.length, 5 * car.width
    gap = other.s - own.s
    features = [
        seen.own.speed / car.top_speed,
        seen.own.steering / car.max_steering,
        math.remainder(seen.own.heading - road.heading[1], math.tau),
        own.offset / widths,
        (road.left[1] - own.offset) / widths,
        (road.right[1] + own.offset) / widths,
        (math.remainder(gap, seen.track.length) if seen.track.closed else gap) / lengths,
        (other.offset - own.offset) / widths,
        (seen.opponent.speed - seen.own.speed) / car.top_speed,
        math.remainder(seen.opponent.heading - road.heading[0], math.tau),
        1 - seen.step / steps,
        *(road.curvature[1:] * lengths),
    ]
    return np.clip(np.array(features, dtype=np.float32), -_BOUND, _BOUND)
