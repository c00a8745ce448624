"""Pick the deterministic method that suits a process: none, the exact recursion, or grids."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ruinkit._checks import TooLargeError
from ruinkit._models.discrete.lattice import Lattice
from ruinkit._models.discrete.process import Process
from ruinkit._models.discrete.refinement import Refinement
from ruinkit._numerics import TINY, Array


class Solver:
    """The ruin probabilities of one process and horizon.

    `coefficient` gives the adjustment coefficient, or 0 if there is none.
    """

    def __init__(
        self,
        process: Process,
        horizon: int | None,
        smallest: float,
        coefficient: Callable[[], float],
    ) -> None:
        self._process, self._horizon, self._smallest = process, horizon, smallest
        self._coefficient = coefficient
        lattice = Lattice.of(process)
        self._lattice = lattice if lattice and lattice.coarse else None

    def __call__(self, u: Array) -> tuple[Array, str | None]:
        """The ruin probabilities at the rising capitals `u`, and any shortfall in accuracy."""
        horizon = self._horizon
        if horizon == 0:
            return np.zeros(len(u)), None
        values = self._process.settled(u, horizon)
        # A short horizon on grids takes less time than finding the bound would.
        if (self._lattice or horizon is None or horizon > 500) and np.isnan(values).any():
            values[np.isnan(values) & (u > self._safe_above)] = 0
        unknown = np.isnan(values)
        if not unknown.any():
            return values, None
        rest, falls_steadily = u[unknown], horizon is None and not self._process.interest
        values[unknown], shortfall = self._first_that_fits(
            lambda lattice: (
                lattice.ultimate(rest)
                if horizon is None
                else (lattice.finite(rest, horizon, self._safe_above), None)
            ),
            lambda: self._grids.at(rest, self._coefficient() if falls_steadily else 0.0),
        )
        return values, shortfall

    def by_period(self, u: float) -> tuple[Array, str | None]:
        """The probability of ruin in each of the periods 1, 2, ..., up to the horizon."""
        horizon = self._horizon or 0
        if not horizon or self._process.settled(np.array([u]), horizon)[0] == 0:
            return np.zeros(horizon), None

        def on_grids() -> tuple[Array, str | None]:
            within, shortfall = self._grids.by_period(u)
            known = self._process.settled(np.array([u]), np.arange(1, horizon + 1))
            within = np.maximum.accumulate(np.where(np.isnan(known), within, known))
            return np.diff(within, prepend=0), shortfall

        return self._first_that_fits(
            lambda lattice: (lattice.times(u, horizon, self._safe_above), None), on_grids
        )

    def _first_that_fits(
        self,
        exact: Callable[[Lattice], tuple[Array, str | None]],
        approximate: Callable[[], tuple[Array, str | None]],
    ) -> tuple[Array, str | None]:
        if self._lattice:
            try:
                return exact(self._lattice)
            except TooLargeError:
                if self._lattice.promised:
                    raise
                self._lattice = None
        return approximate()

    @cached_property
    def _grids(self) -> Refinement:
        return Refinement(self._process, self._horizon, self._smallest)

    @cached_property
    def _safe_above(self) -> float:
        """The capital above which Lundberg's bound is below anything that the method can see."""
        coefficient = self._coefficient()
        unseen = TINY if self._lattice or self._horizon is None else 1e-16
        return -math.log(unseen) / coefficient if coefficient else math.inf
