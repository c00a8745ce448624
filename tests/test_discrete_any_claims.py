"""Continuous claims, observed amounts and interest: the grid method against independent answers."""

import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ruinkit as rk

N = np.arange(1, 30_000)


@pytest.mark.parametrize(("shape", "premium"), [(1, 1.001), (1, 1.5), (1, 8), (2, 2.4), (30, 33)])
def test_erlang_claims_for_ever(shape, premium):
    model = rk.DiscreteTime(premium, stats.gamma(shape))
    r = model.adjustment_coefficient()
    u = [0, 0.01, 0.7, 3, 20, 30 / r, 500 / r]
    assert_allclose(model.ruin_probability(u), oracles.erlang_ultimate(shape, premium, u), 1e-5)


@pytest.mark.parametrize(
    ("premium", "horizon"), [(0.001, 5), (0.5, 100), (1, 400), (3, 1), (3, 9999)]
)
def test_exponential_claims_within_a_horizon(premium, horizon):
    model, u = rk.DiscreteTime(premium, stats.expon()), [0, 0.01, 0.7, 3, 50]
    expected = [oracles.exponential_ruin_times(premium, x, horizon).sum() for x in u]
    assert_allclose(model.ruin_probability(u, horizon), expected, rtol=0, atol=1e-5)


def test_no_premium_at_all():
    got = rk.DiscreteTime(0, stats.chi2(1)).ruin_probability([0.1, 2, 9], horizon=4)
    assert_allclose(got, stats.chi2(4).sf([0.1, 2, 9]), rtol=0, atol=1e-5)


def test_time_of_ruin_with_exponential_claims():
    got = rk.DiscreteTime(1.1, stats.expon()).ruin_time_distribution(2, 60)
    assert_allclose(got, [0, *oracles.exponential_ruin_times(1.1, 2, 60)], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("premium", "law", "above"),
    [
        (0.13, stats.gamma(0.1), stats.gamma.sf(0.13 * N, 0.1 * N)),  # a pole at zero
        (5.65, stats.gamma(0.5, loc=5), stats.gamma.sf(0.65 * N, 0.5 * N)),  # a pole elsewhere
        (1003, stats.norm(1000, 10), stats.norm.sf(0.3 * np.sqrt(N))),
        (0.3, stats.Normal(), stats.norm.sf(0.3 * np.sqrt(N))),
        (1.3, stats.invgauss(1), stats.invgauss.sf(1.3 * N, 1 / N, scale=N**2.0)),
    ],
)
@pytest.mark.parametrize("horizon", [None, 50])
def test_other_laws_against_sparre_andersen(premium, law, above, horizon):
    got = rk.DiscreteTime(premium, law).ruin_probability(0, horizon)
    assert got == pytest.approx(oracles.from_zero(above, horizon), rel=1e-5)


@pytest.mark.parametrize(
    ("premium", "law", "above"),
    [
        (30, stats.levy(), stats.levy.sf(30 / N)),
        (1, stats.cauchy(), np.full(20, 0.25)),
        (0.6, stats.uniform(), np.array([stats.irwinhall(n).sf(0.6 * n) for n in range(1, 21)])),
    ],
)
def test_no_mean_or_a_bounded_law_within_a_horizon(premium, law, above):
    got = rk.DiscreteTime(premium, law).ruin_probability(0, 20)
    assert got == pytest.approx(oracles.from_zero(above, 20), abs=1e-5)


@pytest.mark.parametrize(
    ("premium", "law", "u", "expected"),
    [  # product integration on fine grids, extrapolated
        (1.05, stats.chi2(1), 3, 0.6606096167093114),
        (3, stats.chi2(2), 0.1, 0.4052064841243273),
    ],
)
def test_chi_square_claims_over_100_periods(premium, law, u, expected):
    assert rk.DiscreteTime(premium, law).ruin_probability(u, 100) == pytest.approx(
        expected, abs=1e-5
    )


def test_a_heavy_tail_for_ever():
    """A mixture of exponential laws has an exact answer, and with enough of them is a Lomax law."""
    u = [0, 10, 200, 5000]
    got = rk.DiscreteTime(1.2, stats.lomax(3, scale=2)).ruin_probability(u)
    assert_allclose(got, oracles.lomax_ultimate(3, 2, 1.2, u), rtol=1e-4)


def test_a_heavy_tail_reaches_its_asymptote():
    u = np.array([1e6, 1e9])
    got = rk.DiscreteTime(1.2, stats.lomax(3, scale=2)).ruin_probability(u)
    assert_allclose(got, (1 + u / 2) ** -2 / 0.2, rtol=1e-4)


@pytest.mark.parametrize(
    ("premium", "interest", "horizon"),
    [(1.2, 0.02, 50), (0.5, 0.05, 200), (1.2, -0.03, 40), (1.2, 0.02, None), (0.5, 0.05, None)],
)
def test_interest_with_exponential_claims(premium, interest, horizon):
    u = [0, 0.3, 3, 10, 20]
    got = rk.DiscreteTime(premium, stats.expon(), interest=interest).ruin_probability(u, horizon)
    expected = oracles.exponential_with_interest(premium, interest, u, horizon)
    assert_allclose(got, expected, **({"rtol": 0, "atol": 1e-5} if horizon else {"rtol": 1e-5}))


@pytest.mark.parametrize("law", [stats.lognorm(1), stats.lomax(2), rk.pmf([0.5, 0.2, 0.2, 0.1])])
def test_with_interest_the_linear_system_agrees_with_a_long_horizon(law):
    model = rk.DiscreteTime(law.mean(), law, interest=0.05)
    assert_allclose(model.ruin_probability([0, 5]), model.ruin_probability([0, 5], 400), atol=1e-4)


@pytest.mark.parametrize("at_zero", [False, True])
@pytest.mark.parametrize(
    ("premium", "law", "interest", "horizon"),
    [
        (1, {0: 0.5, 1: 0.2, 2: 0.2, 3: 0.1}, 0.05, 7),
        (1, {0: 0.5, 2: 0.3, 3: 0.2}, 1, 6),  # exact ties with interest
        (1, {0: 0.5, 2: 0.3, 3.14159265: 0.2}, 0, 25),  # exact ties, but no common step
        (1.2345678, {0: 0.6, 2.71828183: 0.4}, 0, 80),
    ],
)
def test_jumps_against_enumeration(premium, law, interest, horizon, at_zero):
    claims = stats.rv_discrete(values=(list(law), list(law.values())))
    model = rk.DiscreteTime(premium, claims, interest=interest, ruin_at_zero=at_zero)
    for u in (0, 0.5, 1):
        times = oracles.enumerated(premium, law, u, horizon, interest, at_zero)
        assert model.ruin_probability(u, horizon) == pytest.approx(times.sum(), abs=1e-4)
    assert_allclose(
        np.cumsum(model.ruin_time_distribution(1, horizon)[1:]), np.cumsum(times), atol=1e-4
    )


def test_a_mix_of_atoms_and_a_density_against_a_closed_form():
    """From no capital, two periods of claims that are 0, 2 or Exp(1), with a premium of 1."""
    claims = rk.mixture([rk.pmf([0.5, 0, 0.5]), stats.expon()], [0.5, 0.5])
    first = 0.25 + 0.5 * np.exp(-1)
    after_none = 0.25 * 0.5 * np.exp(-2)
    after_small = 0.5 * (0.25 * (1 - np.exp(-1)) + 0.5 * np.exp(-2))
    below = first + after_none + after_small
    assert rk.DiscreteTime(1, claims).ruin_probability(0, 2) == pytest.approx(below, abs=1e-4)
    at_zero = rk.DiscreteTime(1, claims, ruin_at_zero=True)
    assert at_zero.ruin_probability(0, 2) == pytest.approx(below + 0.25**2, abs=1e-4)


@pytest.mark.parametrize("horizon", [12, None])
def test_observed_amounts_lie_between_their_roundings(horizon):
    months = rk.data.danish_fire().set_index("date")["total"].resample("MS").sum().to_numpy()
    low, middle, high = (
        rk.DiscreteTime(66, rk.empirical(amounts)).ruin_probability([0, 100, 400], horizon)
        for amounts in (np.floor(months * 10) / 10, months, np.ceil(months * 10) / 10)
    )
    assert np.all((low < middle) & (middle < high))
    assert_allclose(middle, (low + high) / 2, atol=1e-3)


@pytest.mark.parametrize("unit", [1e-8, 1e8])
@pytest.mark.parametrize(("interest", "horizon"), [(0, None), (0, 20), (0.03, None)])
def test_the_unit_of_money_does_not_matter(unit, interest, horizon):
    def psi(k):
        model = rk.DiscreteTime(1.3 * k, stats.weibull_min(1.5, scale=k), interest=interest)
        return model.ruin_probability(np.array([0, 1.7]) * k, horizon)

    assert_allclose(psi(unit), psi(1), rtol=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_random_models_are_ordered_and_bounded(seed):
    rng = np.random.default_rng(seed)
    law = rk.mixture(
        [stats.gamma(rng.uniform(0.5, 4)), stats.uniform(0, rng.uniform(1, 6))], [0.6, 0.4]
    )
    premium, u = law.mean() * rng.uniform(1.05, 1.6), np.sort(rng.uniform(0, 12, 5))
    model = rk.DiscreteTime(premium, law)
    earning = rk.DiscreteTime(premium, law, interest=0.02).ruin_probability(u, 10)
    rows = [
        earning,
        *(model.ruin_probability(u, n) for n in (10, 40, None)),
        model.lundberg_bound(u),
    ]
    assert np.all(np.diff(rows, axis=0) > -1e-5)
    assert np.all(np.diff(rows, axis=1) < 0)


def test_a_result_that_misses_its_accuracy_says_so():
    model = rk.DiscreteTime(5, stats.lomax(0.8), interest=0.05)
    with pytest.warns(rk.AccuracyWarning, match="error may be about") as caught:
        model.ruin_probability(0)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("premium", "chances", "u"), [(0.66667, [0.4, 0.6], 2), (1.0000001, [0.5, 0.2, 0.2, 0.1], 10)]
)
def test_a_premium_that_nearly_ties_with_the_claims(premium, chances, u):
    model = rk.DiscreteTime(premium, rk.pmf(chances))
    expected = oracles.enumerated(premium, dict(enumerate(chances)), u, 100).sum()
    assert model.ruin_probability(u, 100) == pytest.approx(expected, abs=1e-4)


def test_near_ties_for_ever():
    got = rk.DiscreteTime(1.0000001, rk.pmf([0.5, 0.2, 0.2, 0.1])).ruin_probability(2)
    assert got == pytest.approx(0.568, abs=1e-4)  # by hand, for a premium of 1


def test_more_near_ties_than_can_be_followed_give_a_warning():
    model = rk.DiscreteTime(1, rk.pmf([0.5, 0.2, 0.2, 0.1]), interest=1e-6)
    with pytest.warns(rk.AccuracyWarning):
        model.ruin_probability(0, 100)
