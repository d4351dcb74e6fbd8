"""Many decisions in one call."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Booleans, Floats, Integers, real_array, real_number, text
from vecgame._display import data_frame
from vecgame._error import InputError
from vecgame._outlook import Chances, Expect, read_outlook
from vecgame._result import Method

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class BatchResult:
    """The choices of `solve_batch`. Each array has an entry for each game.

    Attributes:
        row: Ego's action.
        column: The opponent's action that it answers.
        outcome: Ego's original costs there, of shape (games, objectives).
        limits_met: Whether the outcome is within every limit.
        adjusted: Whether an adjustment made the choice.
        target_row: The row that the adjustment aims at; -1 unless adjusted.
        adjustment_norm: The size of the adjustment; NaN unless adjusted.
        method: The method that chose.
    """

    row: Integers
    column: Integers
    outcome: Floats
    limits_met: Booleans
    adjusted: Booleans
    target_row: Integers
    adjustment_norm: Floats
    method: Method

    def to_pandas(self) -> pd.DataFrame:
        """A row for each game."""
        outcomes = {f"outcome_{k}": costs for k, costs in enumerate(self.outcome.T)}
        rest = ("limits_met", "adjusted", "target_row", "adjustment_norm")
        columns = {"game": np.arange(len(self)), "row": self.row, "column": self.column}
        return data_frame(columns | outcomes | {name: getattr(self, name) for name in rest}, "game")

    def __len__(self) -> int:
        return len(self.row)

    def __repr__(self) -> str:
        rows = np.array2string(self.row, separator=", ", threshold=10)
        return (
            f"BatchResult(method={self.method!r}, games={len(self)}, row={rows}, "
            f"adjusted={self.adjusted.sum()} games, limits_met={self.limits_met.sum()} games)"
        )


def solve_batch(
    ego: ArrayLike,
    opponent: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    opponent_weights: ArrayLike | None = None,
    limits: ArrayLike | Sequence[float | None] | None = None,
    method: Method = "certified",
    epsilon: float | None = None,
    expect: Expect = "security",
    belief: Chances | None = None,
    limit_risk: float | None = None,
    keep_worst: bool = False,
) -> BatchResult:
    """Makes the choice of `solve` in many games of one shape, without the reasons.

    It works on one core without the GIL, so threads can share out a batch, and it answers Ctrl-C.

    Args:
        ego: Costs of shape (games, objectives, rows, columns).
        opponent: Costs of shape (games, rows, columns), or with objectives as for ego.
        weights: Of shape (objectives,), or (games, objectives) to vary them.
        opponent_weights: The same for the opponent.
        limits: In the same shapes, with None or infinity where there is no limit.
        method: As for `solve`.
        epsilon: As for `solve`.
        expect: As for `solve`, like `belief`, `limit_risk` and `keep_worst`; one for all games.

    Raises:
        InputError: A ValueError, which names the first game that cannot be solved.
        TypeError: For something other than real numbers.
    """
    own, other = real_array(ego, "ego"), real_array(opponent, "opponent")
    if own.ndim != 4:
        raise InputError(
            f"ego: needs the shape (games, objectives, rows, columns), not {own.shape}"
        )
    wanted = (len(own), *own.shape[2:])
    if other.ndim not in (3, 4) or (len(other), *other.shape[-2:]) != wanted:
        raise InputError(
            f"opponent: needs the shape (games, rows, columns), which is {wanted} by ego's costs, "
            f"not {other.shape}"
        )
    other = other if other.ndim == 4 else other[:, np.newaxis]
    row, column, outcome, met, adjusted, target, norm = _core.solve_batch(
        own,
        other,
        _per_game(weights, "weights", own, 1.0),
        _per_game(opponent_weights, "opponent_weights", other, 1.0),
        _per_game(_with_infinities(limits), "limits", own, math.inf),
        text(method, "method"),
        None if epsilon is None else real_number(epsilon, "epsilon"),
        read_outlook(expect, belief, limit_risk, keep_worst),
    )
    return BatchResult(
        row, column, outcome, met.view(bool), adjusted.view(bool), target, norm, method
    )


def _per_game(values: object, place: str, costs: Floats, default: float) -> Floats:
    """A row for each game, or one for all."""
    games, count = costs.shape[:2]
    if values is None:
        return np.array([[default] * count])
    table = real_array(values, place)
    rows = table if table.ndim > 1 else table.reshape(1, -1)
    if rows.shape not in ((1, count), (games, count)):
        raise InputError(
            f"{place}: needs one value for each objective, in the shape ({count},) or "
            f"({games}, {count}), not {table.shape}"
        )
    return rows


def _with_infinities(limits: Any, depth: int = 2) -> Any:
    if depth == 0 or not isinstance(limits, list | tuple):
        return limits
    return [math.inf if each is None else _with_infinities(each, depth - 1) for each in limits]
