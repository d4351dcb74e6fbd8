"""What races leave behind: their figures, and any one of them to watch again."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from vecgame import _core
from vecgame._arrays import Floats, whole_number
from vecgame._car import CarState
from vecgame._display import Viewable, data_frame
from vecgame._driver import FIGURES, ROLES, SteppedRace
from vecgame._plots import Axes, plot_paths, plot_rates
from vecgame._posed import Game
from vecgame._request import Request
from vecgame._track import Track

if TYPE_CHECKING:
    import pandas as pd

_HEADLINES = ("passed", "contact", "off_track", "clean")


@dataclass
class Entry:
    """A scenario and who drives in it. `periods` lists the roles that Python drives."""

    request: Request | None  # None for a race of a study, which comes planned.
    drivers: Sequence[str]
    periods: dict[int, float | None]
    _planned: _core.Races | None = None

    def planned(self) -> _core.Races:
        if self._planned is None:
            self._planned = cast("Request", self.request).plan()
        return self._planned

    def __reduce__(self) -> tuple[Any, ...]:
        return Entry, (self.request, self.drivers, self.periods)


@dataclass(frozen=True, eq=False)
class Decision:
    """One decision of a race.

    Attributes:
        time: Seconds since the start.
        car: The name of the car that decided, as in `Replay.cars`.
        game: Its matrices, limits and names.
        row: The method's choice. Under a rule of yours it is certified's, and `remark` has yours.
        column: The opponent's action that it answers.
        candidates: For each row, the x and y of its path.
        opponent_candidates: The same for each column.
        move: On a circuit, what the car does, as in "follow" or "pass left".
        summary: That, what it turned down, and why, in one sentence.
        remark: Anything that the game does not show.
    """

    time: float
    car: str
    game: Game
    row: int
    column: int
    candidates: list[Floats] = field(repr=False)
    opponent_candidates: list[Floats] = field(repr=False)
    move: str
    summary: str
    remark: str


class Replay(Viewable):
    """One race, step by step."""

    def __init__(self, entry: Entry, seed: int, number: int, turns: Floats | None) -> None:
        self._drivers = entry.drivers
        self._number = number
        self._race = SteppedRace(entry.planned(), entry.periods)
        self._race.start(seed, number, record=True)
        if turns is None:
            self._race.core.finish()
        else:
            self._race.repeat(turns)
        self._states = self._race.core.recorded_states()

    @property
    def number(self) -> int:
        """The race's, from 0."""
        return self._number

    @property
    def figures(self) -> dict[str, Any]:
        """What the referee counted."""
        return self._race.figures()

    @property
    def time(self) -> Floats:
        """Seconds at each step, the start included."""
        return np.arange(len(self.attacker), dtype=np.float64) * self._race.time_step

    @property
    def attacker(self) -> Floats:
        """A row for each step, of x, y, heading, speed and steering."""
        return self._states[0]

    @property
    def defender(self) -> Floats:
        """A row for each step, of x, y, heading, speed and steering; none if it has no car."""
        return self._states[1] if len(self._states) > 1 else self._states[0][:0]

    @property
    def cars(self) -> dict[str, Floats]:
        """The same for every car, by name: "attacker", "defender", "car_2" and so on."""
        return dict(zip(ROLES, self._states, strict=False))

    @property
    def track(self) -> Track:
        """The road. The ring is one too."""
        return self._race.track

    @cached_property
    def decisions(self) -> list[Decision]:
        """Those of every built-in driver that plays a game, in order of time."""
        return [
            Decision(step * self._race.time_step, ROLES[role], *rest)
            for step, role, *rest in self._race.core.recorded_decisions()
        ]

    @property
    def standings(self) -> list[dict[str, Any]]:
        """On a circuit, each car's place, laps, lap_times, passes, contacts and off_track."""
        return self._race.standings()

    def to_pandas(self) -> pd.DataFrame:
        """A row for each step and car: the columns of `vecgame race --trace`, and the steering."""
        states = np.stack(self._states, axis=1).reshape(-1, len(CarState._fields))
        steps = np.arange(len(states)) // len(self._states)
        return data_frame(
            {
                "race": self._number,
                "step": steps,
                "time": self.time[steps],
                "car": np.resize(list(self.cars), len(states)),
                **dict(zip(CarState._fields, states.T, strict=True)),
            }
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the road and each car's path with matplotlib."""
        return plot_paths(ax, self._race.core.outlines(), self._race.core.length_unit, self.cars)

    def html(self) -> str:
        """The race as a page that plays it."""
        return self._race.core.html(self._drivers)

    def __repr__(self) -> str:
        headlines = ", ".join(f"{name}={self.figures[name]}" for name in _HEADLINES)
        return f"Replay(number={self._number}, seconds={self.time[-1]:g}, {headlines})"


class RaceResult(Viewable):
    """The figures of some races. Printing it gives the report of `vecgame race`."""

    def __init__(self, entry: Entry, table: Floats, turns: Sequence[Floats]) -> None:
        self._entry = entry
        self._table = table
        self._turns = turns

    @property
    def races(self) -> int:
        """How many were run."""
        return len(self._table)

    @property
    def attacker(self) -> str:
        """The name of its driver."""
        return self._entry.drivers[0]

    @property
    def defender(self) -> str:
        """The name of its driver, or "" if the attacker was alone."""
        return self._entry.drivers[1] if len(self._entry.drivers) > 1 else ""

    @property
    def totals(self) -> dict[str, float]:
        """Counts are summed, yes-or-no figures count races, and shares and laps are means."""
        return dict(json.loads(_core.totals_json(self._table)))

    @property
    def figures(self) -> dict[str, NDArray[Any]]:
        """An array for each figure, with an entry for each race."""
        return {name: self._table[:, k].astype(kind) for k, (name, kind) in enumerate(FIGURES)}

    def replay(self, number: int = 0) -> Replay:
        """Runs one of the races again, and records it. Your own drivers are not called."""
        number = whole_number(number, "number", 0, self.races - 1)
        turns = self._turns[number] if self._turns else None
        return Replay(self._entry, self._request.seed, number, turns)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each race, as `vecgame race --csv` writes."""
        return data_frame({"race": np.arange(self.races), **self.figures}, "race")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the share of each outcome with matplotlib, with its 95 % interval."""
        rates = {
            name: _core.rate_estimate(int(self.totals[name]), self.races) for name in _HEADLINES
        }
        return plot_rates(ax, [(f"{self.attacker} against {self.defender or 'the clock'}", rates)])

    def html(self) -> str:
        """The totals, a list and replays; with a driver of your own, its most eventful race."""
        if not self._turns:
            return self._entry.planned().html(self._table)
        figures = self.figures
        ranking = np.lexsort([~figures["passed"], ~figures["off_track"], ~figures["contact"]])
        return self.replay(ranking[0]).html()

    @property
    def _request(self) -> Request:
        return cast("Request", self._entry.request)

    def __len__(self) -> int:
        return self.races

    def __str__(self) -> str:
        return self._entry.planned().report(self._table, self._entry.drivers).rstrip("\n")

    def __repr__(self) -> str:
        totals = self.totals
        return (
            f"RaceResult({str(self._request.scenario)!r}, attacker={self.attacker!r}, "
            f"defender={self.defender!r}, races={self.races}, "
            f"{', '.join(f'{name}={totals[name]}' for name in _HEADLINES)})"
        )
