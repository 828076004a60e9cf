import numpy as np

import ilskit
from ilskit_plugins.models import Permutation


class FlowShop(Permutation):
    def load(self, source: str) -> np.ndarray:
        jobs, machines, *times = map(int, ilskit.files.read_text(source).split())
        return np.reshape(times, (machines, jobs)).T

    size = staticmethod(len)  # The length of x is that of the instance, a row for each job.

    @staticmethod
    def objective(x: np.ndarray, times: np.ndarray) -> int:
        ends = np.zeros(times.shape[1] + 1, np.int64)
        for job in x:
            for machine, time in enumerate(times[job]):
                ends[machine + 1] = max(ends[machine], ends[machine + 1]) + time
        return int(ends[-1])
