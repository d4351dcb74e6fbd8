"""Our optimisers against CasADi's IPOPT and FATROP: the same problems, guesses and costs."""

from __future__ import annotations

import json
import math
import os
import statistics
import subprocess
from pathlib import Path
from types import SimpleNamespace

from support import line_problem
from support.candidate_problem import Candidate
from support.tyre_line_problem import tyre_line

BUILD = Path(os.environ.get("VECGAME_BUILD", "build"))
SOLVERS = ("ipopt", "fatrop")
# How much worse than ours a result may be: in time scales, and as a share of the lap.
CANDIDATE_SLACK, LAP_SLACK = 0.05, 0.002


def row(name: str, ours: float, theirs: list[tuple[float, float]]) -> float:
    """Prints the times and both ratios, and returns the lower."""
    whole, own = zip(*theirs, strict=True)
    cells = "".join(f"{1e3 * seconds:>12.2f}" for seconds in (ours, *whole))
    print(f"{name:<22}{cells}{min(whole) / ours:>9.1f}x{min(own) / ours:>20.1f}x", flush=True)
    return float(min(own) / ours)


def main() -> None:
    printed = subprocess.check_output([BUILD / "bench/bench_optimiser_problems", "--json"])
    data = json.loads(printed, object_hook=lambda fields: SimpleNamespace(**fields))
    print(
        f"{'ms, to the same cost':<22}{'ours':>12}{'IPOPT':>12}{'FATROP':>12}{'ratio':>10}", end=""
    )
    print(f"{'with free functions':>21}")
    goal = data.line.lap * (1 + LAP_SLACK)
    problems = line_problem.compact(data.line), line_problem.in_stages(data.line)
    times = [
        each.seconds_to_reach(name, goal) for each, name in zip(problems, SOLVERS, strict=True)
    ]
    row("race line", data.line.seconds, times)

    on_tyres, problem = data.tyre_line, tyre_line(data.tyre_line)
    # FATROP takes no loops.
    times = [
        problem.seconds_to_reach("ipopt", on_tyres.lap * (1 + LAP_SLACK)),
        (math.inf, math.inf),
    ]
    row("line on tyres", on_tyres.seconds, times)
    print(f"Its lap takes {on_tyres.lap / problem.best_score():.4f} times IPOPT's best")

    ratios, disputed = [], 0
    for number, scene in enumerate(data.scenes):
        best_pass = min(scene.lanes[1:], key=lambda lane: lane.cost)
        for name, lane in (("follow", scene.lanes[0]), ("pass", best_pass)):
            if lane.cost > 0:  # With no room to pass, any path is far off the road.
                continue
            candidate = Candidate(scene, lane, data.prices)
            problem = candidate.staged()
            ours, _ = problem.judge(candidate.values(lane.solved))
            # Midway between two posts either may be taken, and their curvatures differ.
            if abs(ours - lane.cost) > CANDIDATE_SLACK + 0.02 * abs(ours):
                print(f"scene {number}: {name} is left out: {ours:.3f} against our {lane.cost:.3f}")
                disputed += 1
                continue
            times = [problem.seconds_to_reach(each, ours + CANDIDATE_SLACK) for each in SOLVERS]
            ratios.append(row(f"scene {number}: {name}", scene.seconds, times))
    if 10 * disputed > len(ratios):
        raise SystemExit(f"the two models differ on {disputed} candidates")
    print(
        f"A candidate: {statistics.median(ratios):.0f}x at the median, {min(ratios):.0f}x at least"
    )


if __name__ == "__main__":
    main()
