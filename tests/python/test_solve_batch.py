"""`solve_batch` makes the choices of `solve`."""

import tracemalloc

import numpy as np
import pytest
import vecgame


@pytest.fixture
def games():
    random = np.random.default_rng(2)
    return random.integers(0, 50, (40, 3, 6, 5)), random.integers(0, 50, (40, 6, 5))


@pytest.mark.parametrize("method", ["certified", "paper", "scalar", "joint"])
def test_each_choice_is_that_of_solve(games, method):
    ego, opponent = games
    weights = np.random.default_rng(3).random((len(ego), 3))
    options = {"limits": [None, 12, None], "method": method}
    batch = vecgame.solve_batch(ego, opponent, weights=weights, **options)
    assert 0 < batch.limits_met.sum() < len(batch)
    for i, found in batch.to_pandas().iterrows():
        one = vecgame.solve(ego[i], opponent[i], weights=weights[i], **options)
        choice = [one.row, one.column, *one.outcome, one.limits_met, one.adjusted]
        aim = [one.target_row, one.adjustment_norm] if one.adjusted else [-1, np.nan]
        np.testing.assert_equal(found.tolist(), choice + aim)


def test_the_opponent_may_have_several_objectives(games):
    ego, _ = games
    opponent = ego[:, 1:]
    several = vecgame.solve_batch(ego, opponent, opponent_weights=[2, 1])
    summed = vecgame.solve_batch(ego, 2 * opponent[:, 0] + opponent[:, 1])
    assert several.to_pandas().equals(summed.to_pandas())


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        lambda array: array.astype("u1"),
        lambda array: array.astype(">f4"),
        lambda array: np.asfortranarray(array, float),
        lambda array: array.astype(float).repeat(2, -1)[..., ::2],
        lambda array: np.broadcast_to(array.astype(float), array.shape),
    ],
    ids=["list", "unsigned", "float32", "fortran", "sliced", "read-only"],
)
def test_every_form_gives_the_same_answer(games, form):
    expected = vecgame.solve_batch(*games).to_pandas()
    assert vecgame.solve_batch(*map(form, games)).to_pandas().equals(expected)


def test_a_large_batch_is_not_copied_and_equals_its_parts():
    random = np.random.default_rng(4)
    ego, opponent = random.random((7000, 2, 9, 9)), random.random((7000, 9, 9))
    tracemalloc.start()
    whole = vecgame.solve_batch(ego, opponent)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < opponent.nbytes / 10
    assert np.array_equal(whole.row[-50:], vecgame.solve_batch(ego[-50:], opponent[-50:]).row)
    assert "games=7000" in repr(whole)
    assert len(repr(whole)) < 200


def test_no_games_give_no_choices():
    batch = vecgame.solve_batch(np.empty((0, 2, 3, 3)), np.empty((0, 3, 3)))
    assert (batch.row.shape, batch.outcome.shape) == ((0,), (0, 2))


def test_errors_name_the_game_or_the_shape(games):
    ego, opponent = games[0].astype(float), games[1]
    with pytest.raises(ValueError, match=r"ego: needs the shape \(games, objectives"):
        vecgame.solve_batch(ego[0], opponent[0])
    with pytest.raises(ValueError, match=r"\(40, 6, 5\) by ego's costs, not \(39, 6, 5\)"):
        vecgame.solve_batch(ego, opponent[1:])
    with pytest.raises(ValueError, match=r"weights: .* \(3,\) or \(40, 3\), not \(2,\)"):
        vecgame.solve_batch(ego, opponent, weights=[1, 2])
    ego[17, 2, 1, 0] = np.nan
    with pytest.raises(ValueError, match=r"game 17: ego\.objectives\[2\]\.costs\[1\]\[0\]: .*NaN"):
        vecgame.solve_batch(ego, opponent)
