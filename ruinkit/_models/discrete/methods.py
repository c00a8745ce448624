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

    `coefficient` gives the adjustment coefficient, or 0 if there is none. With `must_be_exact`,
    a lattice that is too large is refused; otherwise grids take over.
    """

    def __init__(
        self,
        process: Process,
        horizon: int | None,
        smallest: float,
        coefficient: Callable[[], float],
        must_be_exact: bool,
    ) -> None:
        self._process, self._horizon, self._smallest = process, horizon, smallest
        self._coefficient, self._must_be_exact = coefficient, must_be_exact
        self.lattice = Lattice.of(process)

    def __call__(self, u: Array) -> tuple[Array, str | None]:
        """The ruin probabilities at the rising capitals `u`, and any shortfall in accuracy."""
        horizon = self._horizon
        if horizon == 0:
            return np.zeros(len(u)), None
        values = self._process.settled(u, horizon)
        if (self.lattice or horizon is None) and np.isnan(values).any():
            values[np.isnan(values) & (u > self._safe_above)] = 0
        unknown = np.isnan(values)
        if not unknown.any():
            return values, None
        rest = u[unknown]
        values[unknown], shortfall = self._first_that_fits(
            lambda lattice: (
                lattice.ultimate(rest)
                if horizon is None
                else (lattice.finite(rest, horizon, self._safe_above), None)
            ),
            lambda: self._grids(rest),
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
        if self.lattice:
            try:
                return exact(self.lattice)
            except TooLargeError:
                if self._must_be_exact:
                    raise
                self.lattice = None
        return approximate()

    @cached_property
    def _grids(self) -> Refinement:
        return Refinement(self._process, self._horizon, self._smallest)

    @cached_property
    def _safe_above(self) -> float:
        """The capital above which Lundberg's bound is too small for a float."""
        coefficient = self._coefficient()
        return -math.log(TINY) / coefficient if coefficient else math.inf
