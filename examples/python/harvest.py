"""Two fleets share a fishery, and ours chooses how hard to fish. All figures are made up.

Money, fish and jobs have no common unit. A weighted sum needs one, and its choice changes when the
money is counted in another.
"""

import numpy as np
import pandas as pd
import vecgame

EFFORT = {"rest": 0.0, "light": 0.25, "steady": 0.5, "heavy": 0.75, "all out": 1.0}
QUOTA = {"depletion %": 50}


def table(costs: np.ndarray) -> pd.DataFrame:
    """Our efforts are the rows, and the other fleet's the columns."""
    return pd.DataFrame(costs, index=list(EFFORT), columns=list(EFFORT))


ours, theirs = np.meshgrid(list(EFFORT.values()), list(EFFORT.values()), indexing="ij")
stock = 1 - 0.3 * (ours + theirs)

for unit, per_million in (("millions", 1), ("thousands", 1000)):
    their_loss = table(-theirs * (12 * stock - 3.5) * per_million)
    costs = {
        "loss": table(-ours * (12 * stock - 1) * per_million),
        "depletion %": table(100 * (1 - stock)),
        "idle crews": table(8 * (1 - ours)),
    }
    weighted = vecgame.solve(costs, their_loss, method="scalar")  # It knows no limits.
    result = vecgame.solve(costs, their_loss, limits=QUOTA)
    print(f"In {unit}: the weighted sum says {weighted.action}; vecgame says {result.action}.")

print(f"\n{result}")
