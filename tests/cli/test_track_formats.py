"""One road in every format, and the tables that could be misread."""

import io
import json

import numpy as np
import pytest
from ovals import LENGTH, WIDTH, degrees, headings, oval, table

CENTRE, LEFT, RIGHT, ONES = oval(), oval(offset=1), oval(offset=-1), np.ones(60)


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def cones(header):
    rows = [f"blue,{x},{y}" for x, y in oval(31, 1)] + [f"yellow,{x},{y}" for x, y in oval(40, -1)]
    return "\n".join([header, *np.random.default_rng(1).permutation(rows), "big_orange,0,1.2"])


def named(keys, *lines):
    return json.dumps(dict(zip(keys.split(), np.hstack(lines).T.tolist(), strict=True)))


WAYPOINTS = [{"x_m": x, "y_m": y, "d_left": 1, "d_right": 1} for x, y in CENTRE]
GPX = "".join(f'<trkpt lat="{y}" lon="{x}"><ele>3</ele></trkpt>' for x, y in degrees(CENTRE))
LINE = {"type": "LineString", "coordinates": degrees(CENTRE).tolist()}
ROSTOPIC = "%time,field.pose.position.x,field.pose.position.y,field.pose.orientation.w"

# Each file, a part of the note that it must come with, and the options that it needs.
READ = {
    "cones": (cones("tag,x,y"), "71 cones"),
    "bare cones": (cones(""), "71 cones"),
    "fssim": (f"cones_left: {LEFT.tolist()}\ncones_right: {RIGHT.tolist()}\n", "120 cones"),
    "edges": (table("left_x,left_y,right_x,right_y", LEFT, RIGHT), None),
    "bare edges": (table("", LEFT, RIGHT), "one edge"),
    "unequal edges": (
        json.dumps({"left": LEFT.tolist(), "right": oval(83, -1)[::-1].tolist()}),
        None,
    ),
    "mpcc": (named("X Y X_i Y_i X_o Y_o", CENTRE, LEFT, RIGHT), None),
    "deepracer": (npy(np.c_[CENTRE, LEFT, RIGHT]), "DeepRacer"),
    "forza": (json.dumps({"centerline_waypoints": {"wpnts": WAYPOINTS}}), None),
    "geojson": (json.dumps({"type": "Feature", "geometry": LINE}), "converted", "--width", 2),
    "gpx": (
        f'<?xml version="1.0"?><gpx><trk><trkseg>{GPX}</trkseg></trk></gpx>',
        "converted",
        "--width",
        2,
    ),
    "rostopic": (table(ROSTOPIC, ONES, CENTRE, ONES), None, "--width", 2),
    "bare widths": (table("", CENTRE, ONES, ONES), "widths to the right"),
    "height second": (table("x,y,z", CENTRE[:, 0], ONES, CENTRE[:, 1]), "height", "--width", 2),
    "bare height": (table("", CENTRE[:, 0], ONES, CENTRE[:, 1]), "height", "--width", 2),
    "long log": (table("x,y", oval(200, laps=2.4)), "one lap was kept", "--width", 2),
    "no fix": (table("lon,lat", np.insert(degrees(CENTRE), 5, 0, 0)), "line 7 is at", "--width", 2),
    "named by hand": (
        table("a,b,c,d", ONES, CENTRE[:, ::-1], 2 * ONES),
        None,
        "--columns",
        "_,y,x,width",
    ),
}

TURN = headings() / 2
REFUSED = {
    "quaternion": (table("x,y,z,w", CENTRE, np.sin(TURN), abs(np.cos(TURN))), "rotation"),
    "yaw and speed": (
        table("", CENTRE, headings() % (2 * np.pi), 2 * ONES),
        "column 3 is a heading",
    ),
    "stray point": (
        table("x,y,width", np.insert(CENTRE, 0, 5e6, 0), [2] * 61),
        "line 2: the point is",
    ),
    "out of order": (
        table("x,y,width", CENTRE[[0, 1, 2, 4, 3, *range(5, 60)]], 2 * ONES),
        "doubles back",
    ),
    "two rings": (
        table("x,y,width", np.r_[LEFT, RIGHT], [2] * 120),
        "from here the points go round again",
    ),
    "no room": (table("x,y,width", CENTRE, ONES / 500), "no car fits"),
    "millimetres": (table("x,y,width", CENTRE, ONES * 2000), "check the units"),
    "green cone": (cones("tag,x,y") + "\ngreen,1,2", "line 74, column 1"),
    "short list": ('{"X": [1, 2, 3], "Y": [1, 2]}', "at /Y/2"),
    "broken gpx": ('<gpx><trk><trkseg><trkpt lat="x" lon="1"/></trkseg></trk></gpx>', "lat needs"),
}


def saved(program, contents):
    (program.folder / "t.dat").write_bytes(
        contents if isinstance(contents, bytes) else contents.encode()
    )
    return "t.dat"


@pytest.mark.parametrize("kind", READ)
def test_the_road_is_read_and_each_guess_is_named(program, kind):
    contents, note, *options = READ[kind]
    found = program.json("track", saved(program, contents), *options, "--csv", "out.csv")
    assert found["closed"] and found["length"] == pytest.approx(LENGTH, rel=0.01)
    assert found["min_width"] == pytest.approx(WIDTH, rel=0.06)
    assert note in " ".join(found["warnings"]) if note else found["warnings"] == []
    assert program.json("track", "out.csv") == found | {"warnings": []}


@pytest.mark.parametrize("kind", REFUSED)
def test_what_makes_no_sense_is_refused(program, kind):
    contents, cause = REFUSED[kind]
    assert cause in program.refusal("track", saved(program, contents))


def test_a_straight_road_has_no_radius(program):
    line = table("x,y,width", np.outer(range(9), [7.3, 2.1]), [4] * 9)
    assert program.json("track", saved(program, line))["min_radius"] is None


@pytest.mark.unsanitized
def test_a_guess_reaches_the_user_of_a_race_and_of_a_study(program):
    (program.folder / "all" / "oval").mkdir(parents=True)
    for name, text in [("line.csv", table("", CENTRE, 2 * ONES)), ("cones.csv", cones("tag,x,y"))]:
        (program.folder / "all" / "oval" / name).write_text(text)
    race = ["race", "f1tenth", "--track", "all/oval/line.csv", "--races", 1, "--html", "a.html"]
    assert "total width" in program.json(*race)["warnings"][0]
    assert "total width" in (program.folder / "a.html").read_text()
    study = ["study", "circuits", "--scenario", "f1tenth", "--tracks", "all", "--races", 1]
    warnings = " ".join(program.json(*study, "--out", "a.sqlite")["warnings"])
    assert "line.csv: the third column" in warnings and "left out all/oval/cones.csv" in warnings


def test_cars_that_do_not_fit_are_refused(program):
    errors = program.refusal("race", "circuit", "--track", saved(program, READ["edges"][0]))
    assert "the cars do not fit" in errors and "f1tenth" in errors
