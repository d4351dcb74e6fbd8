"""How the time and memory to read a file grow with it, and how soon one too large is refused."""

import io
import json
import os
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from support.processes import BUILD, PROGRAM, Cost, run

Writer = Callable[[Path, int], list[str]]
GROWTH = 10


def square(cells: int) -> NDArray[np.float64]:
    side = round(cells**0.5)
    return np.random.default_rng(0).random((side, side)).round(6)


def solve_matrix(path: Path) -> list[str]:
    return ["solve", "--method", "scalar", "--costs", str(path), "--opponent-costs", str(path)]


def csv_matrix(folder: Path, cells: int) -> list[str]:
    np.savetxt(folder / "costs.csv", square(cells), fmt="%.6f", delimiter=",")
    return solve_matrix(folder / "costs.csv")


def npy_matrix(folder: Path, cells: int) -> list[str]:
    np.save(folder / "costs.npy", square(cells))
    return solve_matrix(folder / "costs.npy")


def json_game(folder: Path, cells: int) -> list[str]:
    player = json.dumps({"objectives": [{"costs": square(cells).tolist()}]})
    (folder / "game.json").write_text(f'{{"ego": {player}, "opponent": {player}}}')
    return ["solve", "--method", "scalar", str(folder / "game.json")]


def nfg_game(folder: Path, cells: int) -> list[str]:
    payoffs = square(cells)
    header = f'NFG 1 R "" {{ "1" "2" }} {{ {len(payoffs)} {len(payoffs)} }}'
    np.savetxt(folder / "game.nfg", payoffs.repeat(2, axis=1), "%.6f", header=header, comments="")
    return ["solve", "--method", "scalar", str(folder / "game.nfg")]


def track(folder: Path, points: int) -> list[str]:
    angle = np.linspace(0, 2 * np.pi, points, endpoint=False)
    radius = points / 10 * (1 + 0.1 * np.sin(20 * angle))
    table = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), np.full(points, 10)])
    np.savetxt(folder / "track.csv", table, "%.4f", ",", header="x,y,width")
    return ["track", str(folder / "track.csv")]


def npy_header(side: int) -> bytes:
    header = io.BytesIO()
    facts = {"descr": "<f8", "fortran_order": False, "shape": (side, side)}
    np.lib.format.write_array_header_1_0(header, facts)
    return header.getvalue()


def oversized(folder: Path) -> dict[str, list[str]]:
    (folder / "claim.npy").write_bytes(npy_header(100_000))
    (folder / "claim.nfg").write_text('NFG 1 R "" { "1" "2" } { 100000 100000 } 1 1')
    with (
        zipfile.ZipFile(folder / "zeros.npz", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zeros,
        zeros.open("zeros.npy", "w") as member,
    ):
        member.write(npy_header(9000))
        member.writelines(bytes(8 * 9000) for _ in range(9000))
    (folder / "huge.json").touch()
    os.truncate(folder / "huge.json", 5 << 30)
    (folder / "deep.json").write_text('{"ego":' + "[" * 1_000_000)
    (folder / "long.csv").write_text("x,y,width\n" + "1,2,3\n" * 5_000_000)
    (folder / "tall.csv").write_text("1,5,2\n" * 5_000_000)
    return {
        ".npy that claims 80 GB": solve_matrix(folder / "claim.npy"),
        ".nfg that claims 10^10 cells": ["solve", str(folder / "claim.nfg")],
        ".npz that unpacks to 648 MB": solve_matrix(folder / "zeros.npz"),
        "5 GiB of JSON": ["solve", str(folder / "huge.json")],
        "JSON nested a million deep": ["solve", str(folder / "deep.json")],
        "track of 5 million points": ["track", str(folder / "long.csv")],
        "matrix of 5 million rows": solve_matrix(folder / "tall.csv"),
    }


def figures(cost: Cost) -> str:
    return f"{cost.seconds:7.2f} s{cost.peak_bytes / 1e6:6.0f} MB"


def main() -> None:
    large: dict[str, tuple[Writer, int]] = {
        "5,000 x 5,000, CSV": (csv_matrix, 25_000_000),
        "5,000 x 5,000, .npy": (npy_matrix, 25_000_000),
        "2,000 x 2,000, JSON": (json_game, 4_000_000),
        "2,000 x 2,000, .nfg": (nfg_game, 4_000_000),
        "track of a million points": (track, 1_000_000),
    }
    with tempfile.TemporaryDirectory(dir=BUILD) as name:
        folder = Path(name)
        print(f"Reading and using a file, and that against one of 1/{GROWTH} the size")
        for what, (write, size) in large.items():
            small, full = (run([PROGRAM, *write(folder, n)]) for n in (size // GROWTH, size))
            time, memory = full.seconds / small.seconds, full.peak_bytes / small.peak_bytes
            print(f"  {what:30}{figures(full)}   time {time:4.1f}x  memory {memory:4.1f}x")
        print("Refusals")
        for what, arguments in oversized(folder).items():
            print(f"  {what:30}{figures(run([PROGRAM, *arguments], exit_code=2))}")


if __name__ == "__main__":
    main()
