"""Reads what ego expects of an opponent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import described, printable, real_array, real_number, whole_number
from vecgame._error import InputError

Expect: TypeAlias = str | int
Chances: TypeAlias = ArrayLike | Mapping[str, float]

NAMED_COLUMNS = {"security": -1, "best_reply": -2}


class Outlook(NamedTuple):
    """As C++ takes it."""

    expect: int = -1
    belief: Sequence[float] = ()
    limit_risk: float | None = None
    keep_worst: bool = False


def read_outlook(
    expect: Any, belief: Any, limit_risk: Any, keep_worst: Any, columns: Sequence[str] = ()
) -> Outlook:
    """`columns` are the labels of the opponent's actions, if they have any."""
    if not isinstance(keep_worst, bool | np.bool_):
        raise TypeError(f"keep_worst: needs True or False, not {described(keep_worst)}")
    return Outlook(
        _column(expect, columns),
        () if belief is None else _chances(belief, columns),
        None if limit_risk is None else real_number(limit_risk, "limit_risk"),
        bool(keep_worst),
    )


def _column(expect: Any, columns: Sequence[str]) -> int:
    if not isinstance(expect, str):
        return whole_number(expect, "expect", 0, 2**62)
    known = {label: j for j, label in enumerate(columns)} | NAMED_COLUMNS
    if expect not in known:
        raise InputError(f"expect: {_core.unknown_name('column', expect, list(known))}")
    return known[expect]


def _chances(belief: Any, columns: Sequence[str]) -> list[float]:
    if hasattr(belief, "keys") and (columns or isinstance(belief, Mapping)):
        if not columns:
            raise InputError("belief: the columns have no labels; give a list")
        given = {printable(label): chance for label, chance in belief.items()}
        # A Series that is only numbered is in the columns' order.
        if (
            isinstance(belief, Mapping)
            or list(given) != [str(j) for j in range(len(columns))]
            or set(given) == set(columns)
        ):
            for label in given.keys() - set(columns):
                raise InputError(f"belief: {_core.unknown_name('column', label, columns)}")
            belief = [given.get(label, 0.0) for label in columns]
    chances = real_array(belief, "belief")
    if chances.ndim != 1 or chances.size == 0:
        raise InputError(
            "belief: needs a probability for each of the opponent's actions, not the shape "
            f"{chances.shape}"
        )
    return list(chances.tolist())
