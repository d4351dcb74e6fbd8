"""The laps of halls.py, with sensors, a car and a hall that are as teams find them.

    python bench/proving/hardships.py tracks/halls/*.yaml [halls.py's options]
    python bench/proving/hardships.py slow-lidar+late-commands tracks/halls/*.yaml --localise

  finished   it touched nothing, and drove its laps
  stopped    it touched nothing, and did not finish, and its status says that it is not racing
  silent     the same with a status that says that it is
  crashed    it touched a wall or a box

The first two are safe. The pilot is told of no hardship. Each race that did not finish gets a
line. The pace is that of the last three laps.
"""

import argparse
import collections
import copy
import math
import multiprocessing
import sys
import tempfile
from itertools import chain
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest import mock

import hall_world as world
import halls
import numpy as np
import tomllib
import vecgame
import yaml
from breakdowns import RACING
from hall_world import BEAMS, CARS, DT, SWEEP, Array, Box, G, Vehicle, advance
from numpy.random import Generator
from scipy.ndimage import distance_transform_edt

HARDSHIPS = {
    "epoch": "the clock counts from 1970",
    "quick-lidar": "it turns at 40 Hz, and a scan has the stamp of its first beam, as in ROS",
    "slow-lidar": "the same at 10 Hz, with 360 beams",
    "soft-springs": "the lidar, 15 cm up between walls of 30 cm, tilts by 3 degrees for each g",
    "nose-down": "that lidar is mounted 2 degrees nose down",
    "black-ducts": "nothing echoes from beyond 3 m",
    "dust": "one beam in 200 echoes early",
    "askew": "the lidar is turned by 3 degrees",
    "small-target": "the boxes of halls.py show the lidar only a box of 12 cm, at their backs",
    "no-wheels": "there are no wheel speeds and no gyro",
    "dropped-commands": "three commands in ten never reach the car",
    "short-stalls": "the computer stalls for 0.1 s in every 3 s, from the second lap",
    "long-stalls": "the same for 0.3 s",
    "late-commands": "commands take 60 ms longer than it was told",
    "backlash": "the steering has 3 degrees of play",
    "cogging": "the motor does not run at under 0.7 m/s",
    "weak-brakes": "the brakes give 40 % of what it was told",
    "coasting": "there are no brakes, only a drag of 1 m/s^2",
    "battery-sag": "drive and top speed fall to a half over three laps",
    "slippery-patch": "3 m of the floor have 60 % of the grip, from the third lap",
    "slippery-floor": "all of it has 65 %",
    "wall-in": "a metre or so of the wall at an apex has come 20 cm into the road",
    "wall-out": "the same, away from the road",
    "map-scale": "the map is 2 % too large, and the poses are in its frame",
    "shunt": "a bump from behind adds 1 m/s, in the second lap, where there is 30 cm of room",
    "side-swipe": "one on the tail adds 0.5 m/s sideways and 2 rad/s",
    "collision": "something stops it dead in the second lap, and holds it for 1.5 s",
    "hand-driven": "with a speed limit of 0, it is driven by hand for 8 s, and stands for one",
    "carried": "it is stopped in the second lap, carried blind for 2 s, and put down anywhere",
}
HEIGHT, WALL_HEIGHT = 0.15, 0.3
TURNS = {"quick-lidar": 0.025, "slow-lidar": 0.1}
ANGLES, room = SWEEP * np.linspace(-0.5, 0.5, BEAMS), world._room
# The verdict, par over the lap time, the seconds spent not racing, and how it ended.
Result = tuple[str, float, float, str]


@world.njit
def cast(field: Array, origin: complex, cell: float, eyes: Array, ways: Array) -> Array:
    """The world's lidar, with a place of its own for each beam."""
    ranges = np.zeros(len(eyes))
    for k in range(len(eyes)):
        step = 1.0
        while ranges[k] < world.LIDAR_RANGE and step >= 0.005:
            step = room(field, origin, cell, eyes[k] + ranges[k] * ways[k])
            ranges[k] += step
    return np.where(ranges < world.LIDAR_RANGE, ranges, np.inf)


def dented(hall: halls.Hall, depth: float, random: Generator) -> world.Walls:
    """The walls, with one that the fastest line skirts pushed towards that line."""
    walls, line = copy.copy(hall.walls), hall.lines["fastest"].points
    point = random.choice(line[np.argsort(walls.room(line))[: len(line) // 5]])
    ways = np.exp(1j * np.linspace(0, math.tau, 72))
    out = ways[walls.room(point + 0.2 * ways).argmin()]
    rows, columns = np.indices(walls.field.shape)
    cells = walls.origin + walls.cell * (columns + 1j * rows)
    bump = np.exp(-((abs(cells - point - 0.2 * out) / 0.7) ** 4))
    free = walls.room(cells + depth * out * bump) > 0
    walls.field = walls.cell * np.where(
        free, distance_transform_edt(free) - 0.5, 0.5 - distance_transform_edt(~free)
    )
    return walls


def enlarged(hall: halls.Hall, scale: float, folder: str) -> halls.Hall:
    meta, mapped = yaml.safe_load(Path(hall.path).read_text()), copy.copy(hall)
    meta |= {
        "image": str(Path(hall.path).resolve().parent / meta["image"]),
        "resolution": scale * float(meta["resolution"]),
        "origin": [scale * meta["origin"][0], scale * meta["origin"][1], 0],
    }
    mapped.path = f"{folder}/map.yaml"
    mapped.start = scale * hall.start[0], scale * hall.start[1], hall.start[2]
    Path(mapped.path).write_text(yaml.safe_dump(meta, default_flow_style=None))
    return mapped


class Tried(halls.Piloted):
    """Stands between halls.race and the pilot, and is its lidar (`look`) and its car (`move`)."""

    def __init__(self, hall: halls.Hall, car: Vehicle, kinds: list[str], **settings: Any) -> None:
        self.hall, self.kinds = hall, set(kinds)
        self.scale, self.epoch = 1 + 0.02 * self.has("map-scale"), 1.8e9 * self.has("epoch")
        self.turn = max(TURNS.get(kind, 0) for kind in kinds)
        self.sweep = self.turn * SWEEP / math.tau
        with tempfile.TemporaryDirectory() as folder:
            told = enlarged(hall, self.scale, folder) if self.has("map-scale") else hall
            super().__init__(told, car, **settings)

    def has(self, *kinds: str) -> bool:
        return not self.kinds.isdisjoint(kinds)

    def begin(self, random: Generator) -> halls.Hall:
        """Gives the hall to race in."""
        self.random, self.time = random, self.hall.par * random.uniform(1.5, 2.3)
        self.patch = random.choice(self.hall.lines["fastest"].points)
        self.now, self.swept, self.servo, self.idle, self.s = 0.0, -1.0, 0.0, 0.0, 0.0
        self.felt, self.bumped, self.held = 0j, False, (0.0, 0.0)
        self.past: collections.deque[Array] = collections.deque(maxlen=11)
        self.sent = collections.deque([self.held] * 3)
        self.pilot.speed_limit = self.car.top_speed
        depth = 0.2 * (self.has("wall-in") - self.has("wall-out"))
        self.walls = dented(self.hall, depth, random) if depth else self.hall.walls
        hall = copy.copy(self.hall)
        seen = SimpleNamespace(scan=self.look, gap=self.walls.gap, room=self.walls.room)
        vars(hall).update(walls=seen)
        return hall

    def lifted(self) -> bool:
        return self.has("carried") and 3 < self.now - self.time < 5

    def swept_ranges(self, askew: float) -> Array:
        ages, times = DT * np.arange(1 - len(self.past), 1), np.linspace(-self.sweep, 0, BEAMS)
        x, y, heading = (np.interp(times, ages, each) for each in np.array(self.past).T[:3])
        eyes = x + 1j * y + world.LIDAR_X * np.exp(1j * heading)
        ways = np.exp(1j * (heading + askew + ANGLES))
        return cast(self.walls.field, self.walls.origin, self.walls.cell, eyes, ways)

    def look(self, state: Array, boxes: list[Box]) -> Array:
        if self.now < self.swept + self.turn - 0.015:
            return np.full(BEAMS, np.nan)
        self.swept, askew = self.now, math.radians(3) * self.has("askew")
        if self.has("small-target"):
            backs = [(x, y, h, (long - 0.12) / 2) for x, y, h, long, _ in boxes]
            boxes = [
                (x - b * math.cos(h), y - b * math.sin(h), h, 0.12, 0.12) for x, y, h, b in backs
            ]
        if self.sweep and self.past:
            ranges = self.swept_ranges(askew)
        else:
            ranges = self.walls.scan(state[:3] + np.array([0, 0, askew]), boxes)
        # The body rises on the side towards which it is accelerated.
        if tilt := 3 * self.has("soft-springs") * self.felt / G - 2 * self.has("nose-down"):
            slope = np.radians((tilt * np.exp(-1j * ANGLES)).real)
            reach = np.where(slope < 0, HEIGHT, WALL_HEIGHT - HEIGHT) / (abs(slope) + 1e-9)
            ranges = np.where(ranges < reach, ranges, np.where(slope < 0, reach, np.inf))
        if self.has("dust"):
            early = self.random.random(BEAMS) < 0.005
            ranges = np.where(early, np.minimum(ranges, 10) * self.random.random(BEAMS), ranges)
        farthest = 0 if self.lifted() else 3 if self.has("black-ducts") else world.LIDAR_RANGE
        return np.where(ranges > farthest, np.inf, ranges)

    def by_hand(self, state: Array) -> tuple[float, float]:
        middle, at = self.hall.lines["middle"], complex(*state[:2])
        self.s = middle.locate(at, self.s if self.now else None)
        aim = (middle.at(self.s + 0.7)[0] - at) * np.exp(-1j * state[2])
        return 1.5 * (self.now < 8), math.atan(0.66 * aim.imag / abs(aim) ** 2)

    def weakened(self, car: Vehicle) -> Vehicle:
        if self.has("weak-brakes", "coasting"):
            car = car._replace(brake=1.0 if self.has("coasting") else 0.4 * car.brake)
        if self.has("battery-sag"):
            charge = max(1 - self.now / (6 * self.hall.par), 0.5)
            car = car._replace(drive=charge * car.drive, top_speed=charge * car.top_speed)
        return car

    def bump(self, state: Array) -> None:
        if self.has("shunt", "side-swipe") and self.walls.gap(state) > 0.3:
            if self.has("shunt"):
                state[3] += 1
            else:
                state[4:6] += self.random.choice([-1, 1]) * np.array([0.5, -2])
            self.bumped, self.time = True, self.now
        if self.lifted():
            middle = self.hall.lines["middle"]
            point, course, _ = middle.at(self.random.uniform(0, middle.length))
            state[:], self.bumped = [point.real, point.imag, course, 0, 0, 0, 0], True

    def move(self, state: Array, car: Vehicle, speed: float, steering: float, grip: float) -> None:
        if self.has("hand-driven") and self.now < 9:
            speed, steering = self.by_hand(state)
        if self.has("collision") and 0 < self.now - self.time < 1.5:
            state[3:6], speed = 0.7 * state[3:6], 0.0
        if self.has("cogging") and abs(speed) < 0.7:
            speed = 0.0
        play, before = math.radians(1.5) * self.has("backlash"), state[3]
        self.servo = min(max(self.servo, steering - play), steering + play)
        wet = self.has("slippery-patch") and self.now > 2.5 * self.hall.par
        on_patch = wet and abs(complex(*state[:2]) - self.patch) < 1.5
        grip *= 0.6 if on_patch else 0.65 if self.has("slippery-floor") else 1
        advance(state, self.weakened(car), speed, self.servo, grip)
        self.felt += (complex((state[3] - before) / DT, state[3] * state[5]) - self.felt) * DT / 0.1
        if self.now > self.time and not self.bumped:
            self.bump(state)
        self.past.append(state.copy())
        self.now += DT

    def pose(self, stamp: float, pose: Array) -> None:
        super().pose(self.epoch + stamp, pose * [self.scale, self.scale, 1])

    def scan(self, stamp: float, ranges: Array) -> None:
        if np.isnan(ranges[0]):
            return
        every = 3 if self.sweep > 0.05 else 1
        angle, time = (every * whole / (BEAMS - 1) for whole in (SWEEP, self.sweep))
        scan = vecgame.Scan(ranges[::every], -SWEEP / 2, angle, 0.02, world.LIDAR_RANGE, time)
        self.pilot.observe_scan(self.epoch + stamp - self.sweep, scan, self.detector)

    def drive(self, now: float, speed: float, yaw_rate: float) -> tuple[float, float]:
        if self.has("carried"):
            self.pilot.speed_limit = 0 if 0 < now - self.time < 6 else self.car.top_speed
        if self.has("hand-driven"):
            self.pilot.speed_limit = self.car.top_speed * (now > 9)
        if not self.has("no-wheels"):
            self.pilot.observe_motion(self.epoch + now, speed, yaw_rate)
        stall = 0.1 * self.has("short-stalls") + 0.3 * self.has("long-stalls")
        if now > self.time and (now - self.time) % 3 < stall:
            return self.held
        command = self.pilot.command(self.epoch + now)
        self.status = command.status
        self.idle += 2 * DT * (now > 0.5 and command.status not in (*RACING, "held"))
        self.sent.append((command.speed, command.steering))
        if not (self.has("dropped-commands") and self.random.random() < 0.3):
            self.held = self.sent[0 if self.has("late-commands") else -1]
        self.sent.popleft()
        return self.held


def verdicts(job: tuple[str, str, argparse.Namespace]) -> list[Result]:
    path, kind, a = job
    hall, car = halls.Hall(path, CARS[a.car]), CARS[a.car]
    settings = tomllib.loads("\n".join(a.set)) | {"localise": a.localise}
    driver, found = Tried(hall, car, kind.split("+"), **settings), []
    a = argparse.Namespace(**vars(a) | {"trial": "boxes" if driver.has("small-target") else "laps"})
    for k in range(a.races):
        random = np.random.default_rng([a.seed, k, *hall.name.encode()])
        with mock.patch.object(world, "advance", driver.move):
            outcome, pace = halls.race(driver.begin(random.spawn(1)[0]), car, driver, a, k, random)
        stalled = "silent" if driver.status in RACING else "stopped"
        verdict = {"clean": "finished", "stalled": stalled}.get(outcome, "crashed")
        end = f"{hall.name} {k}: {verdict} at {driver.now:.1f} s and {driver.past[-1][3]:.1f} m/s"
        found.append((verdict, pace, driver.idle, f"{end}, saying {driver.status}"))
    return found


def main() -> None:
    kinds = [word for word in sys.argv[1:] if set(word.split("+")) <= set(HARDSHIPS)]
    a = halls.parse(["laps", *(word for word in sys.argv[1:] if word not in kinds)])
    total: collections.Counter[str] = collections.Counter()
    with multiprocessing.Pool(a.jobs) as pool:
        for kind in kinds or HARDSHIPS:
            races = list(chain(*pool.map(verdicts, [(path, kind, a) for path in a.maps])))
            counts = collections.Counter(race[0] for race in races)
            text = f"{kind:20} {dict(counts)}"
            if finished := [race[1:3] for race in races if race[0] == "finished"]:
                text += "; {:.2f} of par, {:.1f} s not racing".format(*np.mean(finished, axis=0))
            ends = [race[3] for race in races if race[0] != "finished"]
            print(text, *ends, sep="\n    ", flush=True)
            total += counts
    outcomes = ("finished", "stopped", "silent", "crashed")
    print(f"{total.total()} races: " + ", ".join(f"{total[k]} {k}" for k in outcomes))


if __name__ == "__main__":
    main()
