#!/usr/bin/env python3
"""Writes the built-in halls, tracks/halls/*, as the maps that a team's SLAM would save.

A design is a room, and barriers of air duct laid out on its floor. The lap starts at the origin,
towards +x.
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw

Outline = list[tuple[float, float]]

CELL = 0.05
DUCT = 0.25
BORDER = 0.5
# Drawn this many times finer, and sampled, so that slanted walls come out as steps of one cell.
FINE = 5


@dataclass(frozen=True)
class Design:
    summary: str
    room: Outline
    barriers: list[Outline]


# fmt: off
DESIGNS = {
    "hall-horseshoe": Design(
        "A horseshoe with two hairpins and one wide straight",
        [(-6.2, -1.1), (5.4, -1.1), (6.3, -0.2), (6.3, 6.6), (2.7, 6.6), (2.7, 3.4), (1.9, 2.7),
         (-1.7, 2.7), (-2.5, 3.5), (-2.5, 5.9), (-6.2, 5.9)],
        [[(4.5, 4.9), (4.5, 2.2), (3.3, 1.15), (-3.2, 1.15), (-4.35, 2.3), (-4.35, 4.2)]]),
    "hall-comb": Design(
        "A long straight, and a way back through three hairpins",
        [(-7.0, -1.0), (7.6, -1.0), (7.6, 6.3), (-7.0, 6.3)],
        [[(-5.0, 1.05), (5.6, 1.05), (5.6, 4.2)], [(3.5, 6.3), (3.5, 3.0)],
         [(1.3, 1.05), (1.3, 4.4)], [(-1.2, 6.3), (-2.6, 2.7), (-3.4, 2.7), (-7.0, 5.2)]]),
    "hall-chicane": Design(
        "A fast triangle with a narrow chicane",
        [(-6.5, -1.0), (8.6, -1.0), (9.2, 0.2), (9.0, 2.5), (4.4, 4.6), (3.0, 4.1), (1.6, 5.6),
         (-2.6, 8.6), (-5.0, 8.4), (-6.2, 5.0), (-5.2, 3.3), (-6.5, 1.6)],
        [[(7.1, 1.0), (-4.4, 1.0), (-3.7, 3.3), (-4.3, 5.2), (-3.4, 6.6), (0.8, 4.0), (2.4, 2.5),
          (4.3, 2.9), (7.1, 1.0)]]),
}
# fmt: on


def write(name: str, design: Design, folder: Path) -> None:
    xs, ys = zip(*design.room, strict=True)
    left, bottom = min(xs) - BORDER, min(ys) - BORDER
    columns, rows = (round((max(each) - min(each) + 2 * BORDER) / CELL) for each in (xs, ys))
    scale = FINE / CELL

    def placed(outline: Outline) -> Outline:
        return [((x - left) * scale, rows * FINE - (y - bottom) * scale) for x, y in outline]

    image = Image.new("L", (columns * FINE, rows * FINE), 0)
    pen, radius = ImageDraw.Draw(image), DUCT / 2 * scale
    pen.polygon(placed(design.room), fill=254)
    for barrier in map(placed, design.barriers):
        pen.line(barrier, fill=0, width=round(2 * radius))
        for x, y in barrier:
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), fill=0)
    image.resize((columns, rows), Image.Resampling.NEAREST).save(folder / f"{name}.png")
    keys = f"resolution: {CELL}\norigin: [{left:g}, {bottom:g}, 0]\nnegate: 0\n"
    thresholds = "occupied_thresh: 0.65\nfree_thresh: 0.196\n"
    text = f"# {design.summary}\nimage: {name}.png\n{keys}{thresholds}"
    (folder / f"{name}.yaml").write_text(text, encoding="utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual = Path(__file__).resolve().parent.parent / "tracks" / "halls"
    parser.add_argument("folder", nargs="?", type=Path, default=usual)
    folder: Path = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for name, design in DESIGNS.items():
        write(name, design, folder)


if __name__ == "__main__":
    main()
