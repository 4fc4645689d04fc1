"""Reading a user's mortality table: which column is meant, and whether its neighbours agree."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from actulib import _checks as check
from actulib.files._column import Series, check_plausible, implied_rates, read_column
from actulib.files._layout import Column, find_columns
from actulib.files._sheets import Sheet, read_sheets
from actulib.files._words import checked_sex, words
from actulib.mortality import LifeTable
from actulib.mortality._base import RADIX

# The column to prefer where a table gives several; "?" is one whose heading does not say.
_PREFERENCE = ("q", "?", "p", "l")


class Reading(NamedTuple):
    table: LifeTable
    source: Series


def read_table(
    path: str | os.PathLike[str],
    *,
    sex: str | None = None,
    sheet: str | None = None,
    column: str | None = None,
    kind: str | None = None,
    scale: float | None = None,
    first_age: int | None = None,
    close: bool = False,
) -> LifeTable:
    """A life table from a CSV, TSV or xlsx file with Indonesian or English headings.

    Most files need no more than `sex`. Where a file is ambiguous, the error names the argument that
    settles it; a bad cell is named by row and column.

    Parameters
    ----------
    sex
        "male" or "female", where the file holds both.
    sheet
        The sheet's name.
    column
        The column's heading, or its letter.
    kind
        What the column holds: "q", "p" or "l".
    scale
        What the rates are per: 100 for percent, 1000 for per mille.
    first_age
        The first row's age, where the file has no ages.
    close
        Make death certain in the last year of age.
    """
    return read(
        path, sex=sex, sheet=sheet, column=column, kind=kind, scale=scale, first_age=first_age, close=close
    ).table


def read(
    path: str | os.PathLike[str],
    *,
    sex: str | None,
    sheet: str | None,
    column: str | None,
    kind: str | None,
    scale: float | None,
    first_age: int | None,
    close: bool,
) -> Reading:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's name, not {type(path).__name__}")
    for name, value in (("sheet", sheet), ("column", column)):
        if not isinstance(value, str | None):
            raise ValueError(f"{name} must be a name, as text, not {value!r}")
    sex, file = checked_sex(sex), Path(path).expanduser()
    kind = None if kind is None else check.choice("kind", kind, ("q", "p", "l"))
    scale = None if scale is None else check.parameter("scale (1000 for per mille)", scale, at_least=1)
    first_age = None if first_age is None else check.whole_number("first_age", first_age, 0, check.MAX_AGE)
    try:
        columns = [found for each in _named_sheets(read_sheets(file), sheet) for found in find_columns(each)]
        chosen = _choose(columns, sex, column, kind, first_age)
        series = read_column(chosen, kind or chosen.kind or "?", scale, first_age)
        radix = float(RADIX)
        if kind is None:
            check_plausible(series)
        if kind is None and column is None:
            radix = _check_neighbours(series, columns, first_age)
        label = ", ".join(filter(None, (file.name, chosen.sheet.name, chosen.sex)))
        return Reading(_table(series, radix, close)._named(label), series)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None


def _named_sheets(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None:
        return sheets
    if sheets and sheets[0].name is None:
        raise ValueError("is a text file, with no sheets: leave out sheet=")
    named = [s for s in sheets if s.name == name] or [s for s in sheets if words(s.name or "") == words(name)]
    if not named:
        raise ValueError(f"has no sheet {name!r}; its sheets are {', '.join(repr(s.name) for s in sheets)}")
    return named


def _choose(
    columns: list[Column], sex: str | None, name: str | None, kind: str | None, first_age: int | None
) -> Column:
    if not columns:
        raise ValueError("holds no table: it needs a column of ages and a column of q, p or l, one row per age")
    candidates = _called(columns, name) if name else _mortality_columns(columns, kind)
    candidates = [c for c in candidates if c.block.age_column is not None] or candidates
    if first_age is None and all(c.block.age_column is None for c in candidates or columns):
        raise ValueError(
            f"has no column of whole ages headed usia, umur, age or x; it has {_listed(columns)}. "
            "Pass first_age= for the first row's age, with column= and kind= for the column to read"
        )
    if not candidates:
        raise ValueError(
            f"has no column headed {kind or 'q, p or l'}; it has {_listed(columns)}. Pass column= and kind="
        )
    if sex:
        of_sex = [c for c in candidates if c.sex == sex] or [c for c in candidates if c.sex is None]
        if not of_sex or (of_sex[0].sex is None and not name and any(c.sex for c in candidates)):
            raise ValueError(f"has no column marked {sex}; it has {_listed(candidates)}. Choose one with column=")
        candidates = of_sex
    if not name:
        candidates = [c for c in candidates if _rank(c) == min(_rank(other) for other in _group(c, candidates))]
    if len(candidates) > 1:
        raise ValueError(f"holds more than one table: {_listed(candidates)}. Choose with {_settled_by(candidates)}")
    return candidates[0]


def _called(columns: list[Column], name: str) -> list[Column]:
    found = (
        [c for c in columns if c.heading == name]
        or [c for c in columns if c.letter == name]
        or [c for c in columns if words(c.heading) == words(name)]
        or [c for c in columns if c.letter == name.upper()]
    )
    if not found:
        raise ValueError(f"has no column {name!r}; it has {_listed(columns)}")
    return found


def _mortality_columns(columns: list[Column], kind: str | None) -> list[Column]:
    known = [c for c in columns if c.kind]
    if kind is None:
        return known
    # With one column only, `kind` says what it holds, whatever its heading.
    return [c for c in known if c.kind in (kind, "?")] or (columns if len(columns) == 1 else [])


def _rank(column: Column) -> tuple[int, bool]:
    # Beside lx and px, Lx is years lived and Px a premium.
    return _PREFERENCE.index(column.kind or "?"), column.heading[:2] in ("Lx", "Px", "L", "P", "L_", "P_")


def _group(column: Column, columns: list[Column]) -> list[Column]:
    """The columns that describe the same lives."""
    return [other for other in columns if other.block is column.block and other.sex == column.sex]


def _listed(columns: list[Column]) -> str:
    def describe(column: Column) -> str:
        notes = [
            column.heading and repr(column.heading),
            column.sex,
            column.sheet.name and f"sheet {column.sheet.name!r}",
        ]
        return f"column {column.letter}" + (f" ({', '.join(filter(None, notes))})" if any(notes) else "")

    return ", ".join(map(describe, columns[:8])) + (f" and {len(columns) - 8} more" if len(columns) > 8 else "")


def _settled_by(columns: list[Column]) -> str:
    if {c.sex for c in columns} >= {"male", "female"}:
        return 'sex="male" or sex="female"'
    if len({c.sheet.name for c in columns}) > 1:
        return "sheet="
    if len({c.letter for c in columns}) > 1:
        return "column="
    return "a file of its own, since they lie one above the other"


def _check_neighbours(series: Series, columns: list[Column], first_age: int | None) -> float:
    """Refuse a p or l column that contradicts the one that was read. Returns the file's radix."""
    rates = {age: (q, slack) for age, q, slack in implied_rates(series)}
    radix = float(RADIX)
    for kind in sorted({"p", "l"} - {series.kind}):
        rivals = sorted((c for c in _group(series.column, columns) if c.kind == kind), key=_rank)
        if not rivals:
            continue
        try:
            neighbour = read_column(rivals[0], kind, None, first_age)
        except ValueError as error:
            raise ValueError(f"{error}. To read column {series.column.letter} alone, name it with column=") from None
        for age, q, slack in implied_rates(neighbour):
            if age < min(series.values) and age in series.entries:
                raise ValueError(f"{series.column.place(series.entries[age])}, age {age}: the cell is empty")
            if age in rates and abs(q - rates[age][0]) > slack + rates[age][1] + 1e-12:
                raise ValueError(
                    f"{series.column.place(series.entries[age])}, age {age}: q is {rates[age][0]:.6g}, but column "
                    f"{neighbour.column.letter} ({neighbour.column.heading!r}) gives {q:.6g}, which is more than "
                    "rounding explains. Mend the file, or choose one with column="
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
