"""Reading a million rows, beside pandas told exactly what they hold."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import ruinkit as rk
from benchmarks.measure import Result, milliseconds


def run() -> Iterator[Result]:
    rng, rows = np.random.default_rng(1), 10**6
    days = pd.Timestamp("2000-01-01") + pd.to_timedelta(np.sort(rng.integers(7300, size=rows)), "D")
    table = pd.DataFrame({"date": days, "amount": rng.lognormal(7, 1.5, rows).round(2)})
    forms: dict[str, dict[str, Any]] = {
        "plain": {"date_format": "%Y-%m-%d"},
        "continental": {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y"},
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, options in forms.items():
            path = Path(folder, f"{name}.csv")
            table.to_csv(path, index=False, **options)
            ours = milliseconds(partial(rk.read_claims, path))
            theirs = milliseconds(partial(pd.read_csv, path, parse_dates=["date"], **options))
            yield Result(f"Reading a million {name} rows / pandas", ours, theirs, "ms", 3)
