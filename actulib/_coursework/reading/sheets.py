"""A sheet of text cells, and what is taken out of it before a table is looked for."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from actulib._base.messages import InputError, Message, joined
from actulib._base.sexes import words
from actulib._coursework.reading.numbers import parse_age

MAX_ROWS = 10_000
MAX_CELLS = 300_000
UNSAVED_FORMULA = "a formula with no saved value"
_YEAR = ("year", "tahun", "calendar year")


class TooLargeError(InputError):
    def __init__(self, limit: Message | None = None) -> None:
        limit = limit or Message("{rows:,} rows and {cells:,} cells a sheet", rows=MAX_ROWS, cells=MAX_CELLS)
        super().__init__(
            "{why}", why=Message("is over the limit of {limit}: copy the table to a file of its own", limit=limit)
        )


class Sheet(NamedTuple):
    # None for a text file.
    name: str | None
    rows: list[list[str]]
    # It goes on past the limits.
    is_cut: bool = False
    # Each row's place in the file, once some are left out.
    origins: list[int] | None = None

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def row_number(self, row: int) -> int:
        return (self.origins[min(row, len(self.origins) - 1)] if self.origins else row) + 1

    def place(self, row: int, column: int, heading: str = "") -> Message:
        named = letter(column) + (f" ({heading!r})" if heading else "")
        cell = Message("row {row}, column {column}", row=self.row_number(row), column=named)
        return cell if self.name is None else joined([Message("sheet {name!r}", name=self.name), cell])


def letter(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def of_year(sheet: Sheet, year: int | None) -> Sheet | None:
    """The rows of one calendar year, in a sheet with a column of years. None if it has no such column."""
    cells = ((r, c) for r, row in enumerate(sheet.rows[:30]) for c, cell in enumerate(row) if words(cell) in _YEAR)
    for top, column in cells:
        years = {r: found for r in range(top + 1, len(sheet.rows)) if (found := _year(sheet.cell(r, column)))}
        seen = Counter(years.values())
        # Years that never repeat run beside the ages, as in the table of one generation.
        if len(seen) * 2 > len(years) or not seen:
            continue
        if year not in seen and (year is not None or len(seen) > 1):
            raise InputError(
                "holds the years {first} to {last}: choose one with `year=`", first=min(seen), last=max(seen)
            )
        kept = [r for r in range(len(sheet.rows)) if years.get(r, year) == year or year is None]
        return sheet._replace(rows=[sheet.rows[r] for r in kept], origins=kept)
    return None


def _year(cell: str) -> int | None:
    return int(cell) if len(cell) == 4 and cell.isascii() and cell.isdigit() and cell > "1600" else None


def without_page_numbers(sheet: Sheet) -> Sheet:
    """A whole number alone among rows of the table is a page's, unless it is the very age that belongs there."""
    rows, filled = list(sheet.rows), [r for r, row in enumerate(sheet.rows) if any(row)]
    for place, r in enumerate(filled):
        (column, *others) = [c for c, cell in enumerate(rows[r]) if cell]
        if others or (number := parse_age(rows[r][column])) is None:
            continue
        near = [sheet.rows[k] for k in filled[max(place - 1, 0) : place + 2] if k != r]
        ages = [parse_age(row[column]) if column < len(row) else None for row in near]
        in_place = number not in ages and any(age in (number - 1, number + 1) for age in ages)
        if not in_place and any(sum(map(bool, row)) > 1 for row in near):
            rows[r] = []
    return sheet._replace(rows=rows)
