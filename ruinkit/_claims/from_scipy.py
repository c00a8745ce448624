"""Turn either kind of SciPy distribution into a `Law`."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ruinkit._claims.atoms import Atoms
from ruinkit._claims.continuous import Continuous, quietly
from ruinkit._claims.counts import Counts
from ruinkit._claims.law import Law, Sampler
from ruinkit._claims.mixture import Mixture
from ruinkit._numerics import Array, Function

_CLASSIC = (stats.rv_continuous, stats.rv_discrete)
_GAMMA_FAMILIES: dict[type, list[str]] = {
    type(stats.expon): [],
    type(stats.gamma): ["a"],
    type(stats.erlang): ["a"],
    type(stats.chi2): ["df"],
}


@dataclass(frozen=True)
class _Functions:
    """What the two kinds of SciPy distribution both have, under one set of names."""

    sf: Function
    quantile: Function
    exceeded: Function
    draw: Sampler


def is_scipy(law: object) -> bool:
    """Whether `law` is a SciPy distribution of either kind."""
    return _is_classic(law) or (hasattr(law, "iccdf") and hasattr(law, "sample"))


def from_scipy(name: str, law: Any) -> Law:
    """The `Law` of a SciPy distribution. `name` is the argument that error messages blame."""
    if isinstance(law, type) or (isinstance(law, _CLASSIC) and law.numargs):
        raise TypeError(
            f"{name} is a family of laws with no parameters filled in. "
            "Call it with its parameters, as in stats.gamma(2, scale=0.5)."
        )
    if isinstance(law, _CLASSIC):
        law = law()
    if isinstance(law, stats.Mixture):
        return Mixture([from_scipy(name, part) for part in law.components], law.weights)
    gamma = named_gamma(law)
    erlang = (int(gamma[0]), 1 / gamma[1]) if gamma and gamma[0] % 1 == 0 else None
    support = (0.0, math.inf) if erlang else _support(name, law)
    if _is_classic(law):
        if hasattr(law.dist, "xk"):
            return Atoms(law.dist.xk + float(support[0] - law.dist.xk[0]), law.dist.pk)
        discrete = isinstance(law.dist, stats.rv_discrete)
        has = _Functions(
            law.sf, law.ppf, law.isf, lambda rng, n: np.asarray(law.rvs(n, random_state=rng), float)
        )
    else:
        # SciPy does not export this class, and pmf() fails on a transformed continuous law.
        discrete = any(base.__name__ == "DiscreteDistribution" for base in type(law).__mro__)
        has = _Functions(
            law.ccdf, law.icdf, law.iccdf, lambda rng, n: law.sample(n, rng=rng).astype(float)
        )
    if discrete:
        whole, shift = _unshifted(law)
        return Counts(
            lambda x: whole.pmf(np.round(x - shift)),
            lambda x: whole.logpmf(np.round(x - shift)),
            support,
            float(law.median()),
            (lambda rng, n: whole.rvs(n, random_state=rng) + shift) if shift else has.draw,
        )

    def landmarks() -> tuple[float, float, float]:
        floor, median = quietly(has.quantile, np.array([1e-12, 0.5]), math.nan)
        far = quietly(has.exceeded, np.array(1e-4), math.nan)
        if not math.isfinite(floor + median + far):
            raise ValueError(f"SciPy cannot compute the quantiles of {describe(law)}.")
        if quietly(law.cdf, far + 10 * (far - median), 0.0) > 1.001:
            raise ValueError(f"{describe(law)} is a law of angles, not of amounts.")
        # A law may start far below the range in which it has any weight.
        near_start = floor - support[0] <= median - floor
        return support[0] if near_start else float(floor), float(median), float(far)

    return Continuous(
        has.sf, law.cdf, law.logpdf, has.exceeded, support, landmarks, has.draw, erlang
    )


def above(law: Any, limit: float) -> Law:
    """A frozen, continuous law, given that it exceeds `limit`."""
    log_share = float(law.logsf(limit))

    def log_sf(x: Array) -> Array:
        return law.logsf(np.maximum(x, limit)) - log_share

    def isf(chances: Array) -> Array:
        return np.maximum(law.isf(chances * math.exp(log_share)), limit)

    return Continuous(
        lambda x: np.exp(log_sf(x)),
        lambda x: -np.expm1(log_sf(x)),
        lambda x: np.where(x < limit, -np.inf, law.logpdf(x) - log_share),
        isf,
        (limit, float(law.support()[1])),
        lambda: (limit, float(isf(np.array(0.5))), float(isf(np.array(1e-4)))),
        lambda rng, size: isf(1 - rng.random(size)),
    )


def describe(law: Any) -> str:
    """A short description of a SciPy distribution, such as gamma(2, scale=0.5)."""
    if isinstance(law, _CLASSIC):
        return f"{law.name}()"
    if not _is_classic(law):
        return " ".join(str(law).split())
    shown = [_short(value) for value in law.args]
    shown += [f"{key}={_short(value)}" for key, value in law.kwds.items()]
    return f"{law.dist.name}({', '.join(shown)})"


def _unshifted(law: Any) -> tuple[Any, float]:
    """A discrete law without its shift. SciPy's pmf is 0 if rounding leaves x - loc a fraction."""
    if not _is_classic(law):
        return law, 0.0
    count, named = law.dist.numargs, dict(law.kwds)
    shift = named.pop("loc", law.args[count] if len(law.args) > count else 0)
    return (law.dist(*law.args[:count], **named), float(shift)) if shift else (law, 0.0)


def named_gamma(law: Any) -> tuple[float, float] | None:
    """The shape and scale of SciPy's own unshifted gamma laws, found without calling SciPy."""
    family = type(getattr(law, "dist", None))
    if family not in _GAMMA_FAMILIES:
        return None
    names = [*_GAMMA_FAMILIES[family], "loc", "scale"]
    given = {"a": 1, "loc": 0, "scale": 1, **dict(zip(names, law.args, strict=False)), **law.kwds}
    if not all(isinstance(value, int | float) for value in given.values()) or given["loc"]:
        return None
    shape, scale = (
        (given["df"] / 2, 2 * given["scale"]) if "df" in given else (given["a"], given["scale"])
    )
    return (shape, scale) if 0 < shape < math.inf and 0 < scale < math.inf else None


def _short(value: Any) -> str:
    return "[...]" if np.ndim(value) else f"{float(value):g}"


def _is_classic(law: object) -> bool:
    return isinstance(law, _CLASSIC) or isinstance(getattr(law, "dist", None), _CLASSIC)


def _support(name: str, law: Any) -> tuple[float, float]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        lower, upper = law.support()
    if np.ndim(lower):
        raise ValueError(f"{name} must be one law, but its parameters are arrays.")
    given = [*law.args, *law.kwds.values()] if _is_classic(law) else []
    infinite_scale = _is_classic(law) and not math.isfinite(law.kwds.get("scale", 1))
    if not lower <= upper or infinite_scale or any(np.isnan(value).any() for value in given):
        raise ValueError(
            f"{name} has parameters that SciPy does not allow: {describe(law)}. "
            "Look for a NaN, or for a scale or shape that is not positive."
        )
    return float(lower), float(upper)
