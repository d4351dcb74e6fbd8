"""Plain pure pursuit, to show how a driver is raced: `make results DRIVER=pursuit.Pursuit`.

It steers for a point ahead on the referee's fastest line, which vecgame's pilot is not given. It
does not read the lidar, so it runs into whatever is on that line.
"""

import cmath
import math

from hall_world import Array, Vehicle
from halls import Hall


class Pursuit:
    def __init__(
        self, hall: Hall, car: Vehicle, pace: float = 0.7, reach: float = 0.4, ahead: float = 0.2
    ) -> None:
        """`pace` is its share of par's speeds. It looks `reach` metres plus `ahead` seconds on."""
        self.line, self.car = hall.lines["fastest"], car
        self.pace, self.reach, self.ahead = pace, reach, ahead
        self.reset()

    def reset(self) -> None:
        self.seen: tuple[float, complex, float] | None = None

    def pose(self, stamp: float, pose: Array) -> None:
        self.seen = stamp, complex(pose[0], pose[1]), pose[2]

    def scan(self, stamp: float, ranges: Array) -> None:
        pass

    def drive(self, now: float, speed: float, yaw_rate: float) -> tuple[float, float]:
        if self.seen is None:
            return 0.0, 0.0
        stamp, centre, heading = self.seen
        # The pose is late, so it is carried forward to now.
        age = now - stamp
        centre += cmath.rect(speed * age, heading + yaw_rate * age / 2)
        facing = cmath.rect(1, heading + yaw_rate * age)
        axle = centre - self.car.rear * facing
        s = self.line.locate(axle)
        goal = (self.line.at(s + self.reach + self.ahead * speed)[0] - axle) / facing
        steering = math.atan(2 * (self.car.front + self.car.rear) * goal.imag / abs(goal) ** 2)
        return self.pace * self.line.at(s + self.ahead * speed)[2], steering
