"""`expect`, `belief`, `limit_risk` and `keep_worst`, against brute force; and `analyze`."""

import itertools
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import vecgame


def games(count, seed):
    random = np.random.default_rng(seed)
    for number in range(count):
        rows, columns = random.integers(1, 8), random.integers(1, 11)
        size = (4, rows, columns)
        costs = random.integers(0, 4, size) * 1.0 if number % 2 else random.normal(size=size)
        yield random, list(costs[:3]), costs[3]


def at_risk(costs, belief, risk):
    return min(level for level in costs if belief[costs > level].sum() <= risk + 1e-12)


def sets_by_definition(ego, columns, limits, belief, risk, keep_worst):
    rows = range(len(columns))
    outcomes = np.array([[costs[i, columns[i]] for costs in ego] for i in rows])
    held = outcomes
    if risk is not None:
        held = np.array([[at_risk(costs[i], belief, risk) for costs in ego] for i in rows])
    excess = [tuple(np.maximum(each - limits, 0)) for each in held]
    admissible = [i for i in rows if excess[i] == min(excess)]

    def beats(a, b):
        return (outcomes[a] <= outcomes[b]).all() and (outcomes[a] < outcomes[b]).any()

    pareto = [i for i in admissible if not any(beats(k, i) for k in admissible)]
    varies = np.ptp(outcomes, axis=0) > 0
    worst = [i for i in rows if (varies & (outcomes[i] == outcomes.max(axis=0))).any()]
    return (
        admissible,
        pareto,
        [i for i in pareto if keep_worst or i not in worst],
        not any(min(excess)),
    )


def test_the_sets_and_the_certificate_follow_their_definitions():
    adjusted = 0
    for random, ego, opponent in games(600, 1):
        rows, count = opponent.shape
        belief = random.dirichlet(np.ones(count))
        expect = ["security", "best_reply", int(random.integers(count))][random.integers(3)]
        risk, keep = [None, 0, 0.3][random.integers(3)], bool(random.integers(2))
        limits = np.array([np.inf, 1, 2 * random.random()])
        given = {
            "limits": limits,
            "expect": expect,
            "belief": belief,
            "limit_risk": risk,
            "keep_worst": keep,
        }
        result = vecgame.solve(ego, opponent, **given)
        named = {
            "security": [opponent.max(axis=0).argmin()] * rows,
            "best_reply": opponent.argmin(1),
        }
        columns = named.get(expect, [expect] * rows)
        found = [list(each) for each in (result.admissible, result.pareto, result.moderate)]
        assert (*found, result.limits_met) == sets_by_definition(
            ego, columns, limits, belief, risk, keep
        )
        assert result.column == columns[result.row]
        assert result.certificate.pareto_optimal
        assert expect != "best_reply" or all(each.feasible for each in result.candidates)
        if result.adjusted:
            adjusted += 1
            played = ego[0] + result.adjustment
            assert (played.argmin(axis=0) == result.row).all() and result.certificate.nash
            assert all(loss <= bound + 1e-9 for loss, bound in result.losses)
        batch = vecgame.solve_batch([ego], [opponent], **given)
        assert (batch.row[0], batch.column[0]) == (result.row, result.column)
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
        assert f"row {result.row}" in str(result)
    assert adjusted > 250


@pytest.mark.parametrize("method", ["certified", "paper"])
def test_whole_number_weights_equal_repeated_columns(method):
    for random, ego, opponent in games(200, 2):
        times = random.integers(1, 4, opponent.shape[1])
        weighted = vecgame.solve(ego, opponent, belief=times / times.sum(), method=method)
        repeated = vecgame.solve(
            [each.repeat(times, 1) for each in ego], opponent.repeat(times, 1), method=method
        )
        assert weighted.target_row == repeated.target_row
        if weighted.adjusted:
            assert weighted.adjustment.repeat(times, 1) == pytest.approx(repeated.adjustment)
            assert weighted.adjustment_norm * np.sqrt(times.mean()) == pytest.approx(
                repeated.adjustment_norm
            )


def test_certified_ranks_rows_by_their_expected_cost_and_their_hold_on_the_opponent():
    for random, ego, opponent in games(200, 3):
        belief = random.dirichlet(np.ones(opponent.shape[1]))
        result = vecgame.solve(ego, opponent, belief=belief, expect="best_reply", keep_worst=True)
        means, scores = ego[0] @ belief, {}
        for r in result.moderate:
            d = opponent[r] - opponent
            g = np.delete(means[r] - means + d.max(axis=1) - d @ belief, r)
            levels = np.r_[0, np.cumsum(np.sort(g)[::-1]) / np.arange(2, len(g) + 2)]
            scores[r] = min(mu**2 + (np.maximum(g - mu, 0) ** 2).sum() for mu in levels)
        assert scores[result.row] == pytest.approx(min(scores.values()), abs=1e-6)


def test_a_field_equals_the_game_over_all_its_columns():
    random = np.random.default_rng(4)
    for number in range(150):
        counts = random.integers(1, 4, 3)
        ego = [[random.normal(size=(5, n)) for n in counts] for _ in range(3)]
        opponents = [random.normal(size=(5, n)) for n in counts]
        beliefs = [random.dirichlet(np.ones(n)) for n in counts]
        profiles = list(itertools.product(*map(range, counts)))

        def whole(parts, combine=np.sum, profiles=profiles):
            return np.array(
                [
                    combine([p[:, j] for p, j in zip(parts, js, strict=True)], axis=0)
                    for js in profiles
                ]
            ).T

        given = {
            "limits": [None, 1, 0.8],
            "expect": "best_reply",
            "limit_risk": 0.2,
            "keep_worst": number % 2 == 0,
        }
        field = vecgame.solve_field(
            ego, opponents, combine=["sum", "sum", "max"], belief=beliefs, **given
        )
        chances = whole([each[None] for each in beliefs], np.prod)[0]
        table = vecgame.solve(
            [whole(ego[0]), whole(ego[1]), whole(ego[2], np.max)],
            whole(opponents),
            belief=chances,
            **given,
        )
        assert (field.row, tuple(field.columns)) == (table.row, profiles[table.column])
        assert (field.moderate, field.limits_met) == (list(table.moderate), table.limits_met)
        assert field.adjustment_norm == pytest.approx(table.adjustment_norm)
        assert field.certificate.pareto_optimal and field.certificate.nash == table.certificate.nash


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"belief": [0.5, 0.6]}, "belief: the probabilities add up to 1.1"),
        ({"belief": [1.0, -0.1]}, r"belief\[1\]: -0.1"),
        ({"belief": [np.nan, 1]}, r"belief\[0\]: NaN"),
        ({"belief": [1]}, "belief: needs a probability for each"),
        ({"belief": []}, "belief: needs a probability for each"),
        ({"limit_risk": 1.5}, "limit_risk"),
        ({"limit_risk": np.nan}, "limit_risk"),
        ({"expect": 2}, "expect: there is no column 2"),
        ({"expect": -1}, "expect"),
        ({"expect": "best"}, "best_reply"),
        ({"keep_worst": True, "method": "joint"}, "joint"),
    ],
)
def test_a_bad_outlook_is_refused_by_name(given, cause):
    with pytest.raises(vecgame.InputError, match=cause):
        vecgame.solve(np.eye(2), np.eye(2), **given)


def test_labels_files_and_flags_say_the_same(program):
    ego = pd.DataFrame([[0, 9, -9], [1, 1, 1]], columns=["holds", "blocks", "yields"])
    opponent = [[0, 0, 0]] * 2
    assert vecgame.solve(ego, opponent, keep_worst=True).row == 0
    result = vecgame.solve(
        ego, opponent, belief={"blocks": 0.5, "holds": 0.5}, expect="blocks", keep_worst=True
    )
    assert (result.row, result.column) == (1, 1)
    game = {
        "ego": {"objectives": [{"costs": ego.to_numpy().tolist()}]},
        "opponent": {"actions": list(ego), "objectives": [{"costs": opponent}]},
    }
    flags = ["--belief", "0.5,0.5,0", "--expect", "blocks", "--keep-worst"]
    assert program.json("solve", "-", *flags, input=json.dumps(game)) == result.to_dict()
    game |= {"belief": [0.5, 0.5, 0], "expect": 1, "keep_worst": True}
    assert program.json("solve", "-", input=json.dumps(game)) == result.to_dict()
    assert "belief" in program.refusal("solve", "-", input=json.dumps(game | {"belief": [1, 1, 1]}))


def test_pareto_nash_cells():
    for _, (first, second, third), fourth in games(100, 5):
        ego, opponent = np.array([first, second]), np.array([third, fourth])

        def undominated(costs, action):
            others = costs - costs[:, [action]]
            return not ((others <= 0).all(axis=0) & (others < 0).any(axis=0)).any()

        found = vecgame.analyze(list(ego), list(opponent))
        assert found.pareto_nash == [
            (i, j)
            for i, j in np.ndindex(first.shape)
            if undominated(ego[:, :, j], i) and undominated(opponent[:, i], j)
        ]
        assert set(found.pure_nash) <= set(found.pareto_nash)
