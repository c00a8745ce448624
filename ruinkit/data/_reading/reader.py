"""`read_claims`: from a file to a table of dates and amounts."""

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ruinkit import _checks
from ruinkit.data._reading import amounts, dates, layout, source
from ruinkit.data._reading.cells import Cells

_DATE_NAME = r"\b(date|dato|datum|tarih|fecha|day|month|period)\b"
_TEXT_NAME = r"\b(id|no|nr|ref|reference|policy|code|postcode|zip|notes?|description|comments?)\b"
_AMOUNT_NAME = r"\b(amount|loss|losses|paid|payments?|cost|total|size|limit|premium)\b"


def read_claims(
    path: Any,
    *,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    missing: Sequence[str] = (),
    text_columns: Sequence[str] = (),
    keep_last_row: bool = False,
) -> pd.DataFrame:
    """Read single claims, or a table of periods by branches, from a CSV, TSV or xlsx file.

    Column names come back in lower case, dates as dates and amounts as floats. An empty cell is
    NaN. Titles and empty rows are passed over. Any other row that is left out, such as a total or
    a footnote, is named in a `DataWarning`. The keywords are needed only if an error asks for one.

    Parameters
    ----------
    path
        A path or an open file, of at most 200 MB.
    decimal
        "." or ",", if the amounts could be read either way.
    dayfirst
        Whether 03/04/2020 is the third of April, if no date in the column tells.
    delimiter, encoding, sheet
        These override what is detected.
    missing
        Texts that stand for a missing value, such as ["NA"].
    text_columns
        Columns that are to stay text although they look like numbers or dates.
    keep_last_row
        Keep a last row that happens to equal the sum of the others.

    Raises
    ------
    ValueError
        If the file is ambiguous, naming the keyword that settles it, or if a cell cannot be read,
        naming its row and column. Rows are counted as in a spreadsheet.

    Examples
    --------
    >>> import io
    >>> import ruinkit as rk
    >>> rk.read_claims(io.StringIO("Fires\\n\\nDate;Amount\\n31.01.2020;1.234,50 €\\n"))
            date  amount
    0 2020-01-31  1234.5
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", but it is {decimal!r}.')
    missing, text_columns = (
        [x] if isinstance(x, str) else list(x) for x in (missing, text_columns)
    )
    text, known_delimiter = source.load(path, encoding, sheet)
    shape = layout.find(text, known_delimiter or delimiter)
    kinds = {
        k: "text"
        if name in map(str.lower, text_columns)
        else _kind(name, [row[k] for row in shape.sample])
        for k, name in enumerate(shape.names)
    }
    cells = Cells(text, shape, kinds, decimal, missing)
    left_out = dict.fromkeys(shape.doubtful, "before the data") | cells.drop_other_rows()
    table = cells.converted(dayfirst)

    money = [name for name in table.select_dtypes(float) if name not in ("year", "month", "period")]
    if not money:
        first = {name: str(cell)[:40] for name, cell in table.iloc[0].items()}
        raise ValueError(f"No column holds amounts that can be read. The first row is {first}.")
    sums = table[money]
    if layout.ends_with_its_sum(sums.iloc[:-1], labelled=True) and not keep_last_row:
        mean = sums.iloc[:-2].mean()
        if ((sums.iloc[-1] - mean).abs() <= 0.005 * mean.abs()).any():
            left_out[table.index[-1]] = "the mean of the rows above"
            table = table.iloc[:-1]
    labelled = bool(table.drop(columns=money).iloc[-1:].notna().to_numpy().any())
    if not keep_last_row and layout.ends_with_its_sum(table[money], labelled=labelled):
        left_out[table.index[-1]] = "the sum of the rows above; keep_last_row=True keeps it"
        table = table.iloc[:-1]
    if left_out:
        listed = "; ".join(f"row {row} ({why})" for row, why in sorted(left_out.items())[:20])
        _checks.warn(f"Left out {len(left_out)} row(s): {listed}.", _checks.DataWarning)
    return table.reset_index(drop=True)


def _kind(name: str, sample: list[str]) -> str:
    cells, words = [cell for cell in sample if cell], name.replace("_", " ")
    dated = sum(map(dates.looks_like_date, cells))
    coded = sum(bool(re.fullmatch(r"[1-7]\d{4}|(19|20)\d{6}", cell)) for cell in cells)
    if cells and (dated + coded * bool(re.search(_DATE_NAME, words))) >= len(cells) / 2:
        return "date"
    if re.search(_AMOUNT_NAME, words) and any(map(amounts.looks_like_amount, cells)):
        return "amount"
    if re.search(_TEXT_NAME, words):
        return "text"
    return "amount" if sum(map(amounts.looks_like_amount, cells)) >= len(cells) / 2 else "text"
