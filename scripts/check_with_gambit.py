"""Asks Gambit (pip install pygambit) to confirm our equilibria and certificates.

Usage: python scripts/check_with_gambit.py [FILE.nfg...]

It compares `vecgame analyze` with Gambit on the files, then has Gambit find the pure equilibria
of random games that `vecgame solve --nfg` has adjusted.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pygambit

PROGRAM = os.environ.get("VECGAME", str(Path(__file__).resolve().parent.parent / "build/vecgame"))
RANDOM_GAMES = 100


def vecgame(*arguments: str, stdin: str = "") -> Any:
    command = [PROGRAM, *arguments, "--json"]
    return json.loads(subprocess.check_output(command, input=stdin, text=True))


def pure_equilibria(game: Any) -> list[list[int]]:
    def action(profile: Any, player: Any) -> int:
        return [probability for _, probability in profile[player]].index(1)

    profiles = pygambit.nash.enumpure_solve(game).equilibria
    return sorted([action(profile, player) for player in game.players] for profile in profiles)


def file_agrees(path: str) -> bool:
    game = pygambit.read_nfg(path)
    if len(game.players) != 2:
        print(f"{path}: {len(game.players)} players, skipped")
        return True
    agrees = bool(vecgame("analyze", path)["pure_nash"] == pure_equilibria(game))
    print(f"{path}: {'agrees' if agrees else 'DIFFERS'}")
    return agrees


def certificate_holds(method: str, random: np.random.Generator, export: str) -> bool:
    progress, safety = random.random((2, *random.integers(2, 10, size=2))).tolist()
    theirs = (np.array(safety) - progress).tolist()
    game = {
        "ego": {"objectives": [{"costs": progress}, {"costs": safety}]},
        "opponent": {"objectives": [{"costs": theirs}, {"costs": safety, "weight": 0.1}]},
    }
    result = vecgame("solve", "-", "--method", method, "--nfg", export, stdin=json.dumps(game))
    equilibria = pure_equilibria(pygambit.read_nfg(export))
    played = [result["row"], result["column"]]
    claimed = (result["certificate"]["nash"], result["certificate"]["unique_nash"])
    return claimed == (played in equilibria, equilibria == [played])


def main() -> int:
    faults = sum(not file_agrees(path) for path in sys.argv[1:])
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        export = str(Path(folder) / "adjusted.nfg")
        for method in ("certified", "paper", "joint"):
            held = sum(certificate_holds(method, random, export) for _ in range(RANDOM_GAMES))
            print(f"{method}: Gambit confirms {held} of {RANDOM_GAMES} certificates")
            faults += RANDOM_GAMES - held
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
