"""The ruin probability at any capital, from its values on a grid for the periods that follow.

One exact first step does the reading. A claim amount with a probability of its own makes the
ruin probability jump, and a grid blurs each jump. So where a step lands near a blurred jump, the
next step is taken exactly too, and so on.
"""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import maximum_filter1d

from ruinkit._claims.atoms import Atoms
from ruinkit._models.discrete.grid import Grid
from ruinkit._models.discrete.process import Process
from ruinkit._numerics import Array
from ruinkit._numerics.convolution import Convolution
from ruinkit._numerics.grids import cubic_reader
from ruinkit._numerics.walk import masses

#: The most periods that are followed exactly.
DEPTH = 48
_SMALLEST_ATOM = 1e-5
_HARMLESS_BLUR = 1e-8
_STATES = 2**15  # for each capital and period
_STATES_AT_ONCE = 2**21


def has_jumps(process: Process) -> bool:
    """Whether some claim amount with a probability of its own can cause ruin."""
    values = process.claims.atoms[0]
    return bool(len(values)) and values[-1] > process.income + process.slack


def read(grid: Grid, later: Sequence[Array], u: Array, convolve: Convolution) -> Array:
    """The ruin probabilities at `u`. `later` holds the grid's values after 1, 2, ... periods."""
    values, weights = grid.process.claims.atoms
    large = weights >= _SMALLEST_ATOM
    if not (has_jumps(grid.process) and large.any()):
        return _one_step(grid, later[0], u, convolve, None, 0.0)
    atoms, share = Atoms(values[large], weights[large]), float(weights[large].sum())
    chunk = max(min(_STATES_AT_ONCE // len(atoms.values), 256), 1)
    parts = np.split(u, range(chunk, len(u), chunk))
    return np.concatenate([_follow(grid, later, part, convolve, atoms, share) for part in parts])


def _one_step(
    grid: Grid, psi: Array, u: Array, convolve: Convolution, without: Atoms | None, share: float
) -> Array:
    """First-step analysis over the claims, less the atoms `without`, which have this `share`."""
    process = grid.process
    limit = process.funds(u) - process.barrier
    at_once, tails = process.claims.sf(limit), grid.tails
    if without:
        at_once = at_once - share * without.sf(limit)
        tails = np.maximum(tails - share * without.cell_tails(grid.edges(grid.reach)), 0)
    expected = convolve(masses(tails, 1 - share), psi, grid.reach) + psi[0] * tails
    return (1 - psi[0]) * at_once + cubic_reader(grid.positions(u), grid.reach) @ expected


def _follow(
    grid: Grid, later: Sequence[Array], u: Array, convolve: Convolution, atoms: Atoms, share: float
) -> Array:
    process, count = grid.process, len(u)
    total = np.zeros(count)
    owner, surplus = np.arange(count), u
    chance: Array = np.ones(count)
    most = min(_STATES * count, _STATES_AT_ONCE) // len(atoms.values)
    for depth, psi in enumerate(later, start=1):
        if share < 1 - 1e-12:
            rest = _one_step(grid, psi, surplus, convolve, atoms, share)
            total += np.bincount(owner, chance * rest, count)
        owner = np.repeat(owner, len(atoms.values))
        surplus = np.subtract.outer(process.funds(surplus), atoms.values).ravel()
        chance = np.outer(chance, share * atoms.weights).ravel()

        position = np.clip(surplus / grid.step, 0, grid.reach - 1)
        node = np.minimum(position.astype(int), grid.reach - 2)
        value = psi[node] + (position - node) * (psi[node + 1] - psi[node])
        bend = maximum_filter1d(np.pad(np.abs(np.diff(psi, 2)), 1), 5)
        bend[grid.size :] = 0
        ruined = surplus < process.barrier
        value[ruined] = 1
        blur = np.where(ruined, 0, chance * bend[node])
        harmless = _HARMLESS_BLUR
        if np.count_nonzero(blur > harmless) > most:
            harmless = float(np.partition(blur, -most - 1)[-most - 1])
        on = (blur > harmless) & (depth < len(later))
        total += np.bincount(owner[~on], (chance * value)[~on], count)
        if not on.any():
            break
        # The same claims in another order lead to the same surplus: follow it once.
        keys = owner[on] + 1j * np.round(surplus[on] / (process.slack / 16))
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        owner, surplus, chance = (
            owner[on][first],
            surplus[on][first],
            np.bincount(group, chance[on]),
        )
    return total
