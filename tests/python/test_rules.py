"""A decision rule of the user's, in a planner, a pilot, a race and a study."""

import numpy as np
import pytest
import vecgame

SHORT = {"steps": 400}


def like_constraint(game):
    return game.solve("constraint").row


def test_a_planner_plays_the_rules_row_and_shows_its_game():
    seen = []
    planner = vecgame.Planner("harbour", method=lambda game: seen.append(game) or 3, defend=True)
    own, other = ((*planner.track.at(s)[:3], 20) for s in (0.0, 30.0))
    assert planner.plan(own, other).row == 3
    (game,) = seen
    assert game.ego.shape == (len(game.objectives), len(game.rows), len(game.columns))
    assert game.columns == ["holds its line", "lifts", "speeds up", "yields", "blocks"]
    assert game.belief.sum() == pytest.approx(1) and game.limits[0] == np.inf
    assert np.array_equal(planner.explain().game["clearance"], game["clearance"])
    assert "Your rule played row 3" in planner.explain().remark
    with pytest.raises(vecgame.InputError, match="the row from rule"):
        vecgame.Planner("harbour", method=lambda game: len(game.rows)).plan(own)


def test_a_pilot_stops_when_its_rule_fails():
    pilot = vecgame.Pilot("harbour", method=lambda game: 1 / 0)
    pilot.observe_pose(0, *pilot.track.at(0.0)[:3])
    pilot.observe_motion(0, 5, 0)
    pilot.observe_others(0, [])
    with pytest.warns(UserWarning, match="ZeroDivisionError"):
        assert pilot.command(0).status == "invalid_cost"


@pytest.mark.parametrize("scenario", ["paper", "f1tenth", "f1tenth-real"])
def test_a_rule_races_by_name_as_the_method_that_it_copies(scenario):
    given = {"races": 2, "settings": SHORT}
    mine = vecgame.race(scenario, attacker="mine", rules={"mine": like_constraint}, **given)
    assert mine.totals == vecgame.race(scenario, attacker="constraint", **given).totals
    replay = mine.replay(1)
    decision = replay.decisions[0]
    assert len(decision.candidates) == len(decision.game.rows)
    assert decision.candidates[0][0] == pytest.approx(replay.attacker[0, :2], abs=0.5)
    left, right = replay.track.edges
    assert np.hypot(*(left - right).T).min() == pytest.approx(replay.track.min_width, rel=0.02)
    with pytest.raises(ZeroDivisionError):
        vecgame.race(scenario, attacker="mine", rules={"mine": lambda game: 1 / 0}, **given)


def test_a_study_has_it_beside_ours(tmp_path):
    (tmp_path / "s.toml").write_text('scenario = "f1tenth"\nraces = 3\nattackers = ["constraint"]')
    result = vecgame.study(
        tmp_path / "s.toml", tmp_path / "s.db", settings=SHORT, rules={"mine": like_constraint}
    )
    ours, mine = result.groups
    assert (mine.attacker, mine.totals) == ("mine", ours.totals)
    assert list(result.summary().distinct) == [3, 3]
    with pytest.raises(vecgame.InputError, match="built-in"):
        vecgame.race("paper", rules={"scalar": like_constraint})


@pytest.mark.parametrize(("yields", "answer"), [(1.5, "yields"), (-1.5, "blocks")])
def test_the_belief_follows_what_a_rival_does(yields, answer):
    def strongest(settings):
        keys = {"steps": 1500, "club.yields": yields, **settings}
        races = vecgame.race(
            "f1tenth", track="mini-hall", defender="club", pace=0.93, races=4, settings=keys
        )
        games = [each.game for k in range(4) for each in races.replay(k).decisions[::10]]
        return np.max([game.belief for game in games if len(game.columns) > 1], axis=0)

    assert strongest({})[{"yields": 3, "blocks": 4}[answer]] > 0.15
    assert strongest({"attacker.game.learn_belief": False})[3:] == pytest.approx(0.075)


@pytest.mark.parametrize(
    ("attacker", "defender", "authors"),
    [
        ("scalar", "scalar", [35, 53, 8]),
        ("paper", "scalar", [22, 16, 42]),
        ("scalar", "paper", [28, 46, 30]),
    ],
)
def test_the_race_as_published_counts_as_the_authors_code_does(attacker, defender, authors):
    totals = vecgame.race(
        "paper-as-published", attacker=attacker, defender=defender, starts="paper"
    ).totals
    assert [totals[key] for key in ("passes", "collisions", "attacker_off_track")] == pytest.approx(
        authors, abs=3
    )
    assert totals["attacker_laps"] == pytest.approx(1.55, abs=0.07)
