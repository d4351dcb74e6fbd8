"""Three costs of one's own in a hall: kept apart, against their weighted sum.

python three_costs.py [RACES]     writes three_costs.sqlite and three_costs.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import vecgame
from vecgame import Objective, Variant, Waypoints

WEIGHTS = (0.01, 0.1, 1, 10, 100)
METHODS: dict[vecgame.Method, str] = {"certified": "kept apart", "scalar": "weighted sum"}


def crowding(own: Waypoints, other: Waypoints) -> np.ndarray:
    """Metres by which the cars' centres come nearer than 0.8 m, for each pair of paths."""
    apart = np.hypot(own.x[:, None] - other.x, own.y[:, None] - other.y)
    return np.asarray(np.maximum(0.8 - apart.min(axis=2), 0))


def tyre_wear(own: Waypoints, _: Waypoints) -> np.ndarray:
    """The mean square of the sideways acceleration, in g."""
    return np.asarray(np.mean((own.speed**2 * own.curvature / 9.81) ** 2, axis=1))


def design(method: vecgame.Method, weight: float) -> Variant:
    """Progress has the weight 1. The guard stays, and so does the rule against crashing."""
    costs = [Objective("crowding", crowding, weight), Objective("tyre wear", tyre_wear, weight)]
    return Variant(critics=["progress", "crash", *costs], method=method)


if __name__ == "__main__":
    variants = {f"{method} {w}": design(method, w) for method in METHODS for w in WEIGHTS}
    plan = Path("three_costs.toml")
    plan.write_text(f'scenario = "hall"\nattackers = {list(variants)}\ndefenders = ["club"]\n')
    result = vecgame.study(
        plan,
        "three_costs.sqlite",
        races=int(sys.argv[1]) if len(sys.argv) > 1 else 20,
        settings={"pace": 0.65, "steps": 2000},
        variants=variants,
    )
    shown = ["attacker", "clean", "contact", "off_track", "attacker_laps"]
    print(result.summary()[shown].to_string(index=False, formatters={"attacker": "{:<14}".format}))

    figure, ax = plt.subplots(layout="constrained")
    rates = np.reshape([group.rates["clean"] for group in result.groups], (2, -1, 3))
    for label, (value, low, high) in zip(
        METHODS.values(), 100 * rates.transpose(0, 2, 1), strict=True
    ):
        ax.plot(WEIGHTS, value, "o-", label=label)
        ax.fill_between(WEIGHTS, low, high, alpha=0.2)
    ax.set(
        xscale="log",
        xlabel="weight of crowding and of tyre wear",
        ylabel="clean passes (%), with 95 % intervals",
    )
    ax.legend()
    figure.savefig("three_costs.png")
