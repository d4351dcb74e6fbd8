"""Two cars reach a crossing together, and ours chooses how hard to speed up or brake.

It has three objectives, and must keep clear. What it expects of the other car decides how well
it does: no racing is needed for that. All figures are made up.
"""

from typing import Any

import numpy as np
import vecgame
from numpy.typing import NDArray

ACCELERATIONS = np.array([-4.0, -2.0, 0.0, 1.0, 2.0])  # m/s², for either car
TIMES = np.linspace(0, 5, 51)
CLEAR = 5.0  # metres between the cars' centres

OUTLOOKS: dict[str, dict[str, Any]] = {
    "it plays safe": {},
    "it replies best": {"expect": "best_reply"},
    "it mostly goes on": {"belief": [0.1, 0.1, 0.5, 0.2, 0.1], "limit_risk": 0.15},
    "it may do anything": {"limit_risk": 0},
}


def places(distance: float, speed: float) -> NDArray[np.float64]:
    """For each acceleration and time, how far past the crossing a car is."""
    speeds = np.maximum(speed + np.outer(ACCELERATIONS, TIMES), 0)
    return np.asarray(np.cumsum(speeds, axis=1) * TIMES[1] - distance)


random = np.random.default_rng(0)
results: dict[str, list[tuple[bool, float]]] = {name: [] for name in OUTLOOKS}
for _ in range(300):
    ours, theirs = (places(random.uniform(20, 35), random.uniform(7, 11)) for _ in range(2))
    nearness = np.maximum(CLEAR - np.hypot(ours[:, None], theirs[None]).min(axis=2), 0)
    costs = {
        "lost ground": np.broadcast_to(-ours[:, -1:], nearness.shape),
        "nearness": nearness,
        "discomfort": np.broadcast_to(abs(ACCELERATIONS)[:, None], nearness.shape),
    }
    their_costs = -theirs[:, -1] + 100 * nearness
    truth = random.choice(5, p=[0.1, 0.1, 0.5, 0.2, 0.1])
    for name, outlook in OUTLOOKS.items():
        result = vecgame.solve(
            costs, their_costs, limits={"nearness": 0}, keep_worst=True, **outlook
        )
        results[name].append((nearness[result.row, truth] > 0, ours[result.row, -1]))

for name, rows in results.items():
    near, ground = np.sum(rows, axis=0)
    print(f"If {name}: {near:.0f} of {len(rows)} too near, {ground / len(rows):.1f} m past it")
