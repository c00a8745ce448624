"""Exact ruin probabilities when claims and premium are whole multiples of one step.

The loss, claims less premiums, is then a random walk on the integers, and ruin is the walk
passing the capital. Only positive terms are added, so the far tail keeps its digits.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ruinkit._checks import TooLargeError
from ruinkit._models.base import shortfall
from ruinkit._models.discrete.process import ROUNDING, Process
from ruinkit._numerics import Array, walk
from ruinkit._numerics.convolution import direct_cost, padded, trimmed
from ruinkit._numerics.grids import common_step

MOST_LEVELS = 2 * 10**6
MOST_DROP = 20_000
MOST_PRODUCTS = 2 * 10**10


@dataclass(frozen=True)
class Lattice:
    """`process` counted in units of `step`."""

    process: Process
    step: float

    @staticmethod
    def of(process: Process) -> "Lattice | None":
        """The lattice that `process` lives on, if there is one."""
        if process.interest or process.claims.span is None:
            return None
        step = common_step([process.claims.span, process.premium])
        return Lattice(process, step) if step else None

    def finite(self, u: Array, horizon: int, safe_above: float) -> Array:
        """The probability of ruin within `horizon` periods."""
        index = self._index(u)
        total = np.zeros(len(u))
        for passage in self._passages(index, horizon, safe_above):
            reached = index < len(passage)
            total[reached] += passage[index[reached]]
        return total

    def times(self, u: float, horizon: int, safe_above: float) -> Array:
        """The probability of ruin in each of the periods 1 to `horizon`."""
        index = self._index(np.array([u]))
        passages = self._passages(index, horizon, safe_above)
        return np.array([p[index[0]] if index[0] < len(p) else 0.0 for p in passages])

    def ultimate(self, u: Array) -> tuple[Array, str | None]:
        """The probability of ruin at any time, given a net profit."""
        index = self._index(u)
        top, drop = int(index.max()), self._drop
        _refuse_past(drop, MOST_DROP, "steps between the smallest claim and the premium")
        _refuse_past(top, MOST_LEVELS, "steps of capital")
        _refuse_past(top * min(top, self._rise), MOST_PRODUCTS, "multiplications")
        chances, error = walk.ever_exceeds(
            walk.Steps(drop, self._tail, self._tail_sum), top, exact=True
        )
        return chances[index], shortfall(error, 1e-10, "relative")

    def least_capital(self, enough: Callable[[float], bool]) -> float:
        """The least whole number of steps that is `enough`."""
        high = 0
        while not enough(high * self.step):
            high = max(2 * high, 1)
        steps = bisect_left(range(high), True, high // 2, key=lambda k: enough(k * self.step))
        return float(f"{steps * self.step:.15g}")  # 0.3, not 0.30000000000000004

    def _passages(self, index: np.ndarray, horizon: int, safe_above: float) -> Iterator[Array]:
        drop = self._drop
        reach = min(int(index.max()) + horizon * drop, horizon * self._rise, safe_above / self.step)
        width = math.ceil(reach) + 1
        _refuse_past(width + drop, MOST_LEVELS, "steps of surplus")
        tail = self._tail(drop + math.ceil(min(width + drop, self._rise + 1)))
        cost = direct_cost(trimmed(walk.masses(tail)))
        _refuse_past(horizon * width * cost / 2, MOST_PRODUCTS, "multiplications")
        return walk.first_passages(padded(tail, len(tail) + 1), drop, int(index.max()), horizon)

    def _index(self, u: Array) -> np.ndarray:
        """One more than the highest loss, in steps, that each capital survives."""
        steps = np.minimum(u / self.step, 1e15)
        slack = ROUNDING + 4e-16 * steps
        index = np.ceil(steps - slack) if self.process.ruin_at_zero else np.floor(steps + slack) + 1
        return index.astype(np.int64)

    @property
    def _drop(self) -> int:
        return max(round((self.process.premium - self.process.claims.floor) / self.step), 1)

    @property
    def _rise(self) -> float:
        return max((self.process.claims.ceiling - self.process.premium) / self.step, 1)

    def _tail(self, count: int) -> Array:
        # Looking half a step above each value keeps rounding from putting it on the wrong side.
        levels = np.arange(count) - self._drop + 0.5
        return self.process.claims.sf(self.process.premium + self.step * levels)

    def _tail_sum(self, count: int) -> float:
        end = self.process.premium + self.step * (count - self._drop)
        return self.process.claims.stop_loss(end) / self.step


def _refuse_past(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise TooLargeError(
            f"The exact recursion would need {amount:,.0f} {what}, past the limit of {limit:,}. "
            "Count money in larger units, ask for less capital or fewer periods, or use simulate()."
        )
