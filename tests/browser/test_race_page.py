"""A replay shows what `race --trace` and `--json` say, and its controls work."""

import csv
import math

import pytest

CARS = ["attacker", "defender"]
RING_RACE = ["race", "paper", "--starts", "paper", "--only", "10"]
HOLD, TIME_STEP = 75, 0.05

# Reads places in the first map as a person would: against the numbers on its axes.
ON_THE_GROUND = """(element, shares) => {
  const ticks = (side, axis, shift) =>
    [...element.closest(".map").querySelectorAll(`.tick.${side}`)]
    .map((tick) => [tick.getAttribute(axis) - shift, Number(tick.textContent.replace("−", "-"))]);
  const along = (marks, at) => {
    const [[a, low], [b, high]] = [marks[0], marks.at(-1)];
    return low + ((at - a) * (high - low)) / (b - a);
  };
  const turn = element.parentNode.transform.baseVal.consolidate()?.matrix ?? new DOMMatrix();
  return shares.map((share) => {
    const { x, y } = element.getPointAtLength(share * element.getTotalLength());
    return [along(ticks("middle", "x", 0), turn.a * x + turn.c * y + turn.e),
            along(ticks("end", "y", 4), turn.b * x + turn.d * y + turn.f)];
  });
}"""


def read_trace(path):
    with path.open() as file:
        rows = list(csv.DictReader(file))
    fields = ("x", "y", "heading", "speed")
    return {
        car: [{k: float(r[k]) for k in fields} for r in rows if r["car"] == car] for car in CARS
    }


@pytest.fixture
def replay(page_of, tmp_path):
    """The page of a race, its totals and its trace."""

    def run(*arguments, **options):
        page, result = page_of(*arguments, "--trace", "trace.csv", **options)
        return page, result["totals"], read_trace(tmp_path / "trace.csv")

    return run


def step_of(page):
    return int(page.get_by_role("slider").input_value())


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return step_of(page)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    return step_of(page)


def place(state):
    return [state["x"], state["y"]]


def assert_readings(read, lane, trace, step):
    for car in CARS:
        state = trace[car][step]
        shown = read.numbers(lane.locator(f".reading.{car}").text_content())
        assert shown[:3] == pytest.approx([state["speed"], *place(state)], abs=0.051)


def test_cars_and_candidates_are_drawn_where_the_trace_has_them(replay, read):
    page, _, trace = replay(*RING_RACE)
    click(page, "Whole track")
    for step in (0, 1500, 333, 600):
        page.get_by_role("slider").fill(str(step))
        assert read.numbers(page.locator(".time").text_content()) == [round(step * TIME_STEP, 2)]
        assert_readings(read, page, trace, step)

    for car in CARS:
        state = trace[car][600]
        # From the rear left corner of the 40 × 20 body, round to the middles of its front and back.
        front, back = page.locator(f".car.{car} rect").evaluate(ON_THE_GROUND, [5 / 12, 11 / 12])
        nose = [20 * math.cos(state["heading"]), 20 * math.sin(state["heading"])]
        assert front == pytest.approx([state["x"] + nose[0], state["y"] + nose[1]], abs=0.3)
        assert back == pytest.approx([state["x"] - nose[0], state["y"] - nose[1]], abs=0.3)
        trail = page.locator(f".trail.{car}").evaluate(ON_THE_GROUND, [0, 1])
        assert trail == [pytest.approx(place(trace[car][k]), abs=0.3) for k in (0, 600)]
        [end] = page.locator(f".fan.{car} .trajectory.played").evaluate(ON_THE_GROUND, [1])
        assert end == pytest.approx(place(trace[car][600 + HOLD]), abs=0.8)
        fan = page.locator(f".fan.{car} .trajectory").evaluate_all(
            "paths => paths.map(p => p.getAttribute('d'))"
        )
        assert "".join(fan).count("M") == 9

    ends = []
    page.get_by_text("The game behind it").click()
    for row in page.locator("[aria-label=Actions] tbody tr").all()[:3]:
        row.hover()
        assert page.locator(".lit-point").get_attribute("r") != "0"
        lit = page.locator(".trajectory.pointed:not(.reply)")
        fan = page.locator(f".fan.attacker .trajectory.{lit.get_attribute('class').split()[1]}")
        assert lit.get_attribute("d") in fan.get_attribute("d")
        ends += lit.evaluate(ON_THE_GROUND, [1])
    # The first three actions steer right, straight on and left: each ends nearer the ring's centre.
    radii = [math.hypot(*end) for end in ends]
    assert radii[0] > radii[1] > radii[2]
    page.mouse.move(0, 0)
    assert page.locator(".pointed").count() == 0


def test_controls_by_mouse_and_keyboard(replay):
    page, _, _ = replay(*RING_RACE)
    assert press(page, "ArrowRight", "ArrowRight", ".") == 2 * HOLD + 1
    assert "Decision 3 of 20" in page.locator(".game").text_content()
    assert press(page, "ArrowLeft", "ArrowLeft", ",") == HOLD - 1
    assert (click(page, "Next decision"), click(page, "Previous decision")) == (HOLD, 0)
    assert (press(page, "End"), press(page, "Home")) == (1500, 0)
    slider = page.get_by_role("slider")
    slider.click()
    assert step_of(page) == pytest.approx(750, abs=3)

    press(page, "c")
    assert page.locator(".game h2").text_content().startswith("Defender (scalar)")
    assert page.locator(".scale-bar").count() == 0
    press(page, "v")
    length = page.locator(".car.defender rect").get_attribute("width")
    click(page, "Zoom in")
    assert float(page.locator(".car.defender rect").get_attribute("width")) > 1.2 * float(length)
    assert page.locator(".scale-bar").count() == 1
    page.get_by_label("Candidates").uncheck()
    page.get_by_label("Ghosts").check()
    assert (page.locator(".map .trajectory").count(), page.locator(".ghost").count()) == (0, 8)


def test_plays_at_the_speed_chosen(replay):
    page, _, _ = replay(*RING_RACE)
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    click(page, "Play")
    page.clock.run_for(500)
    assert click(page, "Pause") == pytest.approx(0.5 / TIME_STEP, abs=1)
    page.clock.run_for(500)
    paused = step_of(page)
    assert paused == pytest.approx(0.5 / TIME_STEP, abs=1)

    press(page, ">", ">", "Space")
    page.clock.run_for(500)
    assert page.get_by_label("Speed", exact=True).input_value() == "4×"
    assert step_of(page) - paused == pytest.approx(2 / TIME_STEP, abs=2)
    press(page, "End", ",", "Space")
    page.clock.run_for(100)
    assert step_of(page) == 1500
    assert page.get_by_role("button", name="Play").is_visible()


def test_timeline_marks_events_and_jumps_to_them(program, replay):
    race = ["race", "paper", "--starts", "paper", "--attacker", "paper"]
    program.text(*race, "--csv", "races.csv")
    with (program.folder / "races.csv").open() as file:
        rows = list(csv.DictReader(file))
    seen = set()
    for figures in (["contact"], ["passes", "attacker_off_track"]):
        number = next(k for k, row in enumerate(rows) if all(float(row[f]) for f in figures))
        page, totals, trace = replay(*race, "--only", number)
        marks = {
            k: page.locator(f".marks button.{k}")
            for k in ("pass", "contact", "off-track", "fallback")
        }
        seen |= {kind for kind, buttons in marks.items() if buttons.count() > 0}
        assert marks["pass"].count() == totals["passes"]
        assert (
            marks["off-track"].count()
            == totals["attacker_off_track"] + totals["defender_off_track"]
        )
        assert marks["fallback"].count() == round(20 * (1 - totals["adjusted_share"]))
        if "contact" in figures:
            marks["contact"].last.click()
            assert math.dist(*(place(trace[car][step_of(page)]) for car in CARS)) < 45
        else:
            page.get_by_role("button", name="Off track (attacker)").last.click()
            assert not 250 <= math.hypot(*place(trace["attacker"][step_of(page)])) <= 400
    assert len(seen) == 4

    marks["fallback"].first.dispatch_event("click")
    page.get_by_text("The game behind it").click()
    assert "fallback" in page.locator(".reason").text_content()
    first = step_of(page)
    assert click(page, "Next event") > first == press(page, "[")


def test_two_attackers_run_in_step(program, replay, read, saved_still):
    program.text(*RING_RACE, "--attacker", "scalar", "--trace", "second.csv")
    page, _, trace = replay(*RING_RACE, "--compare", "scalar")
    traces = [trace, read_trace(program.folder / "second.csv")]
    assert traces[0] != traces[1]

    click(page, "Follow")
    step = press(page, *["ArrowRight"] * 6)
    for lane, lane_trace in zip(page.locator(".lane").all(), traces, strict=True):
        assert_readings(read, lane, lane_trace, step)
    lengths = {car.get_attribute("width") for car in page.locator(".car.attacker rect").all()}
    assert len(lengths) == 1
    headings = page.locator(".game h2").all_text_contents()
    assert headings == [f"Attacker ({kind}) at 22.50 s" for kind in ("certified", "scalar")]

    text = "".join(saved_still(page, "Save the race").itertext())
    assert all(
        part in text for part in ("certified against", "scalar against", "units", "moderate")
    )


def test_circuit_race_keeps_every_decision_in_under_three_megabytes(replay, read, tmp_path):
    page, totals, trace = replay("race", "circuit", "--races", 1)
    assert (tmp_path / "page-0.html").stat().st_size < 3_000_000
    assert page.locator(".marks button.pass").count() == totals["passes"]

    assert press(page, "End") * 0.02 == 60
    step = press(page, "ArrowLeft")
    assert_readings(read, page, trace, step)
    last, made = read.numbers(page.locator(".game > .bar .note").text_content())
    assert last == made

    for car in CARS:
        click(page, car.title())
        fan = page.locator(f".fan.{car} .trajectory").evaluate_all(
            "paths => paths.map(p => p.getAttribute('d'))"
        )
        assert "".join(fan).count("M") == len(read.table(page, "Actions")) > 1
        assert (
            page.locator(".map").bounding_box()["x"]
            < page.locator(f".car.{car}").bounding_box()["x"]
        )
    click(page, "Whole track")
    [start] = page.locator(".fan.attacker .trajectory.played").evaluate(ON_THE_GROUND, [0])
    assert start == pytest.approx(place(trace["attacker"][step]), abs=0.5)


def test_scripted_cars_on_a_phone_in_the_dark(replay, read):
    race = [
        "race",
        "f1tenth",
        "--track",
        "mini-slalom",
        "--attacker",
        "line",
        "--defender",
        "erratic",
    ]
    phone = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "color_scheme": "dark"}
    page, _, trace = replay(*race, "--races", 1, **phone)

    assert "no decision" in page.locator(".game").text_content()
    page.get_by_role("button", name="Next decision").tap()
    assert step_of(page) == 1
    assert press(page, "End") == len(trace["attacker"]) - 1
    assert not read.overflows(page)

    def brightness():
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return read.numbers(colour.replace(",", " "))[1]

    assert brightness() < 50
    page.get_by_role("button", name="Switch between light and dark").tap()
    assert brightness() > 200
