"""Tables of costs that could be read in more than one way."""

import numpy as np
import pytest


def both(program, text):
    (program.folder / "m.txt").write_text(text)
    return "--costs", "m.txt", "--opponent-costs", "m.txt"


@pytest.mark.parametrize(
    "cells",
    [
        "4, 2\t0, 6\n7, 1\t2, 3",
        "(4,2),(0,6)\n(7,1),(2,3)",
        '"4, 2","0, 6"\n"7, 1","2, 3"',
        "4, 2  0, 6\n7, 1  2, 3",
    ],
)
def test_cells_with_both_payoffs_are_read_only_when_asked(program, cells):
    files = both(program, cells)
    assert "--pairs payoffs" in program.refusal("analyze", *files)
    for kind, equilibrium in [("payoffs", [1, 1]), ("costs", [0, 0])]:
        assert program.json("analyze", *files, "--pairs", kind)["pure_nash"] == [equilibrium]


@pytest.mark.parametrize(
    "text", ["2 2\n\n4 0\n7 2\n\n2 6\n1 3\n", "1,2,3\n4,5,6\n\n7,8,9\n1,2,3\n"]
)
def test_stacked_matrices_are_refused(program, text):
    assert "two matrices" in program.refusal("analyze", *both(program, text))


def test_fractions_and_text_beside_the_costs_are_read(program):
    done = program.run(
        "solve",
        *both(program, "2,1/3,wide\n-1/2,1/4,tight\n"),
        "--nfg",
        "g.nfg",
        "--method",
        "scalar",
    )
    assert "read as the rows' labels" in done.stderr and "tight" in done.stdout
    assert "0.5 0.5" in (program.folder / "g.nfg").read_text()


@pytest.mark.parametrize("order", ["C", "F"])
def test_the_objectives_axis_is_named_and_can_be_chosen(program, order):
    costs = np.random.default_rng(3).random((2, 4, 3))
    np.save(program.folder / "first.npy", costs)
    np.save(program.folder / "last.npy", np.moveaxis(costs, 0, -1).copy(order))
    first = program.json("solve", "--costs", "first.npy", "--opponent-costs", "first.npy")
    last = program.json(
        "solve", "--costs", "last.npy", "--opponent-costs", "last.npy", "--objectives-axis", "last"
    )
    assert "2 objectives of 4 rows and 3 columns" in first["warnings"][0]
    assert first | {"warnings": []} == last | {"warnings": []}


@pytest.mark.parametrize(
    "text",
    [
        "# ours\n1 2 3\n4 5 6\n\n# theirs\n7 8 9\n1 2 3\n",
        "".join(
            f"# name: {name}\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n\n\n"
            for name in "AB"
        ),
    ],
    ids=["comments", "octave"],
)
def test_matrices_under_their_own_comments_are_refused(program, text):
    assert "two matrices" in program.refusal("analyze", *both(program, text))


def test_a_gambit_game_of_three_players_is_pointed_to_json(program):
    (program.folder / "three.nfg").write_text('NFG 1 R "" { "a" "b" "c" } { 1 1 1 }\n1 2 3\n')
    assert "opponents" in program.refusal("solve", "three.nfg")
