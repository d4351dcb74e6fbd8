"""Whole races in the world of halls.py, against rivals that behave as real ones do.

    python -B traffic.py MAP.yaml ... [halls.py's options]
    python -B traffic.py stopper parked rival=module.Class MAP.yaml --races 10

Unless the rival says otherwise, the pilot starts 2 to 4 m behind it, and has eight laps. Any touch
ends a race, and a pass does not.

  won, lost   it touched nothing, and was ahead or behind at the end
  stalled     it touched nothing, and ran out of time
  wall        it touched a wall
  ran into    it was moving, and touched something with its front
  side        the cars touched side by side
  was hit     it was touched from behind, or while it stood
"""

import argparse
import collections
import math
import multiprocessing
import sys
from itertools import chain
from typing import Any

import hall_world as world
import halls
import numpy as np
import tomllib
from hall_world import CARS, DT, LENGTH, WIDTH, Array, Box, G, Vehicle
from halls import Hall
from numpy.random import Generator

OUTCOMES = ("won", "lost", "stalled", "wall", "ran into", "side", "was hit")
Options = argparse.Namespace
Result = tuple[str, float, float]


class Terms:
    """A race's laps, the rival's lead, each car's start from the middle, and the pilot's pace."""

    laps, lead, aside, pace = 8, (2, 4), 0.0, 1.0

    def shown(self, body: Box) -> Box:
        """What a lidar sees of the rival."""
        return body


def body_of(state: Array) -> Box:
    return state[0], state[1], state[2], LENGTH, WIDTH


class Driven:
    """A car with tyres, and the sensors of halls.py."""

    def __init__(
        self,
        hall: Hall,
        car: Vehicle,
        driver: halls.Driver,
        s: float,
        a: Options,
        random: Generator,
        aside: float = 0.0,
    ) -> None:
        point, course, _ = hall.lines["middle"].at(s)
        point += aside * 1j * np.exp(1j * course)
        self.hall, self.car, self.driver, self.random, self.localise = (
            hall,
            car,
            driver,
            random,
            a.localise,
        )
        self.state, self.flaws = (
            np.array([point.real, point.imag, course, 0, 0, 0, 0]),
            halls.draw_flaws(random, a.flaws),
        )
        self.poses: collections.deque[tuple[float, Array]] = collections.deque()
        self.scans: collections.deque[tuple[float, Array]] = collections.deque()
        self.servo = collections.deque([0.0, 0.0])
        self.command, self.due = (0.0, 0.0), 0
        driver.reset()

    def body(self) -> Box:
        return body_of(self.state)

    def drive(self, now: float, others: list[Box]) -> None:
        step, state, flaws, random = round(now / DT), self.state, self.flaws, self.random
        if step >= self.due:
            drift = np.r_[flaws.drift * np.sin(now * np.array([0.8, 1.1]) + flaws.phases), 0]
            if not self.localise or step == 0:
                self.poses.append(
                    (now, state[:3] + drift + halls.POSE_NOISE * random.normal(size=3))
                )
            self.scans.append(
                (
                    now,
                    self.hall.walls.scan(state, others)
                    + halls.RANGE_NOISE * random.normal(size=world.BEAMS),
                )
            )
            self.due = step + int(random.integers(2, 5))
        while self.poses and self.poses[0][0] < now - halls.POSE_DELAY + DT / 2:
            self.driver.pose(*self.poses.popleft())
        while self.scans and self.scans[0][0] < now - halls.SCAN_DELAY + DT / 2:
            self.driver.scan(*self.scans.popleft())
        if step % 2 == 0:
            self.command = self.driver.drive(
                now,
                flaws.wheels * state[3] + random.normal(0, 0.05),
                state[5] + flaws.gyro + random.normal(0, 0.02),
            )
        self.servo.append(flaws.gain * self.command[1] + flaws.trim)
        world.advance(
            state, self.car, float(self.command[0]), float(self.servo.popleft()), flaws.grip
        )


class Steady(halls.Rival, Terms):
    """The rival of halls.py, at 0.75 of par."""

    def __init__(
        self,
        hall: Hall,
        car: Vehicle,
        s: float,
        number: int,
        a: Options,
        random: Generator,
        pace: float = 0.75,
    ) -> None:
        line = hall.lines[halls.KINDS[number % 3]]
        super().__init__(
            line, line.locate(hall.lines["middle"].at(s)[0]), pace, hall.par, car, random
        )
        self.hall, self.random = hall, random


class Stopper(Steady):
    """At 0.85 of par. About once in two laps it brakes to rest with 80 % of its grip, even in a
    bend, as a car that scrapes a wall does. It stands for a second, and until no car is moving
    near it."""

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        super().__init__(
            hall,
            car._replace(brake=min(car.brake, 0.8 * car.friction * G)),
            s,
            number,
            a,
            random,
            pace=0.85,
        )
        self.usual, self.stop_at, self.go_at = (
            self.factor,
            hall.par * self.random.uniform(1, 3),
            math.inf,
        )

    def step(self, now: float, own: Array) -> Box:
        if now > self.stop_at and self.speed == 0:
            self.go_at = min(self.go_at, now + 1)
        if now > self.go_at and (
            own[3] < 0.05 or abs(self.line.at(self.s)[0] - complex(*own[:2])) > 2.5
        ):
            self.stop_at, self.go_at = now + self.hall.par * self.random.uniform(1, 3), math.inf
        self.factor = self.usual * (now < self.stop_at)
        return super().step(now, own)


class Weaver(Steady):
    """No two laps are alike: it drifts across at up to 0.5 m/s, but not towards a car beside it."""

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        super().__init__(hall, car, s, 1, a, random)
        self.offset, self.drift, self.aim, self.until = 0.0, 0.0, 0.0, 0.0

    def step(self, now: float, own: Array) -> Box:
        x, y, course, length, width = super().step(now, own)
        if now > self.until:
            self.aim, self.until = self.random.uniform(-0.4, 0.4), now + self.random.uniform(1, 3)
        left, aim = 1j * np.exp(1j * course), self.aim
        away = (complex(*own[:2]) - complex(x, y) - self.offset * left) * np.exp(-1j * course)
        if abs(away) < 2 * LENGTH and (aim - self.offset) * away.imag > 0:
            aim = self.offset
        places = [self.line.at(self.s + ahead * self.speed) for ahead in (0, 0.3, 0.6, 0.9)]
        middles, lefts = (
            np.array([p for p, _, _ in places]),
            1j * np.exp(1j * np.array([c for _, c, _ in places])),
        )
        aim = next(
            (
                aim * k
                for k in (1, 0.7, 0.4)
                if self.hall.walls.room(middles + aim * k * lefts).min() > 0.3
            ),
            0,
        )
        self.drift += np.clip(
            np.clip(3 * (aim - self.offset), -0.5, 0.5) * min(self.speed, 1) - self.drift,
            -2 * DT,
            2 * DT,
        )
        self.offset += self.drift * DT
        point = complex(x, y) + self.offset * left
        return (
            point.real,
            point.imag,
            course + math.atan2(self.drift, max(self.speed, 1)),
            length,
            width,
        )


class Small(Steady):
    """It shows a lidar only what the rules ask for: a box of 12 cm, at its back."""

    def shown(self, body: Box) -> Box:
        x, y, heading, *_ = body
        back = complex(x, y) - (LENGTH - 0.12) / 2 * np.exp(1j * heading)
        return back.real, back.imag, heading, 0.12, 0.12


class Chaser(Steady):
    """At 0.9 of par, from behind, while the pilot keeps to 0.7 of its own pace. Wherever its line
    is free it draws level, by 0.7 m/s at most, so that a lidar has time to see it."""

    laps, lead, pace = 4, (-4, -2), 0.7

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        super().__init__(hall, car, s, number, a, random, pace=0.9)
        self.usual = self.factor

    def step(self, now: float, own: Array) -> Box:
        point, course, speed = self.line.at(self.s)
        away = (complex(*own[:2]) - point) * np.exp(-1j * course)
        self.factor = (
            min(self.usual, (max(own[3], 0) + 0.7) / speed)
            if abs(away) < 4 and away.real > 0
            else self.usual
        )
        return super().step(now, own)


class Grid(Steady):
    """A start side by side, 30 cm apart. At 0.8 of par it closes in on its line over the first
    8 m, and does not look."""

    laps, lead, aside = 1, (0, 0), (WIDTH + 0.3) / 2

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        super().__init__(
            hall,
            car._replace(drive=min(car.drive, 0.4 * car.friction * G)),
            s,
            1,
            a,
            random,
            pace=0.8,
        )
        point, course, _ = hall.lines["middle"].at(s)
        point -= (-1) ** number * self.aside * 1j * np.exp(1j * course)
        self.first = self.s = self.line.locate(point, self.s)
        self.shift = point - self.line.at(self.s)[0]

    def step(self, now: float, own: Array) -> Box:
        x, y, course, length, width = super().step(now, own)
        point = complex(x, y) + self.shift * max(1 - (self.s - self.first) / 8, 0)
        return point.real, point.imag, course, length, width


class Parked(Terms):
    """No rival, but from the third lap on a dead car that is always somewhere new. It comes
    unseen, and leaves a way past."""

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        self.hall, self.random, self.due = hall, random, 2.5 * hall.par
        self.box: Box | None = None

    def step(self, now: float, own: Array) -> Box | None:
        if now > self.due:
            middle = self.hall.lines["middle"]
            boxes = halls.draw_boxes(self.hall, middle.locate(complex(*own[:2])), self.random)[:1]
            boxes = [(x, y, heading, LENGTH, WIDTH) for x, y, heading, _, _ in boxes]
            if boxes and np.array_equal(
                self.hall.walls.scan(own, boxes), self.hall.walls.scan(own, [])
            ):
                self.box, self.due = boxes[0], now + 0.9 * self.hall.par
            else:
                self.due = now + 0.2
        return self.box


class Twin(Driven, Terms):
    """A second pilot, at 0.85 of its own pace."""

    def __init__(
        self, hall: Hall, car: Vehicle, s: float, number: int, a: Options, random: Generator
    ) -> None:
        driver = halls.Piloted(hall, car, **({"localise": True} if a.localise else {}))
        driver.pilot.pace = 0.85
        super().__init__(hall, car, driver, s, a, random)

    def step(self, now: float, own: Array) -> Box:
        self.drive(now, [body_of(own)])
        return self.body()


RIVALS = {
    "steady": Steady,
    "stopper": Stopper,
    "weaver": Weaver,
    "small": Small,
    "chaser": Chaser,
    "grid": Grid,
    "parked": Parked,
    "twin": Twin,
}


def blame(state: Array, other: Box) -> str:
    ahead = ((complex(*other[:2]) - complex(*state[:2])) * np.exp(-1j * state[2])).real / LENGTH
    return (
        "was hit" if abs(state[3]) < 0.2 or ahead < -0.7 else "ran into" if ahead > 0.7 else "side"
    )


def start_of(hall: Hall, random: Generator) -> Any:
    """Where a grid would be: on one of the widest and straightest stretches."""
    middle = hall.lines["middle"]
    stretches = (
        np.arange(len(middle.points))[:, None] + np.arange(-2, round(4 / middle.step))
    ) % len(middle.points)
    bent = abs(np.angle(np.exp(1j * (middle.course[stretches] - middle.course[:, None])))).max(
        axis=1
    )
    merit = np.minimum(hall.walls.room(middle.points)[stretches].min(axis=1), 0.8) - 0.2 * bent
    return middle.step * random.choice(np.argsort(-merit)[:8])


def race(
    hall: Hall,
    car: Vehicle,
    driver: halls.Driver,
    kind: Any,
    a: Options,
    number: int,
    random: Generator,
    trace: list[Any] | None = None,
) -> Result:
    """Gives the outcome, the laps that were driven, and the seconds that they took."""
    middle = hall.lines["middle"]
    first = s = start_of(hall, random) if kind.aside else random.uniform(0, middle.length)
    rival_s = s + random.uniform(*kind.lead)
    own = Driven(hall, car, driver, s, a, random, (-1) ** number * kind.aside)
    rival = kind(hall, car, rival_s, number, a, random)
    if hasattr(driver, "pilot"):
        driver.pilot.pace = kind.pace
    for step in range(round((2.5 * kind.laps * hall.par + 5) / DT)):
        now, laps = step * DT, (s - first) / middle.length
        other = rival.step(now, own.state)
        own.drive(now, [rival.shown(other)] if other else [])
        if trace is not None:
            trace.append((now, *own.state, *(other[:3] if other else (np.nan,) * 3)))
        if hall.walls.gap(own.state) < 0:
            return "wall", laps, now
        if other and world.overlap(np.array(own.body()), np.array(other)):
            return blame(own.state, other), laps, now
        s = middle.locate(complex(*own.state[:2]), s)
        if other and kind is not Parked:
            rival_s = middle.locate(complex(*other[:2]), rival_s)
        if laps >= kind.laps:
            return "won" if s > rival_s else "lost", laps, now
    return "stalled", laps, now


def races_in(job: tuple[str, str, Options]) -> list[Result]:
    path, name, a = job
    hall, car = halls.Hall(path, CARS[a.car]), CARS[a.car]
    driver = halls.named(a.driver)(
        hall, car, **tomllib.loads("\n".join(a.set)), **({"localise": True} if a.localise else {})
    )
    kind = RIVALS.get(name) or halls.named(name)
    results = [
        race(
            hall,
            car,
            driver,
            kind,
            a,
            k + len(hall.name),
            np.random.default_rng([a.seed, k, *hall.name.encode()]),
        )
        for k in range(a.races)
    ]
    return [(outcome, laps, seconds / hall.par) for outcome, laps, seconds in results]


def summary(results: list[Result]) -> str:
    counts, laps = (
        collections.Counter(outcome for outcome, _, _ in results),
        sum(laps for _, laps, _ in results),
    )
    text = ", ".join(f"{counts[k]} {k}" for k in OUTCOMES)
    pace = laps / sum(pars for _, _, pars in results)
    return f"{len(results)} races: {text}; {pace:.3f} of par over {laps:.0f} laps"


def is_rival(word: str) -> bool:
    return word in RIVALS or word.startswith("rival=")


def main() -> None:
    names = [word.removeprefix("rival=") for word in sys.argv[1:] if is_rival(word)] or list(RIVALS)
    a, everything = (
        halls.parse(["laps", *(word for word in sys.argv[1:] if not is_rival(word))]),
        [],
    )
    with multiprocessing.Pool(a.jobs) as pool:
        for name in names:
            results = list(
                chain(*pool.map(races_in, [(path, name, a) for path in a.maps], chunksize=1))
            )
            print(f"{name:8} {summary(results)}", flush=True)
            everything += results
    print(summary(everything))


if __name__ == "__main__":
    main()
