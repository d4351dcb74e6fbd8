"""A planner's settings as C++ takes them, for both `Planner` and `Pilot`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vecgame._arrays import Floats, described, flattened, real_array, real_number, text
from vecgame._car import Car, checked_car
from vecgame._chassis import Chassis
from vecgame._display import Name
from vecgame._error import InputError
from vecgame._plan import Objective, Waypoints
from vecgame._posed import Asker, Rule
from vecgame._race_line import RaceLine
from vecgame._zone import Zone, checked_zones


class Recipe:
    """C++ reads these attributes by name."""

    def __init__(
        self,
        method: str | Rule,
        opponent: Car | None,
        chassis: Chassis | None,
        race_line: RaceLine | Name | ArrayLike | None,
        critics: Sequence[Objective | str] | None,
        objectives: Sequence[Objective],
        zones: Iterable[Zone],
        settings: Mapping[str, Any],
    ) -> None:
        for place in ("weights", "safety", "game", "guard"):
            if not isinstance(named := settings.get(place), Mapping | None):
                raise TypeError(f"{place}: needs a dict by name, not {described(named)}")
        if isinstance(critics, str) or (critics is not None and not critics):
            raise InputError("critics: needs a list of one or more names and Objectives")
        own = callable(method)
        self.name = (
            getattr(method, "__name__", type(method).__name__) if own else text(method, "method")
        )
        self.rule = Asker(self.name, method) if callable(method) else None
        self.method = "certified" if own else self.name
        self.opponent = None if opponent is None else checked_car(opponent, "opponent")
        self.chassis = chassis
        if not isinstance(race_line, RaceLine | None):
            race_line = RaceLine(race_line)
        self.race_line = np.empty((0, 3)) if race_line is None else race_line.points
        self.zones = checked_zones(zones)
        self.changes = changes(settings)
        self.adds_critics = critics is None
        added = tuple(objectives)
        self.critics = [
            (each, None) if isinstance(each, str) else _terms(each, f"critics[{k}]")
            for k, each in enumerate(critics or ())
        ] + [_terms(each, f"objectives[{k}]") for k, each in enumerate(added)]
        self.objectives = [each for each in (*(critics or ()), *added) if not isinstance(each, str)]

    def call(self, *given: Any) -> Floats | int:
        """C++ gives a game for the rule, or an objective's number and both cars' candidates."""
        return self.rule(*given) if self.rule and len(given) == 1 else self._score(*given)

    def call_finite(self, *given: Any) -> Floats | int:
        """For a race, in which a car that only stopped would pass for a result."""
        answer = self.call(*given)
        if not np.isfinite(answer).all():
            name = self.objectives[given[0]].name
            raise InputError(f"the costs from objective {name!r}: must all be finite")
        return answer

    def _score(self, index: int, own: Floats, opponent: Floats) -> Floats:
        objective = self.objectives[index]
        place = f"the costs from objective {objective.name!r}"
        costs = real_array(objective.score(Waypoints(own), Waypoints(opponent)), place)
        shape = (len(own), len(opponent))
        if costs.shape not in (shape, shape[:1], (shape[0], 1)):
            raise InputError(f"{place}: need the shape {shape} or {shape[:1]}, not {costs.shape}")
        return np.ascontiguousarray(np.broadcast_to(costs.reshape(len(own), -1), shape))


def changes(settings: Mapping[str, Any] | None, place: str = "settings") -> list[tuple[str, Any]]:
    """Each setting that is not None, by its dotted key."""
    if not isinstance(settings, Mapping | None):
        raise TypeError(f"{place}: needs a dict by name, not {described(settings)}")
    return [
        (key, bool(value) if isinstance(value, bool | np.bool_) else real_number(value, key))
        for key, value in flattened(settings or {})
        if value is not None
    ]


def _terms(objective: object, place: str) -> tuple[str, tuple[float, float]]:
    if not isinstance(objective, Objective):
        raise TypeError(f"{place}: needs a vecgame.Objective, not {described(objective)}")
    if not callable(objective.score):
        raise TypeError(f"{place}.score: needs a function, not {described(objective.score)}")
    limit = math.inf if objective.limit is None else real_number(objective.limit, f"{place}.limit")
    weight = real_number(objective.weight, f"{place}.weight")
    return text(objective.name, f"{place}.name"), (weight, limit)
