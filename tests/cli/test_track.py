"""`vecgame track`, and the tracks that come with the program."""

import math
import subprocess
import sys

import pytest

HEADER = "# x_m,y_m,w_tr_right_m,w_tr_left_m\n"


def write_track(folder, points, name="road.csv", half_width=5):
    rows = "".join(f"{x},{y},{half_width},{half_width}\n" for x, y in points)
    (folder / name).write_text(HEADER + rows, encoding="utf-8")
    return name


def circle(count=100, radius=50):
    angles = (2 * math.pi * i / count for i in range(count))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def test_says_how_a_file_was_read(program, tmp_path):
    points = circle()
    name = write_track(tmp_path, [*points[:10], *points[9:], points[0]])
    assert program.json("track", name) == {
        "points": 100,
        "closed": True,
        "length": pytest.approx(314.1, abs=0.1),
        "min_width": 10,
        "min_radius": pytest.approx(50, abs=0.1),
        "warnings": ["dropped a repeated point"],
    }
    report = program.text("track", name)
    assert "a closed track" in report
    assert "warning: dropped a repeated point" in report


def test_projects_onto_a_bend(program, tmp_path):
    name = write_track(tmp_path, [(0, 0), (1, 0), (2, 0.5)], half_width=0.5)
    read = program.json("track", name, "--project", "1.5,0.25")
    assert not read["closed"]
    assert (read["s"], read["offset"]) == pytest.approx((1.559, 0), abs=1e-3)


def test_projects_a_point_with_negative_coordinates(program, tmp_path):
    name = write_track(tmp_path, [(-100, 0), (100, 0)])
    read = program.json("track", name, "--project", "-40,-7")
    assert (read["s"], read["offset"], read["min_radius"]) == (60, -7, None)
    assert "to the right, off the road" in program.text("track", name, "--project=-40,-7")


def test_flags_overrule_the_file(program, tmp_path):
    loop = write_track(tmp_path, circle())
    arc = write_track(tmp_path, circle()[:60], "arc.csv")
    assert not program.json("track", loop, "--open")["closed"]
    assert not program.json("track", arc)["closed"]
    assert program.json("track", arc, "--closed")["closed"]
    assert program.json("track", loop, "--width", 7)["min_width"] == 7


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["harbour", "--open", "--closed"], "not both"),
        (["harbour", "--project", "3"], "--project needs two numbers"),
        (["harbour", "--project", "1,2,3"], "--project needs two numbers"),
        (["harbour", "--project", "nan,0"], "--project needs two numbers"),
        (["harbour", "--width", "0"], "--width"),
        (["harbor"], "harbour"),
        (["missing.csv"], "missing.csv"),
    ],
)
def test_refuses_bad_usage(program, arguments, cause):
    assert cause in program.refusal("track", *arguments)


def test_writes_a_page_but_never_over_the_track(program, tmp_path):
    name = write_track(tmp_path, circle())
    assert program.json("track", name, "--html", "road.html")["points"] == 100
    assert "<html" in (tmp_path / "road.html").read_text(encoding="utf-8")
    assert name in program.refusal("track", name, "--html", name)
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(HEADER)


def test_our_tracks_are_what_their_script_makes(program, root, tmp_path):
    subprocess.run([sys.executable, root / "scripts" / "make_tracks.py", tmp_path], check=True)
    made = sorted(tmp_path.glob("*.csv"))
    assert [path.name for path in made] == sorted(p.name for p in (root / "tracks").glob("*.csv"))
    for path in made:
        built_in = program.json("track", path.stem)
        assert built_in["closed"] == ("open road" not in path.read_text(encoding="utf-8"))
        assert program.json("track", path)["length"] == pytest.approx(built_in["length"])


def test_real_tracks_show_their_bridges_and_folds(program, shared):
    suzuka = program.json("track", shared / "tracks" / "full-size" / "Suzuka.csv")
    assert suzuka["length"] == pytest.approx(5803, abs=1)
    assert ["crosses itself" in warning for warning in suzuka["warnings"]] == [True]
    spa = program.json("track", shared / "tracks" / "f1tenth" / "Spa_centerline.csv")
    assert "folds over" in spa["warnings"][0]
