"""`review --html` and `identify --html` show what `--json` says."""

import pytest


def test_laps_zones_and_the_fit(program, page_of, read):
    zone = [f"--set=zones.slow.{key}" for key in ("from=10", "to=18", "speed_limit=2")]
    program.text("race", "hall", "--races", 1, "--set", "steps=3500", *zone, "--record", "<i>a")
    page, review = page_of("review", "<i>a")
    assert page.locator("h1").text_content() == "<i>a"
    best = min(lap["time"] for lap in review["laps"])
    assert read.numbers(read.tiles(page.locator(".track .tiles"))["Best lap"]) == pytest.approx(
        [best], abs=0.006
    )
    assert ["slow: 2 m/s" in text for text in page.locator(".map").all_text_contents()] == [
        True
    ] * 2
    assert review["decisions"][-1]["reason"] in page.locator("body").text_content()
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_timeout(200)
    assert not read.overflows(page)

    page, found = page_of("identify", "<i>a")
    row = page.locator("tr", has_text="chassis.steering_gain").text_content()
    assert f"{found['chassis']['steering_gain']:.3g}" in row
