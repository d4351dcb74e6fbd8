"""`vecgame solve --costs` on files that NumPy and pandas really write."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

COSTS = np.array([[5, 0, 7, 1], [3, 9, 4, 100], [8, 2, 6, 0]])


@pytest.fixture
def read(program, tmp_path):
    """The costs that the program finds in files, weighted and summed, by way of its export."""

    def costs_in(*files, options=()):
        players = ["--costs", *files, "--opponent-costs", files[0]]
        program.text("solve", *players, "--method", "scalar", "--nfg", "out.nfg", *options)
        lines = (tmp_path / "out.nfg").read_text().split("\n\n")[-1].splitlines()
        return -np.array([line.split()[::2] for line in lines], dtype=float).T

    return costs_in


@pytest.fixture
def refuse(program):
    return lambda name: program.refusal("solve", "--costs", name, "--opponent-costs", name)


def npy_header(shape, dtype="<f8"):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": dtype, "fortran_order": False, "shape": shape}
    )
    return header.getvalue()


@pytest.mark.parametrize("code", "?bhiqBHIQefdg")
def test_every_real_dtype_order_and_byte_order(read, tmp_path, code):
    dtype = np.dtype(code)
    costs = {"i": COSTS - 4, "f": COSTS / 4 - 3}.get(dtype.kind, COSTS).astype(dtype)
    if dtype.kind == "u":
        costs[0, 0] = np.iinfo(dtype).max
    for order, byte_order in ["C<", "F>"]:
        np.save(tmp_path / "a.npy", costs.astype(dtype.newbyteorder(byte_order), order=order))
        assert np.array_equal(read("a.npy"), costs.astype(float))


@pytest.mark.parametrize("order", "CF")
def test_a_stack_holds_several_objectives(read, tmp_path, order):
    np.save(tmp_path / "a.npy", np.array([COSTS, COSTS**2], order=order))
    assert np.array_equal(read("a.npy", options=["--weights", "1,10"]), COSTS + 10 * COSTS**2)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_an_archives_arrays_are_taken_in_order_or_by_name(program, read, refuse, tmp_path, save):
    save(tmp_path / "g.npz", time=COSTS, risk=COSTS**2)
    assert np.array_equal(
        read("g.npz:risk", "g.npz", options=["--weights", "0,1,10"]), COSTS + 10 * COSTS**2
    )
    assert "risk" in program.text("solve", "--costs", "g.npz", "--opponent-costs", "g.npz:time")
    assert 'did you mean "risk"' in refuse("g.npz:rsk")
    assert "name each player's own" in refuse("g.npz")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"index": False},
        {"header": False},
        {"index": False, "header": False},
        {"sep": "\t"},
        {"sep": " "},
        {"sep": ";", "decimal": ",", "encoding": "utf-16"},
        {"decimal": ",", "encoding": "utf-8-sig", "quoting": 1},
        {"index_label": "step", "lineterminator": "\r\n"},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "labels", [{}, {"index": ["wide", "très près", "in, out"], "columns": list("abcd")}], ids=bool
)
def test_a_frame_as_pandas_saves_it(read, tmp_path, options, labels):
    costs = np.random.default_rng(1).normal(size=(3, 4))
    pd.DataFrame(costs, **labels).to_csv(tmp_path / "a.csv", **options)
    assert np.array_equal(read("a.csv"), costs)


@pytest.mark.parametrize(
    "options",
    [{}, {"delimiter": ",", "header": "a,b,c,d", "footer": "end"}, {"fmt": "%6d"}],
    ids=str,
)
def test_a_matrix_as_savetxt_saves_it(read, tmp_path, options):
    np.savetxt(tmp_path / "a.txt", COSTS, **options)
    assert np.array_equal(read("a.txt"), COSTS)


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (COSTS.astype(object), "pickled"),
        (COSTS.astype(complex), "complex"),
        (COSTS.astype(str), "not one of real numbers"),
        (np.zeros((2, 2), dtype="f8,f8"), "records"),
        (COSTS[0], "1 dimension"),
        (COSTS[:0], "empty"),
        (np.where(COSTS == 4, np.nan, 1), "[1, 2]: the cost is NaN"),
        (np.where(COSTS == 4, np.inf, 1), "limit"),
    ],
)
def test_arrays_that_are_not_costs(refuse, tmp_path, array, cause):
    np.save(tmp_path / "a.npy", array)
    np.savez(tmp_path / "a.npz", array)
    assert cause in refuse("a.npy")
    assert cause in refuse("a.npz")


def test_damaged_files_and_workbooks(refuse, tmp_path):
    np.savez(tmp_path / "a.npz", COSTS)
    whole = (tmp_path / "a.npz").read_bytes()
    (tmp_path / "a.npz").write_bytes(whole.replace(COSTS.tobytes(), (COSTS + 1).tobytes()))
    assert "CRC" in refuse("a.npz")
    (tmp_path / "a.npz").write_bytes(whole[:-30])
    assert "cannot be read" in refuse("a.npz")
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as workbook:
        workbook.writestr("xl/workbook.xml", "<workbook/>")
    assert "workbook; save each sheet as CSV" in refuse("a.xlsx")


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ((10**6, 1), "100000 actions"),
        ((2**32, 2**32), "100000 actions"),
        ((30_000, 30_000), "costs in a matrix"),
        ((99, 5000, 5000), "in all its matrices"),
        ((1000, 1, 1), "objectives"),
        ((5000, 5000), "cut short"),
    ],
)
def test_a_header_that_claims_too_much(refuse, tmp_path, shape, cause):
    (tmp_path / "a.npy").write_bytes(npy_header(shape))
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.write(tmp_path / "a.npy", "a.npy")
    assert cause in refuse("a.npy")
    assert cause in refuse("a.npz")


def test_text_past_the_limits_is_refused_before_it_is_parsed(program, refuse, tmp_path):
    # The fault in the second row would be reported first if the rows were parsed in turn.
    (tmp_path / "tall.csv").write_text("1,2\n1,x\n" + "1,2\n" * 100_000)
    assert "100000 actions" in refuse("tall.csv")
    (tmp_path / "wide.csv").write_text("1," * 200_000)
    assert "the limit is 100000" in refuse("wide.csv")
    game = '{"ego": {"objectives": [{"costs": [[1], [x], ' + "[1], " * 100_000
    assert "100000 actions" in program.refusal("solve", "-", input=game)
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(5 * 2**30)
    assert "the limit for this kind of file is 4096 MiB" in refuse("huge.csv")


def test_the_flags_settle_what_the_files_cannot(read, refuse, tmp_path):
    (tmp_path / "a.csv").write_text("0\t1\n1,500\t7\n")
    assert "--decimal" in refuse("a.csv")
    options = ["--decimal", "comma", "--labels"]
    assert read("a.csv", options=[*options, "none"]).tolist() == [[0, 1], [1.5, 7]]
    assert read("a.csv", options=[*options, "columns"]).tolist() == [[1.5, 7]]
    assert read("a.csv", options=[*options, "both"]).tolist() == [[7]]
