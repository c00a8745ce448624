"""Answers for the Cramér-Lundberg model with a claim rate of 1, obtained without ruinkit."""

import mpmath as mp
import numpy as np
from scipy import integrate, stats


def by_laplace(premium, mean, transform, capitals, digits=40):
    """Ultimate ruin by Talbot's inversion. `transform(s)` is E[exp(-s X)]."""
    with mp.workdps(digits):
        c = mp.mpf(premium)

        def image(s):
            return 1 / s - (c - mean) / (c * s - 1 + transform(s))

        return [float(mp.invertlaplace(image, u, method="talbot")) for u in capitals]


def erlang_mixture(premium, parts, capitals):
    """Ultimate ruin from the residues at the roots of Lundberg's equation.

    `parts` lists (weight, shape, rate), with distinct rates.
    """
    with mp.workdps(120):
        total = mp.fsum(w for w, _, _ in parts)
        parts = [(mp.mpf(w) / total, k, mp.mpf(b)) for w, k, b in parts]

        def product(factors):
            result = np.array([mp.mpf(1)])
            for _, k, b in factors:
                for _ in range(k):
                    result = np.convolve(result, [1, -1 / b])
            return result

        polynomial = -np.convolve(product(parts), [1, mp.mpf(premium)])
        for part in parts:
            others = part[0] * product([p for p in parts if p is not part])
            polynomial[: len(others)] += others
        roots = mp.polyroots(list(polynomial[1:]), asc=True, maxsteps=5000, extraprec=1000)
        profit = premium - mp.fsum(w * k / b for w, k, b in parts)
        slopes = [mp.fsum(w * k / b * (1 - r / b) ** (-k - 1) for w, k, b in parts) for r in roots]
        terms = list(zip(roots, slopes, strict=True))
        return [
            float(mp.re(mp.fsum(profit / (m - premium) * mp.exp(-r * u) for r, m in terms)))
            for u in capitals
        ]


def unit_claims(premium, capitals):
    """Ultimate ruin when every claim is 1: Erlang's formula for the M/D/1 queue."""
    with mp.workdps(200):
        a = 1 / mp.mpf(premium)

        def survival(u):
            x = [a * (k - mp.mpf(u)) for k in range(int(u) + 1)]
            return (1 - a) * mp.fsum(y**k * mp.exp(-y) / mp.factorial(k) for k, y in enumerate(x))

        return [float(1 - survival(u)) for u in capitals]


def exponential_within(premium, u, horizon):
    """Ruin within a horizon for Exp(1) claims, as a trigonometric integral."""
    with mp.workdps(30 + int(u * max(premium**-0.5 - 1, 0) / 2)):
        b, t = 1 / mp.mpf(premium), premium * mp.mpf(horizon)
        s = mp.sqrt(b)

        def integrand(x):
            size = b * mp.exp(2 * s * t * mp.cos(x) - (1 + b) * t + u * (s * mp.cos(x) - 1))
            wave = mp.cos(u * s * mp.sin(x)) - mp.cos(u * s * mp.sin(x) + 2 * x)
            return size * wave / (1 + b - 2 * s * mp.cos(x))

        cuts = [0, *np.geomspace(1e-3, 3, 20), mp.pi]
        return float((b * mp.exp(-(1 - b) * u) if b < 1 else 1) - mp.quad(integrand, cuts) / mp.pi)


def gamma_within(premium, shape, u, horizon):
    """Ruin within a horizon for gamma claims of scale 1: Seal's integral over Poisson sums."""
    n = np.arange(1, int(horizon + 10 * horizon**0.5 + 30))

    def from_zero(t):
        x = premium * t
        below = stats.gamma.cdf(x, n * shape) - n * shape / x * stats.gamma.cdf(x, n * shape + 1)
        return np.exp(-t) + stats.poisson.pmf(n, t) @ below

    def last_crossing(t):
        density = stats.poisson.pmf(n, t) @ stats.gamma.pdf(u + premium * t, n * shape)
        return premium * density * from_zero(horizon - t)

    if u == 0:
        return 1 - from_zero(horizon)
    at_end = stats.poisson.pmf(n, horizon) @ stats.gamma.sf(u + premium * horizon, n * shape)
    return at_end + integrate.quad(last_crossing, 0, horizon, epsabs=1e-9, limit=200)[0]


def unit_claims_within(premium, u, horizon):
    """Ruin within a horizon when every claim is 1, by following the count of claims."""
    alive, now = np.ones(1), 0.0
    for allowed in range(int(u), int(u + premium * horizon) + 1):
        until = min((allowed + 1 - u) / premium, horizon)
        arrivals = stats.poisson.pmf(np.arange(40), until - now)
        alive, now = np.convolve(alive, arrivals)[: allowed + 1], until
    return 1 - alive.sum()
