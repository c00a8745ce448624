"""The comparison of chapter 3's two firms, beside the cost of only drawing their claims."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

import ruinkit as rk
from benchmarks.measure import Result, milliseconds

CHI_SQUARES = stats.chi2(1), stats.chi2(2)


def firms() -> list[rk.DiscreteTime]:
    return [rk.DiscreteTime(c, law) for c, law in zip((1.05, 3), CHI_SQUARES, strict=True)]


def compare(paths: int, correlation: float | None = None) -> None:
    copula = None if correlation is None else rk.GaussianCopula(correlation)
    rk.compare_merger(firms(), [3, 0.1], 100, copula=copula, paths=paths, seed=1)


def draw() -> None:
    rng = np.random.default_rng(1)
    for degrees in (1, 2):
        rng.chisquare(degrees, (100_000, 100))


def curve(which: int) -> None:
    a, b = firms()
    model = rk.merge(a, b) if which == 2 else (a, b)[which]
    model.ruin_probability(np.linspace(0, 20, 201), 100)


def process_megabytes(paths: int) -> float:
    """The peak memory of a whole new process, libraries included. It needs Linux."""
    report = "print(open('/proc/self/status').read())"
    code = f"from benchmarks.merger import compare; compare({paths}); {report}"
    status = subprocess.check_output([sys.executable, "-c", code], text=True)
    return float(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def run() -> Iterator[Result]:
    drawing, simulating = milliseconds(draw), milliseconds(partial(compare, 100_000))
    yield Result("Merger, 100,000 paths / drawing the claims", simulating, drawing, "ms", 1.5)
    tied = milliseconds(partial(compare, 100_000, 0.5))
    yield Result("The same with a Gaussian copula", tied, drawing, "ms", 1.5)
    for which, name in enumerate(["firm A", "firm B", "the merged firm"]):
        exact = milliseconds(partial(curve, which))
        yield Result(
            f"Exact 100-day curve of {name} / the simulation", exact, simulating, "ms", 0.1
        )
    for paths in (100_000, 1_000_000) if sys.platform == "linux" else ():
        yield Result(
            f"Merger's memory, {paths:,} paths / budget", process_megabytes(paths), 300, "MB", 1
        )
