"""Chapter 4: memory in one branch, with the claims' mean and variance held fixed."""

import numpy as np
from scipy import stats

from ruinkit._models.branches.model import DependentBranches
from ruinkit._text import figure
from ruinkit.explorers._example import LOADING, why_certain
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._simulated import (
    MONTHS,
    claims_line,
    gamma_coefficient,
    surplus_plot,
    written,
)
from ruinkit.explorers._view import Axis, Plot, Slider, View


def memory() -> Explorer:
    """AR(1) claims with mean 1 and variance 1, with sliders for the memory and the loading."""
    alpha = Slider("alpha", "Memory α", [0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], 0)
    return Explorer("Same mean, same variance, more memory", [alpha, LOADING], _view)


def _view(alpha: float, loading: float) -> View:
    shape, scale = (1 - alpha) / (1 + alpha), 1 + alpha
    shock = stats.gamma(shape, scale=scale)
    model = DependentBranches(1 + loading, [[alpha]], [shock], start=[1])
    result = model.simulate(10, MONTHS, paths=4000, seed=2)
    claims = Plot(
        "One simulated run of monthly claims.",
        Axis("Month", 0, MONTHS),
        Axis("Claims", 0, 8),
        [claims_line(model, np.random.default_rng(2))],
    )
    numbers = {
        "Coefficient R": figure(gamma_coefficient(shape, scale / (1 - alpha), 1 + loading), 3)
        if loading > 0
        else "none",
        "Adjusted capital": f"{model.adjusted_capital(10):.2f}",
        f"Ruin in {MONTHS} months": written(result.probability, result.interval),
    }
    return View([claims, surplus_plot(result, 70)], numbers, why_certain(1 + loading, 1))
