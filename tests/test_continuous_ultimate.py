"""Ultimate ruin in continuous time, its bounds and approximations, against independent answers."""

import mpmath as mp
import numpy as np
import oracles_continuous as oracles
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ruinkit as rk

loaded = rk.CramerLundberg.from_loading


def erlang_mixture(parts):
    return rk.mixture([stats.gamma(k, scale=1 / b) for _, k, b in parts], [p[0] for p in parts])


@pytest.mark.parametrize(
    ("parts", "loading"),
    [
        ([(1, 1, 1)], 1e-4),
        ([(1, 1, 1e-8)], 1e4),
        ([(1, 2, 2)], 0.2),
        ([(1, 20, 3)], 0.2),
        ([(1, 5, 1)], 100),
        ([(3 / 8, 1, 1 / 3), (4 / 8, 2, 0.5), (1 / 8, 3, 1)], 0.2),
        ([(0.999999, 1, 1), (1e-6, 2, 1e-6)], 0.1),  # scales far apart
        ([(0.5, 6, 1), (0.5, 6, 1.01)], 0.3),  # nearly equal roots
    ],
)
def test_erlang_mixtures(parts, loading):
    model = loaded(loading, 1, erlang_mixture(parts))
    u = np.array([0, 1e-3, 1, 30, 500]) / model.adjustment_coefficient()
    expected = oracles.erlang_mixture(model.premium, parts, u)
    assert_allclose(model.ruin_probability(u), expected, rtol=1e-10)
    assert_allclose(model.ruin_probability(u[:3]), expected[:3], rtol=1e-10)
    assert model.ruin_probability(0) == pytest.approx(1 / (1 + loading), rel=1e-12)


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        (stats.erlang(2, scale=0.5), 1),
        (stats.chi2(4, scale=0.25), 1),
        (stats.gamma(np.int64(2), 0, 0.5), 1),
        (0.5 * stats.make_distribution(stats.gamma)(a=2), 1),
        (rk.mixture([rk.pmf([1]), stats.gamma(2, scale=0.5)], [0.75, 0.25]), 4),
    ],
)
def test_an_erlang_law_is_known_under_any_name(law, rate):
    expected = [0.6779946718694799, 0.08820761541778983, 1.7130909656152074e-20]  # by Laplace
    got = rk.CramerLundberg(1.2, rate, law).ruin_probability([1, 10, 200])
    assert_allclose(got, expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("shape", "loading"), [(0.05, 0.2), (0.4, 0.001), (0.4, 5), (2.000001, 0.2)]
)
def test_gamma_claims_against_laplace_inversion(shape, loading):
    model, u = loaded(loading, 1, stats.gamma(shape)), [1e-6, 0.05, 0.7, 10, 100]
    expected = oracles.by_laplace(model.premium, shape, lambda s: (1 + s) ** -shape, u, digits=80)
    assert_allclose(model.ruin_probability(u), expected, rtol=1e-6)


@pytest.mark.parametrize("shape", [1.125, 1.5])
def test_pareto_claims_far_into_the_tail(shape):
    model, u = loaded(0.2, 1, stats.lomax(shape)), [1e-3, 1, 1e3, 1e5, 1e9]
    expected = oracles.by_laplace(
        model.premium, 1 / (shape - 1), lambda s: shape * mp.exp(s) * mp.expint(shape + 1, s), u, 25
    )
    assert_allclose(model.ruin_probability(u), expected, rtol=1e-6)


def test_weibull_claims_against_laplace_inversion():
    def transform(s):
        x = 1 / (2 * mp.sqrt(s))
        return mp.sqrt(mp.pi) * x * mp.exp(x**2) * mp.erfc(x)

    u = [0.01, 30, 1000, 4000]
    expected = oracles.by_laplace(2.4, 2, transform, u, digits=60)
    got = rk.CramerLundberg(2.4, 1, stats.weibull_min(0.5)).ruin_probability(u)
    assert_allclose(got, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("premium", "law", "u", "expected"),
    [  # Laplace inversion with 80 digits; the renewal equation on fine grids, extrapolated
        (1.2, stats.lomax(3, scale=2), [10, 200], [0.3132756427915731, 0.0006324554560973454]),
        (2, stats.lognorm(1), [5, 50], [0.5183721192262638, 0.02375611594728811]),
    ],
)
def test_frozen_values(premium, law, u, expected):
    assert_allclose(rk.CramerLundberg(premium, 1, law).ruin_probability(u), expected, rtol=1e-6)


def test_observed_claims():
    model = rk.CramerLundberg(800, 197, rk.empirical(rk.data.danish_fire()["total"]))
    expected = [0.5843628194424492, 0.2109116555176692, 0.006437224265898248]  # as just above
    assert_allclose(model.ruin_probability([10, 100, 500]), expected, rtol=1e-4)
    u = [0.3, 1, 2, 7.77, 100]
    got = rk.CramerLundberg(1.2, 1, rk.empirical([1])).ruin_probability(u)
    assert_allclose(got, oracles.unit_claims(1.2, u), rtol=1e-4)


def random_law(seed):
    rng = np.random.default_rng(seed)
    scale, shape = 10 ** rng.uniform(-6, 9), rng.uniform(0.3, 2)
    return [
        stats.lognorm(shape, scale=scale),
        stats.pareto(1 + shape, scale=scale),
        stats.weibull_min(shape, scale=scale),
        stats.beta(shape, 0.5, scale=scale),
        stats.gamma(shape, loc=scale, scale=scale),
        rk.empirical(scale * rng.lognormal(size=30)),
        stats.zipf(2.2 + shape),
    ][seed % 7]


@pytest.mark.parametrize("seed", range(14))
def test_any_law_lies_within_its_bounds(seed):
    model = loaded(0.05 + seed / 20, 10.0 ** (seed - 5), random_law(seed))
    u = model.claims.mean() * np.array([0, 0.01, 1, 10, 100])
    psi, (lower, upper) = model.ruin_probability(u), model.ruin_bounds(u)
    assert psi[0] == pytest.approx(1 / (1.05 + seed / 20), rel=1e-12)
    assert np.all((lower > 0) & (lower <= psi * (1 + 1e-6)) & (psi <= upper * (1 + 1e-6)))
    assert_allclose(lower[:4], upper[:4], rtol=0.01)


@pytest.mark.parametrize("step", [None, 5, 0.1])
def test_the_bounds_hold_for_any_step(step):
    u = np.array([0, 0.3, 5, 10, 17.2, 2000])
    lower, upper = rk.CramerLundberg(1.2, 1, stats.expon()).ruin_bounds(u, step)
    exact = np.exp(-u / 6) / 1.2
    assert np.all((lower <= exact) & (exact <= upper))


@pytest.mark.parametrize("law", [stats.expon(), stats.lomax(2), rk.pmf([0, 1]), stats.pareto(0.9)])
@pytest.mark.parametrize("premium", [0, 0.9, 1])
def test_no_net_profit_is_certain_ruin(law, premium):
    model = rk.CramerLundberg(premium, 1, law)
    assert model.ruin_probability(10) == model.approximation(10, "de-vylder") == 1
    assert model.ruin_bounds(10) == (1, 1)
    with pytest.raises(ValueError, match="net profit"):
        model.adjustment_coefficient()
    with pytest.raises(ValueError, match="No capital is enough"):
        model.required_capital(0.01)


@pytest.mark.parametrize(("rate", "law"), [(0, stats.pareto(0.5)), (5, rk.pmf([1]))])
def test_no_claims_is_no_ruin(rate, law):
    model = rk.CramerLundberg(0, rate, law)
    assert model.ruin_probability(0) == model.ruin_probability(0, 9) == 0
    assert model.required_capital(0.01) == model.simulate(0, 9, paths=30).probability == 0


@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
@pytest.mark.parametrize("loading", [1e-3, 0.2, 50])
def test_the_coefficient_is_the_root_before_the_pole(unit, loading):
    c = 1 + loading  # the smaller root of c r^2 + (1 - 4c) r + 4(c - 1) = 0
    expected = 8 * loading / (4 * c - 1 + np.sqrt(8 * c + 1)) / unit
    got = loaded(loading, 7, stats.gamma(2, scale=unit / 2)).adjustment_coefficient()
    assert got == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("law", "reason"),
    [
        (stats.lognorm(0.1), "heavy tail"),
        (stats.pareto(40), "heavy tail"),
        (stats.burr12(3, 2), "heavy tail"),
        (stats.invgauss(1), "generating function ends"),
    ],
)
def test_no_coefficient(law, reason):
    with pytest.raises(ValueError, match=reason):
        loaded(3, 1, law).adjustment_coefficient()


def test_required_capital():
    exponential = rk.CramerLundberg(1.2, 1, stats.expon())
    assert exponential.required_capital(0.005) == pytest.approx(6 * np.log(200 / 1.2), rel=1e-8)
    assert exponential.required_capital(0.9) == 0
    heavy = loaded(0.2, 1, stats.lomax(1.3))
    assert heavy.ruin_probability(heavy.required_capital(0.005)) == pytest.approx(0.005, rel=1e-6)


def test_approximations_in_closed_form():
    u, model = np.array([0, 4, 40]), rk.CramerLundberg(7.2, 3, stats.expon(scale=2))
    for method in ("cramer-lundberg", "de-vylder"):
        assert_allclose(model.approximation(u, method), np.exp(-u / 12) / 1.2, rtol=1e-9)
    assert_allclose(model.approximation(u, "diffusion"), np.exp(-u / 10), rtol=1e-9)
    # Gamma(2, 1/2) has moments 1, 3/2 and 3, so De Vylder's claims have mean 2/3 and rate 27/16.
    got = rk.CramerLundberg(1.2, 1, stats.gamma(2, scale=0.5)).approximation(u, "de-vylder")
    assert_allclose(got, 45 / 53 * np.exp(-12 / 53 * u), rtol=1e-9)
    got = rk.CramerLundberg(1.2, 1, stats.lomax(3, scale=2)).approximation(u, "heavy-tail")
    assert_allclose(got, np.minimum(5 * (1 + u / 2) ** -2.0, 1), rtol=1e-9)


@pytest.mark.parametrize(
    ("law", "method", "u"),
    [
        (stats.gamma(0.3), "cramer-lundberg", 60),
        (stats.uniform(), "cramer-lundberg", 12),
        (stats.lognorm(1), "heavy-tail", 1e9),
    ],
)
def test_the_asymptotes_are_reached(law, method, u):
    model = loaded(0.3, 2, law)
    assert model.approximation(u, method) == pytest.approx(
        model.ruin_probability(u), rel=2e-6, abs=0
    )


def test_a_rare_huge_claim_is_not_taken_for_the_exponential_tail():
    model = loaded(0.2, 1, rk.mixture([stats.expon(), rk.empirical([1e7])], [1 - 1e-7, 1e-7]))
    lower, upper = model.ruin_bounds(1e7)
    assert lower * (1 - 1e-4) < model.ruin_probability(1e7) < upper * (1 + 1e-4)
    two_scales = rk.mixture([stats.gamma(0.1), stats.gamma(0.7, scale=1e6)], [1 - 1e-6, 1e-6])
    got = loaded(0.01, 1, two_scales).ruin_probability(3e5)
    assert got == pytest.approx(0.9844052862, rel=1e-6)  # Laplace inversion


def test_a_capital_beyond_all_reach_is_refused():
    with pytest.raises(ValueError, match="past the limit"):
        loaded(0.2, 1, stats.lomax(1.001)).required_capital(0.005)
