"""Ruin probabilities for the book Ruin Theory by Experiment.

Importing the package loads NumPy and SciPy only. `data`, `plots`, `explorers` and the functions
that work on tables load on first use.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from ruinkit._checks import AccuracyWarning, DataWarning, FitWarning
from ruinkit._claims.copulas import GaussianCopula, GumbelCopula
from ruinkit._claims.public import empirical, mixture, pmf
from ruinkit._models.branches.innovations import resampled
from ruinkit._models.branches.model import DependentBranches
from ruinkit._models.continuous.model import CramerLundberg
from ruinkit._models.discrete.model import DiscreteTime
from ruinkit._models.invested.model import InvestedReserve
from ruinkit._models.merger.comparison import capital_freed, compare_merger
from ruinkit._models.merger.merge import merge

__all__ = [
    "AccuracyWarning",
    "CramerLundberg",
    "DataWarning",
    "DependentBranches",
    "DiscreteTime",
    "FitWarning",
    "GaussianCopula",
    "GumbelCopula",
    "InvestedReserve",
    "capital_freed",
    "claim_rate",
    "compare_merger",
    "empirical",
    "fit_branches",
    "fit_claims",
    "merge",
    "mixture",
    "period_totals",
    "pmf",
    "read_claims",
    "resampled",
    "uploader",
]

_LAZY_MODULES = ("data", "explorers", "plots")
_LAZY_FUNCTIONS = {
    "claim_rate": "data._timing",
    "fit_branches": "data._branch_fit",
    "fit_claims": "data._fitting.ranking",
    "period_totals": "data._timing",
    "read_claims": "data._reading.reader",
    "uploader": "explorers._uploader",
}


def __getattr__(name: str) -> _Any:
    if name in _LAZY_MODULES:
        return _import_module(f"{__name__}.{name}")
    if name in _LAZY_FUNCTIONS:
        return getattr(_import_module(f"{__name__}.{_LAZY_FUNCTIONS[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_LAZY_MODULES]
