"""One column's cells as checked values of q, p or l by age."""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from actulib import _checks as check
from actulib.files._layout import Column, Entry
from actulib.files._numbers import Number, is_number, parse, parse_age
from actulib.files._sheets import UNSAVED_FORMULA
from actulib.files._words import scale_in

_BLANKS = ("", "-", "–", "—", "--")


class Series(NamedTuple):
    column: Column
    kind: str
    # What the cells were divided by.
    scale: float
    entries: dict[int, Entry]
    values: dict[int, Decimal]


def read_column(column: Column, kind: str, scale: float | None, first_age: int | None) -> Series:
    """Read the column with a decimal point and with a decimal comma, and keep the reading that is a table."""
    entries = _by_age(column, first_age)
    readings, errors = [], []
    for mark in _marks(column):
        try:
            readings.append(_read(column, entries, kind, scale, mark))
        except ValueError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if len(readings) == 2 and not _same_table(*readings):
        age = next(x for x, value in readings[0].values.items() if value != readings[1].values.get(x))
        raise ValueError(
            f"{column.place(entries[age])}: the mark in {column.text(entries[age])!r} could be a decimal or a "
            "thousands mark; write the column without thousands marks"
        )
    return readings[0]


def _marks(column: Column) -> str:
    """The decimal marks that the column may use, the likelier first."""
    own = [column.text(entry) for entry in column.entries]
    for mark, other in (".,", ",."):
        # 1.000.000 leaves no doubt.
        if any(text.count(other) > 1 and is_number(text) for text in own):
            return mark
    for texts in (own, [cell for entry in column.entries for cell in column.sheet.rows[entry.row]]):
        for mark, other in (".,", ",."):
            if any(
                t.count(mark) == 1 and other not in t and is_number(t) and parse(t, ".") == parse(t, ",") for t in texts
            ):
                return mark + other
    # With nothing to go by, 99.679 more likely counts whole lives.
    return ",." if any("." in text for text in own) else ".,"


def _same_table(a: Series, b: Series) -> bool:
    if a.kind != b.kind or a.values.keys() != b.values.keys():
        return False
    start = min(a.values)
    ratio = b.values[start] / a.values[start] if a.kind == "l" else 1
    return all(value * ratio == b.values[age] for age, value in a.values.items())


def _by_age(column: Column, first_age: int | None) -> dict[int, Entry]:
    sheet = column.sheet
    if column.block.age_column is None:
        filled = [k for k, entry in enumerate(column.entries) if is_number(column.text(entry))]
        return dict(enumerate(column.entries[: max(filled, default=0) + 1], first_age or 0))
    entries: dict[int, Entry] = {}
    for entry in column.entries:
        text = sheet.cell(entry.row, entry.age_column or 0)
        age, place = parse_age(text), sheet.place(entry.row, entry.age_column or 0)
        if age is None and not is_number(column.text(entry)):
            continue
        if age is None or age > check.MAX_AGE:
            raise ValueError(f"{place}: the age must be a whole number up to {check.MAX_AGE}, but is {text!r}")
        if age in entries:
            raise ValueError(f"{place}: age {age} is repeated from row {entries[age].row + 1}")
        entries[age] = entry
    ages = sorted(entries)
    for before, age in pairwise(ages):
        if age != before + 1:
            place = sheet.place(entries[age].row, entries[age].age_column or 0)
            raise ValueError(f"{place}: age {before + 1} is missing between {before} and {age}")
    if first_age not in (None, ages[0]):
        raise ValueError(f"first_age={first_age} is for files with no ages, and this one's start at {ages[0]}")
    return {age: entries[age] for age in ages}


def _read(column: Column, entries: dict[int, Entry], kind: str, scale: float | None, mark: str) -> Series:
    numbers = {age: parse(column.text(entry), mark) for age, entry in entries.items()}
    known = {age: number for age, number in numbers.items() if number}
    if kind == "?":
        kind = _kind_of(column, [number.digits / (number.per or 1) for number in known.values()], scale)
    per = 1.0 if kind == "l" else scale or _scale(column, list(known.values()))
    values = {age: number.digits / (number.per or Decimal(per)) for age, number in known.items()}
    end = 1 if kind == "q" else 0
    last = min((age for age, value in values.items() if value == end), default=None)
    # After certain death, people pad a column with 0, 1, dashes or #DIV/0!.
    closed = last is not None and all(value in (0, end) for age, value in values.items() if age > last)
    ages = [age for age in entries if not closed or age <= (last or 0)]
    ages = _trimmed(column, entries, ages)
    signed = next((number.per for number in known.values() if number.per), None)
    for age in ages:
        problem = _problem(column.text(entries[age]), kind, values.get(age), values.get(age - 1))
        if not problem and signed and not known[age].per and per == 1 and values[age] not in (0, 1):
            problem = f"{column.text(entries[age])!r} has no % or ‰, while other rates do"
        if problem:
            raise ValueError(f"{column.place(entries[age])}, age {age}: {problem}")
    return Series(column, kind, signed or per, entries, {age: values[age] for age in ages})


def _trimmed(column: Column, entries: dict[int, Entry], ages: list[int]) -> list[int]:
    """Without the blanks at either end, in rows that are there for the sake of a neighbouring column."""

    def spare(age: int) -> bool:
        row, _, age_column = entries[age]
        others = (cell for c, cell in enumerate(column.sheet.rows[row]) if c != age_column)
        return column.text(entries[age]) in _BLANKS and any(map(is_number, others))

    kept = [age for age in ages if not spare(age)] or ages
    return list(range(kept[0], kept[-1] + 1))


def _problem(text: str, kind: str, value: Decimal | None, before: Decimal | None) -> str | None:
    if text == UNSAVED_FORMULA:
        return f"the cell holds {UNSAVED_FORMULA}; open the workbook in a spreadsheet and save it"
    if value is None:
        return f"{text[:40]!r} is not a number" if text else "the cell is empty"
    if value < 0:
        return f"{kind} cannot be negative, but is {text}"
    if kind == "l":
        return (
            f"l cannot rise, but goes from {before:f} to {value:f}" if before is not None and value > before else None
        )
    if value > 1:
        return f"{kind} cannot exceed 1, but is {value:f}; for rates per 100 or per 1000, pass scale=100 or scale=1000"
    if before == (1 if kind == "q" else 0):
        return "death is certain at the age before, so no one is left for this rate"
    return None


def _kind_of(column: Column, values: list[Decimal], scale: float | None) -> str:
    if len(values) > 2:
        top = Decimal(scale or scale_in(column.heading) or 1)
        falling = all(a >= b for a, b in pairwise(values))
        if falling and (values[0] > top or values[0] == 1):
            return "l"
        if values[0] < top / 2 and values[-1] > min(values) and not falling:
            return "q"
        if top / 2 < values[0] <= top and not falling and values[-1] < values[0]:
            return "p"
        # Survivors with one rise, or read with the wrong mark: the reading will name the row.
        if values[0] == max(values) > top:
            return "l"
        if values[0] < values[-1]:
            return "q"
    raise ValueError(f'column {column.letter} ({column.heading!r}) could hold q, p or l: pass kind="q", "p" or "l"')


def _scale(column: Column, numbers: list[Number]) -> float:
    stated = scale_in(column.heading)
    titled = next(filter(None, (scale_in(title, title=True) for title in column.titles)), None)
    bare = [number.digits for number in numbers if number.per is None]
    if bare and ((stated and bare[-1] == 1 and len(bare) > 2) or (titled and not stated and max(bare) <= 1)):
        per = stated or titled
        raise ValueError(
            f"the text over column {column.letter} says per {per:g}, but its rates look like fractions: "
            f"pass scale=1 or scale={per:g}"
        )
    return stated or titled or 1.0


def check_plausible(series: Series) -> None:
    """Refuse rates by which most lives die within a year at ordinary ages: the heading is likely wrong."""
    young = [q for age, q, _ in implied_rates(series) if age < 80]
    if series.kind != "l" and len(young) >= 10 and statistics.median(young) > 0.5:
        raise ValueError(
            f"as {series.kind}, column {series.column.letter} has most lives die each year: say what it holds "
            "with kind=, and with scale= if it is per 100 or per 1000"
        )


def implied_rates(series: Series) -> Iterator[tuple[int, float, float]]:
    """Each age, its q, and how far the rounding of the column could have moved that q."""
    written = [value.as_tuple() for value in series.values.values()]
    finest = min(int(digits.exponent) for digits in written)
    longest = max(len(digits.digits) for digits in written)

    def unit(value: Decimal) -> float:
        # Spreadsheets drop trailing zeros, and some round to significant digits instead of decimals.
        return 10.0 ** max(finest, value.adjusted() - longest + 1)

    for age, value in series.values.items():
        if series.kind != "l":
            yield age, float(value if series.kind == "q" else 1 - value), unit(value)
        elif value and age + 1 in series.values:
            yield age, float(1 - series.values[age + 1] / value), unit(value) / float(value)
