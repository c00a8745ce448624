"""Chapter 2: more claims and more premium only make the clock run faster."""

import numpy as np
from scipy import stats

from ruinkit._models.continuous.model import CramerLundberg
from ruinkit._text import percent
from ruinkit.explorers._example import LOADING, why_certain
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._view import Axis, Line, Plot, Slider, View


def clock() -> Explorer:
    """Ruin within a year and ever, with sliders for the volume of business and the loading."""
    rate = Slider("rate", "Claims a month λ", [0.25, 0.5, 1, 2, 4, 8, 16, 32], 1)
    return Explorer("More business at the same loading", [rate, LOADING], _view)


def _view(rate: float, loading: float) -> View:
    model, u = CramerLundberg.from_loading(loading, rate, stats.expon()), np.arange(61) / 2
    within, ever = model.ruin_probability(u, 12), model.ruin_probability(u)
    plot = Plot(
        "The probability of ruin against capital, within 12 months and ever.",
        Axis("Capital u (millions)", 0, 30),
        Axis("Probability of ruin", 0, 1),
        [Line("within 12 months", u, within), Line("ever", u, ever, "orange", "dashed")],
    )
    numbers = {
        "Premium c a month": f"{model.premium:.4g}",
        "Claims expected in 12 months": f"{12 * rate:g}",
        "ψ(10, 12)": percent(within[20]),
        "ψ(10)": percent(ever[20]),
    }
    return View([plot], numbers, why_certain(model.premium, rate))
