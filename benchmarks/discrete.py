"""A simulation's memory must not grow with paths x horizon."""

from collections.abc import Iterator
from functools import partial

from scipy import stats

import ruinkit as rk
from benchmarks.measure import Result, peak_megabytes


def run() -> Iterator[Result]:
    model = rk.DiscreteTime(1.2, stats.expon())
    short, long = (
        peak_megabytes(partial(model.simulate, 10, horizon, paths=50_000, seed=1))
        for horizon in (200, 2000)
    )
    yield Result("Simulation's memory: 2,000 periods / 200", long, short, "MB", 1.5)
