"""Ruin within a horizon in continuous time, computed and simulated."""

import numpy as np
import oracles_continuous as oracles
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ruinkit as rk

CAPITALS = [0, 0.01, 1.3, 10, 120]


@pytest.mark.parametrize(
    ("premium", "horizon"),
    [(1.1, 1e-5), (1.1, 0.01), (1.1, 10), (1.01, 1e4), (1.2, 1e9), (0.9, 1000), (50, 3)],
)
def test_exponential_claims(premium, horizon):
    expected = [oracles.exponential_within(premium, u, horizon) for u in CAPITALS]
    got = rk.CramerLundberg(1000 * premium, 1000, stats.expon()).ruin_probability(
        CAPITALS, horizon / 1000
    )
    assert_allclose(got, expected, rtol=0, atol=1e-6)
    assert got.min() >= 0


@pytest.mark.parametrize(
    ("shape", "premium", "horizon"), [(0.1, 0.12, 30), (0.6, 0.7, 0.8), (0.5, 0.4, 1000), (2, 2, 9)]
)
def test_gamma_claims(shape, premium, horizon):
    model = rk.CramerLundberg(premium, 1, stats.gamma(shape))
    for u in CAPITALS:
        expected = oracles.gamma_within(premium, shape, u, horizon)
        assert model.ruin_probability(u, horizon) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("premium", "horizon"), [(1.2, 0.3), (1.2, 10), (np.pi / 3, 7), (np.pi / 3, 500), (0.5, 50)]
)
def test_claims_of_one_size(premium, horizon):
    u = [0, 0.3, 1, 2, 7.77, 25]
    got = rk.CramerLundberg(premium, 1, rk.pmf([0, 1])).ruin_probability(u, horizon)
    assert_allclose(got, [oracles.unit_claims_within(premium, x, horizon) for x in u], atol=1e-4)


def test_no_premium_leaves_the_total_claims():
    got = rk.CramerLundberg(0, 1, rk.pmf([0, 1])).ruin_probability([0, 1, 2, 2.5], 2)
    assert_allclose(got, stats.poisson(2).sf([0, 1, 2, 2]), atol=1e-9)
    n = np.arange(1, 40)
    expected = [stats.poisson(2).pmf(n) @ stats.gamma(n).sf(u) for u in CAPITALS]
    got = rk.CramerLundberg(0, 1, stats.expon()).ruin_probability(CAPITALS, 2)
    assert_allclose(got, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("model", "u", "horizon"),
    [
        (rk.CramerLundberg(1.1, 1, stats.expon()), 0, 0.4),
        (rk.CramerLundberg(1.5, 1, stats.lognorm(1)), 5, 20),
        (rk.CramerLundberg(3, 1, stats.lomax(0.7)), 30, 10),
        (rk.CramerLundberg(1550, 1000, stats.lognorm(1)), 100, 1),
        (rk.CramerLundberg(800, 197, rk.empirical(rk.data.danish_fire()["total"])), 100, 1),
        (rk.CramerLundberg(3, 1, stats.expon(scale=2)), 150, None),
        (rk.CramerLundberg(2, 3, stats.uniform()), 20, None),
        (rk.CramerLundberg(2, 1, rk.pmf([0.2, 0.3, 0.5])), 30, None),
    ],
)
def test_simulation_agrees(model, u, horizon):
    result, exact = model.simulate(u, horizon, seed=1), model.ruin_probability(u, horizon)
    assert abs(result.probability - exact) < 4 * result.standard_error < exact / 5


def test_ruin_times_follow_their_law():
    model, times = rk.CramerLundberg(1.1, 1, stats.expon()), [0, 0.5, 2, 7, 30]
    seen = np.histogram(model.simulate(1, 30, paths=50_000, seed=2).ruin_times, times)[0]
    chances = np.diff([oracles.exponential_within(1.1, 1, t) for t in times[1:]], prepend=0)
    expected = 50_000 * np.append(chances, 1 - chances.sum())
    assert stats.chisquare([*seen, 50_000 - seen.sum()], expected).pvalue > 0.001


def test_sample_paths_are_sawteeth():
    result = rk.CramerLundberg(1.2, 1, rk.pmf([0, 1])).simulate(2, 25.5, paths=20, seed=3)
    for times, surplus, ruined in result.sample_paths:
        assert_allclose(np.diff(surplus)[::2], 1.2 * np.diff(times)[::2], atol=1e-12)
        assert_allclose(np.diff(surplus)[1::2], -1)
        assert surplus[-1] < 0 if ruined else times[-1] == 25.5
    ends = [path.times[-1] for path in result.sample_paths if path.ruined]
    assert ends and sorted(ends) == sorted(result.ruin_times)


@pytest.mark.parametrize("seed", range(6))
def test_more_time_or_less_capital_means_more_ruin(seed):
    rng = np.random.default_rng(seed)
    law = stats.weibull_min(rng.uniform(0.4, 2), scale=1e8)
    model = rk.CramerLundberg.from_loading(rng.uniform(-0.2, 0.4), 1, law)
    u = law.mean() * np.array([0, 1, 4, 20, 500])
    rows = np.array([model.ruin_probability(u, t) for t in (0, 1, 10, 300, None)])
    assert np.all(np.diff(rows, axis=0) > -1e-5) and np.all(np.diff(rows, axis=1) <= 0)
    assert np.all((rows >= 0) & (rows <= 1))


def test_required_capital_within_a_horizon():
    capital = rk.CramerLundberg(0.9, 1, stats.expon()).required_capital(0.005, 50)
    assert oracles.exponential_within(0.9, capital, 50) == pytest.approx(0.005, abs=1e-6)


@pytest.mark.parametrize(
    ("premium", "law", "u"), [(1e-6, rk.pmf([0, 1]), 1 - 5e-7), (0, rk.empirical([1, np.pi]), 2)]
)
def test_a_total_too_near_the_capital_to_tell_gives_a_warning(premium, law, u):
    with pytest.warns(rk.AccuracyWarning):
        rk.CramerLundberg(premium, 1, law).ruin_probability(u, 1)


def test_a_huge_premium_settles_ruin_at_once():
    got = rk.CramerLundberg(1000, 1, stats.expon()).ruin_probability(1, 100)
    assert got == pytest.approx(np.exp(-0.999) / 1000, abs=1e-6)
