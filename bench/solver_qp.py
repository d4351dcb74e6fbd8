"""Times decisions by QP solvers: `paper` on the ring's games, and `certified` on the planner's.

A decision by QP solves the paper's Equation 8 once for each moderate row. The solvers get every
advantage: well-scaled costs, only the independent constraints, only their solve time counted, and
a warm start from the last answer, since the games follow each other.
"""

import json
import math
import subprocess
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import clarabel
import cvxpy
import numpy as np
import osqp
import piqp
import scs
from numpy.typing import NDArray
from scipy import sparse
from support.processes import BUILD

Array = NDArray[np.float64]
PROGRAM = BUILD / "bench" / "bench_solver"

GAMES = {"paper": 400, "certified": 150}
CVXPY_GAMES = {"paper": 40, "certified": 0}
# A solver is stopped once it has taken this many seconds and can no longer be the fastest.
PATIENCE = 3.0


@dataclass(frozen=True)
class Game:
    """In units in which the largest cost is 1: the solvers often stall on raw race costs."""

    adjusted: Array
    opponent: Array
    column: int
    moderate: list[int]
    norm: float | None  # Ours, or None if no moderate row is feasible.

    def floor(self, row: int) -> Array:
        """The least potentials. Ties in the target's row are allowed, as in the closed form."""
        floor = np.full(self.adjusted.shape, 1e-9)
        floor[row] = 0
        return floor


@dataclass(frozen=True)
class Problem:
    """Minimise x'Px / 2, where x is E and then phi, with equal x = rhs and bounded x >= lower."""

    cost: Any
    equal: Any
    rhs: Array
    bounded: Any
    lower: Array
    certified: bool
    warm: dict[str, Any]  # Each solver's last answer.


@dataclass(frozen=True)
class Answer:
    seconds: float
    squared_norm: float  # Infinite unless solved.


def race_games(method: str) -> tuple[float, list[Game]]:
    """Our seconds for one decision, and the games over which that is the mean."""
    command = [str(PROGRAM), method, str(GAMES[method])]
    seconds, *lines = subprocess.check_output(command, text=True).splitlines()
    games = []
    for record in map(json.loads, lines):
        shape = (record["rows"], -1)
        adjusted = np.array(record["ego"][0]["costs"], dtype=float).reshape(shape)
        weighted = [each["weight"] * np.array(each["costs"], float) for each in record["opponent"]]
        opponent = np.sum(weighted, axis=0).reshape(shape)
        scale = max(np.abs(adjusted).max(), np.abs(opponent).max())
        norm = None if record["norm"] is None else record["norm"] / scale
        column, moderate = record["column"], record["moderate"]
        games.append(Game(adjusted / scale, opponent / scale, column, moderate, norm))
    return float(seconds), games


def equation_8(game: Game, row: int, certified: bool, warm: dict[str, Any]) -> Problem:
    """For `certified`, each other row's potentials lie above the target row's."""
    rows, columns = game.adjusted.shape
    cells = rows * columns
    target = row * columns + game.column
    down = sparse.kron(np.diff(np.eye(rows), axis=0), sparse.eye(columns), format="csr")
    across = sparse.kron(sparse.eye(rows), np.diff(np.eye(columns), axis=0), format="csr")
    phi = sparse.eye(cells, 2 * cells, k=cells, format="csr")
    differences = sparse.bmat([[-down, down], [None, across]])
    equal = sparse.csc_matrix(sparse.vstack([differences, phi[target]]))
    equal.eliminate_zeros()
    bounded = phi
    if certified:
        above = np.eye(rows) - np.outer(np.arange(rows) != row, np.eye(rows)[row])
        bounded = sparse.kron(above, sparse.eye(columns), format="csr") @ phi
        bounded.eliminate_zeros()
    return Problem(
        certified=certified,
        warm=warm,
        cost=sparse.csc_matrix(([2.0] * cells, (range(cells), range(cells))), (2 * cells,) * 2),
        equal=equal,
        rhs=np.concatenate([down @ game.adjusted.ravel(), across @ game.opponent.ravel(), [0]]),
        bounded=bounded[np.arange(cells) != target],
        lower=np.delete(game.floor(row), target),
    )


def solve_piqp(problem: Problem) -> Answer:
    solver = piqp.SparseSolver()
    solver.settings.compute_timings = True
    linear = np.zeros(problem.cost.shape[0])
    if not problem.certified:
        lower = np.full(len(linear), -np.inf)
        lower[problem.bounded.indices] = problem.lower
        solver.setup(problem.cost, linear, problem.equal, problem.rhs, x_l=lower)
    else:
        solver.setup(
            problem.cost, linear, problem.equal, problem.rhs, problem.bounded.tocsc(), problem.lower
        )
    solved = solver.solve() == piqp.PIQP_SOLVED
    info = solver.result.info
    return Answer(info.solve_time, info.primal_obj if solved else math.inf)


def solve_osqp(problem: Problem) -> Answer:
    solver = osqp.OSQP()
    solver.setup(
        problem.cost,
        np.zeros(problem.cost.shape[0]),
        sparse.vstack([problem.equal, problem.bounded], format="csc"),
        np.concatenate([problem.rhs, problem.lower]),
        np.concatenate([problem.rhs, np.full(len(problem.lower), np.inf)]),
        verbose=False,
    )
    if "OSQP" in problem.warm:
        solver.warm_start(*problem.warm["OSQP"])
    found = solver.solve(raise_error=False)
    info = found.info
    if info.status == "solved":
        problem.warm["OSQP"] = found.x.copy(), found.y.copy()
    return Answer(info.solve_time, info.obj_val if info.status == "solved" else math.inf)


def conic_form(problem: Problem) -> tuple[Any, Array]:
    matrix = sparse.vstack([problem.equal, -problem.bounded], format="csc")
    return matrix, np.concatenate([problem.rhs, -problem.lower])


def solve_clarabel(problem: Problem) -> Answer:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    cones = [clarabel.ZeroConeT(len(problem.rhs)), clarabel.NonnegativeConeT(len(problem.lower))]
    linear = np.zeros(problem.cost.shape[0])
    solver = clarabel.DefaultSolver(problem.cost, linear, *conic_form(problem), cones, settings)
    # Clarabel's own figure includes its set-up.
    start = time.perf_counter()
    solution = solver.solve()
    seconds = time.perf_counter() - start
    solved = solution.status == clarabel.SolverStatus.Solved
    return Answer(seconds, solution.obj_val if solved else math.inf)


def solve_scs(problem: Problem) -> Answer:
    matrix, rhs = conic_form(problem)
    data = {"P": problem.cost, "A": matrix, "b": rhs, "c": np.zeros(problem.cost.shape[0])}
    cones = {"z": len(problem.rhs), "l": len(problem.lower)}
    found = scs.SCS(data, cones, verbose=False).solve(**problem.warm.get("SCS", {}))
    info = found["info"]
    solved = info["status"] == "solved"
    if solved:
        problem.warm["SCS"] = {key: found[key] for key in "xys"}
    return Answer(info["solve_time"] / 1000, info["pobj"] if solved else math.inf)


SOLVERS: dict[str, Callable[[Problem], Answer]] = {
    "PIQP": solve_piqp,
    "OSQP": solve_osqp,
    "Clarabel": solve_clarabel,
    "SCS": solve_scs,
}


def cvxpy_seconds(game: Game) -> float:
    """The paper's route: model and solve each moderate row's problem, all of it timed."""
    start = time.perf_counter()
    for row in game.moderate:
        error, phi = (cvxpy.Variable(game.adjusted.shape) for _ in range(2))
        constraints = [
            cvxpy.diff(game.adjusted + error - phi, axis=0) == 0,
            cvxpy.diff(game.opponent - phi, axis=1) == 0,
            phi[row, game.column] == 0,
            phi >= game.floor(row),
        ]
        cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(error)), constraints).solve()
    return time.perf_counter() - start


def agrees(game: Game, answers: list[Answer]) -> bool:
    least = min((answer.squared_norm for answer in answers), default=math.inf)
    if game.norm is None:
        return least == math.inf
    return math.isclose(math.sqrt(max(least, 0)), game.norm, rel_tol=0.01, abs_tol=0.001)


def time_solver(
    solve: Callable[[Problem], Answer], problems: list[list[Problem]], most_seconds: float
) -> tuple[float, list[list[Answer]] | None]:
    """The seconds in all, and each game's answers unless the time ran out."""
    seconds = 0.0
    answers: list[list[Answer]] = []
    for of_game in problems:
        answers.append([])
        for problem in of_game:
            answers[-1].append(solve(problem))
            seconds += answers[-1][-1].seconds
            if seconds > most_seconds:
                return seconds, None
    return seconds, answers


def compare(method: str) -> None:
    ours, games = race_games(method)
    warm: dict[str, Any] = {}
    certified = method == "certified"
    problems = [[equation_8(game, row, certified, warm) for row in game.moderate] for game in games]
    shape = "{} x {}".format(*games[0].adjusted.shape)
    print(f"{method}, {shape}: {len(games)} games from races, {sum(map(len, problems))} QPs")

    def show(name: str, seconds: float, remark: str) -> None:
        print(f"  {name:<9}{seconds * 1e6:14,.2f} us {seconds / ours:12,.0f}x  {remark}")

    show("vecgame", ours, "one decision")
    fastest = math.inf
    for name, solve in SOLVERS.items():
        seconds, answers = time_solver(solve, problems, max(fastest, PATIENCE))
        fastest = min(fastest, seconds)
        remark = "or more: stopped early"
        if answers is not None:
            remark = f"agrees with our norm in {sum(map(agrees, games, answers))} of the games"
        show(name, seconds / len(games), remark)
    if sample := games[: CVXPY_GAMES[method]]:
        seconds = sum(map(cvxpy_seconds, sample)) / len(sample)
        show("CVXPY", seconds, f"with modelling, on {len(sample)} of the games")
    print(f"  {fastest / len(games) / ours:,.0f}x faster than the fastest", flush=True)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", message="Solution may be inaccurate")
    for each in GAMES:
        compare(each)
