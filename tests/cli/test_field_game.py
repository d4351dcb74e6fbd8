"""Games against several opponents, held to the whole table of every player's actions."""

import itertools
import json

import numpy as np
import pytest
from test_solve_qp import EPSILON, Qp, player, random_game


def field_json(egos, opponents, combine="sum"):
    objectives = [{"costs": [ego[k].tolist() for ego in egos]} for k in range(2)]
    objectives[1]["combine"] = combine
    return json.dumps(
        {"ego": {"objectives": objectives}, "opponents": [player(each) for each in opponents]}
    )


def least_norm(egos, opponents, row, columns):
    """The table has a column for each combination of the opponents' actions."""
    combinations = list(itertools.product(*(range(each.shape[2]) for each in opponents)))
    first = np.array(
        [sum(ego[0][:, j] for ego, j in zip(egos, js, strict=True)) for js in combinations]
    ).T
    qp = Qp(first.shape, 1)
    (error,) = qp.adjustments
    qp.ego_follows_phi(first, error)
    for (a, one), (b, two) in itertools.combinations(enumerate(combinations), 2):
        movers = np.flatnonzero(np.subtract(one, two))
        if len(movers) == 1:
            k = movers[0]
            for i, costs in enumerate(opponents[k].sum(axis=0)):
                qp.equal.append((qp.phi[i, a] - qp.phi[i, b], costs[one[k]] - costs[two[k]]))
    qp.phi_is_least_at((row, combinations.index(tuple(columns))), 0)
    for i, j in np.ndindex(first.shape):
        if i != row:
            qp.at_least.append((error[i, j] - error[row, j], first[row, j] - first[i, j] + EPSILON))
    answer = qp.solve()
    return answer and answer[0]


@pytest.mark.parametrize("combine", ["sum", "max"])
@pytest.mark.unsanitized
def test_adjustments_are_the_least_over_the_whole_table(program, combine):
    random = np.random.default_rng(2)
    feasible = []
    for widths in [(2, 3), (3, 3), (2, 2, 2), (1, 3), (3, 2, 2)] * 6:
        egos, opponents = zip(
            *(random_game(random, (5, m), "distinct") for m in widths), strict=True
        )
        game = field_json(egos, opponents, combine)
        result = program.json("solve", "-", "--epsilon", EPSILON, input=game)
        assert result["columns"] == [each.sum(axis=0).max(axis=0).argmin() for each in opponents]
        parts = [ego[1][result["row"], j] for ego, j in zip(egos, result["columns"], strict=True)]
        assert result["outcome"][1] == pytest.approx(max(parts) if combine == "max" else sum(parts))
        for candidate in result["candidates"]:
            norm = least_norm(egos, opponents, candidate["row"], result["columns"])
            feasible.append(candidate["feasible"])
            assert candidate["feasible"] == (norm is not None), game
            if norm is not None:
                assert candidate["norm"] == pytest.approx(norm, abs=1e-5), game
                assert result["adjustment_norm"] <= norm + 1e-5
        if result["adjusted"]:
            assert all(result["certificate"].values()), game
    assert 8 <= sum(feasible) < len(feasible)


@pytest.mark.parametrize(
    "method", ["certified", "scalar", "paper", "joint", "constraint", "reply", "chebyshev"]
)
def test_a_list_of_one_opponent_changes_nothing(program, method):
    random = np.random.default_rng(3)
    for kind in ["distinct", "ties", "duplicates"] * 2:
        ego, opponent = random_game(random, (6, 4), kind)
        duel = json.dumps({"ego": player(ego), "opponent": player(opponent)})
        alone = program.json("solve", "-", "--method", method, input=duel)
        listed = program.json(
            "solve", "-", "--method", method, input=field_json([ego], [opponent], "max")
        )
        assert listed["columns"] == [alone["column"]]
        for key in ("row", "adjusted", "adjustment_norm", "moderate", "pareto", "certificate"):
            assert listed[key] == alone[key]


def test_what_does_not_extend_or_fit_is_refused_by_name(program):
    random = np.random.default_rng(4)
    ego, opponent = random_game(random, (3, 2), "distinct")
    two = field_json([ego, ego], [opponent, opponent])
    for method in ("paper", "joint"):
        assert "does not extend to 2 opponents" in program.refusal(
            "solve", "-", "--method", method, input=two
        )
    assert "32" in program.refusal("solve", "-", input=field_json([ego] * 33, [opponent] * 33))
    misshapen = json.loads(two)
    misshapen["ego"]["objectives"][1]["costs"][1] = [[1, 2, 3]] * 3
    assert "ego.objectives[1].costs[1]" in program.refusal(
        "solve", "-", input=json.dumps(misshapen)
    )


@pytest.mark.parametrize(("method", "row"), [("constraint", 1), ("reply", 3), ("chebyshev", 2)])
def test_each_baseline_plays_its_own_rule_within_the_limits(program, method, row):
    # Row 0 is over the limit, and row 2 lies off the convex hull.
    ego = [{"costs": [[0], [1], [6], [9]]}, {"costs": [[20], [10], [6], [1]], "limit": 12}]
    game = json.dumps({"ego": {"objectives": ego}, "opponent": player(np.zeros((1, 4, 1)))})
    result = program.json("solve", "-", "--method", method, input=game)
    assert (result["row"], result["adjusted"], result["limits_met"]) == (row, False, True)
