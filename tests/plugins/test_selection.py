import math
import random
import statistics
from collections import Counter

import pytest

import ilskit
from ilskit.context import Context
from ilskit.registry import registry

LEARNERS = ["softmax", "ucb", "discounted-ucb", "epsilon-greedy", "thompson"]


def selector(name, arms, seed=1, **params):
    made = registry().get("selector", name)(**params)
    made.context = Context(seed, 1, arms, ())
    made.setup()
    made.reset(arms)
    return made


def shares(chooser, arms, draws=20_000):
    counts = Counter(chooser.select() for _ in range(draws))
    return [counts[arm] / draws for arm in range(arms)]


def taught(name, rewards, **params):
    made = selector(name, len(rewards), **params)
    for arm, series in enumerate(rewards):
        for reward in series:
            made.update(arm, reward)
            made.select()
    return made


@pytest.mark.parametrize(
    ("params", "scale"),
    [({"temperature": 0.5}, 0.5 * 8), ({"temperature": 2, "normalize": False}, 2)],
)
def test_softmax_follows_its_formula(params, scale):
    weights = [math.exp(value / scale) for value in (2, 5, 7)]
    observed = shares(taught("softmax", [[1, 3], [5], [9, 5]], **params), 3)
    assert observed == pytest.approx([w / sum(weights) for w in weights], abs=0.015)


def test_softmax_as_printed_locks_onto_the_first_arm_tried():
    printed = taught("softmax", [[20], [], []], temperature=2, normalize=False, try_each=False)
    assert shares(printed, 3)[0] > 0.99
    assert shares(taught("softmax", [[20], [], []]), 3)[0] == 0


def test_ucb_follows_its_formula():
    rng, chooser = random.Random(1), selector("ucb", 4, c=0.7, window=5)
    history = [[] for _ in range(4)]
    for pulls in range(500):
        arm = chooser.select()
        if pulls < 4:
            assert not history[arm]
        else:
            spread = max(map(max, history)) - min(map(min, history))
            scores = [
                sum(h[-5:]) / len(h[-5:]) / spread + 0.7 * math.sqrt(math.log(pulls) / len(h))
                for h in history
            ]
            assert scores[arm] == pytest.approx(max(scores))
        history[arm].append(rng.gauss(arm, 3))
        chooser.update(arm, history[arm][-1])


def test_epsilon_greedy_follows_its_formula():
    observed = shares(taught("epsilon-greedy", [[1], [4], [2], [4]], epsilon=0.4), 4)
    assert observed == pytest.approx([0.1, 0.4, 0.1, 0.4], abs=0.015)


def test_uniform_ignores_rewards():
    assert shares(taught("uniform", [[9], [0]]), 2) == pytest.approx([0.5, 0.5], abs=0.015)


def test_a_value_is_the_mean_of_the_latest_hundred_rewards():
    assert taught("epsilon-greedy", [[1e6] + [0] * 99, [1]], epsilon=0).select() == 0
    assert taught("epsilon-greedy", [[1e6] + [0] * 100, [1]], epsilon=0).select() == 1
    assert taught("epsilon-greedy", [[1e6] + [0] * 100, [1]], epsilon=0, window=0).select() == 0


@pytest.mark.parametrize("name", LEARNERS)
@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-9, 0), (1e9, 0), (1, -1e6)])
def test_learners_find_the_best_arm_at_any_scale(name, scale, shift):
    rng, chooser, chosen = random.Random(2), selector(name, 5), []
    for _ in range(4000):
        chosen.append(arm := chooser.select())
        chooser.update(arm, shift + scale * (rng.gauss(0, 0.1) + (arm == 3)))
    assert chosen[2000:].count(3) > 1600


def test_a_native_selector_guards_its_memory():
    chooser = selector("ucb", 3)
    with pytest.raises(IndexError):
        chooser.update(3, 1)
    with pytest.raises(ilskit.PluginError):
        chooser.reset(4)


def test_thompson_follows_its_formula():
    """The rescaled means are 0.25 and 1, known from 2 rewards and 1."""
    chance = statistics.NormalDist(0.25 - 1, 0.8 * math.sqrt(1 / 2 + 1)).cdf(0)
    assert shares(taught("thompson", [[0, 2], [4]], noise=0.8), 2)[1] == pytest.approx(
        chance, abs=0.015
    )


def test_discounted_ucb_follows_its_formula():
    rng, chooser, history = random.Random(1), selector("discounted-ucb", 3, c=0.4, discount=0.9), []
    for _ in range(200):
        arm = chooser.select()
        if len(history) >= 3:
            weights = [
                [0.9**age * (a == b) for age, (b, _) in enumerate(history)] for a in range(3)
            ]
            rewards = [reward for _, reward in history]
            scores = [
                statistics.fmean(rewards, w) / (max(rewards) - min(rewards))
                + 0.4 * math.sqrt(math.log(sum(map(sum, weights))) / sum(w))
                for w in weights
            ]
            assert scores[arm] == pytest.approx(max(scores))
        history.insert(0, (arm, rng.gauss(arm, 2)))
        chooser.update(*history[0])


@pytest.mark.parametrize("name", ["discounted-ucb", "thompson", "epsilon-greedy"])
def test_learners_follow_a_drift(name):
    chooser, chosen = selector(name, 3), []
    for step in range(6000):
        chosen.append(arm := chooser.select())
        chooser.update(arm, arm == step // 3000)
    assert chosen[5000:].count(1) > 800
