"""The real-time planner."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from vecgame import _core
from vecgame._arrays import real_number
from vecgame._car import Car, checked_car, read_state
from vecgame._chassis import Chassis, completed
from vecgame._display import Name
from vecgame._parts import Obstacle, Opponent, read_obstacles
from vecgame._plan import Objective, Plan
from vecgame._planning import Planning
from vecgame._posed import Rule
from vecgame._race_line import RaceLine, warn_about_line
from vecgame._recipe import Recipe
from vecgame._result import Method
from vecgame._track import Track, as_track
from vecgame._zone import Zone


class Planner(Planning):
    """Races one car against others, from states that you know. Use one for each car and thread.

    Each call of `plan` lays out both cars' candidate trajectories, scores every pair on separate
    objectives, solves that game and follows the winner. A setting left as None has the default of
    the scenario key with the same name.

    Args:
        track: A Track, or a name or a path to read one from.
        car: By default, a full-size racing car.
        opponent: Its size and the most that it can do; by default, as `car`.
        method: Any that `solve` has, or a rule of yours: a function from a Game to a row.
        objectives: Your own, added after the built-in ones.
        critics: In place of the built-in objectives: their names and your own, in any order.
        race_line: A RaceLine, or what makes one, in place of the planner's own.
        chassis: With one, candidates are what its tyres can follow, with a Controller.
        allowance: With a chassis: the error of the map and of tracking, in car widths.
        period: Seconds from one call of `plan` to the next. 0.05 suits a 1:10 car.
        horizon: Seconds ahead; by default, derived from the car's length and grip.
        lanes: The own car has `lanes` times `speeds` candidates.
        speeds: See `lanes`.
        clearance: The least gap between the bodies, in widths of the own car.
        margin: The least gap between the body and the road's edge, in the same unit.
        grip_share: Of the friction circle, to plan with. The rest corrects errors.
        weights: Of the built-in objectives, by name, as in {"progress": 2}.
        safety: Measures to turn off, by name, as in {"way_out": False}.
        game: How the game is set, by name, as in {"limit_risk": 0.1}.
        guard: What the guard assumes, by name, as in {"other_braking": 8}.
        defend: Covers the inside from a car that is well behind.
        zones: Stretches of the lap that are driven in their own way.

    Raises:
        InputError: A ValueError, which names the setting that cannot be used.
    """

    def __init__(
        self,
        track: Track | Name,
        car: Car | None = None,
        *,
        opponent: Car | None = None,
        method: Method | Rule = "certified",
        objectives: Sequence[Objective] = (),
        critics: Sequence[Objective | str] | None = None,
        race_line: RaceLine | Name | ArrayLike | None = None,
        chassis: Chassis | None = None,
        allowance: float | None = None,
        period: float | None = None,
        horizon: float | None = None,
        lanes: int | None = None,
        speeds: int | None = None,
        clearance: float | None = None,
        margin: float | None = None,
        grip_share: float | None = None,
        weights: Mapping[str, float] | None = None,
        safety: Mapping[str, bool] | None = None,
        game: Mapping[str, float] | None = None,
        guard: Mapping[str, float] | None = None,
        defend: bool | None = None,
        zones: Iterable[Zone] = (),
    ) -> None:
        settings = {
            "period": period,
            "horizon": horizon,
            "lanes": lanes,
            "speeds": speeds,
            "clearance": clearance,
            "margin": margin,
            "grip_share": grip_share,
            "allowance": allowance,
            "weights": weights,
            "safety": safety,
            "game": game,
            "guard": guard,
            "defend": defend,
        }
        self._track = as_track(track)
        self._car = Car() if car is None else checked_car(car)
        tyres = None if chassis is None else completed(chassis, self._car)
        self._zones = tuple(zones)
        self._recipe = Recipe(
            method, opponent, tyres, race_line, critics, objectives, self._zones, settings
        )
        self._core: _core.Planner = _core.Planner(self._track._core, self._car, self._recipe)
        warn_about_line(self._core.line_notes())

    def plan(self, own: ArrayLike, opponent: ArrayLike | None = None) -> Plan:
        """Decides what to do now. Call it once a period.

        Each state is a CarState or (x, y, heading, speed[, steering]); leave the opponent out when
        none is in sight. Numbers that are NaN or absurd raise nothing: they give an error status
        and a braking control. Whatever an objective or a rule of yours raises is passed on.
        """
        other = None if opponent is None else read_state(opponent, "opponent")
        return self._core.plan(read_state(own, "own"), other, self._recipe.call)

    def update(
        self,
        time: float,
        own: ArrayLike,
        opponents: Sequence[Opponent] = (),
        obstacles: Sequence[Obstacle] = (),
        *,
        speed_limit: float = math.inf,
    ) -> Plan:
        """The same at a stated time, against obstacles, and cars as a Tracker gives them."""
        scene = real_number(time, "time"), read_state(own, "own"), opponents
        limit = real_number(speed_limit, "speed_limit")
        plan = self._core.update(*scene, read_obstacles(obstacles), limit, self._recipe.call)
        crowded = plan.status in ("ok", "over_limit") and self._core.crowded()
        return replace(plan, status="crowded") if crowded else plan

    def reset(self, own_s: float | None = None, opponent_s: float | None = None) -> None:
        """Forgets both cars' past, as before a new race.

        Where the track crosses itself, say how far along it both cars are. Otherwise the planner
        finds them by position and heading.
        """
        if own_s is None and opponent_s is None:
            self._core.reset()
        else:
            self._core.reset(real_number(own_s, "own_s"), real_number(opponent_s, "opponent_s"))

    def __repr__(self) -> str:
        names = [objective.name for objective in self._recipe.objectives]
        return (
            f"Planner({self._track.name!r}, method={self._recipe.name!r}, "
            f"period={self.period:g}, objectives={names})"
        )
