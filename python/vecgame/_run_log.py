"""A pilot's log, and running it through a pilot again."""

from __future__ import annotations

import dataclasses
import os
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from vecgame import _core
from vecgame._arrays import Floats, check_name, flattened, printable
from vecgame._car import Car
from vecgame._chassis import Chassis
from vecgame._display import Name, data_frame
from vecgame._pilot import ADVICE, MovedWall, Pilot
from vecgame._track import wrap_track
from vecgame._zone import as_given

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = ("speed", "acceleration", "steering")


@dataclass(frozen=True, eq=False)
class Commands:
    """The fields of a Command, with an entry for each."""

    speed: Floats
    acceleration: Floats
    steering: Floats
    status: NDArray[np.str_]


@dataclass(frozen=True, eq=False, repr=False)
class Replayed:
    """A log's commands, and those that a pilot gave in their place.

    Attributes:
        time: Of each command, on the logged pilot's clock.
    """

    time: Floats
    logged: Commands
    given: Commands

    @property
    def same(self) -> NDArray[np.bool_]:
        """For each command, whether it is the same, bit for bit."""
        same: NDArray[np.bool_] = self.logged.status == self.given.status
        for name in _NUMBERS:
            same &= getattr(self.logged, name).view(np.int64) == getattr(self.given, name).view(
                np.int64
            )
        return same

    def to_pandas(self) -> pd.DataFrame:
        """A row for each command, as `vecgame replay --csv` writes."""
        logged = {f"logged_{name}": values for name, values in vars(self.logged).items()}
        return data_frame({"time": self.time, **logged, **vars(self.given)})

    def __repr__(self) -> str:
        return f"Replayed(commands={len(self.time)}, differing={np.sum(~self.same)})"


class RunLog:
    """A file that `Pilot(record=...)`, the node or `vecgame race --record` wrote.

    Attributes:
        path: The file.
        track: The pilot's.
        car: The pilot's.
        chassis: As the pilot was told it.
        settings: The rest of its arguments, but for any objectives and rule of yours.

    Raises:
        InputError: A ValueError, for a file that is no such log.
    """

    def __init__(self, path: Name) -> None:
        check_name(path, "path")
        track, keys, line, zones = _core.log_making(path)
        groups: dict[str, dict[str, Any]] = {}
        for key, value in keys.items():
            group, _, name = key.partition(".") if "." in key else ("", "", key)
            groups.setdefault(group, {})[name] = value
        self.path = path
        self.track = wrap_track(track, printable(os.fsdecode(path)))
        self.car, self.chassis = Car(**groups["car"]), Chassis(**groups["chassis"])
        self._had_own_code = bool(groups[""].pop("own_code"))
        self.settings: dict[str, Any] = {
            **groups[""],
            **groups["planner"],
            "opponent": Car(**groups["opponent"]),
            "noise": groups["noise"],
            "race_line": line if len(line) else None,
            "zones": [as_given(each) for each in zones],
        }

    def pilot(self, **changes: Any) -> Pilot:
        """A new pilot like the logged one, but for these arguments of Pilot.

        A dict for `car`, `chassis` or `noise` changes only the figures that it names.
        """
        if self._had_own_code and not changes.keys() & {"objectives", "critics", "method"}:
            warnings.warn(
                "the logged pilot had objectives or a rule of yours; give them again", stacklevel=2
            )
        arguments = {"track": self.track, "car": self.car, "chassis": self.chassis, **self.settings}
        for name, value in changes.items():
            if name in ("car", "chassis", "opponent") and isinstance(value, dict):
                arguments[name] = dataclasses.replace(arguments[name], **value)
            elif name == "noise":
                arguments[name] = {**arguments[name], **value}
            else:
                grouped = name in ("weights", "safety", "game", "guard")
                arguments |= flattened({name: value}) if grouped else {name: value}
        return Pilot(**arguments)

    def replay(self, pilot: Pilot | None = None) -> Replayed:
        """Tells a new pilot, by default one like the logged, all that the logged one was told.

        From the first command that differs it is also told the logged ones, since those are what
        the car carried out.
        """
        pilot = self.pilot() if pilot is None else pilot
        table, notes = pilot._core.replay(self.path, pilot._score)
        pilot._pass_on_error()
        for note in notes:
            warnings.warn(f"{self.track.name}: {note}", stacklevel=2)
        time, *columns = np.ascontiguousarray(table.T)
        logged, given = (
            Commands(speed, acceleration, steering, np.array([*ADVICE])[status.astype(int)])
            for speed, acceleration, steering, status in (columns[:4], columns[4:])
        )
        return Replayed(time, logged, given)

    def save_map(self, path: Name) -> list[MovedWall]:
        """Writes the map with the walls where the lidar saw them, and says which had moved.

        `path` ends in .yaml, and the picture goes beside it as .pgm.
        """
        check_name(path, "path")
        return _core.save_map(self.path, path)

    def __repr__(self) -> str:
        return f"RunLog({self.track.name!r})"
