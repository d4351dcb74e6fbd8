"""The study's page shows what --json and the stored races say."""

import json
import sqlite3
import subprocess
from contextlib import closing
from xml.etree import ElementTree

import pandas as pd
import pytest

OUTCOMES = ["clean", "passed", "contact", "off_track"]
MARKUP = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def weights(program_path, tmp_path_factory):
    """The weights study's page, findings and races."""
    folder = tmp_path_factory.mktemp("weights")
    command = ["study", "weights", "--out", "out.sqlite", "--html", "out.html", "--json"]
    found = json.loads(subprocess.check_output([program_path, *command], cwd=folder))
    with closing(sqlite3.connect(folder / "out.sqlite")) as database:
        return folder / "out.html", found, pd.read_sql("SELECT * FROM races", database)


def cells(page, table):
    rows = page.get_by_role("table", name=table).locator("tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")


def numbers(text):
    return [float(word) for word in text.replace("\N{MINUS SIGN}", "-").split() if word != "to"]


def in_percent(estimate, keys=("value",)):
    return pytest.approx([100 * estimate[key] for key in keys], abs=0.051)


def shown_map(page, title):
    return list(map(int, page.get_by_label(title).locator(".cell text").all_text_contents()))


def test_the_tables_chart_and_commands_match_the_findings(open_page, weights):
    path, found, _ = weights
    page = open_page(path)
    for row, group in zip(cells(page, "Rates"), found["groups"], strict=True):
        assert row[:2] == [group["attacker"], group["defender"]]
        rates = [in_percent(group["rates"][o]) for o in OUTCOMES]
        assert list(map(numbers, row[2:])) == [*rates, [group["distinct"]]]
    for row, difference in zip(cells(page, "Differences"), found["differences"], strict=True):
        assert list(map(numbers, row[2:])) == [in_percent(difference[o]) for o in OUTCOMES]

    page.get_by_label("Outcome to explain").get_by_text("Contact").click()
    shares = [100 * effect["importance"]["contact"] for effect in found["groups"][0]["effects"]]
    assert [float(row[3]) for row in cells(page, "Settings")[:4]] == pytest.approx(
        shares, abs=0.051
    )

    # Certified passes most and touches least, so it lies above and left of the others.
    *others, certified = (mark.bounding_box() for mark in page.locator(".point .mark").all())
    assert all(certified["x"] < box["x"] and certified["y"] < box["y"] for box in others)

    page.get_by_label("Pairing").select_option("paper against scalar")
    commands = [line.split(" --html")[0] for line in page.locator(".worst code").all_inner_texts()]
    assert commands == [race["command"] for race in found["groups"][1]["worst"]]


def test_the_heat_maps_match_the_races_and_can_be_saved(open_page, weights):
    path, _, races = weights
    page = open_page(path)

    def expected(attacker, outcome, across, up):
        rates = races[races.attacker == attacker].pivot_table(outcome, up, across)
        return pytest.approx(100 * rates.iloc[::-1].to_numpy().ravel(), abs=0.51)

    progress, bounds, proximity = (f"attacker.weights.{index}" for index in range(3))
    assert shown_map(page, "scalar against scalar") == expected("scalar", "clean", progress, bounds)
    page.get_by_label("Outcome to map").get_by_text("Off track").click()
    page.get_by_label("Settings to map").select_option(
        f"{bounds} (bounds) and {proximity} (proximity)"
    )
    shown = shown_map(page, "paper against scalar")
    assert shown == expected("paper", "off_track", bounds, proximity)

    for button, text in enumerate(["Races with contact, %", "Off track, % of races"]):
        with page.expect_download() as download:
            page.get_by_role("button", name="Save").nth(button).click()
        assert text in ElementTree.parse(download.value.path()).getroot().itertext()


def test_names_stay_text_and_a_phone_needs_no_sideways_scrolling(open_page, program):
    (program.folder / "odd.toml").write_text(
        f'scenario = "paper" # {MARKUP}\nsamples = 5\nattackers = [{{ name = "{MARKUP}" }}]\n'
        "[sample]\nhorizon = { from = 40, to = 90 }\nstart_gap = { from = 50, to = 99 }\n"
    )
    program.text("study", "odd.toml", "--out", "out.sqlite", "--html", "out.html")
    phone = {"width": 375, "height": 700}
    page = open_page(program.folder / "out.html", viewport=phone, color_scheme="dark")
    assert cells(page, "Rates")[0][0] == MARKUP
    assert page.locator("img").count() == 0
    assert "NaN" not in page.locator("main").inner_html()
    assert page.evaluate("document.documentElement.scrollWidth") <= phone["width"]


def test_a_study_that_varies_nothing_has_no_maps(open_page, program):
    program.text("study", "paper", "--races", 1, "--out", "out.sqlite", "--html", "out.html")
    page = open_page(program.folder / "out.html")
    assert len(cells(page, "Rates")) == page.locator(".point").count() == 5
    assert page.locator(".maps").count() == 0


def test_only_distinct_races_get_an_interval(open_page, page_of, weights):
    page = open_page(weights[0])
    assert "has no interval" in page.locator("main").text_content()
    assert " to " not in str(cells(page, "Rates") + cells(page, "Differences"))

    page, found = page_of("study", "paper", "--races", 30, "--out", "out.sqlite")
    for row, group in zip(cells(page, "Rates"), found["groups"], strict=True):
        assert numbers(row[2]) == in_percent(group["rates"]["clean"], ("value", "low", "high"))
    table = page.get_by_role("table", name="Differences")
    assert table.evaluate("table => table.offsetWidth <= table.parentNode.clientWidth")
