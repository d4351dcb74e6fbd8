"""A decision with its reasons."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats, Integers
from vecgame._display import Viewable, data_frame
from vecgame._game import Names
from vecgame._plots import Axes, plot_choice
from vecgame._posed import Game

if TYPE_CHECKING:
    import pandas as pd

Method: TypeAlias = Literal[
    "certified", "paper", "scalar", "joint", "constraint", "reply", "chebyshev"
]

# Each objective's costs, weight and limit.
Objectives: TypeAlias = Sequence[tuple[Floats, float, float]]


class Candidate(NamedTuple):
    """A moderate row, or under "joint" a cell. `norm` is the size of the adjustment it takes."""

    row: int
    column: int
    feasible: bool
    norm: float | None


class Loss(NamedTuple):
    """What one objective gives up against its own security row, and the most that this can be."""

    loss: float
    bound: float


class Certificate(NamedTuple):
    """Facts about the cell played, checked against the matrices by code apart from the solver."""

    pareto_optimal: bool
    avoids_worst_case: bool
    security_policy: bool
    nash: bool
    unique_nash: bool


class Result(Viewable):
    """What `solve` chose, and why. Printing it explains the choice in words.

    The attributes are the keys of `vecgame solve --json`. The report, the table, the page, the
    warnings and pickling read the costs again, and raise RuntimeError if those have been
    overwritten with another game.
    """

    __slots__ = ("_names", "_solution")

    def __init__(self, solution: _core.Solution, names: Names) -> None:
        self._solution = solution
        self._names = names

    @property
    def method(self) -> Method:
        """The method that chose."""
        return self._solution.method

    @property
    def row(self) -> int:
        """Ego's action, from 0."""
        return self._solution.row

    @property
    def column(self) -> int:
        """The opponent's action that it answers, from 0."""
        return self._solution.column

    @property
    def action(self) -> str | None:
        """The label of `row`, if the rows have labels."""
        return self._names.rows[self.row] if self._names.rows else None

    @property
    def opponent_action(self) -> str | None:
        """The label of `column`, if the columns have labels."""
        return self._names.columns[self.column] if self._names.columns else None

    @property
    def outcome(self) -> Floats:
        """Ego's original costs in the cell played, one for each objective."""
        return self._solution.outcome()

    @property
    def admissible(self) -> Integers:
        """The rows that the limits leave in play, each in its column."""
        return self._solution.admissible()

    @property
    def pareto(self) -> Integers:
        """The rows that no other row dominates, each in its column."""
        return self._solution.pareto()

    @property
    def worst(self) -> Integers:
        """The rows that are the worst for some objective, each in its column."""
        return self._solution.worst()

    @property
    def moderate(self) -> Integers:
        """The Pareto rows that are not among the worst."""
        return self._solution.moderate()

    @property
    def replies(self) -> Integers | None:
        """With expect="best_reply", the column in which each row was judged. Otherwise None."""
        replies = self._solution.replies()
        return replies if len(replies) else None

    @property
    def limits_met(self) -> bool:
        """Whether the outcome is within every limit."""
        return self._solution.limits_met

    @property
    def adjusted(self) -> bool:
        """Whether an adjustment made the choice. If not, the weighted sum did."""
        return self._solution.adjusted

    @property
    def candidates(self) -> list[Candidate]:
        """The moderate rows, or under "joint" the cells. Empty under "scalar"."""
        return [
            each if each.feasible else each._replace(norm=None)
            for each in self._solution.candidates
        ]

    @property
    def target_row(self) -> int | None:
        """The row that the adjustment aims at. None unless adjusted."""
        return self._solution.target_row if self.adjusted else None

    @property
    def adjustment(self) -> Floats | None:
        """The matrix added to ego's first objective. None unless adjusted."""
        return self._solution.adjustment()

    @property
    def opponent_adjustment(self) -> Floats | None:
        """The matrix added to the opponent's costs. None unless "joint" adjusted."""
        return self._solution.opponent_adjustment()

    @property
    def potential(self) -> Floats | None:
        """The exact potential of the adjusted game. None unless adjusted."""
        return self._solution.potential()

    @property
    def adjustment_norm(self) -> float | None:
        """The Frobenius norm of all that was added. None unless adjusted."""
        return self._solution.adjustment_norm if self.adjusted else None

    @property
    def epsilon(self) -> float | None:
        """The margin that was used. None unless adjusted."""
        return self._solution.epsilon if self.adjusted else None

    @property
    def losses(self) -> list[Loss] | None:
        """One for each objective. None unless "paper" or "certified" adjusted."""
        return self._solution.losses or None

    @property
    def certificate(self) -> Certificate:
        """What is guaranteed of the cell played."""
        return self._solution.certificate

    @property
    def warnings(self) -> list[str]:
        """Whatever about the result should not be overlooked."""
        return self._solution.warnings(self._names)

    @property
    def game(self) -> Game:
        """A copy of the matrices, limits and names."""
        ego, opponent, _, outlook = self._solution.arguments()
        return Game(ego, opponent, self._names, outlook)

    def to_dict(self) -> dict[str, Any]:
        """What `vecgame solve --json` prints, as plain Python values."""
        return dict(json.loads(self._solution.json(self._names)))

    def to_pandas(self) -> pd.DataFrame:
        """A row for each of ego's actions: its costs in its column, and how it stands."""
        objectives = self._solution.arguments()[0]
        rows = np.arange(len(objectives[0][0]))
        norms = np.full(len(rows), np.nan)
        columns = np.full(len(rows), self.column) if self.replies is None else self.replies
        for each in self.candidates:
            if each.column == columns[each.row] and each.norm is not None:
                norms[each.row] = each.norm
        sets = ("admissible", "pareto", "worst", "moderate")
        standing = {name: np.isin(rows, getattr(self, name)) for name in sets}
        frame = data_frame({**standing, "norm": norms, "played": rows == self.row})
        names = self._names.objectives or [f"objective_{k}" for k in range(len(objectives))]
        for k, (name, (costs, _, _)) in enumerate(zip(names, objectives, strict=True)):
            frame.insert(k, name, costs[rows, columns], allow_duplicates=True)
        return frame.set_axis(list(self._names.rows or rows.tolist())).rename_axis("action")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each action's first and last objectives with matplotlib, and rings the choice."""
        objectives = self._solution.arguments()[0]
        rows = np.arange(len(objectives[0][0]))
        columns = self.column if self.replies is None else self.replies
        costs = np.array([each[rows, columns] for each, _, _ in objectives])
        names = self._names.objectives or [f"objective {k}" for k in range(len(objectives))]
        return plot_choice(ax, costs, names, self._names.rows, self.pareto.tolist(), self.row)

    def html(self) -> str:
        """The decision as a page: the matrices, the Pareto plot and the certificate."""
        return self._solution.html(self._names)

    def __str__(self) -> str:
        return self._solution.report(self._names).rstrip("\n")

    def __repr__(self) -> str:
        action = "" if self.action is None else f" action={self.action!r},"
        outcome = ", ".join(f"{cost:g}" for cost in self.outcome)
        return (
            f"Result(method={self.method!r},{action} row={self.row}, column={self.column}, "
            f"outcome=[{outcome}], adjusted={self.adjusted}, limits_met={self.limits_met})"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        ego, opponent, epsilon, outlook = self._solution.arguments()
        return solve_again, (ego, opponent, self._names, self.method, epsilon, outlook)


def solve_again(
    ego: Objectives,
    opponent: Objectives,
    names: Names,
    method: Method,
    epsilon: float | None,
    outlook: tuple[Any, ...] | None = None,
) -> Result:
    """The result of a game that has been solved before, here or inside the planner."""
    costs, weights, limits = zip(*ego, strict=True)
    opponent_costs, opponent_weights, _ = zip(*opponent, strict=True)
    solution = _core.solve(
        costs, opponent_costs, weights, opponent_weights, limits, method, epsilon, outlook
    )
    assert solution is not None
    return Result(solution, names)
