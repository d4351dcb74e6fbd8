"""The world of halls.py: walls from a map's own cells, a car whose tyres let go, and a lidar.

It uses nothing of vecgame.
"""

import math
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

os.environ.setdefault("NUMBA_CACHE_DIR", tempfile.gettempdir() + "/halls-numba")
import numba
import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image
from scipy.ndimage import distance_transform_edt, map_coordinates

Array = NDArray[Any]
Box = tuple[float, float, float, float, float]  # x, y, heading, length, width
Tyre = tuple[float, float, float, float]  # Pacejka's B, C, D and E
Function = TypeVar("Function", bound=Callable[..., Any])

G, DT, LENGTH, WIDTH, MAX_STEERING, STEERING_RATE = 9.81, 0.01, 0.58, 0.31, 0.4189, 3.2
PAR_GRIP = 0.8  # the share of the tyres' grip that a par lap uses
BEAMS, SWEEP, LIDAR_X, LIDAR_RANGE = 1080, 4.7, 0.11, 10.0


def njit(function: Function) -> Function:
    return cast(Function, numba.njit(cache=True)(function))


class Vehicle(NamedTuple):
    mass: float
    inertia: float
    front: float  # from the centre to each axle
    rear: float
    height: float
    friction: float
    front_tyre: Tyre
    rear_tyre: Tyre
    steering_lag: float
    drive: float  # the most acceleration and braking
    brake: float
    top_speed: float = 8.0


CARS = {
    # f1tenth_gym's figures, but with tyres that saturate.
    "gym": Vehicle(
        3.74,
        0.04712,
        0.15875,
        0.17145,
        0.074,
        1.0489,
        (3.37, 1.4, 1.0489, 0.0),
        (3.897, 1.4, 1.0489, 0.0),
        0.02,
        9.51,
        9.51,
    ),
    # A real car, as ForzaETH identified it (race_stack, NUC2_pacejka.yaml): less grip, stiff
    # tyres and a slow servo.
    "real": Vehicle(
        3.54,
        0.05797,
        0.162,
        0.145,
        0.014,
        0.618,
        (4.7985, 2.164, 0.6502, 0.3732),
        (20.0, 1.5, 0.6184, 0.0),
        0.158,
        3.0,
        3.0,
    ),
}


class Walls:
    """Metres to the nearest cell that is not free; negative inside one."""

    def __init__(self, path: str) -> None:
        meta = yaml.safe_load(Path(path).read_text())
        grey = np.asarray(Image.open(Path(path).parent / meta["image"]).convert("L"))[::-1]
        free = np.pad((255 - grey if meta.get("negate") else grey) > 210, 1)
        self.cell = float(meta["resolution"])
        # The centre of the first cell.
        self.origin = complex(*meta["origin"][:2]) - self.cell * (0.5 + 0.5j)
        self.field = self.cell * np.where(
            free, distance_transform_edt(free) - 0.5, 0.5 - distance_transform_edt(~free)
        )

    def room(self, points: Array) -> Any:
        at = (np.asarray(points) - self.origin) / self.cell
        return map_coordinates(self.field, [at.imag, at.real], order=1, mode="nearest")

    def gap(self, pose: Array) -> float:
        """The least room round a body's outline."""
        return _gap(self.field, self.origin, self.cell, pose[0], pose[1], pose[2])

    def scan(self, pose: Array, boxes: list[Box]) -> Array:
        """Ranges from a lidar on the car at `pose`, among walls and `boxes`."""
        return _scan(
            self.field,
            self.origin,
            self.cell,
            pose[0],
            pose[1],
            pose[2],
            np.reshape(boxes, (-1, 5)).astype(float),
        )


@njit
def _room(field: Array, origin: complex, cell: float, point: complex) -> Any:
    at = (point - origin) / cell
    x, y = (
        min(max(at.real, 0), field.shape[1] - 1.001),
        min(max(at.imag, 0), field.shape[0] - 1.001),
    )
    i, j, u, w = int(y), int(x), x % 1, y % 1
    return (field[i, j] * (1 - u) + field[i, j + 1] * u) * (1 - w) + (
        field[i + 1, j] * (1 - u) + field[i + 1, j + 1] * u
    ) * w


@njit
def _gap(field: Array, origin: complex, cell: float, x: float, y: float, heading: float) -> float:
    least, facing = 9.0, np.exp(1j * heading)
    for t in np.linspace(-0.5, 0.5, 15):
        for side in (-0.5, 0.5):
            for local in (complex(t * LENGTH, side * WIDTH), complex(side * LENGTH, t * WIDTH)):
                least = min(least, _room(field, origin, cell, complex(x, y) + local * facing))
    return least


@njit
def _scan(
    field: Array, origin: complex, cell: float, x: float, y: float, heading: float, boxes: Array
) -> Array:
    ranges, eye = np.empty(BEAMS), complex(x, y) + LIDAR_X * np.exp(1j * heading)
    for beam in range(BEAMS):
        way, far = np.exp(1j * (heading + SWEEP * (beam / (BEAMS - 1) - 0.5))), 0.0
        while far < LIDAR_RANGE:
            room = _room(field, origin, cell, eye + far * way)
            if room < 0.005:
                break
            far += room
        for box in boxes:
            turn = np.exp(-1j * box[2])
            start, local, enter, leave = (
                (eye - complex(box[0], box[1])) * turn,
                way * turn,
                0.0,
                far,
            )
            for p, d, half in (
                (start.real, local.real + 1e-12, box[3] / 2),
                (start.imag, local.imag + 1e-12, box[4] / 2),
            ):
                enter, leave = (
                    max(enter, (-math.copysign(half, d) - p) / d),
                    min(leave, (math.copysign(half, d) - p) / d),
                )
            if enter < leave:
                far = enter
        ranges[beam] = far if far < LIDAR_RANGE else np.inf
    return ranges


@njit
def _tyre(tyre: Tyre, slip: float) -> float:
    b, c, d, e = tyre
    return d * math.sin(c * math.atan(b * slip - e * (b * slip - math.atan(b * slip))))


@njit
def advance(state: Array, car: Vehicle, speed: float, steering: float, grip: float) -> None:
    """One step of DT, in place.

    The state is x, y, heading, forward and sideways speed, yaw rate and steering.
    `speed` goes to the car's own speed loop, and may be negative. `grip` scales the friction.
    """
    x, y, heading, u, w, yaw, wheels = state
    base, h = car.front + car.rear, DT / 10
    for _ in range(10):
        wheels += h * min(
            max(
                (min(max(steering, -MAX_STEERING), MAX_STEERING) - wheels) / car.steering_lag,
                -STEERING_RATE,
            ),
            STEERING_RATE,
        )
        lack, most = min(max(speed, -2.0), car.top_speed) - u, 0.95 * grip * car.friction * G
        a = lack * (4.755 if lack * u >= 0 else 19.02)
        a = min(max(a, -min(car.brake, most)), min(car.drive, most))
        # The tyres do not slip at a crawl, or in reverse.
        if u < 0.6 and abs(w) < 0.3 - 0.3 * min(u, 0):
            u += h * a
            yaw = u * math.tan(wheels) / base
            w = yaw * car.rear
        else:
            # What the pedals leave of the grip.
            spare = math.sqrt(1 - (a / (grip * car.friction * G)) ** 2)
            front = (
                (G * car.rear - a * car.height)
                / base
                * grip
                * spare
                * _tyre(
                    car.front_tyre,
                    (wheels - math.atan2(w + car.front * yaw, abs(u))) / (grip * spare),
                )
            )
            rear = (
                (G * car.front + a * car.height)
                / base
                * grip
                * spare
                * _tyre(car.rear_tyre, -math.atan2(w - car.rear * yaw, abs(u)) / (grip * spare))
            )
            u, w = (
                u + h * (a - front * math.sin(wheels) + w * yaw),
                w + h * (front * math.cos(wheels) + rear - u * yaw),
            )
            yaw += (
                h
                * (car.front * front * math.cos(wheels) - car.rear * rear)
                * car.mass
                / car.inertia
            )
        x, y = (
            x + h * (u * math.cos(heading) - w * math.sin(heading)),
            y + h * (u * math.sin(heading) + w * math.cos(heading)),
        )
        heading += h * yaw
    state[:] = np.array([x, y, heading, u, w, yaw, wheels])


@njit
def overlap(a: Array, b: Array) -> bool:
    """Whether two boxes (x, y, heading, length, width) touch: no side of either separates them."""
    for p, q in ((a, b), (b, a)):
        away, turn = complex(q[0] - p[0], q[1] - p[1]) * np.exp(-1j * p[2]), q[2] - p[2]
        c, s = abs(math.cos(turn)), abs(math.sin(turn))
        if (
            abs(away.real) > (p[3] + q[3] * c + q[4] * s) / 2
            or abs(away.imag) > (p[4] + q[3] * s + q[4] * c) / 2
        ):
            return False
    return True


def demand(car: Vehicle, along: Any, sideways: Any) -> Any:
    """The square of the grip that these accelerations need.

    The pedals take load off one axle, which then limits the car.
    """
    return (
        along**2
        + (
            sideways
            / (1 - (along**2 + 0.01) ** 0.5 * car.height / (G * (car.front + car.rear) / 2))
        )
        ** 2
    )


class Line:
    """A closed line, with the speeds of a point that has PAR_GRIP of `car`'s grip."""

    def __init__(self, points: Array, car: Vehicle) -> None:
        self.points, chord = points, np.roll(points, -1) - points
        self.course = np.unwrap(np.angle(chord + np.roll(chord, 1)))
        self.step, grip = abs(chord).mean(), PAR_GRIP * car.friction * G
        self.length, bend = (
            self.step * len(points),
            abs(np.angle(chord / np.roll(chord, 1))) / self.step,
        )
        self.speeds = v = np.minimum(np.sqrt(grip / (bend + 1e-9)), car.top_speed)
        for way, limit in ((1, car.drive), (-1, car.brake)):
            for i in (way * np.arange(2 * len(v))) % len(v):
                j = (i - way) % len(v)
                pedals = np.linspace(0, limit, 100)
                spare = (
                    pedals[(demand(car, pedals, v[j] ** 2 * bend[j]) <= grip**2).sum() - 1]
                    if demand(car, 0, v[j] ** 2 * bend[j]) < grip**2
                    else 0
                )
                v[i] = min(v[i], math.sqrt(v[j] ** 2 + 2 * spare * self.step))
        self.lap = float(np.sum(2 * self.step / (v + np.roll(v, -1))))

    def at(self, s: float) -> tuple[complex, float, float]:
        """The point, the course and the speed."""
        i, share = int(s // self.step) % len(self.points), s / self.step % 1
        j = (i + 1) % len(self.points)
        turn = (self.course[j] - self.course[i] + math.pi) % math.tau - math.pi
        return (
            self.points[i] + share * (self.points[j] - self.points[i]),
            self.course[i] + share * turn,
            self.speeds[i] + share * (self.speeds[j] - self.speeds[i]),
        )

    def locate(self, point: complex, near: float | None = None) -> Any:
        """The distance along the line, counting on from `near`."""
        for ahead in (9, 40):  # A car that cuts a wide hairpin leaves the nearer stretch behind.
            tried = (
                np.arange(len(self.points))
                if near is None
                else int(near // self.step) + np.arange(-8, ahead)
            )
            k = tried[abs(self.points[tried % len(self.points)] - point).argmin()]
            i = k % len(self.points)
            if abs(self.points[i] - point) < 1.2:
                break
        return k * self.step + np.clip(
            ((point - self.points[i]) * np.exp(-1j * self.course[i])).real,
            -self.step / 2,
            self.step / 2,
        )
