"""Moves per second with two threads, and with two separate processes, against one thread."""

import statistics
from concurrent.futures import ProcessPoolExecutor

import ilskit


def rate(jobs: int) -> float:
    result = ilskit.solve("kplex", "keller6", k=4, time=1.5, jobs=jobs)
    return result.moves / result.seconds


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        rounds = [(rate(1), rate(2), sum(pool.map(rate, [1, 1]))) for _ in range(5)]
    one, threads, processes = map(statistics.median, zip(*rounds, strict=True))
    print(f"two threads: {threads / one:.2f} times; two processes: {processes / one:.2f} times")
