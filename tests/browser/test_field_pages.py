"""The pages of a field of cars, of a game against several, and of a search."""

import json

from test_search import WEAK


def test_a_replay_follows_any_car_and_shows_the_order(page_of, read):
    keys = ["cars=4", "steps=900", "obstacles.s=20", "field.paces=0.4,0.3", "pace=0.5"]
    page, result = page_of("race", "f1tenth-real", "--races", 1, *(f"--set={key}" for key in keys))
    order = page.get_by_role("list", name="Order").locator("li")
    assert order.all_text_contents() == ["car_3", "car_2", "defender", "attacker"]
    page.get_by_role("slider", name="Time").fill("900")
    places = {car["car"]: car["mean_place"] for car in result["cars"]}
    assert order.all_text_contents() == sorted(places, key=places.get)
    page.get_by_role("group", name="Car").get_by_role("button", name="3").click()
    assert page.locator(".order [aria-current]").text_content() == "car_3"
    assert (page.locator("g.car").count(), page.locator("g.obstacle").count()) == (4, 1)
    assert not read.overflows(page)


def test_a_game_has_a_view_against_each_opponent(program, page_of):
    opponents = [
        {"name": name, "objectives": [{"costs": [[1, 0], [2, 1]]}]} for name in ("<b>red", "blue")
    ]
    game = {"ego": {"objectives": [{"costs": [[[0, 1], [2, 1]]] * 2}]}, "opponents": opponents}
    (program.folder / "g.json").write_text(json.dumps(game))
    page, _ = page_of("solve", "g.json")
    names = page.locator("select").first.locator("option").all_text_contents()
    assert len(names) == 2
    assert "<b>red" in names[0]
    assert "adjustment to objective 0" in page.locator(".reason").text_content()


def test_a_search_shows_its_kinds_its_boundary_and_its_nearest_pair(program, page_of, read):
    (program.folder / "s.toml").write_text(WEAK)
    page, result = page_of("search", "s.toml", "--goal", "contact", "--budget", 60, "--out", "s.db")
    worst = min(result["failures"], key=lambda failure: failure["score"])
    assert page.locator("code").first.text_content() == worst["command"]
    assert page.locator("summary", has_text="×").count() == len(result["kinds"])
    assert page.locator("g.failure").count() == len(result["failures"])
    page.locator("g.failure").last.click()
    assert page.locator(".picked code").text_content() == result["failures"][-1]["command"]
    assert " m: the least gap" in page.locator(".picked").text_content()
    failure, success = page.locator(".lane figcaption").all_text_contents()
    assert "contact" in failure
    assert "contact" not in success
    assert not read.overflows(page)


def test_a_car_alone_in_a_hall_is_replayed(page_of):
    page, _ = page_of("race", "hall", "--races", 1, "--set=cars=1", "--set=steps=200")
    for key in ("End", "v", "c", "ArrowLeft"):
        page.keyboard.press(key)
    assert page.locator("g.car").count() == 1
    assert "against the clock" in page.locator(".lane figcaption").text_content()
