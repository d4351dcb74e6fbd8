"""What goes into the planner and what comes out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from vecgame._arrays import Floats
from vecgame._car import Control
from vecgame._display import Viewable, data_frame
from vecgame._posed import Game
from vecgame._result import Result

if TYPE_CHECKING:
    import pandas as pd

Status = Literal[
    "ok", "over_limit", "invalid_state", "invalid_cost", "crowded", "late_plan", "weak_brakes",
    "off_plan", "rival_braked", "rival_swerved", "sudden_obstacle",
]  # fmt: skip
_FIELDS = ("time", "x", "y", "heading", "speed", "curvature", "s", "offset")


class Waypoints:
    """The body's centre at equal steps of time, from the present on.

    Each attribute has the shape (samples,) for one trajectory, and (candidates, samples) for a
    car's candidates. Indexing picks among them, and `numpy.asarray` adds the attributes, in their
    order here, as a last axis.
    """

    __slots__ = ("_values",)

    def __init__(self, values: Floats) -> None:
        self._values = values

    @property
    def time(self) -> Floats:
        """From the states that the plan was made for."""
        return self._values[..., 0]

    @property
    def x(self) -> Floats:
        """In the track's frame."""
        return self._values[..., 1]

    @property
    def y(self) -> Floats:
        """In the track's frame."""
        return self._values[..., 2]

    @property
    def heading(self) -> Floats:
        """The body's. It is not wrapped."""
        return self._values[..., 3]

    @property
    def speed(self) -> Floats:
        """Of the body's centre."""
        return self._values[..., 4]

    @property
    def curvature(self) -> Floats:
        """What the steering holds; positive to the left."""
        return self._values[..., 5]

    @property
    def s(self) -> Floats:
        """Along the track, counting on past the finish line."""
        return self._values[..., 6]

    @property
    def offset(self) -> Floats:
        """To the left of the centre line."""
        return self._values[..., 7]

    def to_pandas(self) -> pd.DataFrame:
        """A row for each waypoint, with the number of its candidate if there are several."""
        columns = {name: getattr(self, name).ravel() for name in _FIELDS}
        if self._values.ndim < 3:
            return data_frame(columns)
        return data_frame({"candidate": np.indices(self.time.shape)[0].ravel(), **columns})

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._values, dtype) if copy else np.asarray(self._values, dtype)

    def __getitem__(self, index: Any) -> Waypoints:
        return Waypoints(self._values[(*np.index_exp[index], slice(None))])

    def __len__(self) -> int:
        return len(self.time)

    def __repr__(self) -> str:
        return f"Waypoints(shape={self.time.shape}, fields=({', '.join(_FIELDS)}))"


@dataclass(frozen=True)
class Objective:
    """A cost of your own for the planner, kept apart from the built-in ones.

    Attributes:
        name: For reports and pages.
        score: Takes the own car's candidates and the opponent's, and returns finite costs of shape
            (own, opponent), or (own,) if the opponent does not matter. It is called once a plan.
        weight: For the weighted sum that the planner falls back on. At 0 with a limit, the
            objective is only a limit: all costs within that count as equal.
        limit: The most that is accepted. It gives way to the planner's own safety limits.
    """

    name: str
    score: Callable[[Waypoints, Waypoints], ArrayLike]
    weight: float = 1.0
    limit: float | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """What to do now. Whatever the status, the control is finite and within the car's limits.

    Attributes:
        status: "ok"; "over_limit" if no candidate meets every limit, or the guard brakes; "crowded"
            if some cars or obstacles within reach were left out; or, with a braking control,
            "invalid_state" for a state that is NaN or absurd and "invalid_cost" for such a cost
            from an objective of yours. Any other names an assumption of the guard's that broke.
        control: To hold until the next call.
        trajectory: Empty if the own state is invalid.
        row: The own car's candidate; None if no game was played.
        column: The opponent's candidate that it answers; None if no game was played.
        adjusted: Whether an adjustment made the choice.
        limits_met: Whether the candidate is within every limit.
        guarded: Whether the trajectory is the guard's stop, and not that candidate.
    """

    status: Status
    control: Control
    trajectory: Waypoints
    row: int | None
    column: int | None
    adjusted: bool
    limits_met: bool
    guarded: bool = False


@dataclass(frozen=True, eq=False)
class Explanation(Viewable):
    """The game behind a plan. Printing it explains the choice in words.

    Attributes:
        result: With the Pareto sets, the adjustment and the certificate.
        own: The trajectory of each row.
        opponent: The trajectory of each column, against the row played.
        remark: Anything that the game does not show.
        move: What the car does, as in "follow" or "pass left".
        summary: That, what it turned down, and why, in one sentence.
    """

    result: Result
    own: Waypoints
    opponent: Waypoints
    remark: str
    move: str = ""
    summary: str = ""

    @property
    def game(self) -> Game:
        """Its matrices, limits and names."""
        return self.result.game

    def html(self) -> str:
        """The decision as a page."""
        return self.result.html()

    def __str__(self) -> str:
        return f"{self.summary}\n\n{self.result}\n\n{self.remark}".strip("\n")
