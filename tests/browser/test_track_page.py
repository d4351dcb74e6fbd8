"""`track --html` shows what `track --json` says."""

import math

import pytest


def test_figures_warnings_and_projection(tmp_path, page_of, read, saved_still):
    # An ellipse whose ends are tighter than the road is wide, so that its inner edge folds there.
    angles = [2 * math.pi * k / 200 for k in range(200)]
    lines = [f"{100 * math.cos(a)},{20 * math.sin(a)},6,6" for a in angles]
    (tmp_path / "<i>oval.csv").write_text("\n".join(["x,y,right,left", *lines]))
    page, track = page_of("track", "<i>oval.csv", "--project", "0,22")

    assert page.locator("h1").text_content() == "<i>oval.csv"
    tiles = read.tiles(page.locator(".tiles"))
    assert tiles["Road"] == "closed"
    keys = {"Points": "points", "Length": "length", "Least width": "min_width"}
    keys |= {"Least radius": "min_radius", "Projected s": "s", "Offset to the left": "offset"}
    for name, key in keys.items():
        assert read.numbers(tiles[name]) == pytest.approx([track[key]], rel=5e-3)

    listed = [
        text.removesuffix(" Show") for text in page.locator(".warnings li").all_text_contents()
    ]
    assert listed == track["warnings"]
    pins = page.locator(".warning path")
    assert pins.count() == len(listed) == 2

    page.get_by_role("button", name="Show").last.click()
    pin, view = pins.last.bounding_box(), page.locator(".map").bounding_box()
    assert pin["x"] + pin["width"] / 2 == pytest.approx(view["x"] + view["width"] / 2, abs=2)
    assert "x (m)" in "".join(saved_still(page, "Save SVG").itertext())


def test_straight_road_on_a_phone(tmp_path, page_of, read):
    (tmp_path / "road.csv").write_text("x,y,right,left\n0,0,4,4\n50,0,4,4\n100,0,4,4\n")
    page, _ = page_of("track", "road.csv", viewport={"width": 360, "height": 700})

    tiles = read.tiles(page.locator(".tiles"))
    assert (tiles["Road"], tiles["Least radius"]) == ("open", "straight")
    road = page.locator(".surface").bounding_box()
    assert road["width"] / road["height"] == pytest.approx(100 / 8, rel=0.02)
    assert not read.overflows(page)


def test_a_race_line_is_drawn_with_its_lap_time(page_of):
    page, result = page_of("line", "hall-comb")
    assert f"{result['lap_time']:.2f} s" in page.locator("body").text_content()
    assert page.locator("path.race-line[d^=M]").count() > 3


def test_a_road_wider_than_its_walls_is_drawn_over_them(page_of, root):
    page, track = page_of("track", root / "tracks/halls/hall-comb.yaml", "--width", 3)
    assert any("% of the road lies inside" in warning for warning in track["warnings"])
    assert page.locator(".surface").evaluate("road => getComputedStyle(road).fillOpacity") != "1"

    before = page.locator(".surface").bounding_box()["width"]
    page.get_by_role("button", name="Show").first.click()
    assert page.locator(".surface").bounding_box()["width"] > 1.2 * before
    assert (
        page.locator(".map > svg.zoomed").first.evaluate("map => getComputedStyle(map).touchAction")
        == "none"
    )
