"""Whole-number claims: the exact recursion against independent answers."""

import mpmath as mp
import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ruinkit as rk

CLAIMS = [0.5, 0.2, 0.2, 0.1]


@pytest.mark.parametrize(
    ("ruin_at_zero", "expected"),
    [  # the first-step recursion, run with 400 digits
        (True, [0.9, 0.8, 0.68, 0.1656915968, 2.164435706093506e-08, 5.495229760974422e-39]),
        (False, [0.8, 0.68, 0.568, 0.13893511168, 1.814915011004059e-08, 4.607840719884087e-39]),
    ],
)
def test_ultimate_ruin_far_into_the_tail(ruin_at_zero, expected):
    model = rk.DiscreteTime(1, rk.pmf(CLAIMS), ruin_at_zero=ruin_at_zero)
    assert_allclose(model.ruin_probability([0, 1, 2, 10, 100, 500]), expected, rtol=1e-10)


def test_finite_ruin_with_a_premium_of_three():
    model = rk.DiscreteTime(3, rk.pmf([0.2, 0.3, 0.2, 0.1, 0.1, 0.1]))
    # backward induction with 400 digits
    expected = [0.28839269854806115, 0.013043591217122136, 1.934298440885074e-05]
    assert_allclose(model.ruin_probability([0, 4, 12], horizon=25), expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("premium", "chances"),
    [
        (4, [0, 0, 0.5, 0.1, 0.1, 0.3]),  # no period without claims
        (4, [0.5, 0, 0, 0, 0.3, 0, 0.2]),  # only even steps
        (1, [0.5005, 0, 0.4995]),  # hardly any profit
        (1, [1e-6, 1 - 1.5e-6, 0.5e-6]),  # hardly any movement
        (6, [0.6, *[0] * 5, 1e-9, *[0] * 5, 0.4 - 1e-9]),
        (7, [0.9, *[0] * 39, 0.1]),  # a claim far beyond the first depth tried
    ],
)
def test_awkward_laws_against_polynomial_roots(premium, chances):
    capitals = [0, 1, 2, 7, 100, 400]
    assert_allclose(
        rk.DiscreteTime(premium, rk.pmf(chances)).ruin_probability(capitals),
        oracles.by_roots(premium, chances, capitals),
        rtol=1e-10,
    )


def test_a_rare_huge_claim_is_seen_from_a_small_capital():
    chances = np.zeros(2002)
    chances[[0, 2001]] = 0.999, 0.001
    n = np.arange(1, 3_000_000)
    above = stats.binom.sf(5 * n // 2001, n, 0.001)
    got = rk.DiscreteTime(5, rk.pmf(chances)).ruin_probability(0)
    assert got == pytest.approx(oracles.from_zero(above), rel=1e-10)


def random_case(seed):
    rng = np.random.default_rng(seed)
    chances = rng.dirichlet(np.ones(rng.integers(4, 9)))
    chances[rng.integers(len(chances) - 1)] = 0
    chances /= chances.sum()
    return int(chances @ np.arange(len(chances))) + 1, chances


@pytest.mark.parametrize("seed", range(25))
def test_random_laws_against_roots_and_enumeration(seed):
    premium, chances = random_case(seed)
    if premium < len(chances) - 1:
        ultimate = rk.DiscreteTime(premium, rk.pmf(chances)).ruin_probability([0, 3, 60])
        assert_allclose(ultimate, oracles.by_roots(premium, chances, [0, 3, 60]), rtol=1e-10)
    for c in (0, premium - 1, premium):
        for at_zero in (False, True):
            model = rk.DiscreteTime(c, rk.pmf(chances), ruin_at_zero=at_zero)
            for u in (0, 1, 2.5, 9):
                times = oracles.enumerated(c, dict(enumerate(chances)), u, 7, ruin_at_zero=at_zero)
                assert_allclose(model.ruin_time_distribution(u, 7), [0, *times], rtol=1e-10)
                assert model.ruin_probability(u, 7) == pytest.approx(times.sum(), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("law", "chance", "mean"),
    [
        (
            stats.poisson(0.75),
            lambda k: mp.exp(-0.75) * mp.mpf(0.75) ** k / mp.factorial(k),
            lambda: mp.mpf(0.75),
        ),
        (
            stats.zipf(3, loc=-1),
            lambda k: mp.mpf(k + 1) ** -3 / mp.zeta(3),
            lambda: mp.zeta(2) / mp.zeta(3) - 1,
        ),
        (
            stats.zipf(9, loc=-1),
            lambda k: mp.mpf(k + 1) ** -9 / mp.zeta(9),
            lambda: mp.zeta(8) / mp.zeta(9) - 1,
        ),
    ],
)
def test_unbounded_claims_against_many_digits(law, chance, mean):
    got = rk.DiscreteTime(1, law, ruin_at_zero=True).ruin_probability(range(151))
    assert_allclose(got, oracles.textbook_recursion(chance, mean, 150, digits=120), rtol=1e-10)


@pytest.mark.parametrize(("mean", "premium"), [(9, 10), (1000, 1020), (2, 2.5)])
@pytest.mark.parametrize("horizon", [None, 30])
def test_poisson_claims_against_sparre_andersen(mean, premium, horizon):
    n = np.arange(1, 5000)
    expected = oracles.from_zero(stats.poisson.sf(premium * n, mean * n), horizon)
    got = rk.DiscreteTime(premium, stats.poisson(mean)).ruin_probability(0, horizon)
    assert got == pytest.approx(expected, rel=1e-10)


def test_the_only_way_to_ruin_keeps_its_digits():
    model = rk.DiscreteTime(1, rk.pmf(CLAIMS))
    assert model.ruin_probability(399, horizon=200) == pytest.approx(1e-200, rel=1e-10, abs=0)
    assert model.ruin_probability(400, horizon=200) == 0


def test_a_long_horizon_reaches_ultimate_ruin():
    model = rk.DiscreteTime(1, rk.pmf(CLAIMS))
    assert_allclose(model.ruin_probability([0, 20], 8000), model.ruin_probability([0, 20]), 1e-10)


@pytest.mark.parametrize("unit", [1e-7, 0.1, 1 / 3, 1e9])
@pytest.mark.parametrize("at_zero", [False, True])
def test_the_unit_of_money_does_not_matter(unit, at_zero):
    amounts = np.repeat([0, 1, 2, 3], [5, 2, 2, 1])
    plain = rk.DiscreteTime(1, rk.pmf(CLAIMS), ruin_at_zero=at_zero)
    scaled = rk.DiscreteTime(unit, rk.empirical(amounts * unit), ruin_at_zero=at_zero)
    u = np.array([0, 3, 7, 100])
    for horizon in (None, 60):
        assert_allclose(
            scaled.ruin_probability(u * unit, horizon), plain.ruin_probability(u, horizon), 1e-10
        )
    assert scaled.required_capital(0.01) == pytest.approx(unit * plain.required_capital(0.01))


@pytest.mark.parametrize("shift", [0.1, 0.3, 0.5, 7])
def test_shifting_claims_and_premium_alike_changes_nothing(shift):
    for family, shapes in ((stats.poisson, (4,)), (stats.binom, (10, 0.4))):
        expected = rk.DiscreteTime(5, family(*shapes)).ruin_probability(2, 20)
        model = rk.DiscreteTime(5 + shift, family(*shapes, loc=shift))
        assert model.ruin_probability(2, 20) == pytest.approx(expected, rel=1e-10)
        assert model.simulate(2, 20, seed=1).probability == pytest.approx(expected, abs=0.02)


def test_large_whole_amounts_are_exact_too():
    as_pmf = rk.DiscreteTime(1101, rk.pmf([0.5, *[0] * 1999, 0.5])).ruin_probability(5000)
    got = rk.DiscreteTime(1101, rk.empirical([0, 2000])).ruin_probability(5000)
    assert got == pytest.approx(as_pmf, rel=1e-10)
    far = rk.DiscreteTime(1e12 + 1, rk.empirical([1e12] * 3 + [1e12 + 2]))
    assert far.ruin_probability(0) == pytest.approx(1 / 3, rel=1e-10)  # the gambler's ruin


def test_whole_kroner_count_as_observed_amounts():
    months = rk.data.danish_fire().set_index("date")["total"].resample("MS").sum()
    in_kroner = rk.DiscreteTime(66_000_000, rk.empirical((months * 1e6).round()))
    expected = rk.DiscreteTime(66, rk.empirical(months)).ruin_probability(100)
    assert in_kroner.ruin_probability(1e8) == pytest.approx(expected, abs=1e-4)


def test_single_precision_numbers_mean_what_they_print():
    model = rk.DiscreteTime(np.float32(1.1), rk.pmf(np.float32(CLAIMS)))
    assert model.ruin_probability(2) == rk.DiscreteTime(1.1, rk.pmf(CLAIMS)).ruin_probability(2)
