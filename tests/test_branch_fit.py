"""Fitting an autoregression, against statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import ruinkit as rk

pytestmark = pytest.mark.filterwarnings("error::ruinkit.FitWarning")


@pytest.fixture
def months():
    return rk.data.danish_fire().set_index("date").drop(columns="total").resample("MS").sum()


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("unit", [1, 1e6])
def test_against_statsmodels(months, intercept, unit):
    months = months * unit
    fit, before = rk.fit_branches(months, intercept=intercept), months.to_numpy()[:-1]
    for name in months:
        design = sm.add_constant(before, prepend=False) if intercept else before
        ols = sm.OLS(months[name].to_numpy()[1:], design).fit()
        assert_allclose(fit.coefficients.loc[name], ols.params, rtol=1e-7)
        assert_allclose(fit.standard_errors.loc[name], ols.bse, rtol=1e-7)
        assert_allclose(fit.t_statistics.loc[name], ols.tvalues, rtol=1e-7)
        assert_allclose(fit.residuals[name], ols.resid, atol=1e-6 * unit)
        assert_allclose([fit.aic[name], fit.sc[name]], [ols.aic / 131, ols.bic / 131])
        assert fit.r_squared[name] == pytest.approx(1 - ols.ssr / ols.centered_tss)


def test_the_model_repeats_the_data(months):
    model = rk.fit_branches(months).model(70)
    values = months.to_numpy()
    assert_allclose(
        values[:-1] @ model.coefficients.T + model.innovations.rows, values[1:], atol=1e-9
    )
    assert_allclose(model.start, values[-1])


def test_the_periods_may_come_in_any_usual_form(months):
    expected = rk.fit_branches(months).coefficients.to_numpy()
    forms = [
        months.to_numpy(),
        months.reset_index(),
        months[::-1],
        months.to_period("M"),
        months.set_axis(months.index + pd.offsets.MonthEnd()),
        months.set_axis(months.index + pd.Timedelta(days=14)),
        months.set_axis(months.index.strftime("%Y-%m")),
        months.reset_index(drop=True).assign(Year=range(1800, 1932)),
    ]
    for form in forms:
        assert_allclose(rk.fit_branches(form).coefficients, expected)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: t[:9], "at least 10 periods, but there are 9"),
        (lambda t: t[:0], "Too few"),
        (lambda t: t.drop(t.index[5]), "gap between 1980-05-01 and 1980-07-01"),
        (lambda t: t.reset_index(drop=True).drop(5), "gap between 4 and 6"),
        (lambda t: pd.concat([t, t[:1]]), "more than once"),
        (lambda t: t.mask(t > 100), "'building' has nan"),
        (lambda t: t.assign(note="x"), "'note' has x"),
        (lambda t: t.assign(total=t.sum(axis=1).round(5)), "totals"),
        (lambda t: t.assign(closed=0), "constant"),
    ],
)
def test_tables_that_cannot_be_fitted(months, spoil, message):
    with pytest.raises(ValueError, match=message):
        rk.fit_branches(spoil(months))


def test_warnings():
    noise = np.random.default_rng(1).normal(size=(120, 2))
    with pytest.warns(rk.FitWarning, match="trend in 'a'\\."):
        rk.fit_branches({"a": np.arange(120) / 20 + noise[:, 0], "b": noise[:, 1]})
    with pytest.warns(rk.FitWarning, match="not stationary"):
        rk.fit_branches((-1.05) ** np.arange(120) + noise[:, 0])


@pytest.mark.parametrize("seed", range(5))
def test_a_simulated_model_is_recovered_without_a_warning(seed):
    rng, matrix, rows = np.random.default_rng(seed), np.array([[0.6, 0.3], [0.1, 0.5]]), [[5, 3]]
    for shock in rng.exponential(size=(400, 2)):
        rows.append(matrix @ rows[-1] + shock)
    fit = rk.fit_branches(rows)
    assert np.all(
        np.abs(fit.coefficients.iloc[:, :2] - matrix) < 4 * fit.standard_errors.iloc[:, :2]
    )
