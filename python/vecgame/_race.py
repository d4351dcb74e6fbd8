"""Races of one scenario."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from vecgame import _core
from vecgame._arrays import check_name, described, printable
from vecgame._display import Name
from vecgame._driver import Driver, SteppedRace, planner_driver
from vecgame._error import InputError
from vecgame._pilot import Pilot
from vecgame._plan import Objective
from vecgame._planner import Planner
from vecgame._posed import Rule
from vecgame._race_result import Entry, RaceResult
from vecgame._request import Request, assignments, optional_count
from vecgame._track import Track, tracks
from vecgame._variant import Ours, Variant, as_variant


def scenarios() -> dict[str, str]:
    """The names of the built-in scenarios, each with its summary."""
    return _core.built_in_scenarios()


def race(
    scenario: Name,
    *,
    track: Track | Name | None = None,
    attacker: str | Ours | Driver | None = None,
    defender: str | Ours | Driver | None = None,
    pace: float | None = None,
    races: int | None = None,
    seed: int = 0,
    starts: Name | None = None,
    race_line: Name | None = None,
    settings: Mapping[str, Any] | None = None,
    period: float | None = None,
    threads: int | None = None,
    rules: Mapping[str, Rule] | None = None,
    objectives: Sequence[Objective] = (),
    variants: Mapping[str, Ours] | None = None,
) -> RaceResult:
    """Races an attacker against a defender, with the same results as `vecgame race`.

    Built-in drivers race on every core, without the GIL. With a driver of your own the races run
    one after another in this thread. Ctrl-C stops either.

    Args:
        scenario: A name from `scenarios()`, or a TOML file.
        track: For a circuit: a Track, a name from `tracks()`, or a file.
        attacker: A method, a Variant, a Planner, a Pilot, or a function from an Observation to a
            Control. A Pilot, and a Planner on a car with tyres, race as a Variant.
        defender: The same, or on a circuit "line", "blocker", "erratic", "racer" or "rogue".
        pace: The defender's share of the top speed, on a circuit.
        races: How many; by default 100 on the ring and 20 on a circuit, or all of `starts`.
        seed: Fixes the starts and all else that is random.
        starts: A file of starts, or "paper" for the paper's 100.
        race_line: A file with the attacker's line.
        settings: Keys of the scenario to change, as in {"attacker.weights": [2, 1]}.
        period: Seconds between the calls of a driver function; by default, those between the
            decisions of the built-in driver whose place it takes.
        threads: By default, one for each core, or one in all with code of yours.
        rules: Your own, by name, each a function from a Game to a row. A car with that name for its
            driver is ours, but for the choice. A rule is called again for a replay.
        objectives: Your own, as `Planner` takes them, added to the attacker's.
        variants: Drivers of your own design, by name, for any car.

    Raises:
        InputError: A ValueError, with the message that the command would give.

    Example:
        >>> race("paper", attacker="scalar", starts="paper").totals["passes"]
        30
    """
    if not isinstance(variants, Mapping | None):
        raise TypeError(f"variants: needs a dict by name, not {described(variants)}")
    changes = assignments(settings)
    if race_line is not None:
        check_name(race_line, "race_line")
        changes += assignments({"attacker.race_line": race_line})
    given: dict[int, Any] = dict(enumerate((attacker, defender)))
    named = {
        name: as_variant(each) if isinstance(each, Ours) else each
        for name, each in (variants or {}).items()
    }

    def requested(entered: list[int]) -> Request:
        """With these roles' drivers as variants."""
        names: list[Any] = [None if _is_own(each) else each for each in given.values()]
        ours = dict(named)
        for role in entered:
            names[role] = type(given[role]).__name__ + " 2" * (role == 1 and 0 in entered)
            ours[names[role]] = as_variant(given[role])
        return Request(
            scenario,
            track,
            names[0],
            names[1],
            pace,
            changes,
            starts,
            races,
            seed,
            rules,
            ours,
            tuple(objectives),
        )

    entered = [role for role, each in given.items() if isinstance(each, Variant | Pilot)]
    planned = (request := requested(entered)).plan()
    planners = [role for role, each in given.items() if _is_planner(each)]
    if planners and (planned.has_tyres or (objectives and 0 in planners)):
        planned = (request := requested(entered := entered + planners)).plan()
    own = {role: each for role, each in given.items() if _is_own(each) and role not in entered}
    if period is not None and not any(map(callable, own.values())):
        raise InputError("period is for a driver function; built-in drivers have it as a setting")
    if objectives and 0 in own:
        raise InputError("objectives are for an attacker that plans, and not for a driver function")
    threads = optional_count(threads, "threads")
    of_track = (
        [f"{track.name}: {each}" for each in track.warnings]
        if isinstance(track, Track) and track.name not in tracks()
        else []
    )
    for doubt in of_track + planned.warnings():
        warnings.warn(doubt, stacklevel=2)
    if own:
        return _race_own_drivers(request, planned, own, period)
    table = planned.run(threads or (1 if request.own.any else None))
    return RaceResult(Entry(request, planned.drivers, {}, planned), table, [])


def _is_own(driver: object) -> bool:
    return callable(driver) or isinstance(driver, Ours)


def _is_planner(driver: object) -> bool:
    return isinstance(driver, Planner)


def _race_own_drivers(
    request: Request, planned: _core.Races, own: dict[int, Any], period: float | None
) -> RaceResult:
    if len(own) == 2 and own[0] is own[1] and _is_planner(own[0]):
        raise InputError("a planner remembers its car's past, so each car needs its own")
    periods = {role: each.period if _is_planner(each) else period for role, each in own.items()}
    drivers = {
        role: planner_driver(each) if _is_planner(each) else each for role, each in own.items()
    }
    stepped = SteppedRace(planned, periods)
    figures, turns = [], []
    for number in range(planned.count):
        stepped.start(request.seed, number)
        stepped.drive(drivers)
        figures.append(stepped.core.figures())
        turns.append(stepped.turns())

    names = planned.drivers
    for role, each in own.items():
        names[role] = printable(getattr(each, "__name__", type(each).__name__))
    return RaceResult(Entry(request, names, periods, planned), np.array(figures), turns)
