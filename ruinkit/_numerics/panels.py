"""Polynomials on a panel [0, 1], held by their values at the Radau nodes.

The last node is the panel's right end. Collocation there damps fast modes, so a stiff equation
can be solved on wide panels.
"""

import numpy as np
from numpy.polynomial import legendre

from ruinkit._numerics import Array

SIZE = 14
NODES = (1 + np.sort(legendre.legroots([0] * (SIZE - 1) + [1, -1]).real)) / 2
NODES[-1] = 1
#: Turns values at the nodes into Legendre coefficients.
TO_SERIES = np.linalg.inv(legendre.legvander(2 * NODES - 1, SIZE - 1))
WEIGHTS = TO_SERIES[0]

_WITH_START = np.append(-1, 2 * NODES - 1)
_SLOPES = (
    2
    * legendre.legvander(_WITH_START[1:], SIZE - 1)
    @ legendre.legder(np.linalg.inv(legendre.legvander(_WITH_START, SIZE)))
)
#: The derivative at the nodes is FROM_START times the value at 0, plus DERIVATIVE @ values.
FROM_START, DERIVATIVE = _SLOPES[:, 0], _SLOPES[:, 1:]
_TO_REMAINDER = -legendre.legint(TO_SERIES, lbnd=1) / 2


def value_weights(t: Array) -> Array:
    """The weights of the nodes in the value at each t, along a new last axis."""
    return legendre.legvander(2 * t - 1, SIZE - 1) @ TO_SERIES


def remainder_weights(t: Array) -> Array:
    """The weights of the nodes in the integral from each t to 1."""
    return legendre.legvander(2 * t - 1, SIZE) @ _TO_REMAINDER
