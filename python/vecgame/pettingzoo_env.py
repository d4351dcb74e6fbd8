"""The race as a PettingZoo parallel environment, in which every car learns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

try:
    from gymnasium.spaces import Box
    from gymnasium.utils import EzPickle
    from pettingzoo import ParallelEnv
except ImportError as error:
    raise ImportError("vecgame.pettingzoo_env needs PettingZoo: pip install pettingzoo") from error

from vecgame import _episode
from vecgame._display import Name
from vecgame._episode import REWARDS, Episodes, Features
from vecgame._error import InputError
from vecgame._race_result import Replay

__all__ = ["REWARDS", "ParallelRaceEnv", "parallel_env"]

_Infos: TypeAlias = dict[str, dict[str, Any]]


class ParallelRaceEnv(ParallelEnv[str, Features, Features], EzPickle):
    """The agents "attacker", "defender", "car_2" and so on act at once, and end together.

    Actions, observations, rewards and the arguments are those of `gymnasium_env.RaceEnv`, each
    from the agent's own seat.
    """

    def __init__(self, scenario: Name = "circuit", **options: Any) -> None:
        EzPickle.__init__(self, scenario, **options)
        self._episodes = Episodes(None, scenario, defender=None, **options)
        self.metadata = {"name": "vecgame_race_v0", "render_modes": []}
        self.render_mode = None
        self.possible_agents = names = self._episodes.agents
        self.agents = []
        self._observation_spaces = {agent: _episode.observation_space() for agent in names}
        self.state_space = _episode.observation_space(len(names))
        self._action_spaces = {agent: _episode.action_space() for agent in names}
        self._reward_spaces = {agent: _episode.reward_space() for agent in names}

    def observation_space(self, agent: str) -> Box[np.float32]:
        """19 numbers, scaled by the agent's car."""
        return self._observation_spaces[agent]

    def action_space(self, agent: str) -> Box[np.float32]:
        """(pedal, wheel), each from -1 to 1."""
        return self._action_spaces[agent]

    def reward_space(self, agent: str) -> Box[np.float64]:
        """The bounds of REWARDS, for `vector_reward`."""
        return self._reward_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Features], _Infos]:
        """Starts the seed's first race, or the next one, or the number in `options["race"]`."""
        self._episodes.start(seed, options)
        self.agents = list(self.possible_agents)
        return self._observations(), self._infos()

    def step(
        self, actions: Mapping[str, ArrayLike]
    ) -> tuple[dict[str, Features], dict[str, Any], dict[str, bool], dict[str, bool], _Infos]:
        """Holds all the actions for one period."""
        if self.agents and set(actions) != set(self.possible_agents):
            raise InputError(
                f"actions: needs one for each of {tuple(self.agents)}, not for {tuple(actions)}"
            )
        given = {role: actions[agent] for role, agent in enumerate(self.agents)}
        outcomes = {
            self.possible_agents[role]: each for role, each in self._episodes.step(given).items()
        }
        rewards = {agent: each.reward for agent, each in outcomes.items()}
        terminated = {agent: each.terminated for agent, each in outcomes.items()}
        truncated = {agent: each.truncated for agent, each in outcomes.items()}
        self.agents = [
            agent for agent in self.possible_agents if not (terminated[agent] or truncated[agent])
        ]
        return self._observations(), rewards, terminated, truncated, self._infos()

    def state(self) -> Features:
        """All the agents' observations in a row, for a critic that sees the whole race."""
        return np.concatenate(list(self._observations().values()))

    def replay(self) -> Replay:
        """The episode so far, to watch or to tabulate."""
        return self._episodes.replay()

    def _observations(self) -> dict[str, Features]:
        return {
            agent: self._episodes.features(role) for role, agent in enumerate(self.possible_agents)
        }

    def _infos(self) -> _Infos:
        return {agent: self._episodes.info(role) for role, agent in enumerate(self.possible_agents)}


parallel_env = ParallelRaceEnv
