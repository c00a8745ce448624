"""Chapter 3: whether a merger helps or harms a strong firm depends on its partner."""

import numpy as np
from scipy import stats

from ruinkit._models.discrete.model import DiscreteTime
from ruinkit._models.merger.merge import merge
from ruinkit._text import percent
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._view import Axis, Line, Plot, Slider, View


def partner() -> Explorer:
    """Firm B alone and merged with firm A, with sliders for A's premium and B's capital."""
    sliders = [
        Slider("premium", "Premium of A", [0.25, 0.5, 0.75, 1.05, 1.25, 1.5, 2], 1.05, "{:.2f}"),
        Slider("capital", "Capital of B", [0.1, 2, 4, 6, 8, 10, 15, 20], 0.1),
    ]
    return Explorer("Does the merger help firm B?", sliders, _view)


def _view(premium: float, capital: float) -> View:
    a, b = DiscreteTime(premium, stats.chi2(1)), DiscreteTime(3, stats.chi2(2))
    u = np.append(np.linspace(0, 20, 41), capital)
    alone, merged = b.ruin_probability(u, 100), merge(a, b).ruin_probability(u + 3, 100)
    plot = Plot(
        "The chance of ruin within 100 days against B's capital, for B alone and after the merger.",
        Axis("Capital of B", 0, 20),
        Axis("Ruin in 100 days", 1e-4, 1, log=True),
        [
            Line("B alone", u[:-1], alone[:-1], "orange", "dashed"),
            Line("merged with A", u[:-1], merged[:-1], "green"),
            Line("", [capital] * 2, [alone[-1], merged[-1]], "grey", "points"),
        ],
    )
    numbers = {
        "B alone": percent(alone[-1]),
        "Merged firm": percent(merged[-1]),
        "The merger makes B": "safer" if merged[-1] < alone[-1] else "less safe",
    }
    losing = "A's premium is below its expected claims of 1. Alone, it would be ruined in the end."
    return View([plot], numbers, losing if premium < 1 else "")
