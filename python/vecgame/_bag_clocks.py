"""Puts a bag's messages on one clock: the car's, which need not be the recorder's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from vecgame._arrays import Floats
from vecgame._error import InputError

# Seconds: how far apart two topics' stamps may be and yet be of one clock; how late a localiser
# may be; and by how much two clocks differ before it is worth a note.
_OLDEST, _LATEST_POSE, _NOTEWORTHY = 2.0, 0.15, 0.03


class Times(NamedTuple):
    """Of each of a topic's messages, in seconds."""

    received: Floats
    stamped: Floats


def on_the_cars_clock(topics: Mapping[str, Times], pose: str, notes: list[str]) -> dict[str, Times]:
    """A message whose stamp was never set, or is of another clock, is dated by when it came."""
    poses = topics[pose]
    if np.any(np.diff(poses.stamped) < -_OLDEST) and _is_stamped(poses):
        raise InputError(
            "its clock goes back, as when a simulator starts again; give each run a bag of its own"
        )

    def lateness(times: Times) -> float:
        """Beyond that of the poses."""
        return float(np.median(np.interp(times.received, *poses) - times.stamped))

    stamped = [
        name
        for name, times in topics.items()
        if _is_stamped(poses) and _is_stamped(times) and abs(lateness(times)) < _OLDEST
    ]
    clock = _clock_of(
        topics, min(stamped, key=lambda name: lateness(topics[name]), default=pose), pose, notes
    )
    dated = {}
    for name, times in topics.items():
        received = np.interp(times.received, *clock)
        trusted = (name in stamped) & (np.abs(received - times.stamped) < _OLDEST)
        dated[name] = Times(received, np.where(trusted, times.stamped, received))
    start = min(times.stamped.min() for times in dated.values())
    return {name: Times(*(each - start for each in times)) for name, times in dated.items()}


def _is_stamped(times: Times) -> bool:
    return bool(len(times.stamped) > 1 and np.mean(np.diff(times.stamped) > 0) > 0.1)


def _clock_of(topics: Mapping[str, Times], promptest: str, pose: str, notes: list[str]) -> Times:
    """What the car's clock read at some of the recorder's times, by the promptest topic."""
    received, stamped = topics[promptest]
    ends = np.array(
        [
            min(each.received[0] for each in topics.values()) - _OLDEST,
            max(each.received[-1] for each in topics.values()) + _OLDEST,
        ]
    )
    low, usual, high = np.quantile(received - stamped, [0.05, 0.5, 0.95])
    # If nothing comes sooner than the poses, their age cannot be told from a clock that is ahead.
    latest = _LATEST_POSE if promptest == pose else _NOTEWORTHY
    if not _is_stamped(topics[promptest]) or (
        -_NOTEWORTHY / 3 < usual < latest and high - low < _LATEST_POSE
    ):
        return Times(ends, ends)
    rate = (stamped[-1] - stamped[0]) / (received[-1] - received[0])
    notes.append(
        f"the car's clock ran at {rate:.2f} of the recorder's, so times are from the stamps"
        if abs(rate - 1) > 0.01
        else f"the recorder's clock is {usual:+.2f} s from the car's, so times are from the stamps"
    )
    offsets = (stamped - received)[[0, -1]]
    return Times(
        np.r_[ends[0], received, ends[1]],
        np.r_[ends[0] + offsets[0], stamped, ends[1] + offsets[1]],
    )
