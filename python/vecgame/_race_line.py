"""Lines to drive round a track."""

from __future__ import annotations

import os
import warnings

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, check_name, real_array
from vecgame._display import Name, is_data_frame
from vecgame._error import InputError


class RaceLine:
    """A line in the direction of travel, with or without speeds.

    Args:
        source: A file, a DataFrame with such a file's columns, or rows of x, y and perhaps speed.
    """

    __slots__ = ("points",)

    points: Floats
    """Rows of x, y and speed. A line without speeds has 0 throughout."""

    def __init__(self, source: Name | ArrayLike) -> None:
        notes: list[str] = []
        if isinstance(source, str | os.PathLike):
            self.points, notes = _core.read_race_line(source, None)
        elif is_data_frame(source) and all(isinstance(name, str) for name in source.columns):
            self.points, notes = _core.read_race_line("race_line", source.to_csv(index=False))
        else:
            table = real_array(source, "race_line")
            if table.ndim != 2 or table.shape[1] not in (2, 3) or len(table) < 2:
                raise InputError(
                    f"race_line: needs rows of x, y and perhaps speed, not the shape {table.shape}"
                )
            self.points = np.ascontiguousarray(np.pad(table, [(0, 0), (0, 3 - table.shape[1])]))
        for note in notes:
            warnings.warn(note, stacklevel=2)

    @property
    def lap_time(self) -> float:
        """Seconds to drive it at its speeds; infinite if it has none.

        It counts as a loop if its ends are no further apart than twice its longest step.
        """
        loop = np.r_[self.points, self.points[:1]]
        steps = np.hypot(*np.diff(loop[:, :2], axis=0).T)
        speeds = (loop[1:, 2] + loop[:-1, 2]) / 2
        driven = speeds > 0
        driven[-1] &= steps[-1] <= 2 * steps[:-1].max()
        return float(np.sum(steps[driven] / speeds[driven])) if driven.any() else np.inf

    def save(self, path: Name) -> None:
        """Writes a CSV file of x, y and speed."""
        check_name(path, "path")
        _core.write_file(path, _core.race_line_csv(self.points))

    def __repr__(self) -> str:
        return f"RaceLine(points={len(self.points)})"


def warn_about_line(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
