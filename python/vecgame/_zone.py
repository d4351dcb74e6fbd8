"""Stretches of the lap that are driven in their own way."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from vecgame._arrays import described, real_number, text, yes_or_no


@dataclass(frozen=True)
class Zone:
    """Where zones overlap, the stricter holds.

    Attributes:
        start: Metres along the centre line: `from` in a scenario.
        end: The same: `to`. If it is less than `start`, the zone runs over the finish line.
        grip_share: In place of the planner's.
        speed_limit: The most speed.
        room: Metres more to keep from the walls, where the road is wide enough.
        passing: If false, the car draws level with no moving car here.
        name: For messages and pages.
    """

    start: float
    end: float
    grip_share: float | None = None
    speed_limit: float | None = None
    room: float = 0.0
    passing: bool = True
    name: str = ""


def zone_tuples(zones: Iterable[Zone]) -> list[tuple[Any, ...]]:
    """As C++ takes them."""
    return [_fields(zone, f"zones[{k}]") for k, zone in enumerate(zones)]


def zone_from(fields: tuple[Any, ...]) -> Zone:
    name, start, end, grip_share, limit, room, passing = fields
    return Zone(
        start, end, grip_share or None, None if math.isinf(limit) else limit, room, passing, name
    )


def _fields(zone: object, place: str) -> tuple[Any, ...]:
    if not isinstance(zone, Zone):
        raise TypeError(f"{place}: needs a vecgame.Zone, not {described(zone)}")
    unset = {"start": None, "end": None, "grip_share": 0.0, "speed_limit": math.inf, "room": 0.0}
    numbers = [
        real_number(
            usual if getattr(zone, name) is None else getattr(zone, name), f"{place}.{name}"
        )
        for name, usual in unset.items()
    ]
    return text(zone.name, f"{place}.name"), *numbers, yes_or_no(zone.passing, f"{place}.passing")
