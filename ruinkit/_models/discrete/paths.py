"""Simulate U(n) = (U(n - 1) + premium)(1 + interest) - claims, a block of periods at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ruinkit._claims.law import Sampler
from ruinkit._models.simulation import BLOCK, SAMPLE_PATHS, SamplePath
from ruinkit._numerics import Array

_PATHS_AT_ONCE = 2**13
#: A tilted path is dropped once interest has cut its weight by e to this power.
_OUT_OF_REACH = 60


@dataclass(frozen=True)
class Draws:
    """Where each period's amounts come from: a fixed number, or a sampler."""

    premium: float | Sampler
    interest: float | Sampler
    claims: Sampler


def run(
    draws: Draws,
    u: float,
    barrier: float,
    horizon: float,
    paths: int,
    rng: np.random.Generator,
    tilt: float = 0.0,
) -> tuple[Array, Array, list[SamplePath]]:
    """Follow each path until it falls below `barrier` or reaches the horizon.

    Returns the times of the ruined paths, their total losses (claims less premiums, the latter
    with their own period's interest), and the sample paths. `tilt` is the adjustment coefficient
    if `draws` is tilted by it.
    """
    times: list[Array] = []
    losses: list[Array] = []
    samples: list[list[Array]] = [[np.array([u])] for _ in range(min(paths, SAMPLE_PATHS))]
    for first in range(0, paths, _PATHS_AT_ONCE):
        number = np.arange(first, min(first + _PATHS_AT_ONCE, paths))
        surplus, loss, done = np.full(len(number), u), np.zeros(len(number)), 0
        while len(number) and done < horizon:
            periods = int(min(BLOCK // len(number), horizon - done, max(done, 16)))
            block, costs = _advance(draws, surplus, periods, rng)
            below = block < barrier
            ruined = np.asarray(below.any(axis=0))
            when = below[:, ruined].argmax(axis=0)
            times.append(done + 1.0 + when)
            if tilt:
                costs = loss + np.cumsum(costs, axis=0)
                losses.append(costs[:, ruined][when, np.arange(len(when))])
                loss = costs[-1]
            for column in np.flatnonzero(number < SAMPLE_PATHS):
                end = below[:, column].argmax() + 1 if ruined[column] else periods
                samples[number[column]].append(block[:end, column].copy())
            going = ~ruined & (tilt * (block[-1] + loss - u) < _OUT_OF_REACH if tilt else True)
            number, surplus, loss = number[going], block[-1, going], loss[going]
            done += periods
    return _joined(times), _joined(losses), list(_sample_paths(samples, barrier))


def _advance(
    draws: Draws, surplus: Array, periods: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The surplus after each of the next periods, and each period's loss. Rows are periods."""
    shape = (periods, len(surplus))

    def values(source: float | Sampler) -> float | Array:
        return source(rng, math.prod(shape)).reshape(shape) if callable(source) else source

    growth = 1 + values(draws.interest)
    costs = np.asarray(values(draws.claims) - values(draws.premium) * growth)
    if draws.interest == 0:
        return surplus - np.cumsum(costs, axis=0), costs
    block = np.empty(shape)
    with np.errstate(over="ignore", invalid="ignore"):  # a surplus may compound to infinity
        for row, rates in enumerate(np.broadcast_to(growth, shape)):
            surplus = block[row] = surplus * rates - costs[row]
    return block, costs


def _joined(parts: list[Array]) -> Array:
    return np.concatenate(parts) if parts else np.zeros(0)


def _sample_paths(samples: list[list[Array]], barrier: float) -> Iterator[SamplePath]:
    for pieces in samples:
        surplus = np.concatenate(pieces)
        ruined = len(surplus) > 1 and bool(surplus[-1] < barrier)
        yield SamplePath(np.arange(len(surplus), dtype=float), surplus, ruined)
