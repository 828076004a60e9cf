import itertools
import math
import random
import statistics
from collections import Counter

import numpy as np
import pytest

import ilskit
from ilskit.context import Context
from ilskit.loading.registry import registry
from support import arms as actions
from support import scripted

LEARNERS = [
    "softmax",
    "ucb",
    "discounted-ucb",
    "epsilon-greedy",
    "thompson",
    "linucb",
    "q-learning",
]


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


def test_alns_roulette_follows_its_formula():
    """The first segment's mean is 3, and the third arm is not used in it."""
    wheel = taught("alns-roulette", [[1, 2], [6], []], reaction=0.5, segment=3)
    weights = [(3 + 1.5) / 2, (3 + 6) / 2, 3]
    assert shares(wheel, 3) == pytest.approx([w / sum(weights) for w in weights], abs=0.015)
    for reward in (0, 0, 3):
        wheel.update(2, reward)
    weights[2] = (3 + 1) / 2
    assert shares(wheel, 3) == pytest.approx([w / sum(weights) for w in weights], abs=0.015)


def test_alns_roulette_takes_zero_and_negative_rewards():
    assert shares(taught("alns-roulette", [[0, 0], [0]], segment=1), 2)[0] == pytest.approx(
        0.5, abs=0.02
    )
    wheel = taught("alns-roulette", [[-9], [-3], [-6]], segment=3, reaction=1)
    assert shares(wheel, 3) == pytest.approx([0, 2 / 3, 1 / 3], abs=0.015)


def test_adaptive_pursuit_follows_its_formula():
    """The second arm leads at first, until its value falls to 2.5."""
    chooser = taught("adaptive-pursuit", [[1], [5], [3]], alpha=0.5, beta=0.5, exploration=0.3)
    chooser.update(1, 0)
    expected = np.full(3, 1 / 3)
    for goal in ([0.1, 0.8, 0.1], [0.1, 0.1, 0.8]):
        expected += 0.5 * (goal - expected)
    assert shares(chooser, 3) == pytest.approx(expected, abs=0.015)


def test_fair_share_follows_its_formula():
    """The mean success is 3, so the arms have 2, 0 and 1 of them, and one is added to each."""
    chooser = taught(
        "fair-share",
        [[2, 4], [0, 0, -1], [3, 0]],
        sharpness=2,
        exploration=0.3,
        forgetting=0,
    )
    merits = np.array([3 / 3, 1 / 4, 2 / 3]) ** 2
    assert shares(chooser, 3) == pytest.approx(0.7 * merits / merits.sum() + 0.1, abs=0.015)
    chooser.reset(2)
    assert shares(chooser, 2) == pytest.approx([0.5, 0.5], abs=0.015)


def played(name, look, reward, **params):
    """For each iteration of a run on random objectives: look(context), the arm and the reward."""
    rng, rows = random.Random(1), []

    class Watched(registry().get("selector", name)):
        def select(self):
            rows.append([look(self.context), super().select()])
            return rows[-1][1]

    scorer = type("Scorer", (ilskit.Reward,), {"score": lambda *_: score()})

    def score():
        rows[-1].append(reward(*rows[-1], rng))
        return rows[-1][2]

    algorithm = {"preset": "ils", "perturbation": actions(3), "reward": scorer}
    algorithm |= {"selector": {"name": Watched, **params}, "acceptance": "annealing"}
    problem = scripted([(rng.random(), at) for at in range(999)])
    ilskit.solve(problem, None, algorithm=algorithm, iterations=900, seed=1)
    return rows


def test_linucb_follows_its_formula():
    def features(c):
        accepted = bool(c.last and c.last.accepted)
        return np.array(
            [1, c.spent, c.stagnation / (c.iteration + 1), c.current == c.best, accepted]
        )

    rows = played(
        "linucb", features, lambda x, arm, rng: (arm == x[4]) + rng.random() - 7, alpha=0.4
    )
    for at in range(3, 900, 7):
        x, scores = rows[at][0], []
        rewards = np.array([row[2] for row in rows[:at]])
        scaled = (rewards - rewards.max()) / np.ptp(rewards)
        for arm in range(3):
            mine = [i for i in range(at) if rows[i][1] == arm]
            design = np.array([rows[i][0] for i in mine])
            inverse = np.linalg.inv(np.eye(5) + design.T @ design)
            bonus = 0.4 * math.sqrt(math.log(at) * x @ inverse @ x)
            scores.append(x @ inverse @ design.T @ scaled[mine] + bonus)
        assert scores[rows[at][1]] == pytest.approx(max(scores))
    assert sum(arm == x[4] for x, arm, _ in rows[-300:]) > 270


@pytest.mark.parametrize("chances", [(0.9, 0.6), (0.3, 0.5, 0.7), (0.05, 0.05, 0.3)])
def test_linucb_never_locks_on_to_a_bad_arm_of_a_bernoulli_bandit(chances):
    for seed in range(40):
        rng, chooser, best = random.Random(seed), selector("linucb", len(chances), seed), 0
        for _ in range(1000):
            arm = chooser.select()
            chooser.update(arm, rng.random() < chances[arm])
            best += chances[arm] == max(chances)
        assert best > 500


def test_q_learning_follows_its_formula():
    def state(c):
        last = c.last
        result = (last.accepted, last.objective > last.previous) if c.stagnation else "best"
        return result, c.stagnation >= 10, c.stagnation >= 100

    rows = played(
        "q-learning", state, lambda s, arm, rng: rng.random(), alpha=0.3, gamma=0.6, epsilon=0
    )
    table = {}
    for (now, arm, reward), (following, *_) in itertools.pairwise(rows):
        q = table.setdefault(now, {})
        assert arm not in q if len(q) < 3 else q[arm] == pytest.approx(max(q.values()))
        target = reward + 0.6 * max(table.get(following, {}).values(), default=reward / 0.4)
        q[arm] = q[arm] + 0.3 * (target - q[arm]) if arm in q else target
    assert len(table) > 6
