"""Acceptance rules for any problem."""

import ilskit


class Always(ilskit.Acceptance):
    """Goes on from every local optimum, as breakout local search does."""

    name = "always"
    always = True

    def accept(self, outcome: ilskit.Outcome) -> bool:
        return True


@ilskit.hookimpl
def ilskit_acceptances() -> list[type[ilskit.Acceptance]]:
    return [Always]
