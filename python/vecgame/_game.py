"""Reads the arguments of `solve` in all the forms that they may take."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, printable, real_array, real_number
from vecgame._display import is_data_frame
from vecgame._error import InputError

Costs: TypeAlias = ArrayLike | Sequence[ArrayLike] | Mapping[str, ArrayLike]
Weights: TypeAlias = ArrayLike | Mapping[str, float]
Limits: TypeAlias = ArrayLike | Sequence[float | None] | Mapping[str, float | None]


class Names(NamedTuple):
    """What a game's parts are called. Each is empty where they have no names."""

    objectives: Sequence[str] = ()
    rows: Sequence[str] = ()
    opponent_objectives: Sequence[str] = ()
    columns: Sequence[str] = ()


@dataclass
class Table:
    """One objective's costs, with the labels of its rows and its columns if it has any."""

    place: str
    costs: Floats
    labels: tuple[list[str], list[str]]


def read_player(costs: Any, player: str) -> tuple[list[Table], list[str]]:
    """A player's objectives, and their names."""
    names = [printable(name) for name in costs] if isinstance(costs, Mapping) else []
    if isinstance(costs, Mapping):
        matrices = list(costs.values())
    else:
        matrices = list(costs) if _holds_matrices(costs) else [costs]
    tables = [_table(each, f"{player}.objectives[{k}].costs") for k, each in enumerate(matrices)]
    return tables, names


def doubt_shape(shape: tuple[int, ...]) -> None:
    """Objectives are usually fewer than actions, so a short last axis may be theirs."""
    if shape[2] < min(shape[:2]):
        warnings.warn(
            f"the shape {shape} was read as {shape[0]} objectives of {shape[1]} rows and "
            f"{shape[2]} columns; if the objectives come last, pass numpy.moveaxis(costs, -1, 0), "
            "and if not, list(costs)",
            stacklevel=3,
        )


def per_objective(values: Any, place: str, names: Sequence[str], count: int) -> list[float] | None:
    """Weights or limits, given in order or by name."""
    if values is None:
        return None
    default = math.inf if place == "limits" else 1.0
    if hasattr(values, "keys") and (names or isinstance(values, Mapping)):
        values = _in_order(values, place, names, default)
    if isinstance(values, set | frozenset):
        raise TypeError(f"{place}: a set has no order; give a list")
    if isinstance(values, str | bytes) or not np.iterable(values):
        values = [values]
    if place == "limits":
        values = [default if each is None else each for each in values]
    numbers = [real_number(each, f"{place}[{k}]") for k, each in enumerate(values)]
    if len(numbers) != count:
        raise InputError(
            f"{place}: needs one value for each objective: {count}, not {len(numbers)}"
        )
    return numbers


def match_labels(tables: Sequence[Table], axis: int) -> list[str]:
    """Puts rows or columns with the same labels in one order, and returns that order."""
    labelled = [table for table in tables if not _are_positions(table.labels[axis])]
    if not labelled:
        return []
    model = labelled[0]
    wanted = model.labels[axis]
    for table in tables:
        labels = table.labels[axis]
        if labels == wanted or table.costs.shape != model.costs.shape:
            continue
        if _same_labels(wanted, labels):
            places = {label: i for i, label in enumerate(labels)}
            order = [places[label] for label in wanted]
            table.costs = np.ascontiguousarray(table.costs.take(order, axis))
        elif _same_labels(wanted, table.labels[1 - axis]):
            raise InputError(
                f"{table.place}: its rows and columns are those of {model.place} exchanged; "
                "in both players' matrices the rows are ego's actions"
            )
        elif not _are_positions(labels):
            warnings.warn(
                f"{table.place}: its {('row', 'column')[axis]} labels differ from those of "
                f"{model.place}, so they were matched by position",
                stacklevel=4,
            )
    return wanted


def _holds_matrices(costs: Any) -> bool:
    """Whether these are several objectives, and not the rows of one."""
    if not isinstance(costs, Sequence) or isinstance(costs, str | bytes | memoryview):
        return getattr(costs, "ndim", 0) == 3 and not isinstance(costs, memoryview)
    depth, first = 0, costs
    while isinstance(first, list | tuple) and first and depth < 3:
        depth, first = depth + 1, first[0]
    return not costs or depth + int(getattr(first, "ndim", 0)) >= 3


def _table(matrix: object, place: str) -> Table:
    if is_data_frame(matrix) and list(matrix.columns[:1]) == ["Unnamed: 0"]:
        warnings.warn(
            f"{place}: the column 'Unnamed: 0' was read as the rows' labels", stacklevel=5
        )
        matrix = matrix.set_index("Unnamed: 0")
    costs = real_array(matrix, place)
    if costs.size == 0:
        raise InputError(f"{place}: the matrix is empty; each player needs at least one action")
    if costs.ndim != 2:
        hint = "; for many games use solve_batch" if costs.ndim > 2 else ""
        raise InputError(
            f"{place}: needs a matrix, with a row for each of ego's actions and a column for each "
            f"of the opponent's, not the shape {costs.shape}{hint}"
        )
    if not is_data_frame(matrix):
        return Table(place, costs, ([], []))
    return Table(place, costs, ([*map(printable, matrix.index)], [*map(printable, matrix.columns)]))


def _in_order(by_name: Any, place: str, names: Sequence[str], default: float) -> list[object]:
    if not names:
        raise InputError(f"{place}: the objectives have no names; give a list, or a dict of costs")
    given = {printable(name): value for name, value in by_name.items()}
    for name in given:
        if name not in names:
            raise InputError(f"{place}: {_core.unknown_name('objective', name, names)}")
    return [given.get(name, default) for name in names]


def _are_positions(labels: Sequence[str]) -> bool:
    return all(label == str(i) for i, label in enumerate(labels))


def _same_labels(wanted: Sequence[str], labels: Sequence[str]) -> bool:
    return len(wanted) == len(labels) == len(set(wanted)) and set(wanted) == set(labels)
