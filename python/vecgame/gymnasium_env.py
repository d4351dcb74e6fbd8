"""The race as a Gymnasium environment: the attacker learns, against a built-in defender.

Importing this module registers "vecgame/Race-v0". The PettingZoo environment has the same terms.

An episode terminates on contact, when a learning car leaves the track, or at the end of an open
road, and is truncated at the scenario's last step. `reset(seed=s)` starts race 0 of
`vecgame race --seed s`, and each later `reset()` the next. `info` has both cars' states and the
referee's figures. In a field, "the other car" is the nearest, and the lead is over the others'
mean.

An action is (pedal, wheel), each from -1 to 1, held for one planning period. The pedal is a share
of the car's `drive_limit`, or when negative of its `grip`. The wheel is a share of `max_steering`,
positive to the left.

The observation is clipped to 10 either way:

    0, 1      speed, in top speeds; steering angle, in `max_steering`
    2         heading against the road's, in radians
    3, 4, 5   offset to the left, and distance to the left and right edges, in 5 car widths
    6         how far the other car is ahead, in 10 car lengths
    7         how far it is to the left, in 5 car widths
    8         how much faster it is, in top speeds
    9         its heading against the road's, in radians
    10        the share of the race's time that is left
    11 to 18  the road's curvature times 10 car lengths, from here to the stopping distance from
              top speed

The reward is the weighted sum of these, or with `vector_reward` an array in this order:

    progress   distance along the track, as a share of that at top speed (weight 1)
    lead       the same, less the other car's (1)
    contact    -1 on contact (100)
    off_track  -1 on leaving the track (100)
"""

from __future__ import annotations

from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

try:
    import gymnasium
    from gymnasium.utils import EzPickle
except ImportError as error:
    raise ImportError("vecgame.gymnasium_env needs Gymnasium: pip install gymnasium") from error

from vecgame import _episode
from vecgame._display import Name
from vecgame._episode import REWARDS, Episodes, Features
from vecgame._race_result import Replay

__all__ = ["REWARDS", "RaceEnv"]

_ATTACKER = 0


class RaceEnv(gymnasium.Env[Features, Features], EzPickle):
    """One race an episode, until contact, leaving the track, the finish or the time limit.

    The module's text lists the actions, observations and rewards. A copy or a pickle is a new
    environment with the same arguments.

    Args:
        scenario: As for `vecgame.race`, and so are `defender`, `track`, `pace`, `starts` and
            `settings`.
        period: Seconds that an action is held; by default, as the built-in attacker holds its own.
        vector_reward: Give an array of REWARDS, as `reward_space` describes, and not their sum.
            `make_vec` has room only for the sum; the array is always in `info["vector_reward"]`.
        reward_weights: For that sum.
        render_mode: Only None. To watch a race, use `replay`.
    """

    def __init__(self, scenario: Name = "circuit", **options: Any) -> None:
        EzPickle.__init__(self, scenario, **options)
        self._episodes = Episodes((_ATTACKER,), scenario, **options)
        self.observation_space = _episode.observation_space()
        self.action_space = _episode.action_space()
        self.reward_space = _episode.reward_space()
        self._generator: np.random.Generator | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Features, dict[str, Any]]:
        """Starts the seed's first race, or the next one, or the number in `options["race"]`."""
        super().reset(seed=seed)
        if seed is None and self.np_random is not self._generator:
            self._episodes.reseed(self.np_random)
        self._generator = self.np_random
        self._episodes.start(seed, options)
        return self._episodes.features(_ATTACKER), self._episodes.info(_ATTACKER)

    def step(self, action: ArrayLike) -> tuple[Features, SupportsFloat, bool, bool, dict[str, Any]]:
        """Holds an action for one period. The info has both states and the referee's figures."""
        outcome = self._episodes.step({_ATTACKER: action})[_ATTACKER]
        info = self._episodes.info(_ATTACKER) | {"vector_reward": outcome.rewards}
        return self._episodes.features(_ATTACKER), *outcome[:3], info

    def replay(self) -> Replay:
        """The episode so far, to watch or to tabulate."""
        return self._episodes.replay()


gymnasium.register("vecgame/Race-v0", entry_point=f"{__name__}:RaceEnv")
