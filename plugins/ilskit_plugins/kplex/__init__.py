"""The maximum k-plex problem."""

import ilskit
from ilskit_plugins.kplex.problem import KPlex


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [KPlex]
