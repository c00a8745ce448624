"""Merged models, and the sums of laws behind them."""

import pickle

import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ruinkit as rk

A, B = rk.DiscreteTime(1.05, stats.chi2(1)), rk.DiscreteTime(3, stats.chi2(2))


def disguised(law):
    """The same law, in a form that has to be added up numerically."""
    return rk.mixture([law], [1])


def summed(*laws):
    return rk.merge(*(rk.DiscreteTime(0, law) for law in laws)).claims


@pytest.mark.parametrize("form", [disguised, lambda law: law])
def test_the_two_firms(form):
    merged = rk.merge(*(rk.DiscreteTime(firm.premium, form(firm.claims)) for firm in (A, B)))
    # product integration on fine grids, extrapolated
    assert merged.ruin_probability(3.1, 100) == pytest.approx(0.2363673642872727, abs=1e-5)


@pytest.mark.parametrize(
    ("laws", "total", "points"),
    [
        ([disguised(stats.gamma(0.2)), stats.gamma(30)], stats.gamma(30.2), [9, 30, 500]),
        ([disguised(stats.gamma(0.5))] * 7, stats.gamma(3.5), [0.01, 3, 300]),
        ([stats.levy(), stats.levy(scale=4)], stats.levy(scale=9), [1, 1e3, 1e30]),
        ([stats.norm(100, 3), stats.Normal(mu=2, sigma=4)], stats.norm(102, 5), [90, 104, 200]),
        ([stats.uniform()] * 3, stats.irwinhall(3), [0.3, 1, 2.2, 2.99, 3]),
        ([stats.poisson(2), stats.poisson(3)], stats.poisson(5), [0, 4.5, 100]),
        ([stats.randint(0, 3), stats.uniform()], stats.uniform(0, 3), [0.5, 1, 2.9]),
        ([rk.empirical([2.5]), stats.lomax(2)], stats.lomax(2, loc=2.5), [1, 3, 1e9]),
    ],
)
def test_sums_against_closed_forms(laws, total, points):
    law = summed(*laws)
    assert_allclose(law.sf(points), total.sf(points), rtol=1e-8)
    assert_allclose([law.mean(), law.var()], total.stats(), rtol=1e-9)


def test_erlang_sums_for_ever_and_far_into_the_tail():
    merged = rk.merge(*[rk.DiscreteTime(1.2, disguised(stats.expon()))] * 3)
    u = [0, 5, 400]
    assert_allclose(merged.ruin_probability(u), oracles.erlang_ultimate(3, 3.6, u), rtol=1e-5)
    alone = rk.DiscreteTime(1.2, stats.expon()).adjustment_coefficient()
    assert merged.adjustment_coefficient() == pytest.approx(alone, rel=1e-10)


@pytest.mark.parametrize("at_zero", [False, True])
def test_whole_numbers_stay_exact(at_zero):
    p, q = [0.5, 0.2, 0.2, 0.1], [0.1, 0, 0.7, 0.2]
    firms = [rk.DiscreteTime(c, rk.pmf(f), ruin_at_zero=at_zero) for c, f in ((1, p), (3, q))]
    expected = oracles.by_roots(4, np.convolve(p, q), np.array([1, 7, 200]) - at_zero)
    assert_allclose(rk.merge(*firms).ruin_probability([1, 7, 200]), expected, rtol=1e-10)


def test_laws_that_are_sometimes_zero():
    sometimes = rk.mixture([rk.pmf([1]), stats.expon()], [0.5, 0.5])
    both = rk.mixture([rk.pmf([1]), stats.expon(), stats.gamma(2)], [0.25, 0.5, 0.25])
    firm = rk.DiscreteTime(0.6, sometimes, interest=0.01)
    expected = rk.DiscreteTime(1.2, both, interest=0.01).ruin_probability([0, 4], 30)
    assert_allclose(rk.merge(firm, firm).ruin_probability([0, 4], 30), expected, atol=1e-5)


def months(column):
    return rk.empirical(rk.data.danish_fire().set_index("date")[column].resample("MS").sum())


@pytest.mark.parametrize(
    ("laws", "horizon"),
    [
        ([stats.expon(), stats.lognorm(1)], 20),
        ([stats.lomax(2.5), stats.poisson(2), stats.uniform(1, 2)], 20),
        ([stats.zipf(3), stats.poisson(2)], 20),
        ([months("building"), months("contents"), months("profits")], 12),
        ([stats.weibull_min(2), stats.poisson(2)], None),
    ],
)
def test_against_simulating_the_terms(laws, horizon):
    merged = rk.merge(*(rk.DiscreteTime(1.15 * law.mean(), law) for law in laws))
    result = merged.simulate(5, horizon, paths=40_000, seed=1)
    assert abs(result.probability - merged.ruin_probability(5, horizon)) < 4 * result.standard_error


def test_random_premiums_add_up():
    merged = rk.merge(rk.DiscreteTime(stats.uniform(1, 2), A.claims), B)
    assert (merged.premium.mean(), merged.premium.support()) == (pytest.approx(5), (4, 6))


def test_continuous_time():
    firms = [rk.CramerLundberg(c, 1.5, stats.expon(scale=1 / b)) for c, b in ((0.6, 3), (0.4, 7))]
    u = np.array([0, 0.5, 40])
    expected = (24 * np.exp(-u) + np.exp(-6 * u)) / 35  # by partial fractions
    assert_allclose(rk.merge(*firms).ruin_probability(u), expected, rtol=1e-10)
    idle = rk.CramerLundberg(0, 0, stats.pareto(0.5))
    assert_allclose(rk.merge(*firms, idle).ruin_probability(u), expected, rtol=1e-10)


def test_a_merged_model_prints_pickles_and_merges_again():
    other = rk.DiscreteTime(2, stats.lognorm(1))
    merged = rk.merge(other, other, A)
    assert "lognorm(1) 2 times" in repr(merged)
    again = rk.merge(pickle.loads(pickle.dumps(rk.merge(other, A))), other)
    assert again.ruin_probability(3, 9) == pytest.approx(merged.ruin_probability(3, 9), abs=1e-5)


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (rk.CramerLundberg(2, 1, stats.expon()), "one kind"),
        (rk.DiscreteTime(2, stats.expon(), interest=0.01), "same interest"),
        (rk.DiscreteTime(2, stats.expon(), interest=stats.uniform(0, 0.1)), "random rate"),
        (rk.DiscreteTime(2, stats.expon(), ruin_at_zero=True), "convention"),
        (stats.expon(), "Only DiscreteTime or CramerLundberg"),
    ],
)
def test_firms_that_cannot_merge(other, reason):
    with pytest.raises((TypeError, ValueError), match=reason):
        rk.merge(A, other)
