"""The node's parameters, and the pilot that they describe."""

from __future__ import annotations

import dataclasses
import difflib
import math
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import vecgame
from vecgame import InputError

LIVE = ("enabled", "max_speed", "pace")
LIVE_OF_PLANNER = ("clearance", "defend")
# What a zone has where its parameters are silent. It is in force once it has both ends.
ZONE: dict[str, Any] = {
    "from": 0.0,
    "to": 0.0,
    "grip_share": 0.0,
    "speed_limit": math.inf,
    "room": 0.0,
    "passing": True,
}
_GROUPS = ("car", "opponent", "chassis", "noise", "lidar", "planner", "zones")
# Every node has these.
_OF_ROS = ("use_sim_time", "start_type_description_service", "qos_overrides")
_CHOICES = {
    "pose_type": ("odometry", "pose", "pose_with_covariance", "tf"),
    "others": ("none", "scan", "poses", "odometry"),
}
_RANGES = {
    "max_speed": (0, 1000),
    "pace": (0.1, 1),
    "rate": (10, 1000),
    "timeout": (0.01, 10),
    "pose_offset": (-100, 100),
    "pose_delay": (0, 1),
}


@dataclass
class Parameters:
    """config/car.yaml explains each."""

    enabled: bool = False
    max_speed: float = 1.5
    pace: float = 1.0
    record: str = ""
    lessons: str = ""
    track: str = ""
    track_start: list[float] = field(default_factory=list)
    race_line: str = ""
    map_frame: str = "map"
    pose_topic: str = "/pose"
    pose_type: str = "odometry"
    pose_offset: float = 0.0
    pose_delay: float = 0.0
    car_frame: str = "base_link"
    localise: bool = False
    slow_when_blind: bool = True
    wheel_topic: str = ""
    wheel_yaw_rate: bool = True
    imu_topic: str = ""
    timeout: float = 0.3
    others: str = "none"
    others_topics: list[str] = field(default_factory=list)
    scan_topic: str = "/scan"
    scan_frame: str = "laser"
    drive_topic: str = "/drive"
    sent_topic: str = ""
    drive: bool = True
    rate: float = 50.0


def checked(name: str, value: Any) -> Any:
    """Raises InputError, which names the parameter, unless the value can be used."""
    known = vars(Parameters())
    if name not in known:
        near = difflib.get_close_matches(name, [*known, *_GROUPS], 1)
        raise InputError(
            f"there is no parameter {name}" + "".join(f"; did you mean {each}?" for each in near)
        )
    kind = type(known[name])
    if kind is list and value is None:
        value = []  # ROS gives an empty list no type, and so no value.
    if kind is float and type(value) is int:
        value = float(value)
    if type(value) is not kind:
        wanted = {bool: "true or false", float: "a number", str: "text", list: "a list"}[kind]
        raise InputError(f"{name} must be {wanted}, not {value!r}")
    if name in _CHOICES and value not in _CHOICES[name]:
        raise InputError(f"{name} must be one of {', '.join(_CHOICES[name])}, not {value!r}")
    least, most = _RANGES.get(name, (-math.inf, math.inf))
    if kind is float and not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return value


def zones_in(given: Mapping[str, Any]) -> list[vecgame.Zone]:
    """From keys such as "hairpin.from". Raises InputError for one that no zone has."""
    named: dict[str, dict[str, Any]] = {}
    for key, value in given.items():
        name, _, figure = key.rpartition(".")
        if not name or figure not in ZONE:
            raise InputError(
                f"there is no parameter zones.{key}; write zones.NAME.KEY, with {', '.join(ZONE)}"
            )
        named.setdefault(name, {})[figure] = value
    return [
        dataclasses.replace(vecgame.Zone(*{**ZONE, **figures}.values()), name=name)
        for name, figures in named.items()
        if {"from", "to"} <= figures.keys()
    ]


def _new_log(folder: str) -> Path:
    try:
        (home := Path(folder).expanduser()).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"record: {folder} cannot be made a folder: {error.strerror}") from error
    # A car with no clock of its own starts at the same time every day.
    stem = time.strftime("%Y-%m-%d_%H-%M-%S")
    return home / f"{stem}_{len(list(home.glob(f'{stem}_*'))) + 1}.vglog"


def read(
    given: Mapping[str, Any], warn: Callable[[str], object]
) -> tuple[Parameters, vecgame.Pilot, vecgame.Detector | None]:
    """Raises InputError, with the cause, for anything that cannot be used."""
    plain: dict[str, Any] = {}
    groups: dict[str, dict[str, Any]] = {group: {} for group in _GROUPS}
    for name, value in given.items():
        group, _, key = name.partition(".")
        if group in groups and key:
            groups[group][key] = value
        elif group not in _OF_ROS:
            plain[name] = checked(name, list(value) if hasattr(value, "append") else value)
    chosen = Parameters(**plain)
    if not chosen.track:
        raise InputError("track is not set: give a map's YAML file, or a track file")
    if chosen.others in ("poses", "odometry") and not chosen.others_topics:
        raise InputError(f"others is {chosen.others}, so others_topics must name a topic")
    if chosen.localise and chosen.others in ("poses", "odometry"):
        raise InputError("localise finds other cars in the scan too, so others must be scan")
    if chosen.others == "poses" and len(chosen.others_topics) > 1:
        raise InputError("others is poses, so others_topics must name only one topic")
    try:
        with warnings.catch_warnings(record=True) as given_warnings:
            warnings.simplefilter("always")
            pilot, detector = _built(chosen, groups)
    except (TypeError, InputError) as error:
        raise InputError(_reworded(str(error))) from error
    notes = [f"{pilot.track.name}: {each}" for each in pilot.track.warnings]
    for note in dict.fromkeys([*notes, *(str(each.message) for each in given_warnings)]):
        warn(_reworded(note))
    return chosen, pilot, detector


def _reworded(message: str) -> str:
    """The readers give their advice in the command's terms."""
    return message.replace("--start X,Y,HEADING", "track_start: [x, y, heading]")


def _changed(start: Any, name: str, changes: Mapping[str, Any]) -> Any:
    for key in changes.keys() - vars(start).keys():
        raise InputError(
            f"there is no parameter {name}.{key}; choose from {', '.join(vars(start))}"
        )
    return dataclasses.replace(start, **changes)


def _built(
    chosen: Parameters, groups: Mapping[str, dict[str, Any]]
) -> tuple[vecgame.Pilot, vecgame.Detector | None]:
    track = vecgame.Track(chosen.track, start=chosen.track_start or None)
    car = _changed(vecgame.Car.from_scenario("f1tenth"), "car", groups["car"])
    opponent = _changed(car, "opponent", groups["opponent"])
    scans = chosen.others == "scan" or chosen.localise
    detector = vecgame.Detector(track, opponent, **groups["lidar"]) if scans else None
    zones = zones_in(groups["zones"])
    for name in {key.rpartition(".")[0] for key in groups["zones"]} - {each.name for each in zones}:
        raise InputError(f"zones.{name} needs both from and to")
    pilot = vecgame.Pilot(
        track,
        car,
        _changed(vecgame.Chassis(), "chassis", groups["chassis"]),
        race_line=chosen.race_line or None,
        noise=groups["noise"],
        timeout=chosen.timeout,
        localise=chosen.localise,
        slow_when_blind=chosen.slow_when_blind,
        opponent=opponent,
        pace=chosen.pace,
        zones=zones,
        record=_new_log(chosen.record) if chosen.record else None,
        **groups["planner"],
    )
    if chosen.lessons:
        chosen.lessons = str(path := Path(chosen.lessons).expanduser())
        if path.exists():
            pilot.load_lessons(path)
        elif not path.parent.is_dir():
            raise InputError(f"lessons: there is no folder {path.parent}")
    return pilot, detector
