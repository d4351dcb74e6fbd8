"""Many races over methods and settings, kept in a file."""

from __future__ import annotations

import json
import sqlite3
import warnings
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from vecgame import _core
from vecgame._arrays import check_name, described
from vecgame._display import Name, Viewable, data_frame
from vecgame._driver import FIGURES
from vecgame._request import assignments, optional_count, read_seed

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
    """

    attacker: str
    defender: str
    races: int
    totals: dict[str, float] = field(repr=False)
    rates: dict[str, Estimate] = field(repr=False)


class StudyResult(Viewable):
    """The findings of a finished study. Printing it gives the report of `vecgame study`."""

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
            )
            for each in self.to_dict()["groups"]
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `vecgame study --json` prints, with the paired differences and the worst races."""
        return dict(json.loads(self._findings))

    def summary(self) -> pd.DataFrame:
        """A row for each group: its totals, and each rate with its interval."""
        rows = []
        for group in self.groups:
            row = {"attacker": group.attacker, "defender": group.defender, "races": group.races}
            row |= group.totals
            for name, rate in group.rates.items():
                row |= zip((f"{name}_rate", f"{name}_low", f"{name}_high"), rate, strict=True)
            rows.append(row)
        return data_frame(rows)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each race, read from the file."""
        with closing(sqlite3.connect(f"{self._path.as_uri()}?mode=ro", uri=True)) as database:
            cursor = database.execute("SELECT * FROM races ORDER BY race")
            frame = data_frame(cursor.fetchall())
            frame.columns = [column[0] for column in cursor.description]
        return frame.astype(dict(FIGURES)).set_index("race")

    def html(self) -> str:
        """The report as a page, with its tables and heat maps."""
        return self._page

    def __str__(self) -> str:
        return self._report.rstrip("\n")

    def __repr__(self) -> str:
        return (
            f"StudyResult({self.to_dict()['study']!r}, races={self.races}, "
            f"resumed={self.resumed}, groups={len(self.groups)}, path={str(self._path)!r})"
        )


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
) -> StudyResult:
    """Runs a study on this machine, or finishes one, as `vecgame study` does.

    It works without the GIL. After Ctrl-C the file keeps the races that are done, and the same
    call goes on from there.

    Args:
        study: "paper", "weights", "circuits", or a TOML file.
        out: The SQLite file to begin or to resume.
        races: Starts for each combination of settings, in place of the study's own number.
        seed: Fixes the starts and the samples.
        scenario: In place of the study's own.
        tracks: A folder, to race on every track in it.
        settings: Keys of the scenario to fix, as in {"pace": 0.9}.
        threads: By default, one for each core.
        progress: Called several times a second with the races done and the races in all.

    Raises:
        InputError: A ValueError, for a bad study, or for a file that holds something else.
        RuntimeError: If the file cannot be written. It can still be resumed.
    """
    check_name(study, "study")
    check_name(out, "out")
    for place, name in (("scenario", scenario), ("tracks", tracks)):
        if name is not None:
            check_name(name, place)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: needs a function, not {described(progress)}")
    request = _core.study_request(
        study,
        scenario,
        tracks,
        optional_count(races, "races"),
        None if seed is None else read_seed(seed),
        assignments(settings),
    )
    path = Path(out).absolute()
    findings, report, page, doubts = request.run(out, optional_count(threads, "threads"), progress)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    result = StudyResult(path, findings, report, page)
    if progress is not None:
        progress(result.races, result.races)
    return result
