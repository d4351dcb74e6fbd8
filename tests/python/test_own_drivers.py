"""Studies and searches of a driver that is written in Python."""

import math
import pickle

import pytest
import vecgame

STUDY = """scenario = "f1tenth"
samples = 3
races = 2
attackers = ["certified"]
defenders = ["line"]
[set]
steps = 300
[sample]
pace = { from = 0.2, to = 0.6 }
"""


def pursuit(seen):
    goal = seen.track.at(seen.own_place.s + 1)
    bearing = math.atan2(goal.y - seen.own.y, goal.x - seen.own.x) - seen.own.heading
    return 5 * (3.5 - seen.own.speed), 0.7 * math.remainder(bearing, math.tau)


@pytest.fixture
def study(tmp_path):
    (tmp_path / "s.toml").write_text(STUDY)
    return tmp_path / "s.toml"


def test_a_study_compares_it_with_ours_in_any_number_of_processes(study, tmp_path):
    one, two = (
        vecgame.study(
            study,
            tmp_path / f"{count}.db",
            drivers={"mine": lambda seen: pursuit(seen)},
            threads=count,
        )
        for count in (1, 2)
    )
    assert one.to_pandas().equals(two.to_pandas())
    ours, mine = one.groups
    assert ours == vecgame.study(study, tmp_path / "plain.db").groups[0]
    assert mine.attacker == "mine"
    assert mine.totals["contact"] > ours.totals["contact"]
    assert one.replay(3).figures["attacker_laps"] == one.to_pandas().attacker_laps[3]
    assert pickle.loads(pickle.dumps(one)).groups == one.groups


def test_a_search_finds_where_it_crashes(study, tmp_path):
    found = vecgame.search(
        study, tmp_path / "s.db", goal="contact", budget=24, drivers={"mine": pursuit}
    )
    assert found.failures
    assert all(found.replay(each["race"]).figures["contact"] for each in found.failures[:2])
    assert (found.to_pandas().score < 0).sum() == len(found.failures)


def test_its_error_reaches_the_caller(study, tmp_path):
    with pytest.raises(ZeroDivisionError):
        vecgame.study(study, tmp_path / "s.db", drivers={"mine": lambda seen: 1 / seen.step})
