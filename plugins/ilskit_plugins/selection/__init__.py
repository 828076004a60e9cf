"""Action selection for any problem: the selectors, and the pool of all actions."""

import ilskit
from ilskit_plugins.selection.adaptive_pursuit import AdaptivePursuit
from ilskit_plugins.selection.all_actions import AllActions
from ilskit_plugins.selection.alns_roulette import AlnsRoulette
from ilskit_plugins.selection.discounted_ucb import DiscountedUcb
from ilskit_plugins.selection.epsilon_greedy import EpsilonGreedy
from ilskit_plugins.selection.linucb import LinUcb
from ilskit_plugins.selection.q_learning import QLearning
from ilskit_plugins.selection.softmax import Softmax
from ilskit_plugins.selection.thompson import Thompson
from ilskit_plugins.selection.ucb import Ucb
from ilskit_plugins.selection.uniform import Uniform

__all__ = [
    "AdaptivePursuit",
    "AllActions",
    "AlnsRoulette",
    "DiscountedUcb",
    "EpsilonGreedy",
    "LinUcb",
    "QLearning",
    "Softmax",
    "Thompson",
    "Ucb",
    "Uniform",
]


@ilskit.hookimpl
def ilskit_selectors() -> list[type[ilskit.Selector]]:
    return [
        *(Softmax, Ucb, DiscountedUcb, EpsilonGreedy, Thompson, Uniform),
        *(AlnsRoulette, AdaptivePursuit, LinUcb, QLearning),
    ]


@ilskit.hookimpl
def ilskit_pools() -> list[type[ilskit.Pool]]:
    return [AllActions]
