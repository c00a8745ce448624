"""Certain and impossible ruin, the adjustment coefficient, required capital, and result types."""

import copy
import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import ruinkit as rk

CLAIMS = rk.pmf([0.5, 0.2, 0.2, 0.1])


@pytest.mark.parametrize(
    ("model", "u", "horizon"),
    [
        (rk.DiscreteTime(1, rk.pmf([0.2, 0.3, 0.5])), 50, None),
        (rk.DiscreteTime(1, rk.pmf([0.1, 0.8, 0.1])), 1e9, np.inf),
        (rk.DiscreteTime(0.9, CLAIMS), 5, None),
        (rk.DiscreteTime(1, stats.expon()), 100, None),
        (rk.DiscreteTime(100, stats.pareto(1)), 100, None),
        (rk.DiscreteTime(100, stats.invweibull(0.7)), 100, None),  # SciPy's own mean is negative
        (rk.DiscreteTime(1, rk.pmf([0, 1]), ruin_at_zero=True), 0, 1),
        (rk.DiscreteTime(1, stats.uniform(2, 1)), 4.5, 5),
        (rk.DiscreteTime(9, stats.expon(), interest=-0.01), 1000, None),
        (rk.DiscreteTime(1, stats.expon(2), interest=0.1), 8, None),
    ],
)
def test_certain_ruin_is_exactly_one(model, u, horizon):
    assert model.ruin_probability(u, horizon) == 1


@pytest.mark.parametrize(
    ("model", "u", "horizon"),
    [
        (rk.DiscreteTime(1, rk.pmf([0, 1])), 0, None),
        (rk.DiscreteTime(3, CLAIMS, ruin_at_zero=True), 0.5, None),
        (rk.DiscreteTime(1, stats.uniform(), ruin_at_zero=True), 0, None),
        (rk.DiscreteTime(0.3, rk.empirical([0.1 + 0.2])), 0, None),
        (rk.DiscreteTime(0, stats.uniform()), 5, 5),
        (rk.DiscreteTime(1, CLAIMS, interest=0.1), 19, None),
        (rk.DiscreteTime(4, CLAIMS, interest=-0.1), 0, None),
        (rk.DiscreteTime(0, stats.expon()), 0, 0),
    ],
)
def test_impossible_ruin_is_exactly_zero(model, u, horizon):
    assert model.ruin_probability(u, horizon) == 0


@pytest.mark.parametrize("horizon", [None, 1, 9])
def test_a_premium_equal_to_the_largest_claim_can_still_touch_zero(horizon):
    model = rk.DiscreteTime(3, CLAIMS, ruin_at_zero=True)
    assert model.ruin_probability(0, horizon) == pytest.approx(0.1, rel=1e-12)


def test_interest_can_save_a_firm_without_net_profit():
    assert 0 < rk.DiscreteTime(0.8, stats.expon(), interest=0.05).ruin_probability(10) < 0.5


def exponential_root(premium):
    return 1 + special.lambertw(-premium * np.exp(-premium)).real / premium


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (rk.DiscreteTime(1, CLAIMS), np.log((np.sqrt(29) - 3) / 2)),
        (rk.DiscreteTime(1.5, stats.expon()), exponential_root(1.5)),
        (rk.DiscreteTime(15, stats.expon()), exponential_root(15)),
        (rk.DiscreteTime(60, stats.expon()), 1),
        (rk.DiscreteTime(1.5e8, stats.expon(scale=1e8)), exponential_root(1.5) / 1e8),
        (rk.DiscreteTime(1, stats.expon(), interest=0.25), exponential_root(1.25)),
        (rk.DiscreteTime(1.5, stats.weibull_min(1)), exponential_root(1.5)),
        (rk.DiscreteTime(0.3, stats.gamma(0.2)), exponential_root(1.5)),
        (rk.DiscreteTime(1003, stats.norm(1000, 10)), 0.06),
        (rk.DiscreteTime(stats.norm(20, 1), stats.norm(18, 3)), 0.4),
        (rk.DiscreteTime(1, stats.geom(0.75, loc=-1)), np.log(3)),
        (rk.DiscreteTime(0.999, stats.uniform()), -special.lambertw(-0.001, -1).real / 0.001),
        (
            rk.DiscreteTime(12, stats.poisson(10)),
            optimize.brentq(lambda r: 10 * np.expm1(r) - 12 * r, 0.1, 1, xtol=1e-15),
        ),
    ],
)
def test_adjustment_coefficient(model, expected):
    assert model.adjustment_coefficient() == pytest.approx(expected, rel=1e-10, abs=0)
    assert model.lundberg_bound(2 / expected) == pytest.approx(np.exp(-2))


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (rk.DiscreteTime(0.9, CLAIMS), "no net profit"),
        (rk.DiscreteTime(3, CLAIMS), "never exceed the premium"),
        (rk.DiscreteTime(3, stats.lognorm(1)), "heavy tail"),
        (rk.DiscreteTime(3, stats.zipf(4)), "heavy tail"),
        (rk.DiscreteTime(3, stats.invgauss(1)), "generating function ends"),
        (rk.DiscreteTime(3, stats.expon(), interest=-0.01), "not negative"),
        (rk.DiscreteTime(3, stats.expon(), interest=stats.uniform(0, 0.1)), "fixed"),
    ],
)
def test_no_adjustment_coefficient(model, reason):
    with pytest.raises(ValueError, match=reason):
        model.adjustment_coefficient()
    with pytest.raises(ValueError, match=reason):
        model.lundberg_bound(1)


@pytest.mark.parametrize("at_zero", [False, True])
@pytest.mark.parametrize("horizon", [None, 1, 30])
@pytest.mark.parametrize("target", [0.95, 0.3, 0.005, 1e-30])
def test_required_capital_is_the_least_whole_number(at_zero, horizon, target):
    model = rk.DiscreteTime(1, CLAIMS, ruin_at_zero=at_zero)
    enough = model.ruin_probability(range(500), horizon) <= target * (1 + 1e-12)
    assert model.required_capital(target, horizon) == np.argmax(enough)


@pytest.mark.parametrize("target", [0.9, 0.005, 1e-40])
def test_required_capital_against_a_closed_form(target):
    r = exponential_root(1.5)
    got = rk.DiscreteTime(1.5, stats.expon()).required_capital(target)
    assert got == pytest.approx(max(np.log((1 - r) / target) / r, 0), rel=1e-6)


@pytest.mark.parametrize("target", [0.005, 1e-9])
def test_required_capital_for_one_period_is_a_quantile(target):
    got = rk.DiscreteTime(2, stats.lognorm(1), interest=0.1).required_capital(target, horizon=1)
    assert got == pytest.approx(stats.lognorm(1).isf(target) / 1.1 - 2, rel=1e-8)


def test_required_capital_finds_the_left_end_of_a_flat_stretch():
    model = rk.DiscreteTime(1, rk.empirical([0, 0, np.pi, 10 * np.e]))
    assert model.required_capital(0.25, horizon=1) == pytest.approx(np.pi - 1, rel=1e-8)


@pytest.mark.parametrize("horizon", [None, 25])
def test_required_capital_meets_its_target(horizon):
    model = rk.DiscreteTime(1.2, stats.lomax(4, scale=3))
    psi = model.ruin_probability(model.required_capital(0.01, horizon), horizon)
    assert 0.01 * (1 - 1e-4) < psi < 0.01 * (1 + 1e-4)


def test_no_capital_is_enough_without_profit():
    with pytest.raises(ValueError, match=r"No capital is enough.*premium"):
        rk.DiscreteTime(0.9, stats.expon()).required_capital(0.01)


def test_results_have_the_shape_of_the_question():
    model = rk.DiscreteTime(1, CLAIMS)
    for verb in (model.ruin_probability, model.lundberg_bound):
        assert type(verb(2)) is type(verb(np.float32(2))) is float
        assert verb([]).shape == (0,)
        assert verb([[2, 0], [1, 2]]).tolist() == [[verb(2), verb(0)], [verb(1), verb(2)]]
        assert verb(pd.Series([2, 0])).tolist() == [verb(2), verb(0)]


def test_a_huge_capital_costs_nothing():
    assert rk.DiscreteTime(1, CLAIMS).ruin_probability([0, 1e300]).tolist() == pytest.approx(
        [0.8, 0]
    )
    assert rk.DiscreteTime(1, stats.poisson(2)).ruin_probability(1e12, 10) == 0


def test_models_are_immutable_and_print_readably():
    chances = np.array([0.5, 0.2, 0.2, 0.1])
    model = rk.DiscreteTime(1, rk.pmf(chances), ruin_at_zero=True)
    chances[:] = 0.25
    assert model.ruin_probability(0) == pytest.approx(0.9)
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.premium = 2
    assert (
        repr(model)
        == "DiscreteTime(premium=1, claims=pmf([0.5, 0.2, 0.2, 0.1]), ruin_at_zero=True)"
    )
    assert (
        repr(rk.DiscreteTime(1.2, stats.gamma(2, scale=0.5), interest=0.02))
        == "DiscreteTime(premium=1.2, claims=gamma(2, scale=0.5), interest=0.02)"
    )


@pytest.mark.parametrize(
    "law", [CLAIMS, stats.poisson(0.5), rk.mixture([stats.expon(), CLAIMS], [0.5, 0.5])]
)
def test_models_survive_pickling_and_copying(law):
    for model in (rk.DiscreteTime(1, law, ruin_at_zero=True), rk.CramerLundberg(1, 1, law)):
        expected = model.ruin_probability(1, 3)
        assert pickle.loads(pickle.dumps(model)).ruin_probability(1, 3) == expected
    assert copy.deepcopy(rk.DiscreteTime(1, CLAIMS)) == rk.DiscreteTime(1, CLAIMS)


def test_a_target_lost_in_rounding_error_is_refused():
    with pytest.raises(ValueError, match="at least 1e-12"):
        rk.DiscreteTime(1.2, stats.expon()).required_capital(1e-16, 50)
