"""Mixed play, held to best replies and to a linear programme."""

import pickle

import numpy as np
import pytest
import vecgame
from scipy.optimize import linprog


def seeded_game(seed):
    """Every other one is degenerate: it has ties, repeated actions, or a low rank."""
    random = np.random.default_rng(seed)
    shape = (2, *random.integers(1, 31, 2))
    if seed % 2 == 0:
        return random.normal(size=shape) * 10.0 ** random.integers(-6, 7) + random.normal()
    costs = random.integers(0, random.integers(2, 5), shape).astype(float)
    if seed % 6 == 3:
        costs = costs[:, random.integers(0, shape[1], shape[1])][
            :, :, random.integers(0, shape[2], shape[2])
        ]
    return (
        costs[:, :, :2] @ costs[:, :2][:, : min(2, shape[2])] / 3
        if seed % 6 == 5 and shape[1] > 1
        else costs
    )


def gain_by_deviating(costs, own, other):
    assert own.min() >= 0 and own.sum() == pytest.approx(1, abs=1e-12)
    expected = (costs - costs.min()) @ other
    return (own @ expected - expected.min()) / (np.ptp(costs) or 1)


def test_nobody_gains_by_deviating():
    for seed in range(1000):
        ego, opponent = seeded_game(seed)
        rows, columns = vecgame.analyze(ego, opponent).mixed_nash
        assert gain_by_deviating(ego, rows, columns) < 1e-9, seed
        assert gain_by_deviating(opponent.T, columns, rows) < 1e-9, seed


def test_security_values_are_those_of_a_linear_programme():
    for seed in range(60):
        ego, opponent = seeded_game(seed)
        found = vecgame.analyze(ego, opponent).mixed_security
        for costs, (strategy, value) in zip((ego, opponent.T), found, strict=True):
            span, count = np.ptp(costs) or 1, len(costs)
            bounds = np.c_[(costs.T - costs.min()) / span, -np.ones(costs.shape[1])]
            best = linprog(
                [0] * count + [1], bounds, np.zeros(len(bounds)), [[1] * count + [0]], [1]
            )
            assert (value - costs.min()) / span == pytest.approx(best.fun, abs=1e-7), seed
            assert (strategy @ costs).max() == pytest.approx(value)


def test_matching_pennies():
    found = vecgame.analyze([[1, -1], [-1, 1]], [[-1, 1], [1, -1]])
    assert np.array(found.mixed_nash).tolist() == [[0.5, 0.5]] * 2
    assert [each.value for each in found.mixed_security] == [0, 0]
    assert "ego plays row 0 with 50 %, 1 with 50 %" in str(found)


def test_an_analysis_is_of_the_game_as_it_was_given_and_pickles_whole():
    pennies = np.array([[1.0, -1], [-1, 1]])
    found = vecgame.analyze(pennies, -pennies)
    pennies[0] = 5
    for each in (pickle.loads(pickle.dumps(found)), found):
        assert np.array(each.mixed_nash).tolist() == [[0.5, 0.5]] * 2
        assert (each.pure_nash, each.mixed_security[0].value, str(each)) == ([], 0, str(found))


def test_a_game_that_is_too_large_gets_a_note_and_the_rest():
    found = vecgame.analyze(*np.random.default_rng(0).normal(size=(2, 300, 300)))
    assert (found.mixed_nash, found.mixed_security) == (None, None)
    assert "too large" in found.note and found.note in str(found)
    assert len(found.security) == 2


def test_an_analysis_that_was_pickled_with_no_mixed_play_still_opens():
    stored = {
        "pure_nash": [(0, 0)],
        "pareto_nash": [(0, 0), (1, 0)],
        "security": (0, 1),
        "exact_potential": True,
        "potential": np.array([[0.0, 1], [1, 2]]),
        "_report": "the report\n",
    }

    class Stored:
        def __reduce__(self):
            return object.__new__, (vecgame.Analysis,), stored

    found = pickle.loads(pickle.dumps(Stored()))
    for name in stored.keys() - {"_report"}:
        assert np.array_equal(getattr(found, name), stored[name])
    assert (str(found), found.mixed_nash, found.mixed_security) == ("the report", None, None)
