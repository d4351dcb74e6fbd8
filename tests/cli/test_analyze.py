"""`vecgame analyze` and `solve --nfg`, held to Nashpy. scripts/check_with_gambit.py asks Gambit."""

import json
import re
from fractions import Fraction

import nashpy
import numpy as np
import pytest


def game_json(ego, opponent):
    players = {"ego": ego, "opponent": opponent}
    return json.dumps(
        {who: {"objectives": [{"costs": m.tolist()} for m in ms]} for who, ms in players.items()}
    )


def nashpy_equilibria(row_payoffs, column_payoffs):
    game = nashpy.Game(row_payoffs, column_payoffs)
    rows, columns = (np.eye(size) for size in row_payoffs.shape)
    return [
        [i, j]
        for i, j in np.ndindex(row_payoffs.shape)
        if all(game.is_best_response(rows[i], columns[j]))
    ]


def nfg_payoffs(text):
    """A reader of its own, so that the program's is not checked against itself."""
    _, rest = re.sub(r'"(\\.|[^"\\])*"', "@", text).replace(",", " ").split("}", 1)
    head = re.match(r"\s*{\s*(?:(\d+)\s+(\d+)|{([^}]*)}\s*{([^}]*)})\s*}\s*@?", rest)
    shape = (
        [int(n) for n in head.group(1, 2)] if head[1] else [s.count("@") for s in head.group(3, 4)]
    )
    table, _, numbers = rest[head.end() :].rpartition("}")
    outcomes = [["0", "0"], *(entry.split() for entry in re.findall(r"@([^}]*)}", table))]
    words = [word for n in numbers.split() for word in (outcomes[int(n)] if table else [n])]
    return np.array([float(Fraction(word)) for word in words]).reshape(shape[1], shape[0], 2).T


def test_the_prisoners_dilemma(program):
    years = np.array([[1, 3], [0, 2]])
    game = game_json([years], [years.T])
    assert program.json("analyze", "-", input=game) == {
        "pure_nash": [[1, 1]],
        "pareto_nash": [[1, 1]],
        "security": [1, 1],
        "mixed_nash": [[0, 1], [0, 1]],
        "mixed_security": [{"strategy": [0, 1], "value": 2}] * 2,
        "note": None,
        "exact_potential": True,
        "potential": [[2, 1], [1, 0]],
    }
    assert "ego plays row 1 and pays at most 2" in program.text("analyze", "-", input=game)


def test_matching_pennies_in_any_units(program):
    for unit in [1, 1e-15, 1e15]:
        result = program.json(
            "analyze", "-", input=game_json([unit * np.eye(2)], [-unit * np.eye(2)])
        )
        assert (result["pure_nash"], result["exact_potential"], result["potential"]) == (
            [],
            False,
            None,
        )


def test_random_games_with_ties_agree_with_nashpy(program):
    random = np.random.default_rng(7)
    for _ in range(25):
        a, b, c = random.integers(0, 3, size=(3, *random.integers(1, 6, size=2)))
        result = program.json("analyze", "-", "--weights", "2,1", input=game_json([a, b], [c]))
        assert result["pure_nash"] == nashpy_equilibria(-(2 * a + b), -c)
        assert result["security"] == [(2 * a + b).max(axis=1).argmin(), c.max(axis=0).argmin()]


def test_gambits_sample_games_agree_with_nashpy(program, shared):
    paths = sorted((shared / "nfg").glob("*.nfg"))
    assert paths
    for path in paths:
        if path.name == "2x2x2.nfg":
            assert "3 players" in program.refusal("analyze", path)
        else:
            expected = nashpy_equilibria(*nfg_payoffs(path.read_text()))
            assert program.json("analyze", path)["pure_nash"] == expected, path.name


@pytest.mark.parametrize("method", ["certified", "paper", "joint", "scalar"])
def test_the_exported_game_confirms_the_certificate(program, tmp_path, method):
    random = np.random.default_rng(3)
    adjusted = 0
    for _ in range(10):
        a, b = random.random((2, 5, 4)) * 10.0 ** random.integers(-12, 12)
        result = program.json(
            "solve", "-", "--method", method, "--nfg", "g.nfg", input=game_json([a, b], [-a, b])
        )
        payoffs = nfg_payoffs((tmp_path / "g.nfg").read_text())
        assert np.array_equal(-payoffs[0], a + (result["adjustment"] if result["adjusted"] else b))
        equilibria = nashpy_equilibria(*payoffs)
        played = [result["row"], result["column"]]
        assert result["certificate"]["nash"] == (played in equilibria)
        assert result["certificate"]["unique_nash"] == (equilibria == [played])
        if result["adjusted"]:
            adjusted += 1
            assert program.json("analyze", "g.nfg")["exact_potential"]
    assert adjusted > 0 or method == "scalar"
