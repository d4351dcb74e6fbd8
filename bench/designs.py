"""Mixed equilibria beside Nashpy's, and what an objective in Python costs a study."""

import signal
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import nashpy
import numpy as np
import vecgame

# Nashpy can go round for ever in a degenerate game.
PATIENCE = 0.2

READINGS: dict[str, Callable[..., object]] = {
    "mixed_nash": lambda *game: vecgame.analyze(*game).mixed_nash,
    "the whole report": lambda *game: str(vecgame.analyze(*game)),
}


def seconds_for(work: Callable[..., object], *arguments: object, **options: object) -> float:
    began = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - began


def give_up(*_: object) -> None:
    raise TimeoutError


def beside_nashpy() -> None:
    signal.signal(signal.SIGALRM, give_up)
    times = []
    for seed in range(1000):
        random = np.random.default_rng(seed)
        shape = (2, *random.integers(2, 31, 2))
        ego, opponent = random.integers(0, 4, shape) * 1.0 if seed % 2 else random.random(shape)
        try:
            signal.setitimer(signal.ITIMER_REAL, PATIENCE)
            theirs = seconds_for(nashpy.Game(-ego, -opponent).lemke_howson, 0)
        except (TimeoutError, IndexError, ValueError):
            continue
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
        ours = [seconds_for(read, ego, opponent) for read in READINGS.values()]
        times.append((theirs, *ours))
    print(f"Beside Nashpy's Lemke-Howson, on the {len(times)} games of 1,000 that it ends:")
    nashpys, *readings = np.transpose(times)
    for name, reading in zip(READINGS, readings, strict=True):
        print(
            f"  {name} is {nashpys.sum() / reading.sum():.1f} times as fast in all, and "
            f"{np.median(nashpys / reading):.1f} at the median"
        )


def crowding(own: vecgame.Waypoints, other: vecgame.Waypoints) -> np.ndarray:
    apart = np.hypot(own.x[:, None] - other.x, own.y[:, None] - other.y)
    return np.asarray(np.maximum(0.8 - apart.min(axis=2), 0))


def with_an_objective() -> None:
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "study.toml"
        plan.write_text(
            'scenario = "hall"\nraces = 24\nattackers = ["certified"]\ndefenders = ["club"]\n'
        )
        without, having = (
            seconds_for(
                vecgame.study, plan, Path(folder) / f"{len(added)}.sqlite", objectives=added
            )
            for added in ([], [vecgame.Objective("crowding", crowding)])
        )
    print(
        f"A study in a hall takes {having / without:.2f} times as long with an objective in NumPy"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    beside_nashpy()
    with_an_objective()
