"""Turns keyword arguments into the options of `vecgame race`, so that both get the same checks."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecgame import _core
from vecgame._arrays import check_name, described, flattened, real_number, whole_number
from vecgame._display import Name
from vecgame._plan import Objective
from vecgame._posed import Rule
from vecgame._track import Track
from vecgame._variant import OwnMethods, Variant


@dataclass(frozen=True)
class Request:
    """Which races to run. C++ reads these attributes by name."""

    scenario: Name
    track: Track | Name | None
    attacker: str | None
    defender: str | None
    pace: float | None
    assignments: list[str]
    starts: Name | None = None
    races: int | None = None
    seed: int = 0
    rules: Mapping[str, Rule] | None = None
    variants: Mapping[str, Variant] | None = None
    objectives: Sequence[Objective] = ()

    def __post_init__(self) -> None:
        check_name(self.scenario, "scenario")
        for place in ("track_name", "starts"):
            if getattr(self, place) is not None:
                check_name(getattr(self, place), place.removesuffix("_name"))
        for place in ("attacker", "defender"):
            if not isinstance(kind := getattr(self, place), str | None):
                raise TypeError(f"{place}: needs the name of a driver, not {described(kind)}")
        if self.pace is not None:
            object.__setattr__(self, "pace", real_number(self.pace, "pace"))
        object.__setattr__(self, "races", optional_count(self.races, "races"))
        object.__setattr__(self, "seed", read_seed(self.seed))

    @property
    def track_name(self) -> Name | None:
        return self.track.name if isinstance(self.track, Track) else self.track

    @property
    def own(self) -> OwnMethods:
        return OwnMethods(self.rules, self.variants, self.objectives)

    def plan(self) -> _core.Races:
        """Reads the scenario, the track and the starts."""
        return _core.plan_races(self, self.track._core if isinstance(self.track, Track) else None)


def read_seed(seed: object) -> int:
    return whole_number(seed, "seed", 0, 2**64 - 1)


def optional_count(value: object, place: str) -> int | None:
    return None if value is None else whole_number(value, place)


def assignments(settings: Mapping[str, Any] | None) -> list[str]:
    """Each setting as `--set` takes it."""
    if not isinstance(settings, Mapping | None):
        raise TypeError(f"settings: needs a dict, not {described(settings)}")
    return [f"{key}={_toml(value, key)}" for key, value in flattened(settings or {})]


def _toml(value: Any, key: str) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fsdecode(value), ensure_ascii=False)
    if np.iterable(value):
        return f"[{','.join(_toml(each, key) for each in value)}]"
    return repr(real_number(value, key)).removesuffix(".0")
