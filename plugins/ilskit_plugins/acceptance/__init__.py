"""Acceptance rules for any problem."""

import ilskit
from ilskit_plugins.acceptance.always import Always
from ilskit_plugins.acceptance.annealing import Annealing
from ilskit_plugins.acceptance.better import Better
from ilskit_plugins.acceptance.late import Late
from ilskit_plugins.acceptance.record_to_record import RecordToRecord
from ilskit_plugins.acceptance.threshold import Threshold

__all__ = ["Always", "Annealing", "Better", "Late", "RecordToRecord", "Threshold"]


@ilskit.hookimpl
def ilskit_acceptances() -> list[type[ilskit.Acceptance]]:
    return [Always, Better, Annealing, Late, Threshold, RecordToRecord]
