"""Ruin within a finite time for any claim law: Seal's formula on ever finer grids."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ruinkit._checks import TooLargeError
from ruinkit._models.base import shortfall
from ruinkit._models.continuous import seal
from ruinkit._models.continuous.process import Process
from ruinkit._numerics import Array, walk
from ruinkit._numerics.grids import by_magnitude, common_step, cubic_reader, refine

MOST_NODES = 2**22
MOST_CLAIMS = 200_000
_FIRST_NODES = 1024


class Finite:
    """Ruin probabilities within `horizon`. Solved grids are kept for later calls.

    `smallest` is the smallest probability that has to have useful digits, and `ever` gives
    the ultimate ruin probabilities.
    """

    def __init__(
        self, process: Process, horizon: float, smallest: float, ever: Callable[[Array], Array]
    ) -> None:
        self._process, self._horizon, self._ever = process, horizon, ever
        self._tolerance = 1e-4 if process.claims.erlangs is None else 1e-6
        self._floor = min(max(100 * smallest, 1e-8 / self._tolerance), 1.0)
        self._solved = lru_cache(maxsize=16)(self._solve)

    def __call__(self, u: Array) -> tuple[Array, str | None]:
        values, error = by_magnitude(self._shortened, u, 256 * self._process.claims.spread)
        return values, shortfall(error, self._tolerance, "absolute")

    def _shortened(self, u: Array) -> tuple[Array, float]:
        """Stop at a shorter horizon if by then nearly all ruin has happened."""
        rate = self._process.rate
        for claims in (2_000, 10_000, 50_000):
            if rate * self._horizon < 4 * claims:
                break
            values, error = self._refine(u, claims / rate)
            still_to_come = float(
                np.max((self._ever(u) - values) / np.maximum(values, self._floor))
            )
            if still_to_come + error < self._tolerance:
                return values, still_to_come + error
        if rate * self._horizon > MOST_CLAIMS:
            raise TooLargeError(
                f"{rate * self._horizon:,.0f} expected claims are past the limit of {MOST_CLAIMS:,} "
                "for a finite horizon. Ask for a shorter one, or for ultimate ruin, which bounds it."
            )
        return self._refine(u, self._horizon)

    def _refine(self, u: Array, horizon: float) -> tuple[Array, float]:
        claims, income = self._process.claims, self._process.premium * horizon
        length = claims.spread * 2 ** (math.ceil(2 * math.log2(u[-1] / claims.spread + 1)) / 2)
        step = max(claims.spread / 2, length / _FIRST_NODES, (length + income) * 4 / MOST_NODES)
        # The horizon has to fall on the grid. Whole-number claims are then exact if they do too.
        common = common_step([income, claims.span]) if claims.span else None
        unit = common if common and common > step / 16 else income
        if with_premiums := unit > 16 * length / MOST_NODES:
            step = unit / math.ceil(unit / step)
        levels = max(int(MOST_NODES * step / (length + income)).bit_length(), 3)

        def solve(level: int) -> Array:
            fine = step / 2**level
            top = math.ceil(length / fine) + 3
            steps = round(income / fine) if with_premiums else 0
            psi = self._solved(fine, top, steps, horizon)
            if steps:
                return cubic_reader(u / fine, top + 1) @ psi
            # The premiums are too small for any grid to see, so only the total claims matter.
            # A single claim is the least smooth case, and is known exactly.
            expected, limit = self._process.rate * horizon, u + income / 2
            smooth_part = cubic_reader(limit / fine - 0.5, top + 1) @ psi
            return smooth_part + expected * math.exp(-expected) * claims.sf(limit)

        return refine(solve, levels, self._tolerance, self._floor, smooth=self._process.smooth)

    def _solve(self, step: float, top: int, steps: int, horizon: float) -> Array:
        claims, expected = self._process.claims, self._process.rate * horizon
        count = int(min(top + steps + 1, claims.ceiling / step + 2))
        tails = claims.cell_tails(step * np.arange(count + 1))
        if steps:
            return seal.ruin_within(walk.masses(tails), expected / steps, steps, top)
        several = seal.total_above(walk.masses(tails), expected, top)
        several[:count] -= expected * math.exp(-expected) * tails
        return several
