"""Counts the races until a search's first failure, against uniform sampling of the same ranges.

Each planner is weakened a little, so that it fails now and then.
"""

import json
import math
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from support.processes import BUILD

UNIFORM_RACES = 6000
BUDGET = 400
SEEDS = range(1, 11)
STARTS = "draw.place = { from = 0, to = 1 }\ndraw.gap = { from = 0, to = 1 }\n"

# By name: the goal, and the study.
WEAKENED = {
    "no way out": (
        "contact",
        """scenario = "f1tenth"
defenders = ["erratic"]
[set]
track = "mini-corridors"
steps = 500
attacker.safety.way_out = false
attacker.safety.near_term = false
attacker.guard.other_braking = 0.01
attacker.guard.deviations = 0
[sample]
attacker.clearance = { from = 0.02, to = 0.4 }
attacker.horizon = { from = 0.6, to = 1.5 }
""",
    ),
    "a thin allowance": (
        "off_track",
        """scenario = "f1tenth-real"
[set]
track = "mini-slalom"
steps = 400
attacker.allowance = 0.25
[sample]
sensors.position = { from = 0, to = 0.05 }
sensors.heading = { from = 0, to = 0.03 }
sensors.delay = { from = 0, to = 0.15 }
sensors.period = { from = 0.02, to = 0.1 }
""",
    ),
    "no learning": (
        "contact",
        """scenario = "f1tenth-real"
[set]
track = "mini-corridors"
steps = 600
pace = 0.7
attacker.safety.opponent_check = false
attacker.safety.way_out = false
[sample]
sensors.other_position = { from = 0, to = 0.08 }
sensors.delay = { from = 0, to = 0.15 }
sensors.missed = { from = 0, to = 0.3 }
""",
    ),
}


def run(*arguments: object) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        command = [BUILD / "vecgame", *arguments, "--out", Path(folder, "out.sqlite"), "--json"]
        return json.loads(subprocess.check_output([str(each) for each in command]))


def compare(name: str, goal: str, study: Path) -> None:
    failures = run("study", study)["groups"][0]["totals"][goal]
    firsts = []
    for seed in SEEDS:
        found = run("search", study, "--goal", goal, "--budget", BUDGET, "--seed", seed)["failures"]
        firsts.append(found[0]["race"] + 1 if found else math.inf)
    # With no failure, the rate is below 3 in all the races, at 95 % confidence.
    uniform = math.log(2) * UNIFORM_RACES / (failures or 3)
    guided = statistics.median(firsts)
    counts = f"{failures:6} of {UNIFORM_RACES}{uniform:10.0f}{guided:8.0f}"
    print(f"{name:18}{counts}{uniform / guided:7.1f}x{'' if failures else ' or more'}", flush=True)


def main() -> None:
    print("planner           uniform failures   median races to the first: uniform, search")
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "weakened.toml")
        for name, (goal, text) in WEAKENED.items():
            study.write_text(f"samples = {UNIFORM_RACES}\n{text}{STARTS}")
            compare(name, goal, study)


if __name__ == "__main__":
    main()
