"""A game as a planner poses it, and decision rules of the user's."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats, described, text, whole_number
from vecgame._error import InputError
from vecgame._game import Names
from vecgame._outlook import NAMED_COLUMNS, Outlook

if TYPE_CHECKING:
    from vecgame._result import Method, Result


class Game:
    """One decision's matrices, limits and names. Rows are ego's actions, and lower is better.

    Attributes:
        ego: Its costs, of shape (objectives, rows, columns). `game["progress"]` is one of them.
        opponent: The same for the opponent.
        weights: One for each of ego's objectives.
        opponent_weights: The same for the opponent.
        limits: One for each of ego's objectives; infinite where there is none.
        objectives: The names of ego's objectives. All names are empty where there are none.
        opponent_objectives: The same for the opponent.
        rows: The names of ego's actions.
        columns: The names of the opponent's.
        expect: As for `solve`, as are `limit_risk` and `keep_worst`.
        belief: The columns' probabilities.
    """

    def __init__(
        self,
        ego: Sequence[tuple[Floats, float, float]],
        opponent: Sequence[tuple[Floats, float, float]],
        names: Sequence[Sequence[str]],
        outlook: Sequence[Any],
    ) -> None:
        self.ego, self.weights, self.limits = map(np.array, zip(*ego, strict=True))
        self.opponent, self.opponent_weights, _ = map(np.array, zip(*opponent, strict=True))
        self._names, self._outlook = Names(*names), Outlook(*outlook)
        self.objectives, self.rows, self.opponent_objectives, self.columns = map(list, names)
        column, belief, self.limit_risk, self.keep_worst = self._outlook
        self.expect: str | int = {j: name for name, j in NAMED_COLUMNS.items()}.get(column, column)
        count = self.ego.shape[2]
        self.belief: Floats = np.array(belief) if belief else np.full(count, 1 / count)

    def solve(self, method: Method = "certified") -> Result:
        """What one of our methods makes of it."""
        from vecgame._result import solve_again

        ego = zip(self.ego, self.weights, self.limits, strict=True)
        opponent = zip(self.opponent, self.opponent_weights, self.opponent_weights, strict=True)
        return solve_again(list(ego), list(opponent), self._names, method, None, self._outlook)

    def __getitem__(self, objective: str) -> Floats:
        if objective not in self.objectives:
            raise KeyError(_core.unknown_name("objective", objective, self.objectives))
        return np.asarray(self.ego[self.objectives.index(objective)])

    def __repr__(self) -> str:
        return f"Game(shape={self.ego.shape}, objectives={self.objectives})"


Rule: TypeAlias = Callable[[Game], Any]
"""Returns the number of the row to play. It is free to break the limits."""


@dataclass(frozen=True)
class Asker:
    """Puts a game from C++ to a rule, and checks the answer."""

    name: str
    rule: Rule

    def __call__(self, game: Game) -> int:
        place = f"the row from rule {self.name!r}"
        return whole_number(self.rule(game), place, 0, game.ego.shape[1] - 1)


def askers(rules: Mapping[str, Rule] | None) -> dict[str, Asker]:
    """Each rule, by a name that no built-in driver has."""
    if not isinstance(rules, Mapping | None):
        raise TypeError(f"rules: needs a dict by name, not {described(rules)}")
    for name, rule in (rules or {}).items():
        if text(name, "rules") in _core.built_in_drivers():
            raise InputError(f"rules: {name!r} is a built-in driver; choose another name")
        if not callable(rule):
            raise TypeError(f"rules[{name!r}]: needs a function, not {described(rule)}")
    return {name: Asker(name, rule) for name, rule in (rules or {}).items()}
