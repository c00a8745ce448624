"""The data sets that come with the book."""

from importlib import resources as _resources

import pandas as _pd

__all__ = ["danish_fire"]


def danish_fire() -> _pd.DataFrame:
    """2,167 Danish fire losses, 1980 to 1990, in millions of 1985 kroner.

    The columns are `date`, `building`, `contents`, `profits` and `total`. Only losses with a total
    of at least 1 million were recorded.

    The data were collected at Copenhagen Reinsurance. This copy is the `danishmulti` table of the
    R package fitdistrplus, and is under the GPL, version 2 or later: see `danish_fire.NOTICE`.

    Examples
    --------
    >>> import ruinkit as rk
    >>> losses = rk.data.danish_fire()
    >>> len(losses), round(float(losses["total"].max()), 2)
    (2167, 263.25)
    """
    with _resources.files(__name__).joinpath("danish_fire.csv").open("rb") as file:
        return _pd.read_csv(file, parse_dates=["date"])
