"""Asks Gambit (pip install pygambit) to confirm our equilibria and certificates.

Usage: python scripts/check_with_gambit.py [FILE.nfg...]

It compares `vecgame analyze` with Gambit on the files, then has Gambit find the pure equilibria
of random games that `vecgame solve --nfg` has adjusted.
"""

import io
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


def chances(profile: Any, player: Any) -> list[Any]:
    return [probability for _, probability in profile[player]]


def pure_equilibria(game: Any) -> list[list[int]]:
    profiles = pygambit.nash.enumpure_solve(game).equilibria
    return sorted(
        [chances(profile, player).index(1) for player in game.players] for profile in profiles
    )


def mixed_play_agrees(game: Any, found: Any) -> bool:
    """Gambit finds no gain in deviating, and the same value for each player's game against harm."""
    payoffs = [np.array(each, float) for each in game.to_arrays()]
    slack = 1e-9 * max(np.ptp(each) for each in payoffs)
    profile = game.mixed_strategy_profile(found["mixed_nash"], rational=False)
    values = []
    for own in (payoffs[0], payoffs[1].T):
        cells = " ".join(f"{each!r} {-each!r}" for each in own.T.ravel().tolist())
        text = f'NFG 1 R "" {{ "own" "other" }} {{ {own.shape[0]} {own.shape[1]} }}\n{cells}\n'
        harmed = pygambit.read_nfg(io.StringIO(text))
        solved = pygambit.nash.lcp_solve(harmed, rational=True, stop_after=1).equilibria[0]
        values.append(-(np.array(chances(solved, next(iter(harmed.players))), float) @ own).min())
    ours = [each["value"] for each in found["mixed_security"]]
    return bool(profile.max_regret() <= slack and np.allclose(ours, values, rtol=0, atol=slack))


def file_agrees(path: str) -> bool:
    game = pygambit.read_nfg(path)
    if len(game.players) != 2:
        print(f"{path}: {len(game.players)} players, skipped")
        return True
    found = vecgame("analyze", path)
    agrees = bool(found["pure_nash"] == pure_equilibria(game) and mixed_play_agrees(game, found))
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
