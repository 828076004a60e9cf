"""The rule that refuses nothing."""

import ilskit


class Always(ilskit.Acceptance):
    """Goes on from every local optimum, as breakout local search does."""

    name = "always"
    always = True

    def accept(self, outcome: ilskit.Outcome) -> bool:
        return True
