"""The page of many races: totals, the list, and the commands that replay the rest."""

import csv
import shlex

import pytest


def titled(key):
    return key.replace("_", " ").capitalize()


def assert_totals(read, tiles, totals):
    shown = {name: read.numbers(text)[0] for name, text in read.tiles(tiles).items()}
    assert shown == pytest.approx({titled(key): value for key, value in totals.items()}, abs=6e-4)


def test_totals_list_and_replays(page_of, read, tmp_path):
    page, result = page_of("race", "paper", "--starts", "paper", "--csv", "races.csv")
    assert_totals(read, page.locator(".tiles"), result["totals"])

    with (tmp_path / "races.csv").open() as file:
        races = list(csv.DictReader(file))
    listed = read.table(page, "Races")
    assert sorted(int(row["Race"]) for row in listed) == list(range(100))
    for row in listed:
        race = races[int(row["Race"])]
        assert int(row["Collisions"]) == int(race["collisions"])
        assert float(row["Attacker laps"]) == pytest.approx(float(race["attacker_laps"]), abs=6e-4)
    watchable = [row for row in listed if row["Replay"] == "Watch"]
    assert watchable == listed[:12]
    assert all(row["Outcome"] != "no pass" for row in watchable)
    assert all(any(row[k] == "yes" for row in watchable) for k in ("Clean", "Contact", "Off track"))

    page.get_by_role("button", name="Watch").nth(4).click()
    page.wait_for_selector(f".player[data-race='{listed[4]['Race']}']")
    assert page.locator("figcaption").text_content().endswith(listed[4]["Outcome"])
    page.get_by_label("Race", exact=True).select_option(index=1)
    page.wait_for_selector(f".player[data-race='{listed[1]['Race']}']")

    for descending in (True, False):
        page.locator("th").get_by_text("Attacker laps").click()
        laps = [float(row["Attacker laps"]) for row in read.table(page, "Races")]
        assert laps == sorted(laps, reverse=descending)


def test_command_replays_a_race_that_the_page_left_out(program, page_of, open_page, read):
    name = "it's </script> $(mine).toml"
    (program.folder / name).parent.mkdir()
    (program.folder / name).write_text('base = "paper"\n')
    run = ["race", name, "--seed", 7, "--set", "steps=900", "--races", 30]
    page, result = page_of(*run, "--compare", "scalar", viewport={"width": 360, "height": 700})

    assert page.locator("h1").text_content() == name
    assert not read.overflows(page)
    second = program.json(*run, "--attacker", "scalar")
    for tiles, totals in zip(page.locator(".tiles").all(), (result, second), strict=True):
        assert_totals(read, tiles, totals["totals"])

    row = read.table(page, "Races")[-1]
    page.get_by_role("button", name="Command").last.click()
    words = shlex.split(page.locator(".command code").text_content())
    assert words[0] == "vecgame"
    program.text(*words[1:])
    alone = open_page(program.folder / words[-1])
    assert alone.locator(".player").get_attribute("data-race") == row["Race"]
    laps = [read.tiles(tiles)["Attacker laps"] for tiles in alone.locator(".tiles").all()]
    assert " | ".join(laps) == row["Attacker laps"]


def test_long_run_makes_a_bounded_page(page_of, read, tmp_path):
    page, result = page_of("race", "paper", "--races", 5000)
    assert (tmp_path / "page-0.html").stat().st_size < 1_500_000
    assert page.locator(".races tbody tr").count() == 1000
    assert_totals(read, page.locator(".tiles"), result["totals"])


def test_page_is_the_same_on_any_number_of_threads(program):
    for threads in (1, 2):
        run = ["race", "paper", "--races", 200, "--compare", "paper", "--threads", threads]
        program.text(*run, "--html", f"{threads}.html")
    assert (program.folder / "1.html").read_bytes() == (program.folder / "2.html").read_bytes()


def test_unknown_attacker_to_compare_is_refused(program):
    assert "scalar" in program.refusal("race", "paper", "--compare", "scaler", "--html", "a.html")
    assert not (program.folder / "a.html").exists()
