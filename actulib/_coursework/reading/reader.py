"""Reading a user's mortality table: which column is meant, and whether its neighbours agree."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from actulib._base import checks as check
from actulib._base.messages import InputError, Message, joined, mention, message_of
from actulib._base.sexes import SEXES, checked_sex, words
from actulib._coursework.reading import soa
from actulib._coursework.reading.captions import settle_sexes
from actulib._coursework.reading.column import Series, check_plausible, implied_rates, read_column
from actulib._coursework.reading.layout import SOME_MORTALITY, Column, find_columns
from actulib._coursework.reading.recognition import Recognition, recognise
from actulib._coursework.reading.sheets import MAX_CELLS, MAX_ROWS, Sheet, TooLargeError, of_year, without_numbering
from actulib._coursework.reading.soa_layouts import convert
from actulib._coursework.reading.sources import file_sheets, frame_sheet
from actulib._coursework.reading.words import is_not_yearly, names_other_ages, sex_in, subscript_in, table_name_in
from actulib.mortality import LifeTable, SelectTable
from actulib.mortality._base import RADIX
from actulib.mortality._table import listing, named

if TYPE_CHECKING:
    import pandas as pd

# The column to prefer where a table gives several.
_PREFERENCE = ("q", SOME_MORTALITY, "p", "l")


class Request(NamedTuple):
    sex: str | None = None
    sheet: str | None = None
    column: str | None = None
    kind: str | None = None
    scale: float | None = None
    first_age: int | None = None
    close: bool = False
    year: int | None = None


class Reading(NamedTuple):
    table: LifeTable | SelectTable
    # None for an export from mort.soa.org.
    source: Series | None
    recognition: Recognition = Recognition(None, ())


def read_table(
    path: str | os.PathLike[str] | pd.DataFrame | pd.Series[float],
    *,
    sex: str | None = None,
    sheet: str | None = None,
    column: str | None = None,
    kind: str | None = None,
    scale: float | None = None,
    first_age: int | None = None,
    close: bool = False,
    year: int | None = None,
) -> LifeTable | SelectTable:
    """A life table from a file with Indonesian or English headings. Only an export from mort.soa.org can be select.

    Most files need no more than `sex`. Where a file is ambiguous, the error names the argument that
    settles it; a bad cell is named by row and column. A published table that the rates match is named in the
    table's `repr`. It warns if they are that table's other sex, are shifted or differ at some ages, or have a spike.

    Parameters
    ----------
    path
        A CSV or other text file, an .xlsx, .xls or .ods workbook, or a DataFrame.
    sex
        "male" or "female". It is refused if the file's headings, titles or name give only the other.
    sheet
        The sheet's name. In an export from mort.soa.org, the number of one of its tables.
    column
        The column's heading, or its letter.
    kind
        What the column holds: "q", "p" or "l".
    scale
        What the rates are per: 100 for percent, 1000 for per mille.
    first_age
        The first row's age, where the file has no ages, or where the column is for others, as qx+2 is.
    close
        Make death certain in the last year of age.
    year
        The calendar year, where the file holds a table for each of many.
    """
    reading = read(path, Request(sex, sheet, column, kind, scale, first_age, close, year))
    for warning in reading.recognition.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return reading.table


def read(path: object, request: Request) -> Reading:
    is_file = isinstance(path, str | os.PathLike)
    if not is_file and not hasattr(path, "iloc"):
        raise InputError("path must be a file's name or a DataFrame, not {path}", path=type(path).__name__)
    file = Path(path if isinstance(path, str | os.PathLike) else "the DataFrame").expanduser()
    return read_from(file.name, lambda sheet: file_sheets(file, sheet) if is_file else [frame_sheet(path)], request)


def read_from(name: str, load: Callable[[str | None], list[Sheet]], request: Request) -> Reading:
    """`load` gives the sheet of that name, or all."""
    request = _checked(request)
    try:
        sheets = load(request.sheet)
        if len(sheets) == 1 and soa.is_export(sheets[0]):
            return _read_export(sheets[0], request)
        return _read_sheets(sheets, request, name)
    except ValueError as error:
        raise InputError("{file}: {why}", file=name, why=message_of(error)) from None


def _checked(given: Request) -> Request:
    for name, value in (("sheet", given.sheet), ("column", given.column)):
        if not isinstance(value, str | None):
            raise InputError("{name} must be a name, as text, not {value!r}", name=name, value=value)
    return given._replace(
        sex=checked_sex(given.sex),
        kind=None if given.kind is None else check.choice("kind", given.kind, ("q", "p", "l")),
        scale=None if given.scale is None else check.parameter("scale (1000 for per mille)", given.scale, at_least=1),
        first_age=None
        if given.first_age is None
        else check.whole_number("first_age", given.first_age, 0, check.MAX_AGE),
        year=None if given.year is None else check.whole_number("year", given.year, 1600, 9999),
    )


def _read_export(sheet: Sheet, request: Request) -> Reading:
    for name in ("column", "kind", "scale", "first_age", "year"):
        if getattr(request, name) is not None:
            raise InputError(
                "is an export from mort.soa.org, which says what it holds: leave out {what}", what=mention(f"{name}=")
            )
    part = request.sheet if sheet.name is None else None
    document = soa.from_export(sheet)
    if request.sex and sex_in(document.name) not in (None, request.sex):
        raise InputError("is the table {name!r}, which is not {sex}", name=document.name, sex=SEXES[request.sex])
    table = convert(document, part, "sheet=", request.close, interpolate=False)
    if isinstance(table, SelectTable):
        return Reading(table, None)
    return _recognised(table, listing(table).name, None, request.sex or sex_in(document.name))


def _recognised(table: LifeTable, name: str | None, series: Series | None, sex: str | None) -> Reading:
    found = recognise(table, sex)
    return Reading(named(table, name, str(found.match) if found.match else None), series, found)


def _read_sheets(sheets: list[Sheet], request: Request, name: str) -> Reading:
    if request.sheet is not None and sheets[0].name is None:
        raise InputError("has no sheets: leave out `sheet=`")
    columns = _columns(sheets, request.year)
    settle_sexes(columns, name)
    chosen = _choose(columns, request.sex, request.column, request.kind, request.first_age)
    if chosen.sheet.is_cut:
        raise TooLargeError()
    series = read_column(chosen, request.kind or chosen.kind or SOME_MORTALITY, request.scale, request.first_age)
    if request.kind is None and is_not_yearly(chosen.heading):
        raise InputError(
            "{column} is not headed as a probability for one year. If it is one, say which with `kind=`",
            column=_listed([chosen]),
        )
    radix = float(RADIX)
    if request.kind is None:
        check_plausible(series, is_scale_given=request.scale is not None)
    if request.kind is None and request.column is None:
        radix = _check_neighbours(series, columns, request.first_age)
    label = ", ".join(str(part) for part in (name, chosen.sheet.name, request.year, chosen.sex) if part)
    reading = _recognised(_table(series, radix, request.close), label, series, request.sex or chosen.sex)
    # Rates that match a published table, at its own ages and for its own sex, settle any doubt.
    is_confirmed = reading.recognition.match and not reading.recognition.warnings
    if request.column or request.kind or is_confirmed:
        return reading
    if chosen.doubt:
        raise InputError(
            "{column} was not read, because {doubt}. If it is the right column, name it with `column=`",
            column=_listed([chosen]),
            doubt=chosen.doubt,
        )
    if unknown := table_name_in(chosen.heading):
        note = Message(
            "{name!r} in the heading was taken as the table's name. Check that the column is yearly mortality.",
            name=unknown,
        )
        found = reading.recognition
        return reading._replace(recognition=found._replace(warnings=(*found.warnings, note)))
    return reading


def _columns(sheets: list[Sheet], year: int | None) -> list[Column]:
    if sheets and all(sheet.is_cut for sheet in sheets):
        raise TooLargeError()
    yearly = [of_year(sheet, year) for sheet in sheets]
    if year is not None and not any(yearly):
        raise InputError("has no column of calendar years: leave out `year=`")
    kept = [one or sheet for one, sheet in zip(yearly, sheets, strict=True) if one or year is None]
    sizes = ([count for row in sheet.rows if (count := len(row) - row.count(""))] for sheet in kept)
    if any(len(counts) > MAX_ROWS or sum(counts) > MAX_CELLS for counts in sizes):
        raise TooLargeError()
    columns = [column for sheet in kept for column in find_columns(without_numbering(sheet))]
    if not columns and any(sheet.is_cut for sheet in kept):
        raise TooLargeError()
    return columns


def _choose(
    columns: list[Column], sex: str | None, name: str | None, kind: str | None, first_age: int | None
) -> Column:
    if not columns:
        raise InputError("holds no table: it needs a column of ages and a column of q, p or l, one row per age")
    candidates = _called(columns, name) if name else _mortality_columns(columns, kind)
    candidates = [c for c in candidates if c.block.age_column is not None] or candidates
    if first_age is None and all(c.block.age_column is None for c in candidates or columns):
        raise InputError(
            "has no column of whole ages headed usia, umur, age or x; it has {listed}. "
            "Pass `first_age=` for the first row's age, with `column=` and `kind=` for the column to read",
            listed=_listed(columns),
        )
    if not candidates:
        raise InputError(
            "has no column headed as mortality, {kind}; it has {listed}. If one is, name it with `column=` and `kind=`",
            kind=kind or Message("q, p or l"),
            listed=_listed(columns),
        )
    if sex:
        of_sex = [c for c in candidates if c.sex == sex] or [c for c in candidates if c.sex is None]
        if not of_sex:
            raise InputError(
                "has no {sex} rates: by its headings, titles or name it has only {listed}. "
                "To read those, leave out `sex=`",
                sex=SEXES[sex],
                listed=_listed(candidates),
            )
        if of_sex[0].sex is None and not name and any(c.sex for c in candidates):
            raise InputError(
                "has no column marked {sex}; it has {listed}. Choose one with `column=`",
                sex=SEXES[sex],
                listed=_listed(candidates),
            )
        candidates = of_sex
    if not name:
        # A column at the ages x+t is a policy's working, copied from the table if the file has one.
        candidates = [c for c in candidates if "+" not in subscript_in(c.heading)] or candidates
        candidates = [c for c in candidates if _rank(c) == min(_rank(other) for other in _group(c, candidates))]
    if len(candidates) > 1:
        raise InputError(
            "holds more than one table: {listed}. Choose with {how}",
            listed=_listed(candidates),
            how=_settled_by(candidates),
        )
    return candidates[0]


def _called(columns: list[Column], name: str) -> list[Column]:
    found = (
        [c for c in columns if c.heading == name]
        or [c for c in columns if c.letter == name]
        or [c for c in columns if words(c.heading) == words(name)]
        or [c for c in columns if c.letter == name.upper()]
    )
    if not found:
        raise InputError("has no column {name!r}; it has {listed}", name=name, listed=_listed(columns))
    return found


def _mortality_columns(columns: list[Column], kind: str | None) -> list[Column]:
    known = [c for c in columns if c.kind]
    if kind is None:
        return known
    # With one column only, `kind` says what it holds, whatever its heading.
    return [c for c in known if c.kind in (kind, SOME_MORTALITY)] or (columns if len(columns) == 1 else [])


def _rank(column: Column) -> tuple[int, bool]:
    # Beside lx and px, Lx is years lived and Px a premium.
    return _PREFERENCE.index(column.kind or SOME_MORTALITY), column.heading[:2] in ("Lx", "Px", "L", "P", "L_", "P_")


def _group(column: Column, columns: list[Column]) -> list[Column]:
    """The columns that describe the same lives."""
    return [other for other in columns if other.block is column.block and other.sex == column.sex]


def _listed(columns: list[Column]) -> Message:
    def describe(column: Column) -> Message:
        notes: list[Message | str] = [repr(column.heading)] if column.heading else []
        notes += [SEXES[column.sex]] if column.sex else []
        notes += [Message("sheet {name!r}", name=column.sheet.name)] if column.sheet.name else []
        plain = Message("column {letter}", letter=column.letter)
        return Message("{column} ({notes})", column=plain, notes=joined(notes)) if notes else plain

    first = joined(map(describe, columns[:8]))
    return Message("{first} and {count} more", first=first, count=len(columns) - 8) if len(columns) > 8 else first


def _settled_by(columns: list[Column]) -> Message:
    if {c.sex for c in columns} >= {"male", "female"}:
        return Message('`sex="male"` or `sex="female"`')
    if len({c.sheet.name for c in columns}) > 1:
        return Message("`sheet=`")
    if len({c.letter for c in columns}) > 1:
        return Message("`column=`")
    return Message("a file of its own, since they lie one above the other")


def _check_neighbours(series: Series, columns: list[Column], first_age: int | None) -> float:
    """Refuse a p or l column that contradicts the one that was read. Returns the file's radix."""
    rates = {age: (q, slack) for age, q, slack in implied_rates(series)}
    radix = float(RADIX)
    for kind in sorted({"p", "l"} - {series.kind}):
        rivals = sorted((c for c in _group(series.column, columns) if c.kind == kind), key=_rank)
        rivals = [c for c in rivals if not (is_not_yearly(c.heading) or names_other_ages(c.heading))]
        if not rivals:
            continue
        try:
            neighbour = read_column(rivals[0], kind, None, first_age)
        except ValueError as error:
            raise InputError(
                "{why}. To read column {letter} alone, name it with `column=`",
                why=message_of(error),
                letter=series.column.letter,
            ) from None
        for age, q, slack in implied_rates(neighbour):
            if age < min(series.values) and age in series.entries:
                raise InputError(
                    "{place}, age {age}: the cell is empty", place=series.column.place(series.entries[age]), age=age
                )
            if age in rates and abs(q - rates[age][0]) > slack + rates[age][1] + 1e-12:
                raise InputError(
                    "{place}, age {age}: q is {own:.6g}, but {other} gives {q:.6g}, which is more than rounding "
                    "explains. Mend the file, or choose one with `column=`",
                    place=series.column.place(series.entries[age]),
                    age=age,
                    own=rates[age][0],
                    other=_listed([neighbour.column]),
                    q=q,
                )
        if kind == "l":
            radix = float(neighbour.values.get(min(series.values)) or radix)
    return radix


def _table(series: Series, radix: float, close: bool) -> LifeTable:
    first_age = min(series.values)
    if series.kind == "l":
        return LifeTable.from_l([float(l) for l in series.values.values()], first_age=first_age, close=close)
    rates = [q for _, q, _ in implied_rates(series)]
    return LifeTable.from_q(rates, first_age=first_age, close=close, radix=radix)
