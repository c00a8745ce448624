"""How the benchmarks measure, and what they report."""

import timeit
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple


class Result(NamedTuple):
    """A measurement against a yardstick from the same run. It passes if the ratio is in bounds."""

    what: str
    measured: float
    yardstick: float
    unit: str
    most: float

    @property
    def ratio(self) -> float:
        return self.measured / self.yardstick


def milliseconds(work: Callable[[], object], repeat: int = 5, number: int = 1) -> float:
    """The best of several timings, which is the one least disturbed by other programs."""
    return 1000 * min(timeit.repeat(work, repeat=repeat, number=number)) / number


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy hold at once during `work`."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
