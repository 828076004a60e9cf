"""The base of the selectors that value an arm by the mean of its latest rewards."""

from ilskit import native, param


class Learner(native.Selector):
    window: int = param(
        100, "An arm's value is the mean of this many latest rewards; 0 for all", min=0, max=10_000
    )
