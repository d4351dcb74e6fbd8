"""The environments pass their libraries' own tests, and are the simulator's races."""

import pickle

import gymnasium
import numpy as np
import pytest
import vecgame
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import api_test, parallel_api_test, parallel_seed_test
from pettingzoo.utils import parallel_to_aec
from vecgame.gymnasium_env import REWARDS, RaceEnv
from vecgame.pettingzoo_env import parallel_env

CIRCUIT_DEFENDERS = ["line", "blocker", "erratic", "scalar", "paper", "certified"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("scenario", "defender"),
    [*[("circuit", kind) for kind in CIRCUIT_DEFENDERS], ("f1tenth", None), ("paper", "certified")],
)
def test_gymnasiums_checker(scenario, defender):
    check_env(gymnasium.make("vecgame/Race-v0", scenario=scenario, defender=defender).unwrapped)


@pytest.mark.parametrize("scenario", ["circuit", "paper"])
def test_pettingzoos_api_and_seed_tests(scenario):
    parallel_api_test(parallel_env(scenario), num_cycles=200)
    parallel_api_test(parallel_env(scenario, vector_reward=True), num_cycles=200)
    parallel_seed_test(lambda: parallel_env(scenario))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_pettingzoos_test_of_the_turn_based_form():
    api_test(parallel_to_aec(parallel_env()), num_cycles=50)


def episode(env, policy, seed):
    features, _ = env.reset(seed=seed)
    rewards, ends = [], (False, False)
    while not any(ends):
        features, reward, *ends, info = env.step(policy(features))
        assert features in env.observation_space
        rewards.append(reward)
    return np.array(rewards), ends, info


def keep_lane(features):
    speed, _, heading, offset = features[:4]
    return [5 * (0.2 - speed), 0.2 * features[12] - heading - 0.5 * offset]


def test_the_features_suffice_to_drive_until_the_time_limit():
    env = RaceEnv(defender="line", track="speedway", settings={"steps": 500})
    rewards, ends, info = episode(env, keep_lane, seed=1)
    assert ends == [False, True]
    assert not info["off_track"]
    assert env.replay().attacker[-1].tolist() == info["own"].tolist()
    with pytest.raises(RuntimeError, match="call reset"):
        env.step([0, 0])
    assert len(rewards) == round(info["time"] / 0.1)


def test_the_reward_is_the_weighted_vector_and_leaving_the_road_ends_it():
    weights = [1, 2, 3, 4]
    env = RaceEnv(defender="line", vector_reward=True)
    vectors, ends, _ = episode(env, lambda _: [0, 1], seed=1)
    sums, _, _ = episode(RaceEnv(defender="line", reward_weights=weights), lambda _: [0, 1], seed=1)
    assert ends == [True, False]
    assert sums == pytest.approx(vectors @ weights)
    assert all(vector in env.reward_space for vector in vectors)
    assert vectors[:, REWARDS.index("off_track")].tolist() == [0] * (len(vectors) - 1) + [-1]
    assert vectors[0, REWARDS.index("progress")] > 0


def test_episodes_start_where_the_seeds_races_do():
    races = vecgame.race("circuit", seed=7, races=3, settings={"steps": 1})
    starts = [races.replay(number).attacker[0].tolist() for number in range(3)]
    env = RaceEnv()
    infos = [env.reset(seed=7)[1], env.reset()[1], env.reset(seed=7, options={"race": 2})[1]]
    assert [info["own"].tolist() for info in infos] == starts


def test_each_agent_sees_from_its_own_seat():
    env = pickle.loads(pickle.dumps(parallel_env("f1tenth", vector_reward=True)))
    features, infos = env.reset(seed=1)
    assert features["attacker"][6] == pytest.approx(-features["defender"][6])
    _, rewards, _, _, after = env.step({"attacker": [1, 0], "defender": [-1, 0]})
    assert after["attacker"]["own"][3] > infos["attacker"]["own"][3]
    assert after["defender"]["own"][3] < infos["defender"]["own"][3]
    assert rewards["attacker"][1] * rewards["defender"][1] < 0
    with pytest.raises(ValueError, match="one for each"):
        env.step({"attacker": [0, 0]})
    with pytest.raises(ValueError, match="defender's action: must be finite"):
        env.step({"attacker": [0, 0], "defender": [np.nan, 0]})


def test_a_pickle_keeps_the_arguments():
    env = RaceEnv("f1tenth", track=vecgame.Track("mini-eight"), pace=0.5)
    copy = pickle.loads(pickle.dumps(env))
    assert np.array_equal(copy.reset(seed=1)[0], env.reset(seed=1)[0])


def test_a_generator_that_is_set_decides_the_races():
    starts = []
    for seed in (1, 1, 2):
        env = RaceEnv("f1tenth", track="mini-hall")
        env.np_random = np.random.default_rng(seed)
        starts.append(env.reset()[0].tolist())
    assert starts[0] == starts[1] != starts[2]


@pytest.mark.parametrize("mode", [None, "async"])
def test_vectors_of_rewards_come_through_make_vec(mode):
    envs = gymnasium.make_vec("vecgame/Race-v0", 2, mode, track="harbour", vector_reward=True)
    envs.reset(seed=0)
    _, rewards, *_, info = envs.step(np.ones((2, 2), np.float32))
    envs.close()
    assert info["vector_reward"].shape == (2, 4)
    each = rewards if rewards.ndim == 2 else info["vector_reward"]
    assert np.array_equal(each, info["vector_reward"])
    assert rewards.ndim == 2 or np.allclose(rewards, each @ [1, 1, 100, 100])


def test_the_state_is_every_observation():
    env = parallel_env("f1tenth", track="mini-hall")
    seen, _ = env.reset(seed=0)
    assert env.state().tolist() == [*seen["attacker"], *seen["defender"]]
    assert env.state_space.contains(env.state())
