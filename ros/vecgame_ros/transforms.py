"""The car's pose from tf, in the plane."""

from __future__ import annotations

import cmath
from collections.abc import Iterable
from typing import Any, NamedTuple

from vecgame_ros.messages import heading_of, seconds


class _Link(NamedTuple):
    parent: str
    place: complex
    heading: float
    time: float
    came: float | None  # When that stamp first did; None for a link that is static.


class Transforms:
    """Joins the newest transform of each frame, from the map down to the car.

    A localiser such as AMCL corrects `map` to `odom` only now and then, while `odom` to the car
    comes steadily. So a pose is made, and stamped, whenever the link nearest to the car changes.
    Localisers date their link ahead, so a link is fresh by when it came, and not by its stamp.
    """

    def __init__(self, map_frame: str, car_frame: str, timeout: float) -> None:
        self._map, self._car, self._timeout = map_frame.lstrip("/"), car_frame.lstrip("/"), timeout
        self._links: dict[str, _Link] = {}
        self._given_at: float | None = None
        self.fault = ""

    def take(self, transforms: Iterable[Any], now: float | None) -> None:
        """`now` is None for static ones."""
        for each in transforms:
            child, shift = each.child_frame_id.lstrip("/"), each.transform.translation
            time, before = seconds(each.header), self._links.get(child)
            self._links[child] = _Link(
                each.header.frame_id.lstrip("/"),
                complex(shift.x, shift.y),
                heading_of(each.transform.rotation),
                time,
                before.came if before and before.time == time else now,
            )

    def new_pose(self) -> tuple[float, float, float, float] | None:
        """The time, x, y and heading; or None, with any cause in `fault`."""
        frame, place, heading, times = self._car, 0j, 0.0, []
        for _ in self._links:
            if frame == self._map or frame not in self._links:
                break
            link = self._links[frame]
            frame, heading = link.parent, heading + link.heading
            place = link.place + place * cmath.rect(1, link.heading)
            times += [] if link.came is None else [(link.came, link.time)]
        if frame != self._map or not times:
            self.fault = f'tf has no moving transform from "{self._map}" to "{self._car}"'
        elif min(times)[0] < times[0][0] - self._timeout:
            self.fault = f'a transform between "{self._map}" and "{self._car}" has stopped coming'
        else:
            self.fault = ""
        if self.fault or times[0][1] == self._given_at:
            return None
        self._given_at = times[0][1]
        return self._given_at, place.real, place.imag, heading
