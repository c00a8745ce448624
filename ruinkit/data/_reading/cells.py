"""The cells of a table: their values, and the account of every row."""

import io
import re
from typing import NoReturn

import numpy as np
import pandas as pd

from ruinkit.data._reading import amounts, dates, layout


class Cells:
    """The table's cells, indexed by their row in the file.

    Columns of plain numbers are read by pandas at once. The others are held as categories, so
    that each different text is looked at only once.
    """

    def __init__(
        self,
        text: str,
        shape: layout.Layout,
        kinds: dict[int, str],
        decimal: str | None,
        missing: list[str],
    ) -> None:
        self._shape, self._kinds, self._given_mark = shape, kinds, decimal
        samples = {
            k: pd.Series([row[k] for row in shape.sample if row[k]], dtype=str)
            for k, kind in kinds.items()
            if kind == "amount"
        }
        digits = [amounts.digits_of(cells) for cells in samples.values()]
        self._mark = decimal or (amounts.decimal_mark(pd.concat(digits)) if digits else None)
        point = self._mark or "."
        simple = rf"-?\d+(?:{re.escape(point)}\d+)?" if self._mark else r"-?\d+"
        plain = [k for k, cells in samples.items() if cells.str.fullmatch(simple).all()]
        for _ in range(2):
            self._raw = self._read(text, plain, point, missing)
            # Whole numbers at the top say nothing of a mark that turns up further down.
            spoilt = [
                k
                for k in plain
                if self._raw[k].dtype.kind not in "if"
                or np.isinf(self._raw[k]).any()
                or (not self._mark and (self._raw[k] % 1).any())
            ]
            if not spoilt:
                break
            plain = [k for k in plain if k not in spoilt]
        self._plain, self._texts = plain, {}
        for k in set(kinds) - set(plain):
            codes, distinct = pd.factorize(self._raw[k])
            texts = pd.Series(distinct, dtype=str).str.strip()
            self._texts[k] = texts[(texts != "") & ~texts.isin(missing)]
            self._raw[k] = np.where(np.isin(codes, self._texts[k].index), codes, np.nan)

    def _read(self, text: str, plain: list[int], point: str, missing: list[str]) -> pd.DataFrame:
        shape = self._shape
        try:
            raw = pd.read_csv(
                io.BytesIO(text.encode("utf-8", "replace")),
                sep=shape.delimiter,
                header=None,
                names=list(self._kinds),
                skiprows=shape.skipped,
                dtype={k: object for k in self._kinds if k not in plain},
                decimal=point,
                keep_default_na=False,
                na_values=["", *missing],
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            if found := re.search(r"in line (\d+), saw", str(error)):
                self._too_many_cells(int(found[1]))
            raise ValueError("A quotation mark in the file is never closed.") from None
        return raw.set_axis(raw.index + shape.skipped + 1)

    def _too_many_cells(self, row: int) -> NoReturn:
        raise ValueError(
            f"Row {row} has more cells than the header. If an amount there contains a "
            f"{self._shape.delimiter!r}, put it in quotation marks."
        )

    def _where(self, column: int, chosen: pd.Series) -> pd.Series:
        """The rows whose text in this column is among the chosen ones."""
        return self._raw[column].isin(chosen.index[chosen])

    def drop_other_rows(self) -> dict[int, str]:
        """Remove empty rows, totals, repeated headers and footnotes. Names the last three."""
        raw = self._raw = self._raw.dropna(how="all")
        total, extreme, header, wordy, dated = (pd.Series(False, raw.index) for _ in range(5))
        for k, texts in self._texts.items():
            kind = self._kinds[k]
            lettered = texts[~texts.str.fullmatch(r"[\d\s.,:/T-]+")]
            if kind == "date":
                no_date = ~lettered.map(dates.looks_like_date).astype(bool)
                dated |= raw[k].notna() & ~self._where(k, no_date)
            total |= self._where(k, layout.is_total_label(lettered, whole_cell=kind == "text"))
            extreme |= self._where(k, lettered.str.fullmatch(layout.STATISTIC, case=False))
            header |= self._where(k, lettered.str.lower() == self._shape.names[k]) & (
                kind != "text"
            )
            if k == next(iter(raw.dropna(axis=1, how="all"))):
                wordy = self._where(k, lettered.str.contains(r"[^\W\d]{3}.*\s|^[#*]"))
        total |= extreme & total.cummax()  # elsewhere, Max may be a policyholder
        alone = raw.notna().sum(axis=1) == 1
        note = (wordy & alone & ~dated)[::-1]
        footer = (note | total[::-1]).cummin()[::-1] & note[::-1] & (len(self._kinds) > 1)
        reasons = {"a note": footer, "a total": total & ~dated, "the header again": header & ~dated}
        self._raw = raw[~pd.concat(reasons, axis=1).any(axis=1)]
        if self._raw.empty:
            raise ValueError("The file has a header but no claims.")
        return {row: why for why, rows in reasons.items() for row in raw.index[rows]}

    def converted(self, dayfirst: bool | None) -> pd.DataFrame:
        columns, names = {}, self._shape.names
        for k, kind in self._kinds.items():
            raw = self._raw[k]
            if not names[k] and raw.isna().all():
                continue
            if not names[k] and any(names) and not any(names[k:]):
                self._too_many_cells(raw.first_valid_index())  # type: ignore[arg-type]
            name = names[k] or f"column {k + 1}"
            if k in self._plain:
                columns[name] = raw.astype(float)
                continue
            texts = self._texts[k][self._texts[k].index.isin(raw.dropna().unique())]
            values: pd.Series = texts
            if kind == "date":
                values = self._dates(k, texts, dayfirst)
            elif kind == "amount":
                values = self._amounts(k, texts)
            columns[name] = values.reindex(raw.fillna(-1).astype(int)).set_axis(raw.index)
        return pd.DataFrame(columns)

    def _dates(self, column: int, texts: pd.Series, dayfirst: bool | None) -> pd.Series:
        try:
            values = dates.parse(texts, dayfirst)
        except dates.AmbiguousDateError as error:
            advice = (
                "which is ambiguous: the day or the month could come first. "
                "Give dayfirst=True or dayfirst=False."
            )
            self._refuse(column, texts.loc[[error.args[0]]], advice)
        if values.isna().any():
            self._refuse(column, texts[values.isna()], "which is not a date like the others.")
        return values

    def _amounts(self, column: int, texts: pd.Series) -> pd.Series:
        digits = amounts.digits_of(texts)
        mark = self._given_mark or amounts.decimal_mark(digits) or self._mark
        either = texts[digits.str.fullmatch(amounts.EITHER, na=False)]
        # A point is a decimal point, unless something hints at a country where it may not be.
        if (
            not mark
            and len(either)
            and (
                either.str.contains(",").any()
                or self._shape.delimiter == ";"
                or digits.str.isdigit().any()
                or amounts.currencies(either)
            )
        ):
            advice = (
                "which is ambiguous: its mark could be a decimal mark or a thousands separator. "
                'Give decimal="." or decimal=",".'
            )
            self._refuse(column, either, advice)
        values = amounts.values_of(texts, digits, mark or ".")
        if (bad := ~np.isfinite(values)).any():
            self._refuse(
                column,
                texts[bad],
                f"which is not a number with {mark or '.'!r} as its decimal mark. Correct it, or "
                "list it in missing=, or name the column in text_columns=.",
            )
        if len(signs := amounts.currencies(texts)) > 1:
            raise ValueError(
                f"Column {self._name(column)} mixes the currencies {signs}. Convert them to one."
            )
        return values

    def _refuse(self, column: int, texts: pd.Series, why: str) -> NoReturn:
        rows = self._raw[column][self._raw[column].isin(texts.index)]
        more = f" ({len(rows)} cells in all.)" * (len(rows) > 1)
        cell = texts[int(rows.iloc[0])][:60]
        raise ValueError(
            f"In row {rows.index[0]}, column {self._name(column)} has {cell!r}, {why}{more}"
        ) from None

    def _name(self, column: int) -> str:
        return repr(self._shape.names[column]) if self._shape.names[column] else str(column + 1)
