"""Stretches of the lap that are driven in their own way."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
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


def checked_zones(zones: Iterable[Zone]) -> list[Zone]:
    return [_checked(zone, f"zones[{k}]") for k, zone in enumerate(zones)]


def as_given(zone: Zone) -> Zone:
    """C++ has 0 and infinity where a user gives None."""
    limit = None if zone.speed_limit == math.inf else zone.speed_limit
    return replace(zone, grip_share=zone.grip_share or None, speed_limit=limit)


def _checked(zone: object, place: str) -> Zone:
    if not isinstance(zone, Zone):
        raise TypeError(f"{place}: needs a vecgame.Zone, not {described(zone)}")
    figures: dict[str, Any] = {
        name: real_number(getattr(zone, name), f"{place}.{name}")
        for name in ("start", "end", "grip_share", "speed_limit", "room")
        if getattr(zone, name) is not None or name in ("start", "end")
    }
    passing = yes_or_no(zone.passing, f"{place}.passing")
    return Zone(**figures, passing=passing, name=text(zone.name, f"{place}.name"))
