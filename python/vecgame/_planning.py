"""What a pilot and a planner share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from vecgame import _core
from vecgame._arrays import real_number, yes_or_no
from vecgame._car import Car
from vecgame._closed import Closed
from vecgame._error import InputError
from vecgame._plan import Explanation, Waypoints
from vecgame._posed import Game
from vecgame._race_line import RaceLine
from vecgame._recipe import Recipe
from vecgame._track import Track
from vecgame._zone import Zone, checked_zones


class Planning(Closed):
    _core: _core.Pilot | _core.Planner
    _recipe: Recipe
    _track: Track
    _car: Car
    _zones: tuple[Zone, ...]

    @property
    def track(self) -> Track:
        """The road that it drives."""
        return self._track

    @property
    def car(self) -> Car:
        """The car that it drives."""
        return self._car

    @property
    def period(self) -> float:
        """Seconds from one plan to the next."""
        return self._core.period

    @property
    def race_line(self) -> RaceLine:
        """The line that it drives when nobody is in the way, with the speeds of a flying lap."""
        return RaceLine(self._core.race_line())

    def explain(self) -> Explanation | None:
        """The game behind the latest plan, or None if none was played."""
        if (found := self._core.explain()) is None:
            return None
        game, own, other, method, *words = found
        return Explanation(
            cast("Game", game).solve(method), Waypoints(own), Waypoints(other), *words
        )

    @property
    def zones(self) -> tuple[Zone, ...]:
        """They can be changed while it drives, are eased in, and outlast `reset`."""
        return self._zones

    @zones.setter
    def zones(self, zones: Iterable[Zone]) -> None:
        listed = tuple(zones)
        self._core.set_zones(checked_zones(listed))
        self._zones = listed

    @property
    def clearance(self) -> float:
        """The least gap between the bodies, in car widths. It can be changed while it drives."""
        return self._core.clearance

    @clearance.setter
    def clearance(self, clearance: float) -> None:
        if not 0 <= real_number(clearance, "clearance") <= 10:
            raise InputError(f"clearance must be from 0 to 10, not {clearance}")
        self._core.clearance = float(clearance)
        self._note_change("clearance", self._core.clearance)

    @property
    def defend(self) -> bool:
        """Whether it covers the inside from a car behind. It can be changed while it drives."""
        return self._core.defend

    @defend.setter
    def defend(self, defend: bool) -> None:
        self._core.defend = yes_or_no(defend, "defend")
        self._note_change("defend", self._core.defend)

    def _note_change(self, key: str, value: float) -> None:
        """For a race that is given these settings."""
        self._recipe.changes = list({**dict(self._recipe.changes), key: value}.items())
