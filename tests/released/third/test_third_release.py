"""What the third release wrote. Never change this to suit a later one."""

from pathlib import Path

import vecgame

LOG = Path(__file__).parent / "files/run.vglog"


def test_its_log_is_reviewed_and_replayed_whole(program):
    assert "ok: 4.0 s" in program.text("review", LOG)
    replayed = vecgame.RunLog(LOG).replay()
    assert len(replayed.time) == 400
