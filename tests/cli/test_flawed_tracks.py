"""Cones, satellite logs, outlines and maps with the flaws of real measurement."""

import json
import struct

import numpy as np
import pytest
from ovals import LENGTH, WIDTH, cell_centres, degrees, disc, drawn, oval, png, save_map, table

LEFT, RIGHT = oval(40, 1.5), oval(40, -1.5)
CIRCUIT = 10 * LENGTH


def read(program, text, *options):
    (program.folder / "given").write_text(text)
    return program.json("track", "given", *options)


def assert_lap(track, length, note="", width=0):
    assert track["closed"]
    assert track["length"] == pytest.approx(length, rel=0.015)
    assert track["min_width"] >= width
    assert note in " ".join(track["warnings"])


def cones(left, right):
    return table(
        "tag,x,y", ["blue"] * len(left) + ["yellow"] * len(right), np.r_[left, right].round(2)
    )


@pytest.mark.parametrize("at", range(0, 40, 3))
def test_a_cone_of_the_wrong_colour_is_left_out_and_named(program, at):
    for mine, other, order in ((LEFT, RIGHT, 1), (RIGHT, LEFT, -1)):
        sides = (np.delete(mine, at, 0), np.r_[other, mine[at : at + 1]])[::order]
        x, y = mine[at].round(2) + 0
        assert_lap(read(program, cones(*sides)), LENGTH, f"({x:g}, {y:g})", 2.5)


@pytest.mark.parametrize("at", range(0, 40, 3))
def test_a_gap_in_a_row_of_cones_is_bridged(program, at):
    for sides in ((np.roll(LEFT, at, 0)[3:], RIGHT), (LEFT, np.roll(RIGHT, at, 0)[3:])):
        assert_lap(read(program, cones(*sides)), LENGTH, width=2.5)


@pytest.mark.parametrize("seed", range(8))
def test_stray_cones_are_left_out(program, seed):
    random = np.random.default_rng(seed)
    far = random.uniform(-1, 1, 2) * 3 + [(40, 30), (0, 9)][seed % 2]
    sides = np.r_[LEFT, [far]], np.r_[RIGHT, [far + random.normal(0, 0.7, 2)]]
    noisy = [side + random.normal(0, 0.05, side.shape) for side in sides]
    assert_lap(read(program, cones(*noisy)), LENGTH, "2 cones were left out", 2.5)


def test_cones_in_pacsim_yaml_and_in_a_json_list(program):
    lists = {"left": (LEFT, "blue"), "right": (RIGHT, "yellow")}
    text = "track:\n  version: 1.0\n" + "".join(
        f"  {side}:\n" + "".join(f"    - position: [{x}, {y}, 0]\n      class: {c}\n" for x, y in p)
        for side, (p, c) in lists.items()
    )
    assert_lap(read(program, text), LENGTH)
    listed = [{"x": x, "y": y, "color": c} for p, c in lists.values() for x, y in p]
    assert_lap(read(program, json.dumps(listed)), LENGTH)


def gpx(points, prefix="", sign=""):
    fixes = "".join(f'<{prefix}trkpt lat="{sign}{y}" lon="{x}"/>' for x, y in degrees(points))
    return (
        f'<{prefix}gpx xmlns:g="http://www.topografix.com/GPX/1/1"><{prefix}trk><{prefix}trkseg>'
        f"{fixes}</{prefix}trkseg></{prefix}trk></{prefix}gpx>"
    )


@pytest.mark.parametrize("laps", [1.3, 2, 4])
@pytest.mark.parametrize("before", ["", "pits", "standing", "standing pits"])
@pytest.mark.parametrize("after", ["", "pits"])
def test_the_lap_is_found_in_a_session(program, laps, before, after):
    random = np.random.default_rng(1)
    path = 10 * oval(90, laps=laps)
    lane = np.linspace(1, 0.1, 8)[:, None]
    if "pits" in before:
        path = np.r_[lane * [-70, -30], path]
    if "standing" in before:
        path = np.r_[np.repeat(path[:1], 50, 0), path]
    if after:
        way = (path[-1] - path[-2]) / np.hypot(*(path[-1] - path[-2]))
        path = np.r_[path, path[-1] + lane[::-1] * (70 * way + 35 * way[::-1] * [1, -1])]
    assert_lap(read(program, gpx(path + random.normal(0, 0.6, path.shape))), CIRCUIT, "dropped")


def test_gpx_with_a_prefix_and_signs(program):
    assert_lap(read(program, gpx(10 * oval(90), "g:", "+")), CIRCUIT)


def test_an_outline_in_pieces_or_as_a_surface(program):
    def ring(offset):
        return degrees(10 * oval(90, offset, 91 / 90)).tolist()

    middle = ring(0)
    pieces = [middle[60:], middle[:31][::-1], middle[30:61]]
    text = json.dumps({"type": "MultiLineString", "coordinates": pieces})
    assert_lap(read(program, "// from a map editor\n" + text), CIRCUIT, "join end to end")
    for kind, rings in (
        ("Polygon", [ring(-0.6), ring(0.6)]),
        ("MultiPolygon", [[ring(-0.6), ring(0.6)]]),
    ):
        assert_lap(
            read(program, json.dumps({"type": kind, "coordinates": rings})), CIRCUIT, width=11.8
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("", 0.7 * np.arange(60), oval()), "--columns _,x,y"),
        (table("", 1.7e9 + 0.1 * np.arange(60), oval()), "--columns _,x,y"),
        (table("tag,x,y", ["unknown"] * 80, np.r_[LEFT, RIGHT]), "colour"),
        (table("left_x,left_y,right_x", LEFT, RIGHT[:, 0]), "right_y"),
    ],
    ids=["time", "unix time", "no colours", "half an edge"],
)
def test_a_refusal_names_the_true_cause(program, text, cause):
    (program.folder / "given").write_text(text)
    assert cause in program.refusal("track", "given", *(["--width", 2] if "_,x" in cause else []))


def bmp(image):
    rows = np.dstack([image[::-1]] * 3).tobytes()
    header = struct.pack("<IiiHH24x", 40, *image.shape[::-1], 1, 24)
    return b"BM" + struct.pack("<I4xI", 54 + len(rows), 54) + header + rows


def leaking(grey):
    image = drawn(False)
    image[image == 205] = grey
    image[(image != 254) & (disc(0, -1.1, 0.4) | disc(0, 1.1, 0.4))] = grey
    return image


MAPS = {
    "grey 216": lambda: (png(leaking(216)), {"free_thresh": 0.196}, "grey 216"),
    "grey 230": lambda: (png(leaking(230)), {}, "grey 230"),
    "walls on nothing": lambda: (
        png(np.dstack([np.zeros((560, 800), np.uint8)] * 3 + [(drawn(True) == 0) * np.uint8(255)])),
        {},
        "transparent",
    ),
    "bmp": lambda: (bmp(drawn(True)), {}, ""),
    "negate yes": lambda: (png(255 - drawn(True)), {"negate": "yes"}, ""),
    "swapped": lambda: (png(drawn(True)), {"occupied_thresh": 0.1, "free_thresh": 0.2}, "thresh"),
}


@pytest.mark.parametrize("kind", MAPS)
def test_a_map_as_other_tools_save_it(program, kind):
    image, keys, note = MAPS[kind]()
    name = save_map(program.folder, image, **keys)
    assert_lap(program.json("track", name), LENGTH, note, WIDTH - 0.2)


def test_a_given_line_picks_the_branch_of_a_road_that_splits(program):
    image, (x, y) = drawn(False), cell_centres()
    image[np.hypot(x / 16, (y - 9) / 10) > 1] = 205
    image[(abs(x) < 6) & (y > -4) & (y < 0)] = 254
    image[(abs(x) < 3) & (y > -2.6) & (y < -0.9)] = 0
    name = save_map(program.folder, png(image))
    line = oval(200)
    line[:, 1] -= 3.3 * np.exp(-((line[:, 0] / 5.2) ** 6)) * (line[:, 1] < 5)
    (program.folder / "line.csv").write_text(table("x,y", line))
    program.text("line", name, "--race-line", "line.csv", "--csv", "driven.csv")
    assert np.loadtxt(program.folder / "driven.csv", delimiter=",", skiprows=2)[:, 1].min() < -3
