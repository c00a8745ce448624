"""Checks on what a user passes in, and the two ways a method can fall short."""

import math
import numbers
import warnings
from decimal import Decimal
from inspect import currentframe

import numpy as np
from numpy.typing import ArrayLike

from ruinkit._numerics import Array


class AccuracyWarning(UserWarning):
    """A result may be less accurate than documented. The message gives the estimated error."""


class TooLargeError(ValueError):
    """A request is past a size limit."""


def warn_inaccurate(message: str) -> None:
    """Issue an `AccuracyWarning` that points at the caller's own line."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("ruinkit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)


def is_number(value: object) -> bool:
    """Whether `value` is one real number. True and False are not."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def number(name: str, value: object) -> float:
    """Return `value` as a finite float."""
    if not is_number(value):
        raise TypeError(f"{name} must be one number, but it is {_brief(value)}.")
    try:
        # A float32 stands for the short decimal that it prints as.
        result = float(str(value) if isinstance(value, np.float32) else value)  # type: ignore[arg-type]
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise ValueError(f"{name} must be a finite number, but it is {result}.")
    return result


def non_negative(name: str, value: object) -> float:
    """Return `value` as a float that is zero or more."""
    result = number(name, value)
    if result < 0:
        raise ValueError(f"{name} cannot be negative, but it is {result:g}.")
    return result


def whole(name: str, value: object, least: int, most: int) -> int:
    """Return `value` as an integer from `least` to `most`."""
    result = number(name, value)
    if not result.is_integer():
        raise ValueError(
            f"{name} must be a whole number, but it is {result}. "
            f"Use {math.floor(result)} or {math.ceil(result)}."
        )
    if result < least:
        raise ValueError(f"{name} must be at least {least}, but it is {result:g}.")
    if result > most:
        raise TooLargeError(f"{name} is {result:,.0f}, which is past the limit of {most:,}.")
    return int(result)


def amounts(name: str, values: ArrayLike) -> Array:
    """Return a copy of `values` as finite floats that are zero or more, in the same shape."""
    wrong_type = name + " must be a number or a sequence of numbers, but it is {}."
    try:
        raw = np.asarray(values)
    except ValueError:
        raise TypeError(wrong_type.format(_brief(values))) from None
    if raw.dtype.kind not in "iuf" and not all(is_number(value) for value in raw.flat):
        raise TypeError(wrong_type.format(_brief(values)))
    result = np.ma.filled(values.astype(float), np.nan) if np.ma.isMA(values) else raw
    result = np.array(result.astype(str) if raw.dtype == np.float32 else result, dtype=float)
    if not result.size or 0 <= result.min() <= result.max() < math.inf:
        return result
    for bad, rule in ((~np.isfinite(result), "must be finite"), (result < 0, "cannot be negative")):
        if bad.any():
            first = int(np.argmax(bad))
            where = f"the value at position {first}" if result.ndim else "it"
            raise ValueError(f"{name} {rule}, but {where} is {result.flat[first]:g}.")
    return result


def flat_amounts(name: str, values: ArrayLike) -> Array:
    """Like `amounts`, for one list that is not empty."""
    result = amounts(name, values)
    if result.ndim != 1 or result.size == 0:
        raise ValueError(
            f"{name} must be one flat list with at least one number, "
            f"but its shape is {result.shape}."
        )
    return result


def probabilities(name: str, values: ArrayLike) -> Array:
    """Return probabilities that add up to 1, forgiving rounding error only."""
    result = flat_amounts(name, values)
    total = math.fsum(result)
    if abs(total - 1) > (1e-6 if np.asarray(values).dtype == np.float32 else 1e-9):
        raise ValueError(
            f"{name} must add up to 1, but their sum is {total:.12g}. "
            "Look for a missing value, or divide them all by their sum."
        )
    return result / total


def _brief(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
