"""Roads, and places on them."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, printable, real_array, real_fields, real_number, yes_or_no
from vecgame._car import Car, checked_car
from vecgame._display import Name, Viewable, data_frame, is_data_frame
from vecgame._error import InputError

if TYPE_CHECKING:
    import pandas as pd

# A float for one place, and an array for an array of them. A union would burden every caller.
Values: TypeAlias = Any


class TrackPlace(NamedTuple):
    """A place in track coordinates: along the centre line, and to the left of it."""

    s: Values
    offset: Values


class TrackSample(NamedTuple):
    """The centre line at some `s`. Curvature is positive to the left; the last two are widths."""

    x: Values
    y: Values
    heading: Values
    curvature: Values
    right: Values
    left: Values


def tracks() -> list[str]:
    """The names of the built-in tracks."""
    return _core.built_in_tracks()


class Track(Viewable):
    """A road about a centre line, in metres. It never changes.

    Args:
        source: A name from `tracks()`, any file that `vecgame track` reads, a DataFrame with the
            columns of such a file, or an array whose columns are x, y and the widths to the right
            and to the left. With three columns the last is the total width; with two, give `width`.
        closed: Whether the road is a loop. By default, the gap between its ends decides.
        width: The road's total width, in place of any in `source`.
        columns: Names for the columns of a table or array, in order, as in "x,y,_,width".
        start: (x, y, heading) on the road. It picks a map's loop, and any track's direction.

    Whatever had to be guessed is given as a warning.

    Raises:
        InputError: A ValueError, for a file or points that make no road.
    """

    __slots__ = ("_core", "_name")

    def __init__(
        self,
        source: Name | ArrayLike,
        *,
        closed: bool | None = None,
        width: float | None = None,
        columns: str | Sequence[str] = "",
        start: ArrayLike | None = None,
    ) -> None:
        closed = None if closed is None else yes_or_no(closed, "closed")
        width = None if width is None else real_number(width, "width")
        if width is not None and not 0 < width < math.inf:
            raise InputError(f"width must be finite and above 0, not {width:g}")
        pose = None if start is None else real_fields(start, "start", ("x", "y", "heading"), 3)
        names = printable(columns if isinstance(columns, str) else ",".join(columns))
        options = closed, width, names, pose
        if isinstance(source, str | os.PathLike):
            self._name = printable(os.fsdecode(source))
            self._core = _core.track_from_file(source, options)
        else:
            self._name, self._core = "track", _from_table(source, options)
        for guess in self.warnings[: self._core.guesses]:
            warnings.warn(f"{self._name}: {guess}", stacklevel=2)

    @property
    def name(self) -> str:
        """The name or the path that it was read from, or "track"."""
        return self._name

    @property
    def points(self) -> Floats:
        """Rows of x, y, width to the right and width to the left, with repeats dropped."""
        return self._core.points()

    @property
    def edges(self) -> tuple[Floats, Floats]:
        """The left edge and the right, as rows of x and y. On a loop each ends where it began."""
        steps = np.hypot(*np.diff(self.points[:, :2], axis=0).T)
        road = self.at(np.r_[0, np.cumsum(steps), [self.length] * self.closed])
        centre, left = np.c_[road.x, road.y], np.c_[-np.sin(road.heading), np.cos(road.heading)]
        return centre + road.left[:, np.newaxis] * left, centre - road.right[:, np.newaxis] * left

    @property
    def closed(self) -> bool:
        """Whether the road is a loop."""
        return self._core.closed

    @property
    def length(self) -> float:
        """Of the centre line."""
        return self._core.length

    @property
    def min_width(self) -> float:
        """From edge to edge, where the road is narrowest."""
        return self._core.min_width

    @property
    def min_radius(self) -> float:
        """Of the tightest bend."""
        return self._core.min_radius

    @property
    def warnings(self) -> list[str]:
        """Whatever was doubtful about the road as it was read."""
        return self._core.warnings()

    def at(self, s: ArrayLike) -> TrackSample:
        """The centre line at one distance along it, or at an array of them.

        `s` counts on past the finish line of a loop, and an open road runs straight on.
        """
        along = _finite(s, "s")
        return TrackSample(*_columns(self._core.at(along.ravel()), along.shape))

    def project(
        self, x: ArrayLike, y: ArrayLike | None = None, near_s: ArrayLike | None = None
    ) -> TrackPlace:
        """The nearest place on the centre line, for one point or for arrays of them.

        With `near_s` only the stretch around it is searched, and `s` is continuous with it. That is
        how to follow a car over the finish line, round a hairpin and through a crossing.
        One point may also be a tuple: `project((x, y), near_s)`.
        """
        pair = not isinstance(x, float) and np.shape(x) == (2,)
        lone_number = y is not None and near_s is None and np.ndim(y) == 0
        if pair and (y is None or (lone_number and type(x).__name__ == "tuple")):
            near_s, (x, y) = near_s if y is None else y, np.asarray(x)
        elif pair and lone_number:
            warnings.warn(
                "these were read as two x and one y; for one point, call project(x, y, near_s)",
                stacklevel=2,
            )
        named = {"x": x, "y": y} if near_s is None else {"x": x, "y": y, "near_s": near_s}
        if all(isinstance(each, float) and math.isfinite(each) for each in named.values()):
            # A control loop asks for one point, and broadcasting would take most of the time.
            return TrackPlace(*self._core.project(np.array([[*named.values()]]))[0].tolist())
        given = [_finite(values, place) for place, values in named.items()]
        points = np.stack(np.broadcast_arrays(*given), axis=-1)
        places = self._core.project(np.ascontiguousarray(points.reshape(-1, len(given))))
        return TrackPlace(*_columns(places, points.shape[:-1]))

    def to_pandas(self) -> pd.DataFrame:
        """The points."""
        return data_frame(dict(zip(("x", "y", "right", "left"), self.points.T, strict=True)))

    def html(self) -> str:
        """The track as a page, with its warnings marked."""
        return self._core.html(self._name)

    def __repr__(self) -> str:
        return (
            f"Track({self._name!r}, points={len(self.points)}, closed={self.closed}, "
            f"length={self.length:.6g}, min_width={self.min_width:.3g})"
        )

    def __getstate__(self) -> tuple[Any, ...]:
        return self._name, self.points, self.closed, self._core.walls()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._name, points, closed, *walls = state
        self._core = _core.restored_track(points, closed, walls[0] if walls else None)


class SpeedProfile:
    """The fastest that a car can follow a track's centre line."""

    __slots__ = ("_core",)

    def __init__(self, track: Track | Name, car: Car) -> None:
        self._core = _core.speed_profile(as_track(track)._core, checked_car(car))

    @property
    def lap_time(self) -> float:
        """For one flying lap, or from end to end of an open road."""
        return self._core.lap_time

    def at(self, s: ArrayLike) -> Values:
        """The limit speed at one distance along the track, or at an array of them."""
        along = _finite(s, "s")
        return _columns(self._core.at(along.ravel())[:, np.newaxis], along.shape)[0]

    def __repr__(self) -> str:
        return f"SpeedProfile(lap_time={self.lap_time:.4g})"


def wrap_track(core: _core.Track, name: str) -> Track:
    """A track that C++ has made."""
    track = Track.__new__(Track)
    track._core, track._name = core, name
    return track


def as_track(track: Track | Name | ArrayLike) -> Track:
    """A Track, or anything that makes one."""
    return track if isinstance(track, Track) else Track(track)


def _from_table(source: object, options: tuple[Any, Any, Any, Any]) -> _core.Track:
    if is_data_frame(source) and all(isinstance(name, str) for name in source.columns):
        return _core.track_from_text(source.to_csv(index=False), options)
    table = real_array(source, "track")
    width, columns = options[1:3]
    if table.ndim != 2 or not (2 <= table.shape[1] <= 4 or table.shape[1] == 6 or columns):
        raise InputError(
            "track: needs a row for each point, of x, y and up to two widths, not the shape "
            f"{table.shape}"
        )
    if not columns and _is_plainly_a_road(table, width):
        half = np.full(len(table), width / 2) if width else table[:, -1] / 2
        both = table[:, 2:] if table.shape[1] == 4 and not width else np.column_stack([half, half])
        return _core.track_from_points(
            np.ascontiguousarray(np.column_stack([table[:, :2], both])), options
        )
    if table.shape[1] == 2 and not width:
        raise InputError("track: the points have no widths; give `width`")
    text = "".join(",".join(f"{each:.17e}" for each in row) + "\n" for row in table.tolist())
    return _core.track_from_text(text, options)


def _is_plainly_a_road(table: Floats, width: float | None) -> bool:
    """Whether all but x and y look like widths. If not, the command's reader judges the table."""
    if table.shape[1] in (2, 6):
        return table.shape[1] == 2 and width is not None
    rest = table[:, 2:]
    if len(table) < 8 or not np.isfinite(table).all():
        return True
    return bool(
        (np.ptp(rest, axis=0) <= 1.2 * np.abs(rest).min(axis=0)).all()
        and np.ptp(rest, axis=0).max() < np.ptp(table[:, :2], axis=0).max() / 4
    )


def _finite(values: object, place: str) -> Floats:
    array = real_array(values, place)
    if not np.isfinite(array).all():
        raise InputError(f"{place}: must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def _columns(table: Floats, shape: tuple[int, ...]) -> list[Any]:
    return [column.reshape(shape) for column in table.T] if shape else list(table[0].tolist())
