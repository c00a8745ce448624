"""How explorers show simulated results."""

import math

import numpy as np
from scipy import optimize

from ruinkit._models.branches.model import DependentBranches
from ruinkit._models.branches.process import Draws
from ruinkit._models.simulation import Simulation
from ruinkit.explorers._view import Axis, Line, Plot

MONTHS = 120


def written(share: float, interval: tuple[float, float]) -> str:
    """An estimate, and how far its 95% interval reaches at most."""
    return f"{share:.1%} ± {100 * max(share - interval[0], interval[1] - share, 0.001):.1f}"


def gamma_coefficient(shape: float, scale: float, premium: float) -> float:
    """R when a month's full cost is gamma. The closed form is quicker than the general method."""

    def excess(r: float) -> float:
        return -shape * math.log1p(-r * scale) / r - premium

    top = -math.expm1(-premium / (shape * scale) - 1) / scale
    return optimize.brentq(excess, 1e-9 * top, top)


def claims_line(model: DependentBranches, rng: np.random.Generator) -> Line:
    """One run of total claims."""
    process = model._process
    block = Draws(process, process.innovations.draw).advance(np.zeros(1), None, MONTHS, rng)
    claims = block.losses + process.income
    return Line("one simulated run", block.elapsed, claims, "purple", "thin")


def surplus_plot(result: Simulation, top: float) -> Plot:
    """The first few paths of a simulation."""
    paths = result.sample_paths[:8]
    lines = [Line("survived", t, y, "blue", "thin") for t, y, ruined in paths if not ruined]
    lines += [Line("ruined", t, y, "orange") for t, y, ruined in paths if ruined]
    return Plot(
        f"Eight surplus paths, of which {sum(path.ruined for path in paths)} are ruined.",
        Axis("Month", 0, MONTHS),
        Axis("Surplus", 0, top),
        lines,
    )
