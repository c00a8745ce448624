"""Random periods of U(n) = (U(n - 1) + premium)(1 + interest) - claims."""

import math
from dataclasses import dataclass

import numpy as np

from ruinkit._claims.law import Sampler
from ruinkit._models.walker import Block
from ruinkit._numerics import Array


@dataclass(frozen=True)
class Draws:
    """Where each period's amounts come from: a fixed number, or a sampler."""

    premium: float | Sampler
    interest: float | Sampler
    claims: Sampler

    def advance(self, surplus: Array, steps: int, rng: np.random.Generator) -> Block:
        shape = (steps, len(surplus))

        def values(source: float | Sampler) -> float | Array:
            return source(rng, math.prod(shape)).reshape(shape) if callable(source) else source

        growth = 1 + values(self.interest)
        losses = np.asarray(values(self.claims) - values(self.premium) * growth)
        elapsed = np.arange(1.0, steps + 1)[:, None]
        if self.interest == 0:
            return Block(surplus - np.cumsum(losses, axis=0), losses, elapsed)
        block = np.empty(shape)
        with np.errstate(over="ignore", invalid="ignore"):  # a surplus may compound to infinity
            for row, rates in enumerate(np.broadcast_to(growth, shape)):
                surplus = block[row] = surplus * rates - losses[row]
        return Block(block, losses, elapsed)

    def drawn(self, times: Array, surplus: Array, horizon: float) -> tuple[Array, Array]:
        return times[times <= horizon], surplus[times <= horizon]
