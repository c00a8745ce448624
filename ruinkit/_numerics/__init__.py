"""Numerical building blocks. Arrays go in and arrays come out; nothing here knows of insurance."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Function = Callable[[Array], Array]

#: Probabilities below this count as zero. Floats lose digits, and speed, a little further down.
TINY = 1e-300
