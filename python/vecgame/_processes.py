"""Races a study's Python drivers, in several processes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from typing import Any, TypeAlias

import numpy as np

from vecgame import _core
from vecgame._arrays import Floats
from vecgame._driver import Driver, SteppedRace
from vecgame._race_result import Entry, Replay
from vecgame._variant import OwnMethods

GOALS = ("contact", "off_track", "no_pass")
_Done: TypeAlias = tuple[int, int, float, Floats, float]
_LONGEST_UNIT_SECONDS = 0.25


class Racer:
    """Runs any race of a study, and keeps each pairing's simulator until the settings change."""

    def __init__(
        self, study: _core.Study, drivers: Mapping[str, Driver], methods: OwnMethods
    ) -> None:
        self._study, self._drivers, self._methods = study, drivers, methods
        self._kept: dict[int, tuple[int, SteppedRace]] = {}

    def race(self, number: int, trial: bytes = b"") -> SteppedRace:
        planned, (combination, group), seed, start = self._study.race(number, trial)
        planned.take_own_methods(self._methods)
        own = self._own_drivers(planned)
        if group not in self._kept or self._kept[group][0] != combination:
            self._kept[group] = combination, SteppedRace(planned, dict.fromkeys(own))
        race = self._kept[group][1]
        race.start(seed, start)
        if own:
            race.drive(own)
        else:
            race.core.finish()
        return race

    def replay(self, number: int) -> Replay:
        planned, _, seed, start = self._study.race(number, b"")
        planned.take_own_methods(self._methods)
        own = self._own_drivers(planned)
        entry = Entry(None, planned.drivers, dict.fromkeys(own), planned)
        return Replay(entry, seed, start, self.race(number).turns() if own else None)

    def _own_drivers(self, planned: _core.Races) -> dict[int, Driver]:
        return {
            role: self._drivers[kind]
            for role, kind in enumerate(planned.drivers)
            if kind in self._drivers
        }


_racers: list[Racer] = []


def _begin_worker(
    parent: int, request: tuple[Any, ...], drivers: Mapping[str, Driver], methods: OwnMethods
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent saves the results, and ends this.
    threading.Thread(target=_end_with_parent, args=(parent,), daemon=True).start()
    _racers[:] = [Racer(_core.study_request(*request).read(), drivers, methods)]


def _end_with_parent(parent: int) -> None:
    """A parent that is killed tells nobody."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _run_unit(first: int, races: int, trial: bytes, goal: int) -> _Done:
    began = time.perf_counter()
    rows: list[list[float]] = []
    while not rows or (len(rows) < races and time.perf_counter() - began < _LONGEST_UNIT_SECONDS):
        race = _racers[0].race(first + len(rows), trial).core
        rows.append(race.figures())
    return first, races, time.perf_counter() - began, np.array(rows), race.score(goal)


class Crew:
    """What C++ hands the races to."""

    def __init__(
        self,
        request: tuple[Any, ...],
        drivers: Mapping[str, Driver],
        methods: OwnMethods,
        goal: str | None,
        processes: int,
    ) -> None:
        # A fork needs no pickling, so it can take a lambda, or a function from a notebook.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._pool = ProcessPoolExecutor(
            processes, context, _begin_worker, (os.getpid(), request, drivers, methods)
        )
        self._pool.submit(int).result()  # Forks them all now, before the study has any threads.
        self._goal = GOALS.index(goal) if goal else 0
        self._out: set[Future[_Done]] = set()
        self.capacity = 2 * processes

    def hand_out(self, first: int, races: int, trial: bytes) -> None:
        self._out.add(self._pool.submit(_run_unit, first, races, trial, self._goal))

    def collect(self, patience: float) -> _Done | None:
        for done in wait(self._out, patience, FIRST_COMPLETED).done:
            self._out.remove(done)
            return done.result()
        return None

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
