"""Choose actions in games with several objectives, and race cars with them.

`solve` and `solve_batch` make decisions. `Track`, `Car` and `Planner` drive a car in your own
loop. `race` and `study` run the simulator. `vecgame.gymnasium_env` and `vecgame.pettingzoo_env`
offer the race for reinforcement learning.
"""

from vecgame import _core
from vecgame._batch import BatchResult, solve_batch
from vecgame._car import Car, CarState, Control
from vecgame._core import InputError
from vecgame._driver import Driver, Observation
from vecgame._plan import Explanation, Objective, Plan, Waypoints
from vecgame._planner import Planner
from vecgame._race import race, scenarios
from vecgame._race_result import RaceResult, Replay
from vecgame._result import Candidate, Certificate, Loss, Method, Result
from vecgame._solve import solve
from vecgame._study import Estimate, Group, StudyResult, study
from vecgame._track import SpeedProfile, Track, TrackPlace, TrackSample, tracks

__version__ = _core.version

__all__ = [
    "BatchResult",
    "Candidate",
    "Car",
    "CarState",
    "Certificate",
    "Control",
    "Driver",
    "Estimate",
    "Explanation",
    "Group",
    "InputError",
    "Loss",
    "Method",
    "Objective",
    "Observation",
    "Plan",
    "Planner",
    "RaceResult",
    "Replay",
    "Result",
    "SpeedProfile",
    "StudyResult",
    "Track",
    "TrackPlace",
    "TrackSample",
    "Waypoints",
    "race",
    "scenarios",
    "solve",
    "solve_batch",
    "study",
    "tracks",
]
