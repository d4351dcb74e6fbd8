"""Choose actions in games with several objectives, and race cars with them.

`solve` and `solve_batch` make decisions, and `analyze` finds equilibria.
`Pilot` drives a real car, and `Planner` one whose
state you know. `review`, `identify` and `RunLog` read what a car has logged.
`race` and `study` run the simulator. `vecgame.gymnasium_env` and
`vecgame.pettingzoo_env` offer the race for reinforcement learning.
"""

from vecgame import _core
from vecgame._analyze import Analysis, MixedSecurity, analyze
from vecgame._batch import BatchResult, solve_batch
from vecgame._car import Car, CarState, Control
from vecgame._chassis import Chassis, DynamicState
from vecgame._detector import Detector, Scan, ScanFit, ScanMatcher, Sighting
from vecgame._driver import Driver, Observation
from vecgame._drives import Identification, Review, identify, review
from vecgame._error import InputError
from vecgame._field import FieldResult, solve_field
from vecgame._parts import (
    Controller,
    Detection,
    Estimator,
    Handling,
    Obstacle,
    Opponent,
    OwnEstimate,
    Tracker,
)
from vecgame._pilot import Belief, Command, Health, MovedWall, Pilot
from vecgame._plan import Explanation, Objective, Plan, Waypoints
from vecgame._planner import Planner
from vecgame._posed import Game, Rule
from vecgame._race import race, scenarios
from vecgame._race_line import RaceLine
from vecgame._race_result import Decision, RaceResult, Replay
from vecgame._result import Candidate, Certificate, Loss, Method, Result
from vecgame._run_log import Commands, Replayed, RunLog
from vecgame._solve import solve
from vecgame._study import Estimate, Group, SearchResult, StudyResult, search, study
from vecgame._track import SpeedProfile, Track, TrackPlace, TrackSample, tracks
from vecgame._variant import Variant
from vecgame._zone import Zone

__version__ = _core.version

__all__ = [
    "Analysis",
    "BatchResult",
    "Belief",
    "Candidate",
    "Car",
    "CarState",
    "Certificate",
    "Chassis",
    "Command",
    "Commands",
    "Control",
    "Controller",
    "Decision",
    "Detection",
    "Detector",
    "Driver",
    "DynamicState",
    "Estimate",
    "Estimator",
    "Explanation",
    "FieldResult",
    "Game",
    "Group",
    "Handling",
    "Health",
    "Identification",
    "InputError",
    "Loss",
    "Method",
    "MixedSecurity",
    "MovedWall",
    "Objective",
    "Observation",
    "Obstacle",
    "Opponent",
    "OwnEstimate",
    "Pilot",
    "Plan",
    "Planner",
    "RaceLine",
    "RaceResult",
    "Replay",
    "Replayed",
    "Result",
    "Review",
    "Rule",
    "RunLog",
    "Scan",
    "ScanFit",
    "ScanMatcher",
    "SearchResult",
    "Sighting",
    "SpeedProfile",
    "StudyResult",
    "Track",
    "TrackPlace",
    "TrackSample",
    "Tracker",
    "Variant",
    "Waypoints",
    "Zone",
    "analyze",
    "identify",
    "race",
    "review",
    "scenarios",
    "search",
    "solve",
    "solve_batch",
    "solve_field",
    "study",
    "tracks",
]
