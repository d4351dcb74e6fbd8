"""`solve --html` shows what `solve --json` says."""

import json
import random

import pytest

SVG = "{http://www.w3.org/2000/svg}"
CERTIFICATE = ["pareto_optimal", "avoids_worst_case", "security_policy", "nash", "unique_nash"]


@pytest.fixture
def case(root, tmp_path):
    """Writes one of the games whose answers are known, and returns it."""

    def write(name):
        cases = json.loads((root / "tests/data/games.json").read_text())
        game = next(case["game"] for case in cases if case["name"] == name)
        (tmp_path / "game.json").write_text(json.dumps(game))
        return game

    return write


def picture(page, title):
    return page.get_by_role("img", name=title, exact=True)


def flat(matrix):
    return [value for row in matrix for value in row]


def point_at_cell(page, title, row, column, shape):
    frame = picture(page, title).locator(".axis")
    frame.scroll_into_view_if_needed()
    box = frame.evaluate(
        """frame => {
          const { x, y, width, height } = frame.getBBox(), to = frame.getScreenCTM();
          return { x: to.e + x * to.a, y: to.f + y * to.d,
                   width: width * to.a, height: height * to.d };
        }"""
    )
    x = box["x"] + box["width"] * (column + 0.5) / shape[1]
    page.mouse.move(x, box["y"] + box["height"] * (row + 0.5) / shape[0])
    return page.locator(".readout").text_content()


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("paper-example", "certified", "Row 1 wins as the only moderate action"),
        ("paper-example", "joint", "moderate for both players"),
        ("paper-plays-worst-row", "paper", "was aimed at row 2"),
        ("limit-binds", "scalar", "scalar does not look at limits"),
        ("limit-cannot-be-met", "certified", "No action meets every limit"),
        ("one-cell", "paper", "a fallback, because no action is moderate"),
        ("tiny-units", "certified", "wins"),
    ],
)
def test_panel_agrees_with_the_result(case, page_of, read, name, method, words):
    objectives = case(name)["ego"]["objectives"]
    page, result = page_of("solve", "game.json", "--method", method)

    assert read.numbers(page.locator("h2").text_content()) == [result["row"], result["column"]]
    assert words in page.locator(".reason").text_content()
    signs = page.locator(".certificate b").all_text_contents()
    assert [sign == "✓" for sign in signs] == [result["certificate"][key] for key in CERTIFICATE]

    rows = read.table(page, "Actions")
    for standing in ("moderate", "worst"):
        assert [i for i, row in enumerate(rows) if standing in row["Standing"]] == result[standing]
    assert "played" in rows[result["row"]]["Standing"]
    for candidate in result["candidates"]:
        if candidate["feasible"] and candidate.get("column") in (None, result["column"]):
            shown = read.numbers(rows[candidate["row"]]["Adjustment"])
            assert shown == pytest.approx([candidate["norm"]], rel=1e-3, abs=0)
    assert picture(page, "Pareto plot").locator(".marker").count() == len(rows)

    summary = read.table(page, "Objectives")
    outcome = [read.numbers(row["Cost played"])[0] for row in summary]
    assert outcome == pytest.approx(result["outcome"], rel=1e-3, abs=0)
    bounds = [bound for row in summary for bound in read.numbers(row["Bound on loss"])]
    expected = [loss["bound"] for loss in result["losses"] or []]
    assert bounds == pytest.approx(expected, rel=1e-3, abs=0)

    matrices = {row["Objective"]: o["costs"] for row, o in zip(summary, objectives, strict=True)}
    if result["adjusted"]:
        matrices |= {"Adjustment E": result["adjustment"], "Potential φ": result["potential"]}
    for title, matrix in matrices.items():
        note = point_at_cell(page, title, len(matrix) - 1, 0, (len(matrix), len(matrix[0])))
        assert read.numbers(note)[-1] == pytest.approx(matrix[-1][0], rel=1e-5, abs=0)


def test_still_stands_alone_and_on_white(case, page_of, read, saved_still):
    game = case("paper-example")
    page, result = page_of("solve", "game.json", color_scheme="dark")
    still = saved_still(page, "Save SVG")

    maps = {
        picture.get("aria-label"): [
            read.numbers(text.text)[0] for text in picture if "figure" in text.get("class", "")
        ]
        for picture in still.iter(SVG + "svg")
    }
    assert maps["progress"] == flat(game["ego"]["objectives"][0]["costs"])
    assert maps["Potential φ"] == pytest.approx(flat(result["potential"]), rel=1e-2)
    assert still.find(SVG + "rect").get("fill") == "rgb(255, 255, 255)"
    assert max(read.numbers(still.find(SVG + "text").get("fill").replace(",", " "))) < 64
    assert not [e.tag for e in still.iter() if "var(" in "".join(e.attrib.values())]


def test_large_game_shows_a_sample_with_the_choice(tmp_path, page_of, read):
    rng = random.Random(1)
    rows, columns = 400, 150

    def costs():
        return [[rng.random() for _ in range(columns)] for _ in range(rows)]

    opponent = [[0 if j == 77 else 1 + cost for j, cost in enumerate(row)] for row in costs()]
    ego = [{"name": name, "costs": costs()} for name in ("time", "risk", "fuel")]
    game = {"ego": {"objectives": ego}, "opponent": {"objectives": [{"costs": opponent}]}}
    (tmp_path / "game.json").write_text(json.dumps(game))
    page, result = page_of("solve", "game.json")

    assert (tmp_path / "page-0.html").stat().st_size < 500_000
    assert "of 400 rows" in page.locator(".decision").text_content()
    actions = read.table(page, "Actions")
    assert int(actions[0]["Row"]) == result["row"]
    shape = read.numbers(page.get_by_text("Showing").text_content())[::2]
    matrices = {"risk": ego[1]["costs"], "Adjustment E": result["adjustment"]}
    for title, matrix in (matrices | {"Potential φ": result["potential"]}).items():
        row, column, value = read.numbers(point_at_cell(page, title, 100, 31, shape))
        assert value == pytest.approx(matrix[int(row)][int(column)], abs=0.02)

    page.get_by_label("Up", exact=True).select_option("risk")
    assert "risk (cost)" in picture(page, "Pareto plot").text_content()


def test_names_stay_text(tmp_path, page_of, read, saved_still):
    names = ["</script><script>alert(1)</script>", "<!--<img src=x onerror=alert(2)>", "é&amp;\x01"]
    costs = [[0, 1, 2], [2, 1, 0], [1, 1, 1]]
    player = {"actions": names, "objectives": [{"name": name, "costs": costs} for name in names]}
    path = tmp_path / "<b> & <title>.json"
    path.write_text(json.dumps({"ego": player, "opponent": player}))
    page, _ = page_of("solve", path.name, viewport={"width": 360, "height": 700})

    assert page.title() == page.locator("h1").text_content() == path.name
    assert [row["Action"] for row in read.table(page, "Actions")] == names
    assert page.locator("img").count() == 0
    assert not read.overflows(page)
    still = saved_still(page, "Save SVG")
    assert names[0] in "".join(still.itertext())
    assert not list(still.iter(SVG + "script"))
