"""Chapter 1: the same claims, met with more or less capital and premium."""

import numpy as np

from ruinkit._models.discrete.model import DiscreteTime
from ruinkit._text import percent
from ruinkit.explorers._example import CLAIMS, MEAN, PREMIUM, why_certain
from ruinkit.explorers._explorer import Explorer
from ruinkit.explorers._view import Axis, Line, Plot, Slider, View

_MONTHS = 60


def surplus() -> Explorer:
    """Twenty surplus paths, with sliders for the capital and the premium."""
    capital = Slider("capital", "Capital u", [0, 1, 2, 3, 5, 7, 10, 15], 5)
    return Explorer("Twenty futures for one insurer", [capital, PREMIUM], _view)


def _view(capital: float, premium: float) -> View:
    model = DiscreteTime(premium, CLAIMS)
    futures = CLAIMS.rvs(20 * _MONTHS, random_state=2).reshape(20, _MONTHS)
    survived, ruined, ends = [], [], []
    for claims in futures:
        path = np.append(capital, capital + np.cumsum(premium - claims)).round(9)
        if path.min() >= 0:
            survived.append(Line("survived", range(_MONTHS + 1), path, "blue", "thin"))
        else:
            end = int(np.argmax(path < 0))
            ruined.append(Line("", range(end + 1), path[: end + 1], "orange", "thin"))
            ends.append((end, path[end]))
    months, deficits = np.reshape(ends, (-1, 2)).T
    plot = Plot(
        f"Twenty surplus paths over {_MONTHS} months, of which {len(ruined)} fall below zero.",
        Axis("Month", 0, _MONTHS),
        Axis("Surplus (millions)", -3, 42),
        [
            Line("", [0, _MONTHS], [0, 0], "grey", "thin"),
            *survived,
            *ruined,
            Line("ruined", months, deficits, "orange", "points"),
        ],
    )
    numbers = {
        "Paths ruined here": f"{len(ruined)} of 20",
        f"Chance of ruin in {_MONTHS} months": percent(model.ruin_probability(capital, _MONTHS)),
        "Chance of ruin ever": percent(model.ruin_probability(capital)),
    }
    return View([plot], numbers, why_certain(premium, MEAN))
