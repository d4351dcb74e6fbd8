"""Figures for a paper. matplotlib is imported only when one is drawn, because it is optional."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from vecgame._arrays import Floats

if TYPE_CHECKING:
    import matplotlib.axes

Axes: TypeAlias = "matplotlib.axes.Axes"

_OUTCOMES = {"clean": "clean pass", "contact": "contact", "off_track": "off the track"}


def _axes(given: Axes | None) -> Axes:
    if given is not None:
        return given
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError("plot needs matplotlib: pip install matplotlib") from error
    return plt.subplots(layout="constrained")[1]


def _plain(text: str) -> str:
    """matplotlib reads what is between dollar signs as mathematics."""
    return text.replace("$", r"\$")


def _legend(ax: Axes) -> None:
    """Beside the axes, so that it covers nothing."""
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def plot_choice(
    ax: Axes | None,
    costs: Floats,
    objectives: Sequence[str],
    actions: Sequence[str],
    pareto: Iterable[int],
    row: int,
) -> Axes:
    """`costs` has a row for each objective. Of several, the first and the last are drawn."""
    ax = _axes(ax)
    single = len(costs) == 1
    x, y = np.arange(costs.shape[1]) if single else costs[0], costs[-1]
    best = np.isin(np.arange(len(y)), list(pareto))
    ax.scatter(x[~best], y[~best], color="darkgrey", label="other actions")
    ax.scatter(x[best], y[best], color="C0", label="Pareto optimal")
    ax.scatter(x[row], y[row], s=170, facecolor="none", edgecolor="C3", linewidth=2, label="played")
    for k in range(len(y)) if len(y) <= 12 else [row]:
        name = _plain(actions[k]) if actions else str(k)
        ax.annotate(name, (x[k], y[k]), xytext=(8, 6), textcoords="offset points")
    ax.set(xlabel="action" if single else _plain(objectives[0]), ylabel=_plain(objectives[-1]))
    ax.margins(0.12)
    _legend(ax)
    return ax


def plot_rates(ax: Axes | None, rates: Sequence[tuple[str, Mapping[str, Sequence[float]]]]) -> Axes:
    """For each pairing, each outcome's share, with the two ends of its interval or NaN."""
    ax = _axes(ax)
    for k, (outcome, label) in enumerate(_OUTCOMES.items()):
        value, low, high = 100 * np.array([each[outcome] for _, each in rates]).T
        reach = np.abs([value - low, high - value])
        ax.errorbar(
            value, np.arange(len(rates)) + 0.2 * (k - 1), xerr=reach, fmt="os^"[k], label=label
        )
    ax.set_yticks(range(len(rates)), [_plain(name) for name, _ in rates])
    has_intervals = any(np.isfinite(each["clean"][1]) for _, each in rates)
    ax.set(
        xlabel="races (%)" + ", with 95 % intervals" * has_intervals,
        xlim=(-3, 103),
        ylim=(len(rates) - 0.5, -0.5),
    )
    _legend(ax)
    return ax


def plot_scores(ax: Axes | None, scores: Floats, goal: str) -> Axes:
    ax = _axes(ax)
    for failed, style, label in ((False, ".", "no failure"), (True, "x", goal.replace("_", " "))):
        (races,) = np.nonzero((scores < 0) == failed)
        ax.plot(races, scores[races], style, label=label)
    ax.axhline(0, color="grey", linewidth=0.8)
    ax.set(xlabel="race of the search", ylabel="score: how far from failure")
    _legend(ax)
    return ax


def _road(ax: Axes | None, outlines: Iterable[Floats], unit: str = "m") -> Axes:
    ax = _axes(ax)
    for outline in outlines:
        ax.plot(*outline.T, color="grey", linewidth=1)
    ax.set(aspect="equal", xlabel=f"x ({unit})", ylabel=f"y ({unit})")
    return ax


def plot_paths(
    ax: Axes | None, outlines: Iterable[Floats], unit: str, paths: Mapping[str, Floats]
) -> Axes:
    """Each path ends in a dot."""
    ax = _road(ax, outlines, unit)
    for name, path in paths.items():
        ax.plot(path[:, 0], path[:, 1], "-o", markevery=[-1], linewidth=1.2, label=_plain(name))
    _legend(ax)
    return ax


def plot_run(
    ax: Axes | None, outlines: Iterable[Floats], path: Floats, touches: Sequence[Mapping[str, Any]]
) -> Axes:
    """`path` has rows of x, y and speed."""
    ax = _road(ax, outlines)
    dots = ax.scatter(path[:, 0], path[:, 1], c=path[:, 2], s=3, linewidths=0)
    ax.figure.colorbar(dots, ax=ax, label="speed (m/s)", shrink=0.7)
    for touch in touches:
        place = touch["x"], touch["y"]
        ax.plot(*place, "x", color="C3", markersize=10, markeredgewidth=2)
        ax.annotate(
            f"{touch['kind']}, {touch['time']:.1f} s",
            place,
            xytext=(8, 6),
            textcoords="offset points",
        )
    return ax
