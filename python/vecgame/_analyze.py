"""A game as it stands, with nothing adjusted."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats
from vecgame._game import Costs, Weights
from vecgame._solve import solve


class MixedSecurity(NamedTuple):
    """The chance of each action that makes the worst expected cost least, and that cost."""

    strategy: Floats
    value: float


@dataclass(frozen=True, eq=False)
class Analysis:
    """The keys of `vecgame analyze --json`. A cell is (row, column). Printing gives the report.

    Attributes:
        pure_nash: Where neither player can lower its weighted sum by changing alone.
        pareto_nash: Where neither can gain in one objective and lose in none by changing alone.
        security: Each player's action whose worst weighted sum is least.
        exact_potential: Whether one matrix gives what both players gain by changing alone.
        potential: That matrix, or None.
        mixed_nash: The chance of each row and of each column, in one equilibrium.
        mixed_security: Each player's.
        note: Why either of those two is None, as in a game of over 40,000 cells.
    """

    pure_nash: list[tuple[int, int]]
    pareto_nash: list[tuple[int, int]]
    security: tuple[int, int]
    exact_potential: bool
    potential: Floats | None = field(repr=False)
    _report: str = field(repr=False)
    mixed_nash: tuple[Floats, Floats] | None = None
    mixed_security: tuple[MixedSecurity, ...] | None = None
    note: str | None = None

    def __str__(self) -> str:
        return self._report.rstrip("\n")


def analyze(
    ego: Costs,
    opponent: Costs,
    *,
    weights: Weights | None = None,
    opponent_weights: Weights | None = None,
) -> Analysis:
    """Finds a game's equilibria, security actions and potential. The arguments are as for `solve`.

    Example:
        >>> analyze([[[0, 1], [1, 0]], [[1, 2], [0, 1]]], [[0, 1], [0, 1]]).pareto_nash
        [(0, 0), (1, 0)]
    """
    read = solve(ego, opponent, weights=weights, opponent_weights=opponent_weights, method="scalar")
    printed, report = _core.analyze(read._solution, read._names)
    found = json.loads(printed)
    play, safest = found["mixed_nash"], found["mixed_security"]
    return Analysis(
        [(row, column) for row, column in found["pure_nash"]],
        [(row, column) for row, column in found["pareto_nash"]],
        (found["security"][0], found["security"][1]),
        found["exact_potential"],
        np.array(found["potential"], dtype=float) if found["exact_potential"] else None,
        report,
        play and (np.array(play[0], float), np.array(play[1], float)),
        safest
        and tuple(
            MixedSecurity(np.array(each["strategy"], float), each["value"]) for each in safest
        ),
        found["note"],
    )
