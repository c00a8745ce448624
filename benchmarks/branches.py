"""Simulating chapter 4's two branches, beside the cost of only drawing their innovations."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

import ruinkit as rk
from benchmarks.measure import Result, milliseconds

SHOCKS = [(0.71703, 1.7134), (0.16167, 0.40136)]


def draw() -> None:
    rng = np.random.default_rng(1)
    for threshold, scale in SHOCKS:
        threshold + rng.exponential(scale, (200_000, 120))


def run() -> Iterator[Result]:
    laws = [stats.expon(*parameters) for parameters in SHOCKS]
    model = rk.DependentBranches(7.29, [[0.42, 0.31], [0.03, 0.21]], laws)
    simulating = milliseconds(lambda: model.simulate(10, 120, paths=200_000, seed=1))
    yield Result("Branches, 200,000 paths / drawing them", simulating, milliseconds(draw), "ms", 3)
