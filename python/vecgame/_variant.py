"""A user's own objectives, rules and settings, as races take them."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import Any

from vecgame import _core
from vecgame._arrays import described, text
from vecgame._error import InputError
from vecgame._pilot import Pilot
from vecgame._plan import Objective
from vecgame._planner import Planner
from vecgame._posed import Rule, askers
from vecgame._recipe import Recipe
from vecgame._result import Method
from vecgame._zone import checked_zones


class Variant:
    """Our driver, with objectives, limits and a rule of yours, to race under a name.

    It drives the scenario's car with its sensors, through the guard, as the built-in methods do.
    What it leaves out is as the scenario has it.

    Args:
        objectives: Your own, added after the built-in ones. Each has its weight and its limit.
        critics: In place of the built-in objectives: their names and your own, in any order.
        method: Any that `solve` has, or a rule of yours: a function from a Game to a row.
        settings: Any other of `Planner`'s, such as `clearance=0.4` or `weights={"margin": 2}`.
    """

    def __init__(
        self,
        objectives: Sequence[Objective] = (),
        *,
        critics: Sequence[Objective | str] | None = None,
        method: Method | Rule = "certified",
        **settings: Any,
    ) -> None:
        line, zones = settings.pop("race_line", None), settings.pop("zones", ())
        # C++ reads these attributes by name.
        self._recipe = Recipe(method, None, None, line, critics, objectives, zones, settings)
        self._of_pilot: list[tuple[str, Any]] = []
        self._needs_pilot = False

    def __repr__(self) -> str:
        names = [objective.name for objective in self._recipe.objectives]
        return f"Variant(method={self._recipe.name!r}, objectives={names})"


Ours = Variant | Planner | Pilot


def as_variant(given: Ours) -> Variant:
    """A planner or a pilot stands for its settings, and is not itself driven."""
    if isinstance(given, Variant):
        return given
    variant = Variant()
    variant._recipe = copy.copy(given._recipe)
    variant._recipe.zones = checked_zones(given.zones)
    if isinstance(given, Pilot):
        variant._of_pilot, variant._needs_pilot = given._chosen, True
        if not given._has_chassis:
            variant._recipe.chassis = None
    return variant


class OwnMethods:
    """C++ reads these attributes by name."""

    def __init__(
        self,
        rules: Mapping[str, Rule] | None = None,
        variants: Mapping[str, Ours] | None = None,
        objectives: Sequence[Objective] = (),
    ) -> None:
        if not isinstance(variants, Mapping | None):
            raise TypeError(f"variants: needs a dict by name, not {described(variants)}")
        self.rules = askers(rules)
        for name, variant in (variants or {}).items():
            if text(name, "variants") in (*_core.built_in_drivers(), *self.rules):
                raise InputError(f"variants: {name!r} is a driver already; choose another name")
            if not isinstance(variant, Ours):
                raise TypeError(f"variants[{name!r}]: needs a Variant, not {described(variant)}")
        self.variants = {name: as_variant(each) for name, each in (variants or {}).items()}
        self.attackers = Variant(objectives)._recipe
        self.any = bool(self.rules or self.variants or self.attackers.objectives)
