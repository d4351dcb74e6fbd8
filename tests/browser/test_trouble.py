"""Reviews and replays say what went wrong, on a laptop and under a finger."""

import re

import pytest
from test_search import WEAK

PHONE = {"viewport": {"width": 390, "height": 750}, "has_touch": True, "is_mobile": True}
PATCH = ["steps=1500", "hardships.patch=0.2", "hardships.place=0.46", "hardships.at=6"]


def race(*keys):
    return ["race", "hall", "--races", 1, *(f"--set={key}" for key in keys)]


def now(page, read):
    return read.numbers(page.locator(".time").text_content())[0]


def test_a_review_leads_with_the_crash_and_plays_it_back(program, page_of, read):
    program.text(*race(*PATCH), "--record", "run.vglog")
    page, review = page_of("review", "run.vglog")
    crash = next(each for each in review["incidents"] if each["touch"])
    first = page.locator("main > *").first.locator("li").first
    assert crash["what"] in first.text_content() and crash["why"] in first.text_content()
    first.get_by_role("button").click()
    assert now(page, read) == pytest.approx(crash["began"], abs=0.02)
    assert page.locator(".echoes").get_attribute("d").count("M") > 20
    assert page.locator(".believed").count() == 2
    for path in (".trajectory.plan", ".trajectory.stop"):
        assert page.locator(path).get_attribute("d").count("L") > 3

    page.locator(".told button").first.click()
    figures = read.tiles(page.locator(".figures .tiles"))
    assert read.numbers(figures["Gap to the walls"])[0] <= 2
    assert abs(read.numbers(figures["Left of its plan"])[0]) > 30
    page.reload()
    page.wait_for_selector("body[data-ready]")
    assert now(page, read) == pytest.approx(crash["time"], abs=0.02)

    page.locator(".incidents button").first.click()
    lap = page.locator("[aria-label=Map]")
    before = lap.locator(".cursor").get_attribute("cx")
    lap.get_by_label("Zoom in").click()
    assert lap.locator(".cursor").get_attribute("cx") != before


def test_a_finger_reads_charts_and_losses(program, page_of, read):
    program.text(*race("steps=2400"), "--record", "run.vglog")
    page, _ = page_of("review", "run.vglog", **PHONE)
    chart = page.locator("[aria-label='Along the lap'] [aria-label='speed (m/s)']")
    chart.tap()
    assert re.match(
        r"[\d.]+ m/s at [\d.]+ m, [\d.]+ s", chart.locator(".readout-text").text_content()
    )
    ring = page.locator(".cursor").bounding_box()
    page.locator("table[aria-label=Losses] tbody tr").first.tap()
    assert page.locator(".cursor").bounding_box() not in (None, ring)
    page.locator("[aria-label='slip (°)']").tap()
    assert 8 < now(page, read) < 14
    assert page.locator(".wide-table table[aria-label=Decisions]").count() == 1
    assert not read.overflows(page)


def test_a_replay_explains_a_crash_from_where_it_began(page_of, read):
    page, _ = page_of(*race(*PATCH))
    mark = page.locator(".marks button.wall").first
    hit, began = read.numbers(mark.get_attribute("title"))
    mark.click()
    assert hit - 2 < now(page, read) == began < hit
    assert re.search("hit a wall.*tyres gave less", page.locator(".told").text_content())
    names = page.get_by_role("button", name="Save").all_text_contents()
    assert len(set(names)) == len(names)
    assert page.locator("dfn").first.get_attribute("tabindex") == "0"


def test_a_phone_shows_the_status_on_its_first_screen(page_of):
    page, _ = page_of(*race("steps=600", "breakdown.kind=dead-lidar", "breakdown.at=2"), **PHONE)
    gist = page.locator(".gist").bounding_box()
    assert gist["y"] + gist["height"] < PHONE["viewport"]["height"]
    buttons, picture = (page.locator(each).bounding_box() for each in (".zoom", ".map > svg"))
    assert buttons["y"] + buttons["height"] <= picture["y"]
    page.keyboard.press("End")
    assert "stale_detections" in page.locator(".gist").text_content()
    assert "racing line" not in page.locator(".player").text_content()


def test_each_pass_in_a_field_opens_itself(page_of, read):
    page, _ = page_of("race", "mini-grand-prix", "--races", 1, "--set", "steps=4000")
    marks = page.locator(".marks button.pass").all()
    assert len(marks) > 3
    for mark in marks:
        car, other, time = re.match(
            r"Pass \((\w+), (\w+)\) at ([\d.]+ s)", mark.get_attribute("title")
        ).groups()
        mark.click()
        assert f"{car} passed {other}, at {time}" in page.locator(".told").text_content().lower()
    assert [row["Place"] for row in read.table(page, "Places")] == list("12345678")
    boxes = [each.bounding_box() for each in page.locator(".lane .label:not(.backing)").all()]
    for k, one in enumerate(boxes):
        for other in boxes[:k]:
            left, right = sorted((one, other), key=lambda box: box["x"])
            assert left["x"] + left["width"] < right["x"] + 2 or abs(one["y"] - other["y"]) > 10


def test_a_lines_s_is_that_of_zones(page_of, program, read):
    page, line = page_of("line", "hall-comb")
    chart = page.locator("[aria-label='speed (m/s)']")
    box = chart.bounding_box()
    chart.hover(position={"x": box["width"] - 3, "y": 50})
    length = program.json("track", "hall-comb")["length"]
    assert line["length"] < length - 3
    assert read.numbers(chart.locator(".readout-text").text_content())[1] == pytest.approx(
        length, abs=0.5
    )
    assert f"slowest: {line['min_speed']:.1f} m/s" in page.locator(".map").text_content()


def test_a_users_names_are_not_explained(program, page_of):
    (program.folder / "game.json").write_text(
        """{"version": 1, "ego": {"objectives": [
        {"name": "profit margin", "costs": [[0, 1], [1, 0]]},
        {"name": "clearance time", "costs": [[1, 0], [0, 2]]}]},
        "opponent": {"objectives": [{"name": "loss", "costs": [[0, 1], [2, 0]]}]}}"""
    )
    page, _ = page_of("solve", "game.json")
    assert "profit margin" in page.locator("main").text_content()
    hints = page.locator("[title]").evaluate_all("all => all.map(each => each.title).join()")
    assert "equilibrium" in hints and "wall" not in hints and "another car" not in hints


def test_a_study_promises_only_the_intervals_that_it_has(program, page_of):
    page, _ = page_of("study", "weights", "--out", "grid.sqlite")
    assert page.locator(".interval").count() == 0
    assert "95 %" not in page.locator(".overview").text_content()
    few = program.text("study", "volumes", "--print").replace("samples = 2000", "samples = 30")
    (program.folder / "few.toml").write_text(few)
    page, _ = page_of("study", "few.toml", "--out", "drawn.sqlite")
    rows = page.locator("table[aria-label=Differences] tbody tr")
    assert rows.locator(".interval").count() == 4 * rows.count() > 0


def test_a_searchs_boundary_does_not_move_with_the_window(program, page_of):
    (program.folder / "s.toml").write_text(WEAK)
    page, _ = page_of("search", "s.toml", "--goal", "no_pass", "--budget", 40, "--out", "s.sqlite")
    assert "the lead at the end" in page.locator("main").text_content()
    cells = page.locator(".failing").get_attribute("d").count("z")
    page.set_viewport_size({"width": 500, "height": 800})
    page.wait_for_timeout(300)
    assert page.locator(".failing").get_attribute("d").count("z") == cells > 0
