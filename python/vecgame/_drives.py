"""What a run of a car shows: its laps, and its chassis."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from vecgame import _core
from vecgame._arrays import Floats, check_name, printable, whole_number
from vecgame._bag_files import is_bag
from vecgame._bags import Topics, read_bag
from vecgame._car import Car
from vecgame._chassis import Chassis
from vecgame._display import Name, Viewable, is_data_frame
from vecgame._plots import Axes, plot_run
from vecgame._request import assignments
from vecgame._track import Track

if TYPE_CHECKING:
    import pandas as pd

Log: TypeAlias = "Name | pd.DataFrame"
Columns: TypeAlias = Mapping[str, str] | Sequence[str] | str


@dataclass(frozen=True)
class Known:
    """What is known of the car and the track. C++ reads these attributes by name."""

    scenario: Name | None
    assignments: list[str]
    track: Name | None = None
    loaded_track: _core.Track | None = None
    race_line: Name | None = None
    sectors: int = 3

    def __post_init__(self) -> None:
        for place in ("scenario", "track", "race_line"):
            if getattr(self, place) is not None:
                check_name(getattr(self, place), place)


class _Findings(Viewable):
    def __init__(self, texts: Sequence[str], depth: int = 3) -> None:
        self._json, self._report, self._page, *self._files = texts
        for note in self.to_dict()["warnings"]:
            warnings.warn(note, stacklevel=depth)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._json))

    def html(self) -> str:
        """The findings as a page."""
        return self._page

    def __str__(self) -> str:
        return self._report.rstrip("\n")


class Review(_Findings):
    """A run's incidents, laps, losses, statuses and sensors. Printing it gives the report."""

    def __init__(self, texts: Sequence[str], outlines: list[Floats], path: Floats) -> None:
        super().__init__(texts, 4)
        self._outlines, self._path = outlines, path

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the path with matplotlib, coloured by speed, with a cross at each touch."""
        touches = [each for each in self.incidents if each["touch"]]
        return plot_run(ax, self._outlines, self._path, touches)

    @property
    def incidents(self) -> list[dict[str, Any]]:
        """Each touch, slide, near miss, fault and act of the guard, with its likeliest cause."""
        return list(self.to_dict()["incidents"])

    @property
    def lap_times(self) -> list[float]:
        """Of each lap that runs from the finish line to the finish line."""
        return [lap["time"] for lap in self.to_dict()["laps"]]

    def __repr__(self) -> str:
        return f"Review({self.to_dict()['log']!r}, laps={len(self.lap_times)})"


class Identification(_Findings):
    """A car as its logs show it. Printing it gives each figure's doubt, and what is missing."""

    @property
    def chassis(self) -> Chassis:
        """With a guess for each figure that the logs cannot tell."""
        return Chassis(**self.to_dict()["chassis"])

    @property
    def car(self) -> Car:
        """With the grip and the drive limit, if the logs tell them."""
        return Car(**self.to_dict()["car"])

    def save_scenario(self, path: Name) -> None:
        """Writes the car as a scenario."""
        _core.write_file(path, self._files[0])

    def save_parameters(self, path: Name) -> None:
        """Writes it as the ROS node's parameters."""
        _core.write_file(path, self._files[1])

    def __repr__(self) -> str:
        return f"Identification(seconds={self.to_dict()['fitted_seconds']:.0f})"


def review(
    log: Log,
    *,
    track: Track | Name | None = None,
    race_line: Name | None = None,
    scenario: Name | None = None,
    settings: Mapping[str, Any] | None = None,
    sectors: int = 3,
    columns: Columns = "",
    topics: Topics | None = None,
) -> Review:
    """Says what went wrong in a run, and where it lost time, as `vecgame review` does.

    Args:
        log: A pilot's log, a table as a file or a DataFrame, or a ROS bag.
        track: A pilot's log has its own. With none, laps are set against the best of them.
        race_line: The line to compare with; by default the quickest.
        scenario: The car, if the log lacks it.
        settings: Keys of that scenario to change, as in {"car.grip": 6}.
        sectors: Equal parts of the lap to time.
        columns: A table's own names, as in {"x": "pose_x"}; or ours for each column, in order.
        topics: A bag's, where it has several to choose from: "pose", "wheels", "imu" and "drive".
            None leaves one out.

    Raises:
        InputError: A ValueError, with the message that the command would give.
    """
    name, loaded = (track.name, track._core) if isinstance(track, Track) else (track, None)
    count = whole_number(sectors, "sectors")
    known = Known(scenario, assignments(settings), name, loaded, race_line, count)
    return Review(*_core.review(_drive(log, columns, topics, measured=False), known))


def identify(
    *logs: Log,
    scenario: Name | None = None,
    settings: Mapping[str, Any] | None = None,
    columns: Columns = "",
    topics: Topics | None = None,
) -> Identification:
    """Fits a chassis to ordinary laps, as `vecgame identify` does.

    The figures in `settings`, such as {"car.front_axle": 0.162}, are taken as known. The other
    arguments are as for `review`.
    """
    drives = [_drive(log, columns, topics, measured=True) for log in logs]
    return Identification(_core.identify(drives, Known(scenario, assignments(settings))))


def _drive(log: Any, columns: Columns, topics: Topics | None, measured: bool) -> _core.Drive:
    if isinstance(columns, Mapping):
        columns = [f"{ours}={theirs}" for ours, theirs in columns.items()]
    names = printable(columns if isinstance(columns, str) else ",".join(columns))
    if is_data_frame(log):
        timed = log.index.dtype.kind in "mM" and "time" not in log
        label = str(log.index.name or ("time" if timed else ""))
        text = log.to_csv(index=bool(label), index_label=label)
        return _core.drive_from_file("log", text, names, measured)
    check_name(log, "log")
    if is_bag(log):
        return _core.drive_from_series(log, *read_bag(os.fsdecode(log), topics or {}))
    return _core.drive_from_file(log, None, names, measured)
