"""The problem of src/planner/line/tyre_line.cpp, written again for CasADi."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import casadi as ca
import numpy as np

from support.staged import Staged

G, SOFTENING, SERVO_PRICE, JERK_PRICE = 9.81, 0.7, 0.03, 0.003


def before(rows: Any) -> Any:
    return ca.vertcat(rows[-1], rows[:-1])


def after(rows: Any) -> Any:
    return ca.vertcat(rows[1:], rows[0])


def tyre_line(car: SimpleNamespace) -> Staged:
    """An offset, a speed, the body's angle and the steering for each knot."""
    x, y, left_x, left_y, old_bend, old_speed, right, left = np.array(car.knots).T
    base, facing = car.front + car.rear, left_x + 1j * left_y
    offset, speed, angle, wheels = unknowns = [ca.SX.sym("z", len(x)) for _ in range(4)]
    slips = [0.81 * old_speed**2 * old_bend / car.grip / each for each in car.stiffness]
    guess = 0 * x, 0.9 * old_speed, slips[1] - old_bend * car.rear, old_bend * base
    problem = Staged(list(np.concatenate(guess)), unknowns)

    dx, dy = (after(each) - each for each in (x + offset * left_x, y + offset * left_y))
    length = ca.sqrt(dx**2 + dy**2)
    both = before(length) + length
    bend = 4 * (before(dx) * dy - before(dy) * dx) / both
    bend /= before(length) * length + before(dx) * dx + before(dy) * dy
    slip = ((before(dx) + dx) * left_x + (before(dy) + dy) * left_y) / both - angle
    seconds = 2 * length / (speed + after(speed))
    yaw = (np.angle(np.roll(facing, -1) / facing) + after(angle) - angle) / seconds
    gain, turning = (after(speed) - speed) / seconds, (after(wheels) - wheels) / seconds
    along, across = (before(gain) + gain) / 2, speed**2 * bend
    per_time = 2 / (before(seconds) + seconds)

    sideways = along * ca.sin(slip) + across * ca.cos(slip)
    moment = (yaw - before(yaw)) * per_time * car.turning
    front = (sideways * car.rear + moment) / (ca.cos(wheels) * base)
    pedal = along * ca.cos(slip) - across * ca.sin(slip) + front * ca.sin(wheels)
    load, swing = (car.rear - pedal * car.height / G) / base, (before(yaw) + yaw) / (2 * speed)
    softening = SOFTENING / ca.fmax(1 - (pedal / car.grip) ** 2, 0.1)
    needed = front / load, (sideways * car.front - moment) / base / (1 - load)
    angles = wheels - slip - car.front * swing, car.rear * swing - slip
    for force, tyres, stiffness, most in zip(needed, angles, car.stiffness, (1, 0.93), strict=True):
        linear = stiffness * tyres
        problem.require(0, linear / ca.sqrt(1 + softening * linear**2) - force / car.grip, 0)
        problem.require(-np.inf, (force**2 + pedal**2) / (min(car.share, most) * car.grip) ** 2, 1)

    steering = turning / (0.7 * car.steering_rate)
    problem.require(-np.inf, (along**2 + across**2) / (0.975 * car.share * car.grip) ** 2, 1)
    problem.require(-0.975, gain / car.grip, np.inf)
    problem.require(-0.97 * car.brake / car.grip, pedal / car.grip, car.drive / car.grip)
    problem.require(0.1, speed, car.top_speed)
    problem.require(-0.22, slip, 0.22)
    problem.require(-0.96, bend / car.lock, 0.96)
    problem.require(-1, steering, 1)
    problem.require(-0.95, (wheels + car.lag * turning) / car.max_steering, 0.95)
    knots, piece = np.arange(len(x)), np.hypot(x[1] - x[0], y[1] - y[0])
    for arm in (-car.disc_arm, 0, car.disc_arm):
        disc = offset + arm * angle - old_bend * arm**2 / 2
        for side, gate in ((1, left), (-1, right)):
            edge = np.interp(knots + arm / piece, knots, gate, period=len(x))
            problem.require(-np.inf, side * (disc - edge), 0)

    jerk = (gain - before(gain)) * per_time * np.sqrt(car.length / car.grip) / car.grip
    prices = (SERVO_PRICE * steering**2 + JERK_PRICE * jerk**2) / 2
    problem.score = ca.sum1(seconds)
    problem.cost = problem.score + ca.sum1(prices * (piece / old_speed))
    return problem
