"""What a notebook would show, in Chromium."""

import pandas as pd
import pytest
import vecgame

HOSTILE = "\"></iframe></script><b id='escaped'>&amp;"


def test_every_result_draws_itself_in_one_notebook(browser, example, tmp_path):
    frames = [pd.DataFrame(costs, ["wide", HOSTILE, "inside"]) for costs in example]
    track = vecgame.Track("mini-eight")
    planner = vecgame.Planner(track, vecgame.Car.from_scenario("f1tenth"), period=0.05)
    own = vecgame.race("f1tenth", track=track, attacker=planner, races=1, settings={"steps": 200})
    ring = vecgame.race("paper", races=3)
    cells = [
        (vecgame.solve(frames[:2], frames[2]), HOSTILE),
        (planner.explain(), planner.explain().result.action),
        (track, "mini-eight"),
        (own, "Planner"),
        (ring, "certified"),
        (ring.replay(1), "certified"),
        (vecgame.study("paper", tmp_path / "study.sqlite", races=3), "scalar"),
    ]
    notebook = tmp_path / "notebook.html"
    outputs = "".join(shown._repr_html_() for shown, _ in cells)
    notebook.write_text(f"<!doctype html><meta charset='utf-8'>{outputs}", encoding="utf-8")

    faults = []
    with browser.new_page(viewport={"width": 1000, "height": 800}, offline=True) as page:
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.goto(notebook.as_uri())
        assert page.locator("body > *").count() == page.locator("iframe").count() == len(cells)
        for frame, (_, words) in zip(page.locator("iframe").all(), cells, strict=True):
            frame.scroll_into_view_if_needed()
            assert words in frame.content_frame.locator("body[data-ready]").inner_text()
            assert frame.content_frame.locator("#escaped").count() == 0
    assert not faults


def test_a_saved_page_is_the_page(tmp_path):
    track = vecgame.Track("harbour")
    track.save_html(tmp_path / "track.html")
    assert (tmp_path / "track.html").read_text(encoding="utf-8") == track.html()
    with pytest.raises(ValueError, match="cannot be written"):
        track.save_html(tmp_path / "missing" / "track.html")
