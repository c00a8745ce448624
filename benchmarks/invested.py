"""One curve of 200 capitals with exponential claims, for easy and for hard parameters."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

import ruinkit as rk
from benchmarks.measure import Result, milliseconds

LAW = stats.expon()


def curve(volatility: float) -> None:
    forces = {
        "premium_volatility": 0.5,
        "riskless_rate": 0.04,
        "risky_fraction": 0.5,
        "drift": 0.08,
    }
    model = rk.InvestedReserve(1.2, 1, LAW, volatility=volatility, inflation=0.01, **forces)
    model.ruin_probability(np.linspace(0, 100, 200))


def run() -> Iterator[Result]:
    slowest = max(milliseconds(partial(curve, volatility)) for volatility in (0, 0.1, 0.3, 0.63))
    yield Result("Invested reserve: slowest curve of 200 capitals / budget", slowest, 50, "ms", 1)
