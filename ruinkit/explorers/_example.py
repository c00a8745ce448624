"""The insurers of chapters 1 and 2, and the sliders and words that their explorers share."""

from ruinkit._claims.public import pmf
from ruinkit.explorers._view import Slider

CLAIMS = pmf([0.5, 0.2, 0.2, 0.1])
MEAN = 0.9
PREMIUM = Slider("premium", "Premium c", [k / 20 for k in range(16, 27)], 1.0, "{:.2f}")
LOADING = Slider("loading", "Loading θ", [-0.1, 0, 0.05, 0.1, 0.2, 0.3, 0.5, 1], 0.2, "{:.0%}")


def loading(premium: float, mean: float) -> str:
    """The premium's margin over the expected claims."""
    return f"{premium / mean - 1:.1%}".replace("-", "−")


def why_certain(premium: float, mean: float) -> str:
    """Why ruin is certain at this premium, or nothing if it is not."""
    if premium > mean:
        return ""
    return (
        "Ruin is certain in the end, whatever the capital: the premium "
        f"{'only equals' if premium == mean else 'is below'} the expected claims of {mean:g}."
    )
