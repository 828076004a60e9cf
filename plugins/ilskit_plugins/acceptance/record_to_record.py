"""Record-to-record travel: Dueck (1993), New optimization heuristics: the great deluge algorithm
and the record-to-record travel."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib
from ilskit_plugins.acceptance.budget import note_if_unbudgeted


class RecordToRecord(native.Acceptance):
    """Keeps a local optimum that is no worse than the previous one, or within deviation * mean loss
    so far of the run's best. The deviation moves evenly from start to end over the run's budget."""

    name = "record-to-record"
    start: float = param(1.0, "The first deviation", min=0, max=1e9, tune=(0.05, 5))
    end: float = param(0.0, "The last deviation", min=0, max=1e9, tune=(0, 1))

    def create(self) -> Any:
        if self.start != self.end:
            note_if_unbudgeted(self)
        return lib.threshold_new(self.context.pointer, self.start, self.end, True)
