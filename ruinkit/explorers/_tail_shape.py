"""Chapter 6: how the capital for the Danish fires moves with the shape of their Pareto tail."""

import numpy as np
from scipy import stats

from ruinkit._models.continuous.model import CramerLundberg
from ruinkit._text import figure
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._view import Axis, Line, Plot, Slider, View

#: The Danish claims a year, their mean, and the premium of chapter 6.
_RATE, _MEAN, _PREMIUM = 197, 3.385, 800


def tail_shape() -> Explorer:
    """Ultimate ruin for Pareto claims with the Danish mean, with sliders for shape and target."""
    sliders = [
        Slider(
            "shape",
            "Pareto shape α",
            [1.4, 1.45, 1.5, 1.55, 1.64, 1.7, 1.8, 2, 2.5],
            1.64,
            "{:.2f}",
        ),
        Slider("target", "Target", [0.001, 0.005, 0.01, 0.05], 0.005, "{:.1%}"),
    ]
    return Explorer("What the tail costs", sliders, _view)


def _view(shape: float, target: float) -> View:
    claims = stats.lomax(shape, loc=1, scale=(_MEAN - 1) * (shape - 1))
    u = np.geomspace(10, 1e9, 65)
    model = CramerLundberg(_PREMIUM, _RATE, claims)
    # The middle of two coarse bounds is quick, and as good as the picture can show.
    bounds = [model.ruin_bounds(part, part[-1] / 1000) for part in np.array_split(u, 5)]
    psi = np.concatenate([np.mean(pair, axis=0) for pair in bounds])
    rough = np.exp(np.interp(-np.log(target), -np.log(psi), np.log(u)))
    # The capital is then read off the exact curve, which is nearly a power.
    near, far = np.log(model.ruin_probability([0.95 * rough, 1.05 * rough]))
    capital = 0.95 * rough * (1.05 / 0.95) ** ((near - np.log(target)) / (near - far))
    plot = Plot(
        "Ultimate ruin against capital on log scales, and the capital that meets the target.",
        Axis("Capital u (million kroner)", 10, 1e9, log=True),
        Axis("Probability of ruin", 1e-4, 1, log=True),
        [
            Line("ψ(u)", u, psi),
            Line("target", [10, 1e9], [target] * 2, "grey", "dotted"),
            Line("", [capital], [target], "orange", "points"),
        ],
    )
    numbers = {
        "Capital for ever, about": figure(float(f"{capital:.2g}")),
        "Claims above 10 a year": f"{_RATE * claims.sf(10):.1f}",
        "Years between claims above 1,000": figure(1 / (_RATE * claims.sf(1000)), 2),
    }
    return View([plot], numbers)
