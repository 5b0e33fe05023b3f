"""What the benchmarks share. Each ``bench_*.py`` has a function ``run()`` that yields `Result`s."""

import time
from dataclasses import dataclass

from gearxl._functions import cache


@dataclass(frozen=True)
class Result:
    """One figure, such as a peer's time over ours, with its target: ``at_least`` or ``at_most``."""

    name: str
    value: float
    unit: str = "×"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self):
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def best_time(work, repeats=5):
    """The shortest of several runs, in seconds, each with gearxl's cache empty."""
    times = []
    for _ in range(repeats):
        cache.clear()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times_in_turn(works, repeats):
    """The shortest run of each. They take turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[best_time(work, 1) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def speed_up(name, ours, peer, at_least):
    """The result for two times in seconds."""
    detail = f"gearxl {ours * 1e3:.4g} ms, peer {peer * 1e3:.4g} ms"
    return Result(name, peer / ours, at_least=at_least, detail=detail)
