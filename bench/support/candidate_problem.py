"""The problem of src/planner/optimiser, written again for CasADi."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import casadi as ca
import numpy as np

from support.staged import Staged

Symbol = Any
STATE = ("x", "y", "course", "speed", "curvature")


def clamp(value: Symbol, least: Symbol, most: Symbol) -> Symbol:
    return ca.fmin(ca.fmax(value, least), most)


class Candidate:
    """One lane of one scene. A stage's unknowns are the state, the pedal and the steering rate."""

    def __init__(self, scene: SimpleNamespace, lane: SimpleNamespace, prices: SimpleNamespace):
        self.scene, self.lane, self.prices, self.limits = scene, lane, prices, scene.limits
        self.fields = list(vars(scene.posts[0]))
        table = np.array([list(vars(post).values()) for post in scene.posts])
        self.posts = ca.interpolant("posts", "linear", [np.arange(len(table))], table.ravel())

    def post(self, place: Symbol) -> SimpleNamespace:
        index = clamp(ca.floor(place + 0.5), 0, len(self.scene.posts) - 1)
        found = dict(zip(self.fields, ca.vertsplit(self.posts(index)), strict=True))
        return SimpleNamespace(index=index, **found)

    def locate(self, x: Symbol, y: Symbol, s: Symbol) -> SimpleNamespace:
        for _ in range(4):
            at = self.post(s / self.scene.post_step)
            offset = (y - at.y) * at.cos - (x - at.x) * at.sin
            at.stretch = 1 / ca.fmax(1 - at.curvature * offset, 0.3)
            along = ((x - at.x) * at.cos + (y - at.y) * at.sin) * at.stretch
            s = at.s = at.index * self.scene.post_step + along
        turn = clamp(along * at.curvature, -0.5, 0.5)
        at.offset, at.course = offset - turn * along / (2 * at.stretch), at.course + turn
        return at

    def hinge(self, excess: Symbol) -> Symbol:
        width, knee = self.prices.onset, self.prices.knee
        onset, beyond = clamp(excess / (2 * width) + 0.5, 0, 1), clamp(excess - width, 0, knee)
        far = (width * onset**2 + beyond) * ca.fmax(excess - width - knee, 0)
        return 2 * width**2 / 3 * onset**3 + beyond * (width + beyond / 2) + far

    def slip_arm(self, speed: Symbol) -> Symbol:
        return self.limits.rear - self.limits.drift * speed**2

    def turn_time(self, speed: Symbol) -> Symbol:
        return 1 / self.limits.lock_rate + speed**2 / self.limits.jerk

    def moved(self, z: Symbol, u: Symbol) -> Symbol:
        (x, y, course, speed, bend), (pedal, steer) = ca.vertsplit(z), ca.vertsplit(u)
        step = self.scene.step
        way, lead = step * (speed + step / 2 * pedal), ca.fmax(self.slip_arm(speed), 0)
        turn = way * (bend + step / 2 * steer) + lead * step * steer
        chord, length = course + turn / 2 - way * step / 12 * steer, way * (1 - turn**2 / 24)
        place = x + length * ca.cos(chord), y + length * ca.sin(chord)
        return ca.vertcat(*place, course + turn, speed + step * pedal, bend + step * steer)

    def met(self, t: int, steps_on: float = 0) -> Any:
        """The post at our own solution. Its factors count as fixed, which favours the solvers."""
        node = self.lane.solved[t]
        place = (node.s + steps_on * self.scene.step * node.speed) / self.scene.post_step
        return self.scene.posts[min(max(round(place), 0), len(self.scene.posts) - 1)]

    def input_cost(self, t: int, z: Symbol, u: Symbol) -> Symbol:
        limits, prices, half = self.limits, self.prices, self.scene.step / 2
        grip, lock = limits.grip * self.met(t, 0.5).grip, limits.lock * self.met(t).lock
        steering = u[1] * self.turn_time(z[3]) / self.met(t).rate
        speed, bend = z[3] + half * u[0], z[4] + half * u[1]
        x = u[0] / grip
        y = speed * (speed * bend + ca.fmax(self.slip_arm(speed), 0) * u[1]) / grip
        y /= 1 - limits.shift * (ca.sqrt(x**2 + 0.01) - 0.1)
        wide = limits.understeer + limits.power_understeer * ca.fmax(u[0], 0)
        return (
            prices.grip * self.hinge((y**2 + x**2 - 1) / 2)
            + prices.lock * self.hinge(ca.fabs(bend) / lock * (1 + wide * speed**2) - 1)
            + (prices.pedal * x**2 + prices.steer * steering**2) / 2
        )

    def wake(self, t: int, own: Symbol, speed: Symbol, most: float) -> Symbol:
        it = self.scene.thing[t].wake
        return clamp(speed * (self.limits.reaction + it.per_braking * own) - it.its_stop, 0, most)

    def disc_cost(
        self, t: int, at: SimpleNamespace, arm: float, angle: Symbol, wake: Symbol
    ) -> Symbol:
        prices, it, ahead = self.prices, self.scene.thing[t], arm * ca.cos(angle)
        s = at.s + ahead * at.stretch
        offset = at.offset + arm * ca.sin(angle) - at.curvature * at.stretch * ahead**2 / 2
        gate = self.post(s / self.scene.post_step - 0.5)
        share = clamp(s / self.scene.post_step - gate.index, 0, 1)
        left, right = gate.left + share * gate.left_rise, gate.right + share * gate.right_rise
        cost = prices.wall * self.hinge(ca.fmax(offset - left, right - offset))
        if arm == 0 or self.lane.side == 0 or it.half_width < 0:
            return cost
        scale = clamp(1 - at.curvature * (at.offset + it.offset) / 2, 0.4, 1.6)
        along = (s - it.s) * scale
        lengthwise = it.half_length + (along < 0) * wake - ca.fabs(along)
        middle = it.offset + it.tilt * clamp(along, -it.half_length, it.half_length)
        across = it.half_width - self.lane.side * (offset - middle)
        cut = ca.fmax(prices.corner - ca.fabs(lengthwise - across), 0) ** 2 / (4 * prices.corner)
        inside = ca.fmin(lengthwise, across) - cut
        near = ca.fabs(at.s - it.s) * scale < it.half_length + wake + prices.reach
        room = prices.room_share * self.hinge(inside + prices.room)
        return cost + near * prices.thing * (self.hinge(inside) + room)

    def state_cost(self, t: int, z: Symbol) -> Symbol:
        prices, scene, lane, it = self.prices, self.scene, self.lane, self.scene.thing[t]
        at, arm = self.locate(z[0], z[1], lane.solved[t].s), self.limits.disc_arm
        angle = z[2] - z[4] * self.slip_arm(z[3]) - at.course
        wake = self.wake(t, z[3], it.wake.speed, it.wake.most)
        cost = sum(self.disc_cost(t, at, each, angle, wake) for each in (-arm, 0, arm))
        scale = clamp(1 - at.curvature * (at.offset + it.offset) / 2, 0.4, 1.6)
        late = at.s + self.wake(t, z[3], z[3], 1e3 * (it.wake.most > 0)) / scale - it.standoff
        cost += lane.behind * prices.follow * self.hinge(late - prices.onset)
        cost += lane.pull * at.offset**2 / 2
        if t < scene.steps:
            return cost - prices.early / scene.steps * scene.progress_price * at.s
        askew, fast = ca.remainder(z[2] - at.course, 2 * np.pi), z[3] - at.speed
        misfit = prices.end_offset * at.offset**2 + prices.end_angle * askew**2
        misfit += prices.end_bend * (z[4] - at.curvature) ** 2
        misfit += prices.end_fast * ca.fmax(fast, 0) ** 2
        misfit += prices.end_slow * ca.fmin(z[3] - ca.fmin(at.speed, lane.held_to), 0) ** 2
        cost += lane.aims * prices.passing * self.hinge(it.s + it.half_length + prices.lead - at.s)
        return cost + misfit / 2 - (1 - prices.early) * scene.progress_price * at.s

    def values(self, path: list[SimpleNamespace]) -> list[float]:
        """A path as the problem's unknowns."""
        states = np.array([[getattr(node, name) for name in STATE] for node in path])
        inputs = np.diff(states[:, 3:], axis=0) / self.scene.step
        return list(np.c_[states[:-1], inputs].ravel()[: 7 * self.scene.steps + 5])

    def staged(self) -> Staged:
        steps, limits = self.scene.steps, self.limits
        states = [ca.MX.sym("z", 5) for _ in range(steps + 1)]
        problem = Staged(guess=self.values(self.lane.guess))
        for t, z in enumerate(states):
            problem.unknowns.append(z)
            problem.cost += self.state_cost(t, z)
            if t == steps:
                break
            u = ca.MX.sym("u", 2)
            problem.unknowns.append(u)
            problem.cost += self.input_cost(t, z, u)
            problem.require(0, states[t + 1] - self.moved(z, u), 0)
            if t == 0:
                problem.require(0, z - ca.DM(problem.guess[:5]), 0)
            # The bounds that depend on the bend are left to the prices, which favours the solvers.
            problem.require(-limits.brake * max(self.met(t).brake, 1), u[0], limits.drive)
            problem.require(-1, u[1] * self.turn_time(z[3]) / self.met(t).rate, 1)
            problem.require(0, z[3] + self.scene.step * u[0], self.scene.cap)
        problem.score = problem.cost
        return problem
