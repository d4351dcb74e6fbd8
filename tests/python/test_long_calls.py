"""Long calls let other threads run, and stop for Ctrl-C."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import vecgame


class CtrlC(Exception):
    """In place of KeyboardInterrupt, which would end the whole test run if it came late."""


def raise_ctrl_c(*_):
    raise CtrlC


@contextmanager
def ctrl_c_when_the_gil_is_free():
    """With so long a switch interval, the other thread runs only if the call lets go of the GIL."""
    begun = threading.Event()

    def press():
        begun.wait()
        time.sleep(0.02)
        os.kill(os.getpid(), signal.SIGINT)

    interval = sys.getswitchinterval()
    handler = signal.signal(signal.SIGINT, raise_ctrl_c)
    thread = threading.Thread(target=press)
    thread.start()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(CtrlC) as caught:
            begun.set()
            yield
        assert caught.value.__context__ is None
    finally:
        sys.setswitchinterval(interval)
        thread.join()
        signal.signal(signal.SIGINT, handler)


def test_endless_races_stop():
    with ctrl_c_when_the_gil_is_free():
        vecgame.race("paper", races=10**11)


def test_a_batch_stops_before_its_last_game():
    ego = np.random.default_rng(1).random((200, 2, 150, 150))
    opponent = ego[:, 0].copy()
    ego[-1, 0, 0, 0] = np.nan
    # Had it reached the last game, InputError would come first.
    with ctrl_c_when_the_gil_is_free():
        vecgame.solve_batch(ego, opponent, method="joint")


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_a_large_game_is_left_to_finish_by_itself():
    costs = np.random.default_rng(1).random((3, 900, 900))
    threads = set(Path("/proc/self/task").iterdir())
    with ctrl_c_when_the_gil_is_free():
        vecgame.solve(costs[:2], costs[2], method="joint")
    assert set(Path("/proc/self/task").iterdir()) - threads
    del costs
    large = np.ones((600, 600))
    assert vecgame.solve(large, large).row == 0


def test_a_study_stops_and_resumes(tmp_path):
    with ctrl_c_when_the_gil_is_free():
        vecgame.study("paper", tmp_path / "endless.sqlite", races=10**8)

    def stop_halfway(done, total):
        if done > 0:
            raise TimeoutError

    options = {"races": 1500, "threads": 1}
    with pytest.raises(TimeoutError):
        vecgame.study("paper", tmp_path / "study.sqlite", progress=stop_halfway, **options)
    result = vecgame.study("paper", tmp_path / "study.sqlite", **options)
    assert result.resumed > 0
    assert result.groups[0].totals == vecgame.race("paper", attacker="scalar", races=1500).totals


def passes(seed):
    return vecgame.race("paper", seed=seed).totals["passes"]


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_forked_workers_race_after_their_parent_has():
    expected = [passes(1), passes(2)]
    context = multiprocessing.get_context("fork")
    results = context.Queue()
    child = context.Process(target=lambda: results.put([passes(1), passes(2)]), daemon=True)
    child.start()
    assert results.get(timeout=120) == expected
    child.join()
