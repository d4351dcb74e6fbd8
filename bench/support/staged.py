"""Times CasADi's solvers until they do as well as a given score."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import casadi as ca
import numpy as np

ITERATIONS = (3, 5, 7, 10, 14, 20, 28, 40, 60, 100)
MOST_VIOLATION = 0.02


@dataclass
class Staged:
    """A problem whose unknowns and constraints are in the order of its stages."""

    guess: list[float]
    unknowns: list[Any] = field(default_factory=list)
    cost: Any = 0
    score: Any = 0
    terms: list[Any] = field(default_factory=list)
    least: list[float] = field(default_factory=list)
    most: list[float] = field(default_factory=list)

    def require(self, least: float, term: Any, most: float) -> None:
        self.terms.append(term)
        self.least += [least] * term.numel()
        self.most += [most] * term.numel()

    def judge(self, values: Any) -> tuple[float, float]:
        """The score, and the most by which a constraint is broken."""
        outputs = [self.score, ca.vertcat(*self.terms)]
        score, terms = ca.Function("judge", [ca.vertcat(*self.unknowns)], outputs)(values)
        found = terms.full().ravel()
        return float(score), float(np.max([self.least - found, found - self.most]))

    def best_score(self) -> float:
        """Where IPOPT ends, given all the time that it wants."""
        program = {"x": ca.vertcat(*self.unknowns), "f": self.cost, "g": ca.vertcat(*self.terms)}
        options: dict[str, Any] = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}}
        solve = ca.nlpsol("solve", "ipopt", program, options)
        return self.judge(solve(x0=self.guess, lbg=self.least, ubg=self.most)["x"])[0]

    def seconds_to_reach(self, solver: str, score: float) -> tuple[float, float]:
        """The whole time, and the solver's own, as if the functions cost nothing to evaluate.

        Both are infinite if the solver does not get there.
        """
        program = {"x": ca.vertcat(*self.unknowns), "f": self.cost, "g": ca.vertcat(*self.terms)}
        options: dict[str, Any] = {"print_time": False, "record_time": True, "cache": {}}
        if solver == "fatrop":
            options |= {
                "structure_detection": "auto",
                "equality": np.equal(self.least, self.most).tolist(),
            }
        for iterations in ITERATIONS:
            options[solver] = {"max_iter": iterations, "print_level": 0}
            options[solver] |= {"sb": "yes"} if solver == "ipopt" else {}
            solve = ca.nlpsol("solve", solver, program, options)
            options["cache"] = {name: solve.get_function(name) for name in solve.get_function()}
            reached, violation = self.judge(
                solve(x0=self.guess, lbg=self.least, ubg=self.most)["x"]
            )
            if reached <= score and violation < MOST_VIOLATION:
                stats = solve.stats()
                functions = sum(t for key, t in stats.items() if key.startswith("t_wall_nlp"))
                return stats["t_wall_total"], stats["t_wall_total"] - functions
        return np.inf, np.inf
