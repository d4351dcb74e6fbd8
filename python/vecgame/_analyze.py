"""A game as it stands, with nothing adjusted."""

from __future__ import annotations

import json
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats
from vecgame._game import Costs, Weights
from vecgame._solve import solve


class MixedSecurity(NamedTuple):
    """The chance of each action that makes the worst expected cost least, and that cost."""

    strategy: Floats
    value: float


class Analysis:
    """The keys of `vecgame analyze --json`. A cell is (row, column). Printing gives the report.

    It keeps a copy of the game, and does the work when it is first read.
    """

    def __init__(self, game: _core.NamedGame) -> None:
        self._game = game

    @cached_property
    def _found(self) -> dict[str, Any]:
        printed, report = self._game.analyze()
        return {**json.loads(printed), "_report": report}

    @cached_property
    def pure_nash(self) -> list[tuple[int, int]]:
        """Where neither player can lower its weighted sum by changing alone."""
        return [(row, column) for row, column in self._found["pure_nash"]]

    @cached_property
    def pareto_nash(self) -> list[tuple[int, int]]:
        """Where neither can gain in one objective and lose in none by changing alone."""
        return [(row, column) for row, column in self._found["pareto_nash"]]

    @property
    def security(self) -> tuple[int, int]:
        """Each player's action whose worst weighted sum is least."""
        row, column = self._found["security"]
        return row, column

    @property
    def exact_potential(self) -> bool:
        """Whether one matrix gives what both players gain by changing alone."""
        return self._found["potential"] is not None

    @cached_property
    def potential(self) -> Floats | None:
        """That matrix, or None."""
        return np.array(self._found["potential"], float) if self.exact_potential else None

    @cached_property
    def mixed_nash(self) -> tuple[Floats, Floats] | None:
        """The chance of each row and of each column, in one equilibrium."""
        return self._game.mixed_nash()

    @cached_property
    def mixed_security(self) -> tuple[MixedSecurity, ...] | None:
        """Each player's."""
        both = self._found.get("mixed_security") or ()
        found = (MixedSecurity(np.array(each["strategy"], float), each["value"]) for each in both)
        return tuple(found) or None

    @property
    def note(self) -> str | None:
        """Why either of those two is None, as in a game of over 40,000 cells."""
        return self._found.get("note")

    def __getstate__(self) -> dict[str, Any]:
        return self._found | {"mixed_nash": self.mixed_nash}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_found=state, mixed_nash=state.get("mixed_nash"))

    def __repr__(self) -> str:
        return f"Analysis(pure_nash={self.pure_nash}, security={self.security})"

    def __str__(self) -> str:
        return str(self._found["_report"]).rstrip("\n")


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
    return Analysis(read._solution.named_game(read._names))
