"""The problem of src/planner/line/line_optimiser.cpp, written again for CasADi."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import casadi as ca
import numpy as np

from support.staged import Staged

STEERING_PRICE, LINE_LOCK = 0.04, 0.96


def add_piece(problem: Staged, line: SimpleNamespace, i: int, offsets: Any, speeds: Any) -> None:
    """Adds the piece from knot `i`, which depends on four offsets and two speeds."""
    knots = np.array(line.knots)
    last = len(knots) - 1
    points = []
    for k, offset in enumerate(offsets, i - 1):
        held = min(max(k, 0), last)
        beyond = abs(k - held) * (knots[held, :2] - knots[held + np.sign(held - k), :2])
        points.append(ca.DM(knots[held, :2] + beyond) + offset * ca.DM(knots[held, 2:4]))
    chords = [points[k + 1] - points[k] for k in range(3)]
    lengths = [ca.norm_2(chord) for chord in chords]

    def curvature(k: int) -> Any:
        a, b, both = chords[k], chords[k + 1], lengths[k] + lengths[k + 1]
        return 4 * (a[0] * b[1] - a[1] * b[0]) / (lengths[k] * lengths[k + 1] + ca.dot(a, b)) / both

    bend, speed, mean = curvature(0), speeds[0], (speeds[0] + speeds[1]) / 2
    seconds = lengths[1] / mean
    pedal, sideways = (speeds[1] - speed) / seconds / line.grip, speed**2 * bend / line.grip
    steering = (curvature(1) - bend) * (1 / line.lock_rate + mean**2 / line.jerk) / seconds
    problem.score += seconds
    problem.cost += seconds * (1 + STEERING_PRICE / 2 * steering**2)

    load = 1 - line.shift * (ca.sqrt(pedal**2 + 0.01) - 0.1)
    problem.require(-np.inf, (sideways / load) ** 2 + pedal**2, 1)
    problem.require(-line.brake / line.grip, pedal, line.drive / line.grip)
    problem.require(0.1, speed, line.top_speed)
    problem.require(-LINE_LOCK, bend * (1 + line.understeer * speed**2) / line.lock, LINE_LOCK)
    problem.require(-1, steering, 1)
    angle = ca.dot(chords[0] + chords[1], knots[i, 2:4]) / (lengths[0] + lengths[1])
    angle -= bend * (line.rear - line.drift * speed**2)
    piece = np.linalg.norm(knots[1, :2] - knots[0, :2])
    for arm in (-line.disc_arm, 0, line.disc_arm):
        right, left = (np.interp(i + arm / piece, range(last + 1), knots[:, k]) for k in (6, 7))
        problem.require(right, offsets[1] + arm * angle - knots[i, 4] * arm**2 / 2, left)


def compact(line: SimpleNamespace) -> Staged:
    """An offset and a speed for each knot, which suits IPOPT."""
    count = len(line.knots)
    unknowns = [ca.SX.sym("knot", 2) for _ in range(count)]
    problem = Staged([value for knot in line.knots for value in (0, 0.95 * knot[5])], unknowns)
    for i in range(count - 1):
        offsets = [unknowns[min(max(k, 0), count - 1)][0] for k in range(i - 1, i + 3)]
        add_piece(problem, line, i, offsets, (unknowns[i][1], unknowns[i + 1][1]))
    return problem


def in_stages(line: SimpleNamespace) -> Staged:
    """For FATROP. A state is three offsets and a speed, and an input the next of each."""
    speeds = [0.95 * knot[5] for knot in line.knots]
    states = [ca.SX.sym("z", 4) for _ in speeds]
    problem = Staged([])
    for i, z in enumerate(states[:-1]):
        u = ca.SX.sym("u", 2)
        problem.unknowns += [z, u]
        problem.guess += [0, 0, 0, speeds[i], 0, speeds[i + 1]]
        problem.require(0, states[i + 1] - ca.vertcat(z[1], z[2], u), 0)
        if i == 0:
            problem.require(0, z[0] - z[1], 0)
        add_piece(problem, line, i, (z[0], z[1], z[2], u[0]), (z[3], u[1]))
    problem.unknowns.append(states[-1])
    problem.guess += [0, 0, 0, speeds[-1]]
    return problem
