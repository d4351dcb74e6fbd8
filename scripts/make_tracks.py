#!/usr/bin/env python3
"""Writes the built-in tracks, tracks/*.csv, from their designs below.

A design is a polygon whose corners are rounded with arcs. Smoothing then eases each straight into
its arc, as a road builder would.
"""

import argparse
import cmath
import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

Corner = tuple[float, float, float]  # x, y, radius


@dataclass(frozen=True)
class Design:
    summary: str
    corners: list[Corner]
    widths: tuple[float, float]  # In the tightest bends, and on the straights.
    spacing: float
    closed: bool = True


# fmt: off
DESIGNS = {
    "harbour": Design(
        "A road circuit with two long straights, a hairpin and a run of esses",
        [(-470, 0, 60), (560, 0, 24), (570, 250, 150), (370, 320, 70), (430, 540, 60),
         (180, 570, 110), (90, 340, 70), (-60, 440, 80), (-190, 300, 80), (-660, 580, 22),
         (-690, 530, 26), (-370, 210, 110)],
        (11, 13), 4),
    "forest": Design(
        "A narrow, winding circuit with short straights",
        [(-300, 0, 50), (280, 0, 70), (350, 170, 60), (170, 190, 35), (330, 400, 50),
         (100, 440, 110), (60, 140, 45), (-70, 160, 65), (-30, 360, 90), (-250, 440, 60),
         (-380, 280, 60), (-190, 170, 45)],
        (8.5, 9.5), 4),
    "speedway": Design(
        "A wide, fast tri-oval",
        [(-720, 0, 190), (720, 0, 190), (600, 470, 210), (0, 620, 700), (-600, 470, 210)],
        (15, 15), 5),
    "figure-eight": Design(
        "Two unequal loops that cross on a bridge",
        [(-540, 30, 190), (-330, -220, 150), (400, 260, 220), (690, 70, 110), (560, -80, 110),
         (600, -300, 60), (330, -230, 300), (-330, 240, 110)],
        (11, 12), 4),
    "hill-climb": Design(
        "An open road: a valley run, then hairpins",
        [(0, 0, 0), (620, 20, 500), (920, -90, 260), (1260, 60, 110), (1130, 290, 130),
         (820, 190, 400), (330, 250, 24), (330, 302, 26), (930, 400, 20), (925, 448, 26),
         (560, 480, 400), (300, 640, 90), (470, 860, 140), (820, 720, 400), (1330, 800, 0)],
        (9.5, 11), 4, closed=False),
    "mini-hall": Design(
        "A 1:10 circuit that fills a sports hall",
        [(-26, 0, 5), (26, 0, 4.5), (27, 13, 5), (19, 27, 4), (7, 25, 3.5), (15, 8, 2.5),
         (5, 6, 4), (-3, 16, 6), (-19, 8, 2), (-21, 13, 2.5), (-4, 23, 2), (-6, 29, 3),
         (-29, 24, 8)],
        (2.2, 2.4), 0.3),
    "mini-corridors": Design(
        "A 1:10 lap of office corridors, with corners tighter than the road is wide",
        [(-16, 0, 0.9), (18, 0, 0.9), (18, 16, 0.9), (9, 16, 0.9), (9, 7, 1.2), (1, 7, 1.2),
         (1, 20, 0.9), (-9, 20, 2), (-9, 12, 2), (-16, 12, 0.9)],
        (2.2, 2.0), 0.25),
    "mini-eight": Design(
        "A 1:10 figure of eight, with a bridge",
        [(-27, 0, 9), (-17, -11, 6.5), (18, 12, 9), (31, 1, 7), (19, -13, 6.5), (-16, 11, 6)],
        (2.2, 2.2), 0.3),
    "mini-slalom": Design(
        "A 1:10 open road, with bends that tighten",
        [(0, 0, 0), (26, 0, 16), (38, 7, 9), (52, -2, 6), (60, 10, 7), (48, 18, 7), (38, 13, 6),
         (29, 20, 4.5), (22, 12, 3.5), (15, 20, 2.5), (1, 11, 3), (-1, 28, 8), (22, 31, 40),
         (60, 28, 0)],
        (2.2, 2.2), 0.3, closed=False),
}
# fmt: on


def arc(before: complex, corner: complex, after: complex, radius: float) -> list[complex]:
    """The arc that rounds a corner, touching the sides that meet there."""
    ahead = (corner - before) / abs(corner - before)
    turn = cmath.phase((after - corner) / ahead)
    start = corner - ahead * radius * abs(math.tan(turn / 2))
    centre = start + ahead * 1j * math.copysign(radius, turn)
    return [centre + (start - centre) * cmath.rect(1, turn * i / 200) for i in range(201)]


def outline(design: Design) -> list[complex]:
    """Straights and arcs. A loop starts, and ends, in the middle of its first straight."""
    at = [complex(x, y) for x, y, _ in design.corners]
    last = len(at) if design.closed else len(at) - 2
    arcs = [
        arc(at[i - 1], at[i % len(at)], at[(i + 1) % len(at)], design.corners[i % len(at)][2])
        for i in range(1, last + 1)
    ]
    for side, (one, other) in enumerate(pairwise(arcs), start=1):
        if ((other[0] - one[-1]) / (at[(side + 1) % len(at)] - at[side])).real < 0:
            raise ValueError(f"{design.summary}: the arcs on side {side} overlap")
    middle = (arcs[-1][-1] + arcs[0][0]) / 2
    first, final = (middle, middle) if design.closed else (at[0], at[-1])
    return [first, *(point for one in arcs for point in one), final]


def evenly_spaced(line: list[complex], spacing: float, closed: bool) -> list[complex]:
    distances = [0.0, *accumulate(abs(b - a) for a, b in pairwise(line))]
    pieces = round(distances[-1] / spacing)
    points = []
    for i in range(pieces if closed else pieces + 1):
        s = distances[-1] * i / pieces
        k = min(bisect_right(distances, s), len(line) - 1)
        share = (s - distances[k - 1]) / (distances[k] - distances[k - 1])
        points.append(line[k - 1] + share * (line[k] - line[k - 1]))
    return points


def smoothed(values: list[complex], passes: int, closed: bool) -> list[complex]:
    for _ in range(passes):
        ring = [values[-1], *values, values[0]]
        eased = [(ring[i] + 2 * ring[i + 1] + ring[i + 2]) / 4 for i in range(len(values))]
        values = eased if closed else [values[0], *eased[1:-1], values[-1]]
    return values


def widths_along(points: list[complex], design: Design) -> list[float]:
    pieces = [b - a for a, b in pairwise(points)]
    turns = [0j, *(complex(abs(cmath.phase(b / a))) for a, b in pairwise(pieces)), 0j]
    bends = [turn.real for turn in smoothed(turns, 150, design.closed)]
    in_bends, on_straights = design.widths
    return [on_straights + (in_bends - on_straights) * bend / max(bends) for bend in bends]


def track_csv(design: Design) -> str:
    points = evenly_spaced(outline(design), design.spacing, design.closed)
    points = smoothed(points, 4, design.closed)
    digits = 3 if design.spacing >= 1 else 4
    rows = [
        f"{p.real:.{digits}f},{p.imag:.{digits}f},{width / 2:.2f},{width / 2:.2f}"
        for p, width in zip(points, widths_along(points, design), strict=True)
    ]
    return "\n".join([f"# {design.summary}", "# x_m,y_m,w_tr_right_m,w_tr_left_m", *rows, ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(__file__).resolve().parent.parent / "tracks"
    )
    folder: Path = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for name, design in DESIGNS.items():
        (folder / f"{name}.csv").write_text(track_csv(design), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
