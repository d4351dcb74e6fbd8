"""Decisions against several opponents."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats, printable, real_array, real_number, text
from vecgame._display import Viewable
from vecgame._error import InputError
from vecgame._game import Costs, Limits, Weights, per_objective, read_player
from vecgame._outlook import Chances, Expect, Outlook, read_outlook
from vecgame._result import Certificate, Method


@dataclass(frozen=True, eq=False)
class FieldResult(Viewable):
    """As a Result, with a column for each opponent. Printing it gives the report.

    Attributes:
        adjustments: A matrix for each opponent; the adjustment is the sum of their entries.
    """

    method: str
    row: int
    columns: list[int]
    outcome: list[float]
    limits_met: bool
    adjusted: bool
    adjustment_norm: float | None
    certificate: Certificate
    admissible: list[int] = field(repr=False)
    pareto: list[int] = field(repr=False)
    worst: list[int] = field(repr=False)
    moderate: list[int] = field(repr=False)
    warnings: list[str] = field(repr=False)
    adjustments: list[Floats] = field(repr=False)
    _report: str = field(repr=False)
    _game: tuple[Any, ...] = field(repr=False)

    def html(self) -> str:
        """The decision as a page."""
        duels, takes_max, method, epsilon = self._game
        # A duel that an earlier release pickled has no outlook.
        duels = [(*duel, Outlook())[:3] for duel in duels]
        return _core.solve_field(duels, takes_max, method, epsilon, True)[2]

    def __str__(self) -> str:
        return self._report.rstrip("\n")


def solve_field(
    ego: Sequence[Sequence[Any]] | Mapping[str, Sequence[Any]],
    opponents: Sequence[Costs],
    *,
    combine: Sequence[str] | Mapping[str, str] | None = None,
    weights: Weights | None = None,
    opponent_weights: Sequence[Weights | None] | None = None,
    limits: Limits | None = None,
    method: Method = "certified",
    epsilon: float | None = None,
    expect: Expect | Sequence[Expect] = "security",
    belief: Sequence[Chances | None] | None = None,
    limit_risk: float | None = None,
    keep_worst: bool = False,
) -> FieldResult:
    """Chooses ego's action against up to 32 opponents. The other arguments are as for `solve`.

    Args:
        ego: Its objectives, as a list or a dict. Each is a list with a matrix for each opponent.
        opponents: Each one's objectives, as `solve` takes them.
        combine: For each of ego's objectives, "sum" or "max" of its matrices. The first is a sum.
        opponent_weights: One entry for each opponent.
        expect: One for all, or an entry for each opponent.
        belief: An entry for each opponent. They are taken to choose independently.

    Example:
        >>> progress = [[[0, 1], [2, 1]], [[1, 0, 2], [0, 1, 1]]]
        >>> solve_field([progress], [[[1, 0], [2, 1]], [[0, 1, 2], [1, 1, 3]]]).columns
        [1, 0]
    """
    names = [printable(name) for name in ego] if isinstance(ego, Mapping) else []
    parts = list(ego.values() if isinstance(ego, Mapping) else ego)
    for o, matrices in enumerate(parts):
        _count(matrices, f"ego.objectives[{o}].costs", "a matrix for each opponent", len(opponents))
    their_weights = [None] * len(opponents) if opponent_weights is None else opponent_weights
    _count(their_weights, "opponent_weights", "an entry for each opponent", len(opponents))
    beliefs = [None] * len(opponents) if belief is None else belief
    _count(beliefs, "belief", "an entry for each opponent", len(opponents))
    shared = isinstance(expect, str) or not np.iterable(expect)
    expected: Any = [expect] * len(opponents) if shared else expect
    _count(expected, "expect", "an entry for each opponent", len(opponents))
    own = _terms(names, len(parts), weights, "weights", limits)
    duels = []
    for k, opponent in enumerate(opponents):
        tables, its_names = read_player(opponent, f"opponents[{k}]")
        its = _terms(its_names, len(tables), their_weights[k], f"opponent_weights[{k}]", None)
        costs = [
            _matrix(each[k], f"ego.objectives[{o}].costs[{k}]") for o, each in enumerate(parts)
        ]
        outlook = read_outlook(expected[k], beliefs[k], limit_risk, keep_worst)
        duels.append(
            (_player(own, costs), _player(its, [table.costs.copy() for table in tables]), outlook)
        )
    margin = None if epsilon is None else real_number(epsilon, "epsilon")
    game = duels, _takes_max(combine, names, len(parts)), text(method, "method"), margin
    printed, report, _ = _core.solve_field(*game, False)
    found = json.loads(printed)
    found["certificate"] = Certificate(**found["certificate"])
    found["adjustments"] = [np.array(each, dtype=float) for each in found["adjustments"] or []]
    kept = {key: found[key] for key in FieldResult.__dataclass_fields__ if key in found}
    return FieldResult(**kept, _report=report, _game=game)


def _count(items: Sequence[Any], place: str, wanted: str, count: int) -> None:
    if len(items) != count:
        raise InputError(f"{place}: needs {wanted}: {count}, not {len(items)}")


def _matrix(costs: object, place: str) -> Floats:
    matrix = real_array(costs, place)
    if matrix.ndim != 2:
        raise InputError(f"{place}: needs a matrix, not the shape {matrix.shape}")
    return matrix.copy()


def _terms(
    names: list[str], count: int, weights: Any, place: str, limits: Any
) -> list[tuple[str, float, float]]:
    return list(
        zip(
            names or [""] * count,
            per_objective(weights, place, names, count) or [1.0] * count,
            per_objective(limits, "limits", names, count) or [math.inf] * count,
            strict=True,
        )
    )


def _player(terms: list[tuple[str, float, float]], costs: list[Floats]) -> list[Any]:
    return [(name, each, *rest) for (name, *rest), each in zip(terms, costs, strict=True)]


def _takes_max(combine: Any, names: list[str], count: int) -> list[bool]:
    if isinstance(combine, Mapping):
        for name in set(combine) - set(names):
            raise InputError(f"combine: {_core.unknown_name('objective', name, names)}")
        combine = [combine.get(name, "sum") for name in names]
    ways = ["sum"] * count if combine is None else list(combine)
    _count(ways, "combine", "an entry for each objective", count)
    for way in set(ways) - {"sum", "max"}:
        raise InputError(f"combine: {way!r} is neither 'sum' nor 'max'")
    return [way == "max" for way in ways]
