"""For the rules that change over the run's budget."""

import ilskit


def note_if_unbudgeted(rule: ilskit.Acceptance) -> None:
    if rule.context.budget is None:
        rule.context.note(
            f"the acceptance {rule.name!r} did not cool, because the run has no time, move "
            "or iteration budget to spread over"
        )
