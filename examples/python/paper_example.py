"""The game in Section 4 of Toaz and Bopardikar (arXiv 2507.05171).

A weighted sum plays the least safe row; the adjusted game plays the compromise.
"""

import numpy as np
import vecgame

# Costs are indexed [ego's action][opponent's action], for both players.
progress = np.array([[0, 1, 2], [-1, 0, 1], [-2, -1, 0]])
safety = np.array([[0, 1, 2], [1, 2, 3], [2, 3, 4]])
ego = {"progress": progress, "safety": safety}
opponent = {"progress": -progress, "safety": safety}

for method in ("scalar", "certified"):
    result = vecgame.solve(ego, opponent, weights=[2, 1], opponent_weights=[2, 1], method=method)
    print(repr(result))

print(f"\nAdded to progress:\n{result.adjustment}\n")
print(result)
