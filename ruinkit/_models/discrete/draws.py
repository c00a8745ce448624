"""Random periods of U(n) = (U(n - 1) + premium)(1 + interest) - claims."""

import math
from dataclasses import dataclass

import numpy as np

from ruinkit._claims.law import Sampler
from ruinkit._models.walker import Block
from ruinkit._numerics import Array


class Periodic:
    """A stepper whose steps are periods."""

    def drawn(self, times: Array, surplus: Array, horizon: float) -> tuple[Array, Array]:
        return times[times <= horizon], surplus[times <= horizon]


@dataclass(frozen=True)
class Draws(Periodic):
    """Where each period's amounts come from: a fixed number, or a sampler."""

    premium: float | Sampler
    interest: float | Sampler
    claims: Sampler

    def advance(
        self, surplus: Array, memory: Array | None, steps: int, rng: np.random.Generator
    ) -> Block:
        shape = (steps, len(surplus))

        def values(source: float | Sampler) -> float | Array:
            return source(rng, math.prod(shape)).reshape(shape) if callable(source) else source

        growth = 1 + values(self.interest)
        losses = np.asarray(values(self.claims) - values(self.premium) * growth)
        return Block(accumulated(surplus, losses, growth), losses, periods(steps))


def periods(steps: int) -> Array:
    """The time that has passed after each of so many periods, as one column."""
    return np.arange(1.0, steps + 1)[:, None]


def accumulated(surplus: Array, losses: Array, growth: float | Array) -> Array:
    """The surplus after each row of losses, which are paid once it has earned its interest."""
    if np.ndim(growth) == 0 and growth == 1 and len(surplus) < 500:
        return surplus - np.cumsum(losses, axis=0)
    block = np.empty(losses.shape)
    with np.errstate(over="ignore", invalid="ignore"):  # a surplus may compound to infinity
        for row, rates in enumerate(np.broadcast_to(growth, losses.shape)):
            surplus = np.subtract(surplus * rates, losses[row], out=block[row])
    return block
