"""Follow simulated surplus paths to ruin, a block of steps at a time.

A step is a period in discrete time, and a claim in continuous time.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from ruinkit._checks import TooLargeError
from ruinkit._models import simulation
from ruinkit._models.simulation import BLOCK, SAMPLE_PATHS, SamplePath, Simulation
from ruinkit._numerics import Array
from ruinkit._progress import progress

_PATHS_AT_ONCE = 2**13
#: A tilted path is dropped once interest has cut its weight by e to this power.
_OUT_OF_REACH = 60
_LONGEST_TILTED = 10**6


class Block(NamedTuple):
    """The next steps of some paths. Rows are steps and columns are paths."""

    surplus: Array
    #: The claims less the premiums of each step.
    losses: Array
    #: The time since the block began. One column may stand for all.
    elapsed: Array


class Stepper(Protocol):
    def advance(self, surplus: Array, steps: int, rng: np.random.Generator) -> Block:
        """Draw the next steps of the paths that now stand at `surplus`."""

    def drawn(self, times: Array, surplus: Array, horizon: float) -> tuple[Array, Array]:
        """The corners of a path's graph up to the horizon, from its values after each step."""


def simulate(
    stepper: Stepper,
    u: float,
    barrier: float,
    horizon: float,
    paths: int,
    rng: np.random.Generator,
    tilt: float = 0.0,
) -> Simulation:
    """Follow each path until it falls below `barrier` or reaches the horizon.

    `tilt` is the adjustment coefficient if the stepper's draws are tilted by it.
    """
    with progress("Simulating") as report:
        return _walk(stepper, u, barrier, horizon, paths, rng, tilt, report)


def _walk(
    stepper: Stepper,
    u: float,
    barrier: float,
    horizon: float,
    paths: int,
    rng: np.random.Generator,
    tilt: float,
    report: Callable[[float], None],
) -> Simulation:
    ruin_times, ruin_losses = [np.zeros(0)], [np.zeros(0)]
    samples = [[np.array([[0.0], [u]])] for _ in range(min(paths, SAMPLE_PATHS))]
    for first in range(0, paths if horizon else 0, _PATHS_AT_ONCE):
        number = np.arange(first, min(first + _PATHS_AT_ONCE, paths))
        surplus, loss, now = np.full(len(number), u), np.zeros(len(number)), np.zeros(len(number))
        done = 0
        while len(number):
            steps = min(BLOCK // len(number), max(done, 4))
            block = stepper.advance(surplus, steps, rng)
            times, below = now + block.elapsed, block.surplus < barrier
            last = np.where(below.any(axis=0), below.argmax(axis=0), steps - 1)
            ends = last, np.arange(len(number))
            ruined = below[ends] & (times[ends] <= horizon)
            ruin_times.append(times[ends][ruined])
            going = ~below[ends] & (times[-1] < horizon)
            if tilt:
                loss = loss + np.cumsum(block.losses, axis=0)[ends]
                ruin_losses.append(loss[ruined])
                going &= tilt * (block.surplus[-1] + loss - u) < _OUT_OF_REACH
            for column in np.flatnonzero(number < SAMPLE_PATHS):
                piece = [
                    times[: last[column] + 1, column],
                    block.surplus[: last[column] + 1, column],
                ]
                samples[number[column]].append(np.array(piece))
            number, loss, now = number[going], loss[going], times[-1, going]
            surplus, done = block.surplus[-1, going], done + steps
            if tilt and done > _LONGEST_TILTED:
                raise TooLargeError(
                    f"A tilted path has run past the limit of {_LONGEST_TILTED:,} steps. Use "
                    "ruin_probability(), or give a finite horizon."
                )
            report((min(first + _PATHS_AT_ONCE, paths) - len(now) + now.sum() / horizon) / paths)

    drawn = [stepper.drawn(*np.hstack(pieces), horizon) for pieces in samples]  # type: ignore[call-arg]
    shown = [SamplePath(t, y, len(y) > 1 and bool(y[-1] < barrier)) for t, y in drawn]
    if not tilt:
        return simulation.counted(np.concatenate(ruin_times), paths, shown)
    shares = np.exp(-tilt * np.maximum(np.concatenate(ruin_losses) - u, 0))
    return simulation.weighted(
        np.concatenate(ruin_times), shares, math.exp(-tilt * u), paths, shown
    )
