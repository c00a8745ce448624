"""Ruin probabilities for the book Ruin Theory by Experiment.

Importing the package loads NumPy and SciPy only. `data`, `plots` and `explorers` load on first use.
"""

from importlib import import_module as _import_module
from types import ModuleType as _ModuleType

from ruinkit._checks import AccuracyWarning
from ruinkit._claims.copulas import GaussianCopula, GumbelCopula
from ruinkit._claims.public import empirical, mixture, pmf
from ruinkit._models.continuous.model import CramerLundberg
from ruinkit._models.discrete.model import DiscreteTime
from ruinkit._models.merger.comparison import capital_freed, compare_merger
from ruinkit._models.merger.merge import merge

__all__ = [
    "AccuracyWarning",
    "CramerLundberg",
    "DiscreteTime",
    "GaussianCopula",
    "GumbelCopula",
    "capital_freed",
    "compare_merger",
    "empirical",
    "merge",
    "mixture",
    "pmf",
]


def __getattr__(name: str) -> _ModuleType:
    if name in {"data", "explorers", "plots"}:
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
