"""Amounts of money, however they are written."""

import re

import pandas as pd

_CODES = "USD|EUR|GBP|DKK|SEK|NOK|CHF|JPY|CNY|INR|TRY|NGN|ZAR|CAD|AUD|NZD|PLN|CZK|HUF|BRL|MXN|RUB"
_CURRENCY = rf"(?:[A-Z]{{1,2}})?\$|[€£¥₺₦₹₽₩₪]|{_CODES}|[Kk]r\.?|TL|Fr\.?|zł|Kč"
_GROUPING = "[ \u00a0\u202f\u2009'\u2019]"
_SIGN = "[-+\u2212\u2013]"
_AMOUNT = re.compile(
    rf"^'?(?:{_CURRENCY})?\s*\(?\s*{_SIGN}?\s*(?:{_CURRENCY})?\s*{_SIGN}?"
    rf"(?P<digits>(?:\d|[.,](?=\d))(?:[\d.,]|{_GROUPING}(?=\d{{3}}(?!\d)))*(?:[eE][-+]?\d+)?)"
    rf"(?:,-|\.-)?\s*(?:{_CURRENCY})?\s*-?\)?\s*(?:{_CURRENCY})?$"
)
#: Could be a number with three decimals, or a whole number of thousands.
EITHER = r"[1-9]\d{0,2}[.,]\d{3}"


def looks_like_amount(cell: str) -> bool:
    return bool(_AMOUNT.match(cell)) and cell.count("(") == cell.count(")")


def digits_of(cells: pd.Series) -> pd.Series:
    """Each cell's digits and marks, or NaN if it is no amount."""
    digits = cells.str.extract(_AMOUNT)["digits"]
    return digits.where(cells.str.count(r"\(") == cells.str.count(r"\)"))


def _written_with(decimal: str) -> str:
    point, group = (
        re.escape(decimal),
        rf"(?:{re.escape('.' if decimal == ',' else ',')}|{_GROUPING})",
    )
    # Groups are of three digits, or of two and then three as in India.
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:{group}\d{{2,3}})*{group}\d{{3}})"
    return rf"{whole}(?:{point}\d*)?|\d+(?:[.,]\d*)?[eE][-+]?\d+"


def decimal_mark(digits: pd.Series) -> str | None:
    """The mark that more of these amounts need, or None if nothing tells the two apart."""
    point, comma = (int(digits.str.fullmatch(_written_with(mark), na=False).sum()) for mark in ".,")
    if point == comma:
        only_point = digits.str.fullmatch(_written_with("."), na=False).ne(
            digits.str.fullmatch(_written_with(","), na=False)
        )
        return "." if only_point.any() else None
    return "." if point > comma else ","


def values_of(cells: pd.Series, digits: pd.Series, decimal: str) -> pd.Series:
    """The amounts as floats, or NaN where a cell is not a number with this decimal mark."""
    valid = digits.where(digits.str.fullmatch(_written_with(decimal), na=False))
    exponent = valid.str.contains("[eE]", na=False)
    other = "," if decimal == "." else r"\."
    plain = valid.where(exponent, valid.str.replace(f"{other}|{_GROUPING}", "", regex=True))
    sizes = plain.str.replace(",", ".").astype(float)
    negative = cells.str.contains("^[^\\d]*[-(\u2212\u2013]|(?<![.,])-$", na=False)
    return sizes.where(~negative, -sizes)


def currencies(cells: pd.Series) -> list[str]:
    """The different currency signs that these cells carry."""
    return sorted(set(cells.str.extract(f"({_CURRENCY})")[0].dropna().str.rstrip(".").str.upper()))
