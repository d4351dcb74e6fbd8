"""Drives a real car."""

from __future__ import annotations

import warnings
import weakref
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import Floats, check_name, real_number
from vecgame._car import Car, checked_car
from vecgame._chassis import Chassis, completed
from vecgame._detector import Detector, Scan, read_scan
from vecgame._display import Name
from vecgame._error import InputError
from vecgame._parts import (
    Detection,
    Obstacle,
    Opponent,
    OwnEstimate,
    read_detections,
    read_motion,
    read_obstacles,
    read_pose,
)
from vecgame._plan import Objective, Plan
from vecgame._planning import Planning
from vecgame._posed import Rule
from vecgame._race_line import RaceLine, warn_about_line
from vecgame._recipe import Recipe, changes
from vecgame._result import Method
from vecgame._track import Track, as_track
from vecgame._zone import Zone

ADVICE = _core.advice_by_status()


@dataclass(frozen=True)
class Command:
    """Always finite and within the car's limits.

    Attributes:
        speed: For a car that closes its own speed loop. Negative only with a `reverse_speed`.
        acceleration: For one that does not.
        steering: The front wheels' angle, left positive.
        status: The car races under "ok", "over_limit" and "crowded". `advice` explains any other.
    """

    speed: float
    acceleration: float
    steering: float
    status: str

    @property
    def advice(self) -> str:
        """The status's cause, and what to check."""
        return ADVICE.get(self.status, "")


class MovedWall(NamedTuple):
    """The worst point of a stretch of wall that is not where the map has it.

    `depth` is metres into the road, and negative for a wall that has moved away from it.
    """

    x: float
    y: float
    depth: float


@dataclass(frozen=True)
class Health:
    """What the pilot has found out about the car and its sensors.

    Attributes:
        mode: "race", "stop" or "recover".
        grip_scale: The share of the usual grip that it plans with.
        steering_gain: The wheels turn by this times the command, plus `steering_offset`.
        steering_offset: See `steering_gain`.
        left_lock: The most that they turn to the left.
        right_lock: The same to the right.
        drive_gain: The share of the acceleration asked for that the car gives.
        brake_gain: The same for braking.
        wheel_scale: The wheels' reading over the true speed.
        gyro_bias: What the gyro reads when the car does not turn.
        pose_delay: Seconds by which poses are older than their stamps.
        scan_share: Of the last scan's echoes, those that lay on a wall.
        uses_poses: Whether it locates the car by the poses that it is given.
        uses_scans: The same for scans.
        uses_wheels: The same for wheel speeds.
        laps: Those driven from the finish line to the finish line.
        lap_time: The last one's.
        recording: False, too, once the log's disk has failed.
        lost_records: Left out of the log, because its disk did not keep up.
        braking: The most that the brakes give, in m/s^2.
        steering_delay: The chassis's, or more if it has been found to be.
        lidar_turn: Radians by which the lidar faces left of its setting.
        stall: Seconds without a command that it slows for, since that has happened.
        moved_walls: Where the map is wrong.
        at_limit: Whether the last lap has found no more grip anywhere.
    """

    mode: str
    grip_scale: float
    steering_gain: float
    steering_offset: float
    left_lock: float
    right_lock: float
    drive_gain: float
    brake_gain: float
    wheel_scale: float
    gyro_bias: float
    pose_delay: float
    scan_share: float
    uses_poses: bool
    uses_scans: bool
    uses_wheels: bool
    laps: int = 0
    lap_time: float = 0.0
    recording: bool = False
    lost_records: int = 0
    braking: float = 0.0
    steering_delay: float = 0.0
    lidar_turn: float = 0.0
    stall: float = 0.0
    moved_walls: tuple[MovedWall, ...] = ()
    at_limit: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "moved_walls", tuple(self.moved_walls))


@dataclass(frozen=True, eq=False)
class Belief:
    """What lay behind the last command.

    Attributes:
        own: None before the first pose.
        others: The tracked cars, as they were planned against.
        plan: The latest.
        tracking_error: How far the car is to the left of it.
        replanned: Whether it was made for this command.
        obstacles: Those given, and those seen lately.
    """

    own: OwnEstimate | None
    others: list[Opponent]
    plan: Plan
    tracking_error: float
    replanned: bool
    obstacles: list[Obstacle]


def _finish_log(core: _core.Pilot) -> None:
    if fault := core.stop_recording():
        warnings.warn(fault, stacklevel=1)


class Pilot(Planning):
    """Estimates, tracks, plans and controls. Use one for each car and thread.

    Times are seconds on one clock, and say when a thing was measured. Readings may be late,
    repeated or out of order. Poses are of the body's centre, in the track's frame. Numbers that
    are stale, NaN or absurd raise nothing: they stop the car, and show in the command's status.

    Args:
        track: A Track, or a name or a path to read one from.
        car: By default, a full-size racing car.
        chassis: By default, a typical one for the car's size.
        race_line: A RaceLine, or what makes one, in place of the pilot's own.
        noise: Standard deviations by name, in place of typical ones: "position", "heading",
            "speed", "yaw_rate", "other_position", "other_heading" and "other_speed".
        timeout: The car stops when its latest pose or detections are older than this.
        localise: It finds its own pose from the scans. A rough one saves it the search, and
            settles which of several places that look alike it is at.
        slow_when_blind: With a lidar, it can always stop within the road that it has lately seen.
        speed_limit: See the property.
        pace: The same.
        zones: The same.
        record: A new file, to log all that it is told and all that it answers in. RunLog reads it.
        settings: The rest are as for Planner, but the period follows the car's size.

    Raises:
        InputError: A ValueError, which names the setting that cannot be used.
    """

    def __init__(
        self,
        track: Track | Name,
        car: Car | None = None,
        chassis: Chassis | None = None,
        *,
        race_line: RaceLine | Name | ArrayLike | None = None,
        noise: Mapping[str, float] | None = None,
        timeout: float | None = None,
        localise: bool = False,
        slow_when_blind: bool = True,
        speed_limit: float | None = None,
        pace: float = 1.0,
        zones: Iterable[Zone] = (),
        record: Name | None = None,
        opponent: Car | None = None,
        method: Method | Rule = "certified",
        objectives: Sequence[Objective] = (),
        critics: Sequence[Objective | str] | None = None,
        **settings: Any,
    ) -> None:
        self._track = as_track(track)
        self._car = Car() if car is None else checked_car(car)
        tyres = completed(chassis, self._car)
        self._zones = tuple(zones)
        self._recipe = Recipe(
            method, opponent, tyres, race_line, critics, objectives, self._zones, settings
        )
        chosen = {"timeout": timeout, "localise": localise, "slow_when_blind": slow_when_blind}
        own = changes(noise, "noise"), changes(chosen)
        # What a race takes from it: only the choices that differ from the defaults.
        self._chosen = changes(
            {
                "timeout": timeout,
                "localise": localise or None,
                "slow_when_blind": None if slow_when_blind else False,
            }
        )
        self._has_chassis = chassis is not None
        if record is not None:
            check_name(record, "record")
        self._core: _core.Pilot = _core.Pilot(
            self._track._core, self._car, self._recipe, *own, record or ""
        )
        if record:
            # It also runs as Python ends, when objects may never be destroyed.
            weakref.finalize(self, _finish_log, self._core)
        warn_about_line(self._core.line_notes())
        self._raised: BaseException | None = None
        self.speed_limit = self._car.top_speed if speed_limit is None else speed_limit
        self.pace = pace

    @property
    def speed_limit(self) -> float:
        """A cap that can be changed while it drives, and outlasts `reset`. At 0 the car stops."""
        return self._speed_limit

    @speed_limit.setter
    def speed_limit(self, limit: float) -> None:
        if not real_number(limit, "speed_limit") >= 0:
            raise InputError(f"speed_limit must be 0 or more, not {limit}")
        self._speed_limit = float(limit)
        self._core.set_speed_limit(self._speed_limit)

    @property
    def pace(self) -> float:
        """A share of the line's speeds, from 0.1 to 1. It is eased in, and outlasts `reset`."""
        return self._pace

    @pace.setter
    def pace(self, pace: float) -> None:
        if not 0.1 <= real_number(pace, "pace") <= 1:
            raise InputError(f"pace must be from 0.1 to 1, not {pace}")
        self._pace = float(pace)
        self._core.set_pace(self._pace)

    def observe_pose(
        self, time: float, x: float, y: float, heading: float, speed: float | None = None
    ) -> None:
        """From localisation."""
        self._core.observe_pose(*read_pose(time, x, y, heading, speed))

    def observe_motion(self, time: float, speed: float, yaw_rate: float | None = None) -> None:
        """From the wheels and the gyro, if the car has them."""
        self._core.observe_motion(*read_motion(time, speed, yaw_rate))

    def observe_others(self, time: float, detections: Iterable[Detection]) -> None:
        """All that was seen at one time. An empty list says that nothing was."""
        self._core.observe_others(real_number(time, "time"), read_detections(detections))

    def observe_obstacles(self, time: float, obstacles: Iterable[Obstacle]) -> None:
        """The same for things that stand still. Each is remembered through a few lists."""
        self._core.observe_obstacles(real_number(time, "time"), read_obstacles(obstacles))

    def observe_scan(self, time: float, scan: Scan, detector: Detector) -> None:
        """Has the detector look from where the car then was, and observes what it finds."""
        self._core.observe_scan(real_number(time, "time"), read_scan(scan), detector._core)

    def observe_command(self, time: float, speed: float, steering: float) -> None:
        """What the car was really sent. Until `reset`, the pilot's commands are only advice."""
        sent = real_number(speed, "speed"), real_number(steering, "steering")
        self._core.observe_command(real_number(time, "time"), *sent)

    def set_obstacles(self, obstacles: Iterable[Obstacle]) -> None:
        """Obstacles that are there until this is next called. They outlast `reset`."""
        self._core.set_obstacles(read_obstacles(obstacles))

    def command(self, now: float) -> Command:
        """What to send to the car. Call it at any rate; 40 Hz or more drives best.

        An error in an objective or a rule of yours stops the car, and is given as a warning.
        """
        command = self._core.command(real_number(now, "now"), self._score)
        self._pass_on_error()
        return command

    def belief(self) -> Belief:
        """What lay behind the last command."""
        return self._core.belief()

    def health(self) -> Health:
        """What it has found out about the car and its sensors."""
        return self._core.health()

    def reset(self) -> None:
        """Forgets all that it has seen, as before a new race."""
        self._core.reset()

    def save_lessons(self, path: Name) -> None:
        """Writes what it has learnt of the car and of each place, for `load_lessons`."""
        check_name(path, "path")
        self._core.save_lessons(path)

    def load_lessons(self, path: Name) -> None:
        """Starts afresh from what a pilot saved, and comes back to that at each `reset`.

        Raises:
            InputError: A ValueError, for a file of another car or track. Nothing then changes.
        """
        check_name(path, "path")
        self._core.load_lessons(path)

    def stop_recording(self) -> None:
        """Waits until the log is whole on the disk, and records no more.

        Raises:
            OSError: Part of the log could not be written. What was written can be read.
        """
        if fault := self._core.stop_recording():
            raise OSError(fault)

    def __repr__(self) -> str:
        return f"Pilot({self._track.name!r}, method={self._recipe.name!r}, period={self.period:g})"

    def _pass_on_error(self) -> None:
        raised, self._raised = self._raised, None
        if isinstance(raised, Exception):
            warnings.warn(
                f"an objective or rule failed, so the car stops: {raised!r}", stacklevel=3
            )
        elif raised is not None:
            raise raised

    def _score(self, *given: Any) -> Floats | int:
        try:
            return self._recipe.call(*given)
        except BaseException as raised:
            # C++ stops the car whatever is raised, and Ctrl-C must still get through.
            self._raised = raised
            raise
