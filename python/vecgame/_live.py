"""The settings that a pilot and a planner both take while they drive."""

from __future__ import annotations

from collections.abc import Iterable

from vecgame import _core
from vecgame._arrays import real_number, yes_or_no
from vecgame._closed import Closed
from vecgame._core import InputError
from vecgame._recipe import Recipe
from vecgame._zone import Zone, zone_tuples


class LiveSettings(Closed):
    _core: _core.Pilot | _core.Planner
    _recipe: Recipe
    _zones: tuple[Zone, ...]

    @property
    def zones(self) -> tuple[Zone, ...]:
        """They can be changed while it drives, are eased in, and outlast `reset`."""
        return self._zones

    @zones.setter
    def zones(self, zones: Iterable[Zone]) -> None:
        listed = tuple(zones)
        self._core.set_zones(zone_tuples(listed))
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
