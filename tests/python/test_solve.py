"""`solve` gives what the command gives, whatever holds the numbers."""

import json
import pickle
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import vecgame

METHODS = ["certified", "paper", "scalar", "joint"]


def arguments_of(game):
    ego, opponent = game["ego"]["objectives"], game["opponent"]["objectives"]
    return {
        "ego": [each["costs"] for each in ego],
        "opponent": [each["costs"] for each in opponent],
        "weights": [each.get("weight", 1) for each in ego],
        "opponent_weights": [each.get("weight", 1) for each in opponent],
        "limits": [each.get("limit") for each in ego],
    }


def as_json(value):
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, list):
        return [as_json(each) for each in value]
    return value._asdict() if isinstance(value, tuple) else value


@pytest.mark.parametrize("method", METHODS)
def test_attributes_are_the_commands_json(program, root, method):
    for case in json.loads((root / "tests/data/games.json").read_text()):
        margin = ["--epsilon", case["epsilon"]] if "epsilon" in case else []
        game = json.dumps(case["game"])
        expected = program.json("solve", "-", "--method", method, *margin, input=game)
        arguments = arguments_of(case["game"])
        result = vecgame.solve(**arguments, method=method, epsilon=case.get("epsilon"))
        assert result.to_dict().keys() == expected.keys()
        # The command's warnings use the file's names.
        assert len(result.warnings) == len(expected.pop("warnings"))
        for candidate in expected["candidates"]:
            candidate.setdefault("column", expected["column"])
        assert {key: as_json(getattr(result, key)) for key in expected} == expected, case["name"]


def read_only(array):
    array.flags.writeable = False
    return array


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


DTYPES = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "g", ">f8", ">i4", "O"]
FORMS = {
    **{dtype: lambda array, dtype=dtype: array.astype(dtype) for dtype in DTYPES},
    "list": np.ndarray.tolist,
    "tuples": lambda array: tuple(map(tuple, array)),
    "rows": list,
    "fractions": lambda array: [[Fraction(x) for x in row] for row in array],
    "decimals": lambda array: [[Decimal(x) for x in row] for row in array],
    "fortran": np.asfortranarray,
    "sliced": lambda array: array.repeat(2, 0).repeat(3, 1)[::2, 1::3],
    "reversed": lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    "read-only": read_only,
    "unaligned": unaligned,
    "memoryview": memoryview,
    "unmasked": np.ma.array,
    "DataFrame": pd.DataFrame,
    "mixed DataFrame": lambda array: pd.DataFrame(array).astype({0: "u1", 1: "Int64", 2: "f4"}),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_answer(form):
    adjusted = 0
    for costs in np.random.default_rng(1).integers(0, 120, (8, 3, 7, 5)).astype(float):
        expected = vecgame.solve(costs[:2], costs[2]).to_dict()
        first, second, opponent = (form(each.copy()) for each in costs)
        assert vecgame.solve([first, second], opponent).to_dict() == expected
        adjusted += expected["adjusted"]
    assert adjusted


def test_objectives_and_weights_come_in_any_container(example):
    progress, safety, opponent = example
    stack = np.stack([progress, safety])
    named = {"progress": progress, "safety": safety}
    for ego, weights in [
        (stack, (2, 1)),
        (np.asfortranarray(stack), np.array([2, 1], "u1")),
        (stack.tolist(), pd.Series([2, 1])),
        (named, {"progress": 2}),
        (named, pd.Series({"safety": 1, "progress": 2})),
    ]:
        assert vecgame.solve(ego, opponent, weights=weights, method="scalar").row == 2
    assert vecgame.solve(stack, opponent, weights=[1, 2], method="scalar").row == 0
    assert vecgame.solve(named, opponent, limits={"safety": 2.5}).row == 0
    assert vecgame.solve(progress, opponent).outcome.tolist() == [0]


def test_contiguous_doubles_are_not_copied():
    first, second, opponent = costs = np.random.default_rng(1).random((3, 300, 300))

    def numpy_allocated(ego):
        tracemalloc.start()
        vecgame.solve(ego, opponent)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert numpy_allocated([first.T, second]) >= first.nbytes
    for ego in ([first, second], read_only(costs[:2]), {"a": first, "b": second}):
        assert numpy_allocated(ego) < first.nbytes / 10


def test_overwritten_costs_are_never_explained_as_the_old_game(example):
    progress, safety, opponent = example
    result = vecgame.solve([progress, safety], opponent)
    opponent[0, 0] -= 0.5
    assert (result.row, result.outcome.tolist()) == (1, [1, 3])
    with pytest.raises(RuntimeError, match="changed since this game was solved"):
        str(result)


def test_results_outlive_their_arguments_and_survive_pickling(example):
    result = vecgame.solve([example[0] * 2, example[1] * 2], example[2] * 2, epsilon=1e-3)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict() == result.to_dict()
    adjustment = result.adjustment
    del result
    assert np.array_equal(adjustment, copy.adjustment)
    assert not adjustment.flags.writeable


def labelled(costs):
    return pd.DataFrame(costs, ["wide", "middle", "inside"], ["left", "hold", "right"])


def test_labels_reach_the_report_and_the_table(program, example):
    progress, safety, opponent = map(labelled, example)
    for name, frame in [("progress", progress), ("safety", safety), ("opponent", opponent)]:
        frame.to_csv(program.folder / f"{name}.csv")
    report = program.text(
        "solve", "--costs", "progress.csv", "safety.csv", "--opponent-costs", "opponent.csv"
    )
    shuffled = safety.iloc[[2, 0, 1], ::-1]
    result = vecgame.solve({"progress": progress, "safety": shuffled}, opponent)
    assert f"{result}\n" == report
    assert (result.action, result.opponent_action) == ("middle", "right")
    assert "action='middle', row=1, column=2, outcome=[1, 3]" in repr(result)
    table = result.to_pandas()
    assert table["safety"].to_dict() == {"wide": 2, "middle": 3, "inside": 4}
    assert table.index[table["played"]].tolist() == ["middle"]
    assert table.loc["middle", "norm"] == result.adjustment_norm


def test_labels_that_disagree_are_not_passed_over(example):
    progress, safety, opponent = map(labelled, example)
    with pytest.raises(ValueError, match="exchanged"):
        vecgame.solve([progress, safety], opponent.T)
    with pytest.warns(UserWarning, match="row labels differ") as caught:
        vecgame.solve([progress, safety.rename(index={"wide": "outside"})], opponent)
    assert caught[0].filename == __file__


GOOD = [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "objective",
    [
        {"costs": [[1, 2], [3]]},
        {"costs": [[1, 2, 3]]},
        {"costs": [[1, 2], [3, 1e308]]},
        {"costs": GOOD, "weight": -1},
    ],
    ids=["ragged", "shape", "overflow", "weight"],
)
def test_bad_games_get_the_commands_message(program, objective):
    good = {"costs": GOOD}
    game = {"ego": {"objectives": [good, objective]}, "opponent": {"objectives": [good]}}
    with pytest.raises(ValueError, match=r"ego\.objectives\[1\]") as caught:
        vecgame.solve(**arguments_of(game))
    assert str(caught.value) in program.refusal("solve", "-", input=json.dumps(game))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"ego": []}, ValueError, "at least one objective"),
        ({"ego": [[]]}, ValueError, "the matrix is empty"),
        ({"opponent": [[1, 2], [np.nan, 4]]}, ValueError, r"costs\[1\]\[0\]: the cost is NaN"),
        ({"opponent": [[1, np.inf], [3, 4]]}, ValueError, r"\[0\]\[1\]: .* infinite; .*limit"),
        ({"ego": [1, 2]}, ValueError, "needs a matrix"),
        ({"ego": np.ones((1, 2, 2, 2))}, ValueError, "use solve_batch"),
        ({"ego": "game.json"}, TypeError, "needs real numbers, not 'game.json'"),
        ({"ego": [[1, "2"], [3, 4]]}, TypeError, r"costs\[0\]\[1\]: needs a real number"),
        ({"ego": [[1, 2], [None, 4]]}, TypeError, r"costs\[1\]\[0\]: needs a real number"),
        ({"ego": np.array(GOOD, complex)}, TypeError, "not complex128"),
        ({"ego": np.array(GOOD, "m8[s]")}, TypeError, "not timedelta64"),
        ({"ego": np.ma.masked_equal(GOOD, 3)}, ValueError, r"costs\[1\]\[0\]: the value is masked"),
        ({"ego": list(np.ma.masked_equal(GOOD, 3))}, ValueError, r"costs\[1\]\[0\]: the value is"),
        ({"weights": [1]}, ValueError, "one value for each objective: 2, not 1"),
        ({"weights": {2, 1}}, TypeError, "a set has no order"),
        ({"weights": b"21"}, TypeError, "needs a real number"),
        ({"weights": [10**400, 1]}, ValueError, "too large"),
        ({"limits": {"safty": 1}}, ValueError, 'did you mean "safety"'),
        ({"method": "certifed"}, ValueError, 'did you mean "certified"'),
        ({"method": None}, TypeError, "method: needs a name"),
        ({"epsilon": 0}, ValueError, "epsilon: must be above 0"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    good = {"ego": {"progress": GOOD, "safety": GOOD}, "opponent": GOOD}
    with pytest.raises(error, match=message):
        vecgame.solve(**good | arguments)


def test_a_forgotten_index_and_a_doubtful_shape_are_named():
    frame = pd.DataFrame({"Unnamed: 0": [0, 1], "a": [5, 4], "b": [3, 6]})
    with pytest.warns(UserWarning, match="read as the rows' labels"):
        assert vecgame.solve(frame, frame).column == 0
    with pytest.warns(UserWarning, match="3 objectives of 3 rows and 2 columns"):
        vecgame.solve(np.ones((3, 3, 2)), np.ones((3, 2)))
