"""Many races over methods and settings, kept in a file."""

from __future__ import annotations

import json
import math
import sqlite3
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from vecgame import _core
from vecgame._arrays import check_name, described, text, whole_number
from vecgame._digest import digest_of, program_digest
from vecgame._display import Name, Viewable, data_frame
from vecgame._driver import FIGURES, Driver
from vecgame._error import InputError
from vecgame._plan import Objective
from vecgame._plots import Axes, plot_rates, plot_scores
from vecgame._posed import Rule
from vecgame._processes import Crew, Racer
from vecgame._race_result import Replay
from vecgame._request import assignments, optional_count, read_seed
from vecgame._variant import Ours, OwnMethods, as_variant

if TYPE_CHECKING:
    import pandas as pd


class Estimate(NamedTuple):
    """A share of races, with its 95 % confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Group:
    """One pairing's races in a study.

    Attributes:
        attacker: Its name in the study.
        defender: Its name in the study.
        races: How many.
        totals: As `RaceResult.totals`.
        rates: Of "passed", "off_track", "contact" and "clean".
        distinct: How many races differed, up to 10,000. The intervals hold only if nearly all did.
    """

    attacker: str
    defender: str
    races: int
    totals: dict[str, float] = field(repr=False)
    rates: dict[str, Estimate] = field(repr=False)
    distinct: int = 0


class _Findings(Viewable):
    """What a study and a search have in common."""

    _racer: Racer | None = None

    def __init__(self, path: Path, findings: str, report: str, page: str) -> None:
        self._path = path
        self._findings = findings
        self._report = report
        self._page = page

    @property
    def path(self) -> Path:
        """The SQLite file that holds every race."""
        return self._path

    @property
    def races(self) -> int:
        """How many the study has."""
        return int(self.to_dict()["races"])

    @property
    def resumed(self) -> int:
        """How many of them the file held already."""
        return int(self.to_dict()["resumed"])

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._findings))

    def to_pandas(self) -> pd.DataFrame:
        """A row for each race, read from the file."""
        with closing(self._opened()) as database:
            cursor = database.execute("SELECT * FROM races ORDER BY race")
            frame = data_frame(cursor.fetchall())
            frame.columns = [column[0] for column in cursor.description]
        return frame.astype(dict(FIGURES)).set_index("race")

    def html(self) -> str:
        """The report as a page."""
        return self._page

    def __str__(self) -> str:
        return self._report.rstrip("\n")

    def replay(self, race: int) -> Replay:
        """Runs one of the races again, and records it."""
        if self._racer is None:
            raise RuntimeError("a result that was pickled has no drivers; run its study again")
        return self._racer.replay(whole_number(race, "race", 0, self.races - 1))

    def _opened(self) -> sqlite3.Connection:
        return sqlite3.connect(f"{self._path.as_uri()}?mode=ro", uri=True)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_racer"}


class StudyResult(_Findings):
    """The findings of a finished study. Printing it gives the report of `vecgame study`."""

    @property
    def groups(self) -> list[Group]:
        """One for each pairing of an attacker and a defender."""
        return [
            Group(
                each["attacker"],
                each["defender"],
                each["races"],
                {name: each["totals"][name] for name, _ in FIGURES},
                {
                    name: Estimate(rate["value"], rate["low"], rate["high"])
                    for name, rate in each["rates"].items()
                },
                each.get("distinct", each["races"]),
            )
            for each in self.to_dict()["groups"]
        ]

    def summary(self) -> pd.DataFrame:
        """A row for each group: its totals, each rate with its interval, and its distinct races."""
        rows = []
        for group in self.groups:
            row = {"attacker": group.attacker, "defender": group.defender, "races": group.races}
            row |= group.totals
            for name, rate in group.rates.items():
                row |= zip((f"{name}_rate", f"{name}_low", f"{name}_high"), rate, strict=True)
            rows.append(row | {"distinct": group.distinct})
        return data_frame(rows)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each pairing's outcomes with matplotlib, with any intervals that hold."""
        rates = []
        holding = self.to_dict().get("intervals_hold", [False] * len(self.groups))
        for group, holds in zip(self.groups, holding, strict=True):
            bare = {name: (rate.value, math.nan, math.nan) for name, rate in group.rates.items()}
            shown = group.rates if holds else bare
            rates.append((f"{group.attacker} against {group.defender}", shown))
        return plot_rates(ax, rates)

    def __repr__(self) -> str:
        return (
            f"StudyResult({self.to_dict()['study']!r}, races={self.races}, "
            f"resumed={self.resumed}, groups={len(self.groups)}, path={str(self._path)!r})"
        )


class SearchResult(_Findings):
    """The findings of a search. Printing it gives the report of `vecgame search`."""

    @property
    def failures(self) -> list[dict[str, Any]]:
        """Each has its `race`, `score`, `settings` and `figures`, and a `command` to replay it."""
        return list(self.to_dict()["failures"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each race's score with matplotlib."""
        with closing(self._opened()) as database:
            scores = np.ravel(database.execute("SELECT score FROM races ORDER BY race").fetchall())
        return plot_scores(ax, scores, self.to_dict()["goal"])

    def __repr__(self) -> str:
        return f"SearchResult(races={self.races}, failures={len(self.failures)})"


_Result = TypeVar("_Result", bound=_Findings)


def study(
    study: Name,
    out: Name,
    *,
    races: int | None = None,
    seed: int | None = None,
    scenario: Name | None = None,
    tracks: Name | None = None,
    settings: Mapping[str, Any] | None = None,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    drivers: Mapping[str, Driver | Ours] | None = None,
    rules: Mapping[str, Rule] | None = None,
    objectives: Sequence[Objective] = (),
    variants: Mapping[str, Ours] | None = None,
) -> StudyResult:
    """Runs a study on this machine, or finishes one, as `vecgame study` does.

    It works without the GIL. After Ctrl-C the file keeps the races that are done, and the same
    call goes on from there.

    Args:
        study: A built-in study, such as "paper" or "league", or a TOML file.
        out: The SQLite file to begin or to resume.
        races: Starts for each combination of settings, in place of the study's own number.
        seed: Fixes the starts and the samples.
        scenario: In place of the study's own.
        tracks: A folder, to race on every track in it.
        settings: Keys of the scenario to fix, as in {"pace": 0.9}.
        threads: By default, one for each core.
        progress: Called several times a second with the races done and the races in all.
        drivers: Your own, by name, each a function from an Observation to a Control. The study can
            list the names; any that it does not attacks each of its defenders. The races then run
            in `threads` processes. A driver must start afresh at step 0.
        rules: Your own, by name, each a function from a Game to a row. They enter as `drivers` do,
            with our candidates, limits and belief.
        objectives: Your own, as `Planner` takes them, added to those of every attacker that plans.
        variants: Drivers of your own design, by name. They enter as `drivers` do, where a Variant,
            a Planner or a Pilot may also be given.

    Raises:
        InputError: A ValueError, for a bad study, or for a file that holds something else,
            such as the results of your code before you changed it.
        RuntimeError: If the file cannot be written. It can still be resumed.
    """
    inputs = study, scenario, tracks, races, seed, settings
    return _complete(
        StudyResult,
        inputs,
        None,
        0,
        out,
        threads,
        progress,
        *_own_code(drivers, rules, variants, objectives),
    )


def search(
    study: Name,
    out: Name,
    *,
    goal: str,
    budget: int,
    seed: int | None = None,
    scenario: Name | None = None,
    tracks: Name | None = None,
    settings: Mapping[str, Any] | None = None,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    drivers: Mapping[str, Driver | Ours] | None = None,
    rules: Mapping[str, Rule] | None = None,
    objectives: Sequence[Objective] = (),
    variants: Mapping[str, Ours] | None = None,
) -> SearchResult:
    """Hunts for the attacker's failures in `budget` races, as `vecgame search` does.

    `goal` is "contact", "off_track" or "no_pass". The rest is as for `study`.
    """
    inputs = study, scenario, tracks, None, seed, settings
    sought = text(goal, "goal"), whole_number(budget, "budget")
    return _complete(
        SearchResult,
        inputs,
        *sought,
        out,
        threads,
        progress,
        *_own_code(drivers, rules, variants, objectives),
    )


def _own_code(
    drivers: Mapping[str, Driver | Ours] | None,
    rules: Mapping[str, Rule] | None,
    variants: Mapping[str, Ours] | None,
    objectives: Sequence[Objective],
) -> tuple[dict[str, Driver], OwnMethods]:
    functions: dict[str, Driver] = {}
    ours = dict(OwnMethods(rules, variants).variants)
    for name, driver in (drivers or {}).items():
        if text(name, "drivers") in (rules or {}) or name in ours:
            raise InputError(
                f"{name!r} is both a driver and a {'variant' if name in ours else 'rule'}"
            )
        if isinstance(driver, Ours):
            ours[name] = as_variant(driver)
        elif callable(driver):
            functions[name] = driver
        else:
            raise TypeError(f"drivers[{name!r}]: needs a function, not {described(driver)}")
    return functions, OwnMethods(rules, ours, objectives)


def _complete(
    kind: type[_Result],
    inputs: tuple[Any, ...],
    goal: str | None,
    budget: int,
    out: Name,
    threads: int | None,
    progress: Callable[[int, int], object] | None,
    drivers: Mapping[str, Driver],
    methods: OwnMethods,
) -> _Result:
    study, scenario, tracks, races, seed, settings = inputs
    check_name(study, "study")
    check_name(out, "out")
    for place, name in (("scenario", scenario), ("tracks", tracks)):
        if name is not None:
            check_name(name, place)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: needs a function, not {described(progress)}")
    races, seed = optional_count(races, "races"), None if seed is None else read_seed(seed)
    names = [*drivers, *methods.rules, *methods.variants]
    request = study, scenario, tracks, races, seed, assignments(settings), goal, budget, names
    read, threads = _core.study_request(*request).read(), optional_count(threads, "threads")
    if drivers or methods.any:
        added = [each.name for each in methods.attackers.objectives]
        read.take_own_code(added, digest_of((drivers, methods)), program_digest())
    path = Path(out).absolute()
    with ExitStack() as stack:
        crew = (
            stack.enter_context(
                closing(Crew(request, drivers, methods, goal, threads or _core.available_cores()))
            )
            if drivers or methods.any
            else None
        )
        findings, report, page, doubts, raced = read.run(out, threads, progress, crew)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    result = kind(path, findings, report, page)
    result._racer = Racer(raced, drivers, methods)
    if progress is not None:
        progress(result.races, result.races)
    return result
