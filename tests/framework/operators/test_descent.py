"""Which local searches the descent of `ilskit.search` calls. A solution here is its objective."""

from collections import Counter

import ilskit


def calls_of(operator, *local_searches, **budget):
    """The iterations, and then the calls of each local search."""
    calls = Counter()

    def counted(function):
        def call(x, rng):
            calls[function] += 1
            return function(x, rng)

        return call

    functions = {"operators": [operator], "improve": list(map(counted, local_searches))}
    result = ilskit.search(lambda rng: 0.0, float, **functions, seed=1, **budget)
    return result.iterations, *(calls[function] for function in local_searches)


def leap(x, rng):
    return x + rng.normal(0, 1000)


def kick(x, rng):
    return x + rng.random()


def settle(x, rng):
    return x // 1 - (x % 1 > 0.9)


def creep(x, rng):
    return x - 0.001


def test_a_search_that_always_gains_a_little_leaves_the_budget_to_a_better_operator():
    leaps, creeps = calls_of(leap, creep, moves=5000)
    assert creeps < leaps


def test_a_search_is_kept_where_the_operator_needs_it():
    kicks, settles = calls_of(kick, settle, moves=5000)
    assert settles >= kicks - 1


def test_a_search_that_never_helps_is_seldom_called():
    def idle(x, rng):
        return x

    kicks, idles, _ = calls_of(kick, idle, settle, moves=5000)
    assert idles < kicks / 10


def test_none_is_spared_where_only_iterations_count():
    def shrink(x, rng):
        return x // 1

    assert calls_of(leap, shrink, iterations=300)[1] >= 300
    assert calls_of(leap, shrink, moves=600)[1] < 150
