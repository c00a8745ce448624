"""What the dates of single claims say: their rate, and the totals of each period."""

from typing import Any

import pandas as pd

from ruinkit import _checks

_PERIODS = {"day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}


def claim_rate(dates: Any, *, start: Any = None, end: Any = None) -> float:
    """The number of claims a year.

    Claims are taken to have been recorded from the start of the first claim's month to the end of
    the last claim's. Give the first and last day as `start` and `end` if you know better, which
    matters when claims are rare.

    Examples
    --------
    >>> import ruinkit as rk
    >>> rk.claim_rate(rk.data.danish_fire()["date"])
    197.0
    """
    days = _checked_dates(dates).normalize()
    first = days.min().replace(day=1) if start is None else pd.Timestamp(start)
    last = days.max() + pd.offsets.MonthEnd(0) if end is None else pd.Timestamp(end)
    if not first <= days.min() <= days.max() <= last:
        raise ValueError(
            f"The claims run from {days.min():%Y-%m-%d} to {days.max():%Y-%m-%d}, which is not "
            "between start and end."
        )

    def months(day: pd.Timestamp) -> float:
        return 12 * day.year + day.month + (day.day - 1) / day.days_in_month

    return 12 * len(days) / (months(last + pd.Timedelta(days=1)) - months(first))


def period_totals(
    table: pd.DataFrame, period: str = "month", *, date: str | None = None
) -> pd.DataFrame:
    """Add up each column of amounts by day, week, month, quarter or year.

    A period without claims has a total of 0. A missing amount counts as 0, with a `DataWarning`.
    `date` names the column of dates, if there is more than one.

    Examples
    --------
    >>> import ruinkit as rk
    >>> rk.period_totals(rk.data.danish_fire(), "year").shape
    (11, 4)
    """
    if period not in _PERIODS:
        raise ValueError(f"period must be one of {list(_PERIODS)}, but it is {period!r}.")
    dated = [name for name in table if table[name].dtype.kind == "M" and date in (None, name)]
    if len(dated) != 1:
        raise ValueError(f"Name one column of dates with date=. The columns are {list(table)}.")
    periods = _checked_dates(table[dated[0]]).to_period(_PERIODS[period])
    amounts = table.select_dtypes("number")
    if count := int(amounts.isna().to_numpy().sum()):
        _checks.warn(f"{count} missing amount(s) were counted as 0.", _checks.DataWarning)
    every = pd.period_range(periods.min(), periods.max())
    totals = amounts.groupby(periods).sum().reindex(every, fill_value=0)
    return totals.set_axis(every.to_timestamp().rename(dated[0]))


def _checked_dates(dates: Any) -> pd.DatetimeIndex:
    index = pd.Index(dates)
    if index.inferred_type not in ("datetime64", "datetime", "date"):
        raise TypeError("Give at least one date, as a date and not as text. read_claims does that.")
    if index.hasnans:
        raise ValueError(f"{index.isna().sum()} claim(s) have no date. Fill them in, or drop them.")
    return pd.DatetimeIndex(index).tz_localize(None)
