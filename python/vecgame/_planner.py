"""The real-time planner."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, described, real_array, real_number, text
from vecgame._car import Car, Control, figures_of, read_state
from vecgame._core import InputError
from vecgame._display import Name
from vecgame._game import Names
from vecgame._plan import Explanation, Objective, Plan, Waypoints
from vecgame._request import flattened
from vecgame._result import Method, solve_again
from vecgame._track import Track, as_track


class Planner:
    """Races one car against one opponent. Use one for each car and thread.

    Each call of `plan` lays out both cars' candidate trajectories, scores every pair on separate
    objectives, solves that game and follows the winner. A setting left as None has the default of
    the scenario key with the same name.

    Args:
        track: A Track, or a name or a path to read one from.
        car: By default, a full-size racing car.
        opponent: Its size and the most that it can do; by default, as `car`.
        method: "certified", "paper" or "scalar".
        objectives: Your own, added after the built-in ones.
        period: Seconds from one call of `plan` to the next. 0.05 suits a 1:10 car.
        horizon: Seconds ahead; by default, derived from the car's length and grip.
        lanes: Each car has `lanes` times `speeds` candidates.
        speeds: See `lanes`.
        clearance: The least gap between the bodies, in widths of the own car.
        margin: The least gap between the body and the road's edge, in the same unit.
        grip_share: Of the friction circle, to plan with. The rest corrects errors.
        weights: Of the built-in objectives, by name, as in {"progress": 2}.
        safety: Measures to turn off, by name, as in {"way_out": False}.

    Raises:
        InputError: A ValueError, which names the setting that cannot be used.
    """

    def __init__(
        self,
        track: Track | Name,
        car: Car | None = None,
        *,
        opponent: Car | None = None,
        method: Method = "certified",
        objectives: Sequence[Objective] = (),
        period: float | None = None,
        horizon: float | None = None,
        lanes: int | None = None,
        speeds: int | None = None,
        clearance: float | None = None,
        margin: float | None = None,
        grip_share: float | None = None,
        weights: Mapping[str, float] | None = None,
        safety: Mapping[str, bool] | None = None,
    ) -> None:
        for place, named in (("weights", weights), ("safety", safety)):
            if not isinstance(named, Mapping | None):
                raise TypeError(f"{place}: needs a dict by name, not {described(named)}")
        settings = {
            "period": period,
            "horizon": horizon,
            "lanes": lanes,
            "speeds": speeds,
            "clearance": clearance,
            "margin": margin,
            "grip_share": grip_share,
            "weights": weights,
            "safety": safety,
        }
        self._track = as_track(track)
        self._car = Car() if car is None else car
        self._method = method
        self._objectives = tuple(objectives)
        self._core = _core.Planner(
            self._track._core,
            figures_of(self._car, "car"),
            None if opponent is None else figures_of(opponent, "opponent"),
            text(method, "method"),
            [
                (key, _setting(value, key))
                for key, value in flattened(settings)
                if value is not None
            ],
            [_terms(each, f"objectives[{k}]") for k, each in enumerate(self._objectives)],
        )

    @property
    def track(self) -> Track:
        """The road that it plans on."""
        return self._track

    @property
    def car(self) -> Car:
        """The car that it drives."""
        return self._car

    @property
    def period(self) -> float:
        """Seconds from one call of `plan` to the next."""
        return self._core.period

    def plan(self, own: ArrayLike, opponent: ArrayLike | None = None) -> Plan:
        """Decides what to do now. Call it once a period.

        Each state is a CarState or (x, y, heading, speed[, steering]); leave the opponent out when
        none is in sight. Numbers that are NaN or absurd raise nothing: they give an error status
        and a braking control. Whatever an objective of yours raises is passed on.
        """
        other = None if opponent is None else read_state(opponent, "opponent")
        status, control, waypoints, row, column, adjusted, limits_met = self._core.plan(
            read_state(own, "own"), other, self._score
        )
        return Plan(
            status,
            Control(*control),
            Waypoints(waypoints),
            row if row >= 0 else None,
            column if row >= 0 else None,
            adjusted,
            limits_met,
        )

    def reset(self, own_s: float | None = None, opponent_s: float | None = None) -> None:
        """Forgets both cars' past, as before a new race.

        Where the track crosses itself, say how far along it both cars are. Otherwise the planner
        finds them by position and heading.
        """
        if own_s is None and opponent_s is None:
            self._core.reset(None)
        else:
            self._core.reset((real_number(own_s, "own_s"), real_number(opponent_s, "opponent_s")))

    def explain(self) -> Explanation | None:
        """The game behind the last plan, or None if none was played."""
        explained = self._core.explain()
        if explained is None:
            return None
        own, other, method, remark = explained
        result = solve_again(own[2], other[2], Names(*own[:2], *other[:2]), method, None)
        return Explanation(result, Waypoints(own[3]), Waypoints(other[3]), remark)

    def __repr__(self) -> str:
        names = [objective.name for objective in self._objectives]
        return (
            f"Planner({self._track.name!r}, method={self._method!r}, period={self.period:g}, "
            f"objectives={names})"
        )

    def _score(self, index: int, own: Floats, opponent: Floats) -> Floats:
        objective = self._objectives[index]
        place = f"the costs from objective {objective.name!r}"
        costs = real_array(objective.score(Waypoints(own), Waypoints(opponent)), place)
        shape = (len(own), len(opponent))
        if costs.shape not in (shape, shape[:1], (shape[0], 1)):
            raise InputError(f"{place}: need the shape {shape} or {shape[:1]}, not {costs.shape}")
        return np.ascontiguousarray(np.broadcast_to(costs.reshape(len(own), -1), shape))


def _setting(value: Any, key: str) -> bool | float:
    return bool(value) if isinstance(value, bool | np.bool_) else real_number(value, key)


def _terms(objective: object, place: str) -> tuple[str, float, float]:
    if not isinstance(objective, Objective):
        raise TypeError(f"{place}: needs a vecgame.Objective, not {described(objective)}")
    if not callable(objective.score):
        raise TypeError(f"{place}.score: needs a function, not {described(objective.score)}")
    return (
        text(objective.name, f"{place}.name"),
        real_number(objective.weight, f"{place}.weight"),
        math.inf if objective.limit is None else real_number(objective.limit, f"{place}.limit"),
    )
