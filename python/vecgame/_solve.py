"""One decision."""

from typing import Any

from numpy import ndarray

from vecgame import _core
from vecgame._arrays import real_number, text
from vecgame._game import (
    Costs,
    Limits,
    Names,
    Weights,
    doubt_shape,
    match_labels,
    per_objective,
    read_player,
)
from vecgame._outlook import NAMED_COLUMNS, Chances, Expect, read_outlook
from vecgame._result import Method, Result

_NO_NAMES = Names()


def solve(
    ego: Costs,
    opponent: Costs,
    *,
    weights: Weights | None = None,
    opponent_weights: Weights | None = None,
    limits: Limits | None = None,
    method: Method = "certified",
    epsilon: float | None = None,
    expect: Expect = "security",
    belief: Chances | None = None,
    limit_risk: float | None = None,
    keep_worst: bool = False,
) -> Result:
    """Chooses ego's action in a game with several objectives, and gives the reasons.

    Every matrix is indexed `[ego's action][opponent's action]`, and lower costs are better.
    C-ordered float64 arrays are read where they lie; anything else is converted. A large game is
    solved without the GIL; after Ctrl-C its work runs out in the background.

    Args:
        ego: A matrix for each objective: a list of them, a dict by name, or one array of shape
            (objectives, rows, columns). The first is the one that is adjusted. The labels of
            DataFrames are kept, and put their rows and columns in one order.
        opponent: One matrix, or several in the same forms.
        weights: One for each of ego's objectives, in order or by name; 1 by default.
        opponent_weights: The same for the opponent.
        limits: The most that ego accepts of each objective, or None where there is no limit.
        method: "certified", "paper", "scalar" or "joint", or a baseline: "constraint",
            "reply" or "chebyshev".
        epsilon: The margin by which the target row must win. By default, 1e-9 of the largest cost.
        expect: The column in which each row is judged: "security", where the opponent's worst case
            is least; "best_reply", its best answer to that row; or a column's number or label.
        belief: The columns' probabilities, in order or by label; equal by default. They weigh the
            size of an adjustment, so that "certified" goes by expected cost.
        limit_risk: Each limit must hold in all columns but some of at most this total probability.
            By default it must hold in the expected column.
        keep_worst: Lets a row be played that is the worst for some objective.

    Raises:
        InputError: A ValueError, for costs or settings that make no game.
        TypeError: For something other than real numbers.

    Example:
        >>> progress = [[0, 1, 2], [-1, 0, 1], [-2, -1, 0]]
        >>> safety = [[0, 1, 2], [1, 2, 3], [2, 3, 4]]
        >>> opponent = [[0, -1, -2], [3, 2, 1], [6, 5, 4]]
        >>> solve([progress, safety], opponent, weights=[2, 1]).row
        1
    """
    if type(ego) is ndarray and ego.ndim == 3:
        doubt_shape(ego.shape)
    given = ego, opponent, weights, opponent_weights, limits, method, epsilon
    usual = type(expect) is str and expect == "security" and keep_worst is False
    if usual and belief is None and limit_risk is None:
        solution = _core.solve(*given, None)
        if solution is not None:
            return Result(solution, _NO_NAMES)
    elif not hasattr(belief, "keys") and (not isinstance(expect, str) or expect in NAMED_COLUMNS):
        solution = _core.solve(*given, read_outlook(expect, belief, limit_risk, keep_worst))
        if solution is not None:
            return Result(solution, _NO_NAMES)
    return _convert_and_solve(*given, (expect, belief, limit_risk, keep_worst))


def _convert_and_solve(
    ego: Any,
    opponent: Any,
    weights: Any,
    opponent_weights: Any,
    limits: Any,
    method: Any,
    epsilon: Any,
    outlook: tuple[Any, Any, Any, Any],
) -> Result:
    own, own_names = read_player(ego, "ego")
    other, other_names = read_player(opponent, "opponent")
    rows, columns = match_labels(own + other, 0), match_labels(own + other, 1)
    solution = _core.solve(
        [table.costs for table in own],
        [table.costs for table in other],
        per_objective(weights, "weights", own_names, len(own)),
        per_objective(opponent_weights, "opponent_weights", other_names, len(other)),
        per_objective(limits, "limits", own_names, len(own)),
        text(method, "method"),
        None if epsilon is None else real_number(epsilon, "epsilon"),
        read_outlook(*outlook, columns),
    )
    assert solution is not None
    return Result(solution, Names(own_names, rows, other_names, columns))
