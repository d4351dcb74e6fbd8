"""What the Python module adds: `solve` against one `numpy.add`, and `solve_batch` against C++.

The two sides take short turns on one core, and each ratio is the median over those rounds, because
a shared machine's speed drifts by more than the differences sought.
"""

import math
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import get_args

import numpy as np
import vecgame
from support.processes import BUILD

ROUNDS = 11
TURN_SECONDS = 0.03  # As in python.cpp.
BATCHES = [(3, 50_000), (9, 1000), (9, 20_000), (25, 1000), (100, 100)]


def best_seconds(work: Callable[[], object]) -> float:
    best, first = math.inf, time.perf_counter()
    while (start := time.perf_counter()) - first < TURN_SECONDS:
        work()
        best = min(best, time.perf_counter() - start)
    return best


def medians(rounds: list[tuple[float, float]], unit: float) -> tuple[float, float, float]:
    """The baseline's time, ours, and their ratio."""
    baseline, ours = np.array(rounds).T / unit
    return float(np.median(baseline)), float(np.median(ours)), float(np.median(ours / baseline))


def time_solve(method: vecgame.Method) -> None:
    """Many games, so that the processor cannot learn one game's branches."""
    games = [tuple(game) for game in np.random.default_rng(1).random((500, 3, 9, 9))]

    def add() -> None:
        for first, second, _ in games:
            np.add(first, second)

    def solve() -> None:
        for first, second, opponent in games:
            _ = vecgame.solve([first, second], opponent, weights=[2, 1], method=method).row

    rounds = [(best_seconds(add), best_seconds(solve)) for _ in range(ROUNDS)]
    adding, solving, ratio = medians(rounds, 1e-6 * len(games))
    print(f"{method:<12}{solving:>9.2f} µs{adding:>9.2f} µs{ratio:>9.1f}x")


def time_batch(size: int, games: int, path: Path) -> None:
    command = [str(BUILD / "bench" / "bench_python"), str(size), str(games), str(path)]
    rounds = []
    for _ in range(ROUNDS):
        seconds, rows = subprocess.check_output(command, text=True).split()
        costs = np.fromfile(path).reshape(-1, size, size)
        ego, opponent = costs[: 2 * games].reshape(games, 2, size, size), costs[2 * games :]
        solve = partial(vecgame.solve_batch, ego, opponent)
        if solve().row.sum() != int(rows):
            raise SystemExit("Python and C++ chose different rows")
        rounds.append((float(seconds), best_seconds(solve) / games))
    cpp, python, ratio = medians(rounds, 1e-9)
    print(f"{size:>4}{games:>8}{python:>9.0f} ns{cpp:>9.0f} ns{ratio:>9.2f}x")


def main() -> None:
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    print("One random 9 x 9 game with two objectives")
    print(f"{'method':<12}{'solve':>12}{'numpy.add':>12}{'ratio':>10}")
    for method in get_args(vecgame.Method):
        time_solve(method)

    print("\nEach game of a batch, certified, on one core")
    print(f"{'size':>4}{'games':>8}{'solve_batch':>12}{'C++':>12}{'ratio':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for size, games in BATCHES:
            time_batch(size, games, Path(folder) / "costs")


if __name__ == "__main__":
    main()
