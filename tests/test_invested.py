"""The invested reserve against closed forms, other solvers and simulation."""

import math
from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import ruinkit as rk

FULL = rk.InvestedReserve(
    1.2,
    1,
    stats.expon(),
    premium_volatility=0.5,
    riskless_rate=0.04,
    risky_fraction=0.5,
    drift=0.08,
    volatility=0.3,
)
#: Exponential claims in a form that has to go through the solver for general laws.
DISGUISED = rk.mixture([stats.expon(), stats.expon(scale=1 + 1e-12)], [0.5, 0.5])


def incomplete_gamma(c, rate, mean, g, capitals):
    with mp.workdps(60):
        a, x = mp.mpf(rate) / g, mp.mpf(c) / (g * mean)
        bottom = mp.gammainc(a, x) + x**a * mp.exp(-x) / a
        return [float(mp.gammainc(a, x + mp.mpf(u) / mean) / bottom) for u in capitals]


@pytest.mark.parametrize(
    ("c", "rate", "mean", "g"),
    [
        (1.2, 1, 1, 0.05),
        (0.2264, 4.19, 1.49, 0.4),
        (1.2e8, 1, 1e8, 1e-4),
        (0.3, 1, 1, 0.002),
        (0, 1, 1, 3),
        (0.95, 1, 1, 2e-4),
    ],
)
def test_interest_alone(c, rate, mean, g):
    u = mean * np.array([0, 0.01, 5, 40, 400])
    model = rk.InvestedReserve(
        c, rate, stats.expon(scale=mean), riskless_rate=g + 0.5, inflation=0.5
    )
    assert_allclose(model.ruin_probability(u), incomplete_gamma(c, rate, mean, g, u), rtol=1e-8)


def test_everything_at_once():
    # the third-order equation, integrated at 1e-12 and checked by simulation
    expected = [0.6020848902600092, 0.19145323311595835, 3.791803303327603e-06]
    assert_allclose(FULL.ruin_probability([1, 5, 100]), expected, rtol=1e-8)
    assert_allclose(FULL.ruin_by_cause(5), [0.17319098304837188, 0.018262250067586465], rtol=1e-7)
    assert FULL.ruin_probability(0) == 1 and FULL.ruin_by_cause(0) == (0, 1)


@pytest.mark.parametrize("noise", [1e-4, 0.5, 20])
@pytest.mark.parametrize("premium", [1.2, 0.8])
def test_noise_alone_by_cause(noise, premium):
    """Each part is a sum of two exponentials, with its own two conditions."""
    roots = np.roots([noise**2 / 2, -(premium + noise**2 / 2), premium - 1])
    rates, u = np.array([roots.max(), max(roots.min(), 0)]), np.array([1e-3, 1, 30])
    conditions = [np.ones(2), 1 / (1 - rates)]
    parts = np.exp(-np.outer(u, rates)) @ np.linalg.solve(conditions, [[0, 1], [1, 0]])
    got = rk.InvestedReserve(premium, 1, stats.expon(), premium_volatility=noise).ruin_by_cause(u)
    assert_allclose(np.transpose(got), parts, rtol=1e-6, atol=1e-9)


def test_no_claims_is_a_diffusion():
    model = replace(FULL, rate=0)

    def scale(x):
        angle = math.atan(0.15 * x / 0.5)
        return (0.25 + 0.0225 * x * x) ** (-0.06 / 0.0225) * math.exp(-2.4 / 0.075 * angle)

    tails = [integrate.quad(scale, u, np.inf, epsabs=0, epsrel=1e-11)[0] for u in (0, 0.3, 50)]
    assert_allclose(model.ruin_probability([0, 0.3, 50]), np.array(tails) / tails[0], rtol=1e-8)


@pytest.mark.parametrize("noise", [0, 0.5])
@pytest.mark.parametrize("volatility", [0, 0.3, 0.68])
def test_the_general_solver_agrees_with_the_exponential_one(noise, volatility):
    model, u = replace(FULL, premium_volatility=noise, volatility=volatility), [0, 0.1, 5, 100]
    general = replace(model, claims=DISGUISED)
    assert_allclose(general.ruin_probability(u), model.ruin_probability(u), rtol=1e-6)
    assert_allclose(general.ruin_by_cause(5), model.ruin_by_cause(5), rtol=1e-5)


@pytest.mark.parametrize(
    ("law", "mean", "transform", "u"),
    [
        (stats.gamma(2, scale=0.5), 1, lambda s: (1 + s / 2) ** -2, [0.2, 5, 60]),
        (stats.gamma(0.25), 0.25, lambda s: (1 + s) ** -0.25, [0.01, 5, 30]),
        (stats.lomax(1.5), 2, lambda s: 1.5 * mp.exp(s) * mp.expint(2.5, s), [0.2, 50, 1e5]),
    ],
)
def test_other_laws_with_noise_against_laplace_inversion(law, mean, transform, u):
    def image(s):
        return 1 / s - 0.2 * mean / (1.2 * mean * s + s * s / 8 - 1 + transform(s))

    with mp.workdps(25):
        expected = [float(mp.invertlaplace(image, x, method="talbot")) for x in u]
    got = rk.InvestedReserve(1.2 * mean, 1, law, premium_volatility=0.5).ruin_probability(u)
    assert_allclose(got, expected, rtol=1e-5)


@pytest.mark.parametrize(
    "law",
    [
        stats.lognorm(1),
        stats.uniform(1, 1),
        stats.pareto(4),
        rk.pmf([0.2, 0.5, 0.3]),
        stats.gamma(0.2),
    ],
)
def test_vanishing_forces_give_chapter_two(law):
    plain, u = rk.CramerLundberg.from_loading(0.3, 1, law), [0, 0.5, 1, 7]
    same = rk.InvestedReserve(plain.premium, 1, law, riskless_rate=0.03, inflation=0.03)
    assert same.ruin_probability(3, 5) == plain.ruin_probability(3, 5)
    assert same.ruin_probability(3) == plain.ruin_probability(3)
    nearly = rk.InvestedReserve(plain.premium, 1, law, riskless_rate=1e-10)
    assert_allclose(nearly.ruin_probability(u), plain.ruin_probability(u), rtol=1e-5)


@pytest.mark.parametrize(
    ("law", "transform"),
    [
        (stats.lomax(0.5), lambda s: 0.5 * mp.exp(s) * mp.expint(1.5, s)),
        (
            rk.empirical([0.3, 1, 2.2]),
            lambda s: (mp.exp(-0.3 * s) + mp.exp(-s) + mp.exp(-2.2 * s)) / 3,
        ),
    ],
)
def test_interest_with_other_laws_against_the_formula_for_no_capital(law, transform):
    """With interest g, 1 / (1 - psi(0)) is the Laplace integral of Sundt and Teugels."""

    def slope(s, y):
        return [float(1 - transform(mp.mpf(s))) / s / 0.2, 6 * np.exp(y[0] - 6 * s)]

    def in_root(t, y):
        return 2 * t * np.array(slope(t * t, y))

    total = integrate.solve_ivp(in_root, (1e-12, 4), [0, 0], rtol=1e-9, atol=1e-12).y[1, -1]
    got = rk.InvestedReserve(1.2, 1, law, riskless_rate=0.2).ruin_probability(0)
    assert got == pytest.approx(1 - 1 / total, rel=1e-5)


@pytest.mark.parametrize(
    ("model", "power"),
    [
        (FULL, 13 / 3),
        (replace(FULL, volatility=0.69), 0.12 / 0.345**2 - 1),
        (replace(FULL, claims=stats.lomax(2)), 2),
        (replace(FULL, claims=stats.lomax(2), risky_fraction=0, riskless_rate=0), 1),
    ],
)
def test_the_power_of_the_tail(model, power):
    near, far = model.ruin_probability([1e8, 1e9])
    assert model.tail_power == pytest.approx(power) == pytest.approx(np.log10(near / far), 1e-4)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"volatility": 0.7}, "volatility"),
        ({"volatility": 2 * 0.12**0.5}, "volatility"),
        ({"inflation": 0.07, "volatility": 0}, "negative"),
        ({"premium": 1, "inflation": 0.06, "volatility": 0}, "net profit"),
    ],
)
def test_certain_ruin(changes, reason):
    model = replace(FULL, **changes)
    assert model.ruin_probability(1e9) == 1 and model.tail_power == 0
    assert sum(model.ruin_by_cause(2)) == 1
    with pytest.raises(ValueError, match=reason):
        model.required_capital(0.1)


@pytest.mark.parametrize(
    ("model", "horizon"),
    [
        (replace(FULL, drift=0.4, volatility=0.4, premium_volatility=1.5), 50),
        (replace(FULL, drift=0.4, claims=stats.lognorm(0.8), inflation=0.02), 50),
        (replace(FULL, drift=0.5, claims=rk.pmf([0, 0.6, 0.4]), premium_volatility=0), 40),
        (replace(FULL, inflation=0.4), 150),
        (replace(FULL, risky_fraction=0, riskless_rate=0, premium=1.6), None),
    ],
)
def test_simulation_agrees_with_the_solver(model, horizon):
    result = model.simulate(2, horizon, paths=20_000, seed=1)
    for cause, exact in model.ruin_by_cause(2)._asdict().items():
        share = result.weights[result.causes == cause].sum()
        assert abs(share - exact) <= 4 * np.sqrt(exact * (1 - exact) / 20_000)


def test_the_steps_bias_lies_inside_the_interval():
    """Strong forces and the longest default step make the bias as large as it gets."""
    model = rk.InvestedReserve(
        0.5, 0.3, stats.expon(), premium_volatility=1.5, risky_fraction=1, drift=1, volatility=0.5
    )
    low, high = model.simulate(0.7, 12, paths=100_000, seed=1).interval
    assert low < model.ruin_probability(0.7) < high


def test_one_long_step_still_finds_the_time_of_crossing():
    model = rk.InvestedReserve(0.3, 0, stats.expon(), premium_volatility=1)
    times, t = model.simulate(1, 4, paths=100_000, seed=1, step=9).ruin_times, np.array([0.3, 1, 4])
    exact = stats.norm.cdf((-1 - 0.3 * t) / t**0.5) + np.exp(-0.6) * stats.norm.cdf(
        (0.3 * t - 1) / t**0.5
    )
    assert_allclose([np.sum(times <= x) / 100_000 for x in t], exact, atol=0.005)


def test_nominal_and_real_paths_are_ruined_together():
    model = replace(FULL, inflation=0.03)
    real, nominal = (model.simulate(2, 20, 20, seed=1, units=x) for x in ("real", "nominal"))
    assert real.ruin_times.tolist() == nominal.ruin_times.tolist() != []
    for a, b in zip(real.sample_paths, nominal.sample_paths, strict=True):
        assert_allclose(b.surplus, a.surplus * np.exp(0.03 * a.times))


@pytest.mark.parametrize("u", [1, 10, 100])
def test_the_best_fraction_beats_a_fine_grid(u):
    best = replace(FULL, risky_fraction=FULL.best_risky_fraction(u)).ruin_probability(u)
    others = [replace(FULL, risky_fraction=f).ruin_probability(u) for f in np.linspace(0, 1, 41)]
    assert best <= min(others) * (1 + 1e-6)


@pytest.mark.parametrize("noise", [1e-5, 1e-15, 1e-200])
def test_negligible_noise(noise):
    model = rk.InvestedReserve(1.2, 1, stats.expon(), riskless_rate=0.05, premium_volatility=noise)
    assert_allclose(model.ruin_probability([5]), incomplete_gamma(1.2, 1, 1, 0.05, [5]), rtol=1e-8)


def test_the_other_verbs():
    assert FULL.ruin_probability(FULL.required_capital(1e-9)) == pytest.approx(
        1e-9, rel=1e-6, abs=0
    )
    safe = replace(FULL, risky_fraction=0)
    assert safe.adjustment_coefficient() == pytest.approx(min(np.roots([0.125, -1.325, 0.2])))
    assert safe.ruin_probability(9) < safe.lundberg_bound(9)
    assert safe.ruin_probability(1e200) == 0
    assert replace(FULL, rate=0, premium_volatility=0, inflation=9).ruin_probability(0) == 0


def test_the_nigerian_rows_reach_tiny_probabilities():
    for row in rk.data.nigeria("parameters").to_dict("records"):
        model = rk.InvestedReserve(
            row["c"],
            row["lambda"],
            stats.expon(scale=1 / row["theta"]),
            riskless_rate=row["r"],
            risky_fraction=row["phi"],
            drift=row["a"],
        )
        exact = incomplete_gamma(
            row["c"], row["lambda"], 1 / row["theta"], model.real_growth, [row["u"]]
        )
        assert_allclose(model.ruin_probability([row["u"]]), exact, rtol=1e-8)
        assert replace(model, volatility=row["sigma"]).ruin_probability(row["u"]) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(FULL, volatility=-1), "volatility cannot be negative"),
        (lambda: replace(FULL, inflation=np.nan), "inflation must be a finite"),
        (lambda: FULL.ruin_probability(1, 10), "simulate"),
        (lambda: FULL.adjustment_coefficient(), "risky asset"),
        (lambda: FULL.simulate(1, None), "finite horizon"),
        (lambda: FULL.simulate(1, 5, units="naira"), "nominal"),
        (lambda: FULL.simulate(1, 5, step=1e-9), "limit"),
        (lambda: replace(FULL, inflation=1).best_risky_fraction(1), "certain for every"),
        (lambda: FULL.best_risky_fraction(1000), "too unlikely"),
        (lambda: rk.data.nigeria("table 1"), "accounts"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
