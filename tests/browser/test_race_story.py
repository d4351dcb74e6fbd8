"""A replay tells a newcomer why each car moved."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

HALL = ["race", "hall", "--set", "steps=1200"]


def test_the_mark_of_a_pass_leads_to_its_decision_and_a_plain_reason(page_of, read):
    page, _ = page_of("race", "hall", "--races", 1)
    mark = page.locator(".marks button.pass").first
    ended, decided = read.numbers(mark.get_attribute("title"))
    mark.click()
    assert read.numbers(page.locator(".time").text_content()) == [decided]
    assert decided < ended

    sentence = page.locator(".summary").text_content()
    assert re.search(r"passes on the (left|right), and turns down .* \d[\d.]* (s|m)\b", sentence)
    assert read.table(page, "Actions")[0]["Verdict"].startswith("played")
    assert not page.locator(".maps").is_visible()
    page.get_by_text("The game behind it").click()
    assert page.locator(".maps").is_visible()
    assert all(term.get_attribute("title") for term in page.locator("dfn").all()[:20])
    assert page.locator(".echoes").get_attribute("d").count("M") > 20


def test_keys_work_after_a_menu_and_the_pointer_reads_the_speed(page_of):
    page, _ = page_of(*HALL, "--races", 2)
    menu = page.get_by_label("Speed", exact=True)
    menu.focus()
    menu.select_option("2×")
    page.keyboard.press("ArrowRight")
    assert page.get_by_role("slider").input_value() != "0"
    assert menu.input_value() == "2×"
    page.get_by_role("slider").hover()
    assert re.search(r"m/s at 6\.\d s, s = \d", page.locator(".scrub .pointed-at").text_content())


def test_each_mark_in_a_field_shows_its_own_decision(page_of, read):
    page, _ = page_of("race", "mini-grand-prix", "--races", 1, "--set", "steps=500")
    marks = page.locator(".marks button.move, .marks button.fallback").all()
    assert len(marks) > 3
    for mark in marks[:12]:
        mark.dispatch_event("click")
        heading = page.locator(".game h2").text_content()
        assert read.numbers(heading)[-1] == pytest.approx(
            int(page.get_by_role("slider").input_value()) / 100
        )
    colours = page.locator(".order li").evaluate_all(
        "all => all.map(c => getComputedStyle(c).color)"
    )
    assert len(set(colours)) == 8
    assert re.search("(from|stays) 8th", page.locator(".lane figcaption").text_content())


@pytest.mark.parametrize(
    "command",
    [
        [*HALL, "--races", 1],
        ["line", "hall-comb"],
        ["study", "weights", "--out", "out.sqlite"],
    ],
    ids=lambda command: command[0],
)
def test_every_saved_picture_renders_outside_a_browser(page_of, tmp_path, command):
    if not shutil.which("rsvg-convert"):
        pytest.skip("needs rsvg-convert")
    page, _ = page_of(*command)
    names = []
    for button in page.get_by_role("button", name=re.compile("^Save")).all():
        with page.expect_download() as download:
            button.click()
        names.append(download.value.suggested_filename)
        drawn = tmp_path / "drawn.png"
        subprocess.run(["rsvg-convert", download.value.path(), "-o", drawn], check=True)
        greys = np.asarray(Image.open(drawn).convert("L"))
        # Styles that only a browser resolves leave a picture black, or empty.
        assert np.mean(greys < 250) > 0.01 and np.mean(greys < 10) < 0.1, names[-1]
    assert len(set(names)) == len(names) > 0
