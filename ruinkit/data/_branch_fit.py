"""Fit a first-order vector autoregression by least squares, one branch at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ruinkit import _checks
from ruinkit._models.branches.innovations import resampled
from ruinkit._models.branches.model import MOST_SERIES, DependentBranches
from ruinkit._numerics import Array
from ruinkit._text import Table, Tabular, figure
from ruinkit.data._periods import checked_table

_SPARE_ROWS = 5


@dataclass(frozen=True, repr=False, eq=False)
class BranchFit(Tabular):
    """What `fit_branches` returns. It shows as a table, with t statistics in brackets.

    Attributes
    ----------
    coefficients, standard_errors, t_statistics
        DataFrames with a row for each branch. The columns are last period's branches, and then
        "intercept" if there is one.
    r_squared
        The share of each branch's variation about its mean that is explained. Without an
        intercept it can be negative.
    aic, sc
        Akaike's and Schwarz's criteria per observation: (-2 log likelihood + penalty) / n, where
        the penalty is 2 or log n for each coefficient.
    residuals
        A DataFrame with a row for each period but the first.
    """

    coefficients: pd.DataFrame
    standard_errors: pd.DataFrame
    t_statistics: pd.DataFrame
    r_squared: pd.Series
    aic: pd.Series
    sc: pd.Series
    residuals: pd.DataFrame
    _last: Array

    def model(
        self, premium: float | None, *, start: Any = None, interest: float = 0
    ) -> DependentBranches:
        """The fitted model. Its innovations are resampled rows of residuals, plus the intercept.

        `start` is by default the last period in the data. For `premium=None`, the table's columns
        must have been the branches' premiums and then their claims.
        """
        matrix, intercept = np.split(self.coefficients.to_numpy(), [len(self._last)], axis=1)
        rows = resampled(self.residuals.to_numpy() + intercept.sum(axis=1))
        if isinstance(start, dict | pd.Series):
            start = [start[name] for name in self.coefficients.index]
        start = self._last if start is None else start
        return DependentBranches(premium, matrix, rows, start=start, interest=interest)

    def _table(self) -> Table:
        count = len(self._last)
        terms = [f"last {name}" if k < count else name for k, name in enumerate(self.coefficients)]
        columns: dict[str, list[str]] = {"Term": [*map(str, terms), "R²", "AIC", "SC"]}
        for name in self.coefficients.index:
            pairs = zip(self.coefficients.loc[name], self.t_statistics.loc[name], strict=True)
            cells = [f"{figure(value, 2)} ({t:.1f})".replace("-", "−") for value, t in pairs]
            scores = self.r_squared[name], self.aic[name], self.sc[name]
            columns[f"{name} "] = cells + [f"{score:.3f}".replace("-", "−") for score in scores]
        return Table(columns)


def fit_branches(table: Any, *, intercept: bool = True) -> BranchFit:
    """Regress each branch on all the branches' amounts of the period before.

    Parameters
    ----------
    table
        A DataFrame or array with a row for each period and a column for each branch. The periods
        are the index, a column of dates, or a column called date, year, quarter, month or period.
    intercept
        Whether each equation has a constant term.

    Raises
    ------
    ValueError
        For too few rows, a gap or a repeat in the periods, a missing amount, or a column that is
        a combination of the others.

    Warns
    -----
    FitWarning
        If the fit is not stationary, or a branch has a clear trend.

    Examples
    --------
    >>> import ruinkit as rk
    >>> losses = rk.data.danish_fire().set_index("date")[["building", "contents"]]
    >>> fit = rk.fit_branches(losses.resample("MS").sum())
    >>> fit.model(premium=60).is_stationary
    True
    """
    frame = checked_table(table)
    values = frame.to_numpy()
    branches = _checks.whole("The number of branches", values.shape[1], 1, MOST_SERIES)
    terms, n = branches + bool(intercept), len(values) - 1
    if n < terms + _SPARE_ROWS:
        raise ValueError(
            f"Too few rows: this fit needs at least {terms + _SPARE_ROWS + 1} periods, "
            f"but there are {len(values)}."
        )
    before, after = np.column_stack([values[:-1], np.ones(n)])[:, :terms], values[1:]
    sizes = np.linalg.norm(before, axis=0)
    # Amounts are often rounded, so a total need not add up to the last digit.
    if not sizes.all() or np.linalg.cond(before / sizes) > 1e6:
        raise ValueError(
            "One column is constant, or a combination of the others, so the coefficients cannot be "
            "told apart. If there is a column of totals, leave it out."
        )
    inverse = np.linalg.pinv(before / sizes) / sizes[:, None]
    estimates = inverse @ after
    residuals = after - before @ estimates
    squares = (residuals**2).sum(axis=0)
    errors = np.sqrt(np.outer((inverse**2).sum(axis=1), squares / (n - terms)))

    def per_term(numbers: Array) -> pd.DataFrame:
        return pd.DataFrame(numbers.T, frame.columns, [*frame.columns, "intercept"][:terms])

    with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no error
        deviance = 1 + np.log(2 * np.pi * squares / n)
        fit = BranchFit(
            per_term(estimates),
            per_term(errors),
            per_term(estimates / errors),
            pd.Series(1 - squares / (n * after.var(axis=0)), frame.columns),
            pd.Series(deviance + 2 * terms / n, frame.columns),
            pd.Series(deviance + np.log(n) * terms / n, frame.columns),
            pd.DataFrame(residuals, frame.index[1:], frame.columns),
            values[-1],
        )
        trending = [name for name in frame if _has_trend(frame[name].to_numpy())]
    if trending:
        _checks.warn(
            f"There is a clear trend in {', '.join(map(repr, trending))}. A trend passes for "
            "memory and for correlation, so remove it first, perhaps by dividing by the premium.",
            _checks.FitWarning,
        )
    if not (model := fit.model(0)).is_stationary:
        _checks.warn(
            f"The fit is not stationary: its spectral radius is {model.spectral_radius:.4g}.",
            _checks.FitWarning,
        )
    return fit


def _has_trend(series: Array) -> bool:
    """Whether a straight line explains a quarter of the variation, beyond what memory could."""
    time = np.arange(len(series)) - (len(series) - 1) / 2
    line = time * (time @ series) / (time @ time)
    rest = series - series.mean() - line
    memory = np.clip(np.nan_to_num(rest[1:] @ rest[:-1] / (rest @ rest)), 0, 0.99)
    independent_periods = (len(series) - 2) * (1 - memory) / (1 + memory)
    ratio = line @ line / (rest @ rest)
    return bool(ratio > 1 / 3 and ratio * independent_periods > 4**2)
