"""`race --record`, `replay`, `review` and `identify`, and zones in a scenario."""

import inspect

import pytest
import vecgame


@pytest.mark.unsanitized
def test_a_simulated_race_is_replayed_reviewed_and_identified(program):
    program.text("race", "hall", "--races", 1, "--set", "steps=3000", "--record", "run.vglog")
    assert "run.vglog" in program.refusal("race", "hall", "--record", "run.vglog")
    same = program.json("replay", "run.vglog")
    assert (same["commands"], same["differing"]) == (3000, 0)
    assert program.json("replay", "run.vglog", "--set", "planner.grip_share=0.6")["differing"] > 0

    review = program.json("review", "run.vglog")
    delays = {each["name"]: each["delay"] for each in review["sensors"]}
    # A scan's stamp is that of its first beam, three quarters of a turn before its last.
    assert delays["scan"] == pytest.approx(0.05 + 0.75 * 0.025, abs=0.011)
    assert any("pass" in each["move"] for each in review["decisions"])

    chassis = program.json("identify", "run.vglog", "--save-scenario", "mine.toml")["chassis"]
    assert chassis.keys() == inspect.signature(vecgame.Chassis).parameters.keys()
    assert chassis["steering_offset"] == pytest.approx(0.015, abs=0.008)
    assert program.json("race", "mine.toml", "--races", 1)["races"] == 1
    assert "run.vglog" in program.refusal("review", "run.vglog", "--html", "run.vglog")


@pytest.mark.unsanitized
def test_a_ban_on_passing_holds(program):
    race = ["race", "hall", "--races", 4, "--pace", 0.6]
    ban = ["from=0", "to=34", "passing=false"]
    banned = program.json(*race, *[f"--set=zones.all.{key}" for key in ban])["totals"]
    assert program.json(*race)["totals"]["passes"] >= 3
    assert (banned["passes"], banned["collisions"]) == (0, 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t,x,y\n0,0,0\n", "--columns time=NAME"),
        ("time,x,y\n0,0,0\n0.1,zero,0\n", "line 3"),
        ("time,x,y\n5,0,0\n5.1,1,0\n0,2,0\n0.1,3,0\n", "line 4: the time goes back"),
        ("\x89VECGAME", "run.csv"),
    ],
)
def test_a_bad_log_is_refused_by_place(program, text, cause):
    (program.folder / "run.csv").write_text(text, encoding="latin-1")
    assert cause in program.refusal("review", "run.csv")
