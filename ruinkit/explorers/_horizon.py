"""Chapter 1: ruin within a horizon against ultimate ruin."""

import numpy as np

from ruinkit._models.discrete.model import DiscreteTime
from ruinkit._text import percent
from ruinkit.explorers._example import CLAIMS, MEAN, PREMIUM, loading, why_certain
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._view import Axis, Line, Plot, Slider, View


def horizon() -> Explorer:
    """Ruin probability against capital, with sliders for the horizon and the premium."""
    months = Slider("months", "Horizon n (months)", [1, 6, 12, 24, 36, 48, 72, 120, 240, 480], 12)
    return Explorer("How long is the long run?", [months, PREMIUM], _view)


def _view(months: int, premium: float) -> View:
    model, u = DiscreteTime(premium, CLAIMS), np.arange(31)
    within, ever = model.ruin_probability(u, months), model.ruin_probability(u)
    period = "1 month" if months == 1 else f"{months} months"
    plot = Plot(
        f"The probability of ruin against capital, within {period} and ever.",
        Axis("Capital u (millions)", 0, 30),
        Axis("Probability of ruin", 0, 1),
        [Line(f"within {period}", u, within), Line("ever", u, ever, "orange", "dashed")],
    )
    numbers = {
        "Loading θ": loading(premium, MEAN),
        f"ψ(10, {months})": percent(within[10]),
        "ψ(10)": percent(ever[10]),
        "Share within the horizon": percent(within[10] / ever[10]),
    }
    return View([plot], numbers, why_certain(premium, MEAN))
