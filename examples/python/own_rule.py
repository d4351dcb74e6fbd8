"""Races a decision rule of one's own in the league, and draws the result with matplotlib.

python own_rule.py [RACES]     writes league.sqlite and league.png
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import vecgame


def cautious(game: vecgame.Game) -> int:
    """The quickest row that keeps to the limits whatever the other car does, or else ours."""
    within = (game.ego.max(axis=2) <= game.limits[:, None]).all(axis=0)
    if not within.any():
        return game.solve().row
    return int(np.argmin(np.where(within, game["progress"] @ game.belief, np.inf)))


if __name__ == "__main__":
    result = vecgame.study(
        "hall-league",
        "league.sqlite",
        races=int(sys.argv[1]) if len(sys.argv) > 1 else 3,
        settings={"track": "hall-horseshoe", "pace": 0.7, "steps": 1200},
        rules={"cautious": cautious},
    )
    figure, (rates, road) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    for group in result.groups:
        if group.defender == "club":
            value, low, high = group.rates["clean"]
            rates.errorbar(value, group.attacker, xerr=[[value - low], [high - value]], fmt="o")
            print(f"{group.attacker}: {value:.0%} clean passes")
    rates.set_xlabel("share of races with a clean pass, and its 95 % interval")

    replay = result.replay(result.races - 1)
    for edge in replay.track.edges:
        road.plot(*edge.T, color="grey")
    decision = next(each for each in replay.decisions[::-1] if each.car == "attacker")
    for path in decision.candidates:
        road.plot(*path.T, color="lightblue")
    for name, states in replay.cars.items():
        road.plot(states[:, 0], states[:, 1], label=name)
    road.set(aspect="equal", xlabel="x (m)", ylabel="y (m)", title="a race of the cautious rule")
    road.legend()
    figure.savefig("league.png")
