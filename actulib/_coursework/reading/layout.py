"""Finding the columns of numbers in a sheet, with their ages, headings and titles."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from actulib._base import checks as check
from actulib._base.messages import InputError, Message
from actulib._base.sexes import words
from actulib._coursework.reading import words as vocabulary
from actulib._coursework.reading.evidence import is_abridged
from actulib._coursework.reading.numbers import is_number, parse, parse_age
from actulib._coursework.reading.sheets import UNSAVED_FORMULA, Sheet, letter
from actulib._coursework.reading.spans import labels_over

# How far below its heading a column's first number may be, and how far above it a title.
_REACH = 8
# A column's kind is "q", "p" or "l"; or this, if it is mortality and its values must tell which; or else None.
SOME_MORTALITY = "mortality"


class Entry(NamedTuple):
    row: int
    column: int
    # None in a table with no ages.
    age_column: int | None


@dataclass
class Block:
    """Rows of a table that share one age column, or that have none."""

    age_column: int | None
    heading_rows: range
    rows: list[int]
    # Where the previous table in these columns ended: titles lie below that.
    ceiling: int = 0
    subtitle: str = ""
    columns: list[int] = field(default_factory=list)


@dataclass
class Column:
    sheet: Sheet
    block: Block
    heading: str
    titles: list[str]
    kind: str | None
    sex: str | None
    entries: list[Entry]

    @property
    def letter(self) -> str:
        return letter(self.entries[0].column)

    def text(self, entry: Entry) -> str:
        return self.sheet.cell(entry.row, entry.column)

    def ages(self) -> list[int]:
        cells = (self.sheet.cell(e.row, e.age_column) for e in self.entries if e.age_column is not None)
        return [age for age in map(parse_age, cells) if age is not None]

    def place(self, entry: Entry) -> Message:
        return self.sheet.place(entry.row, entry.column, self.heading)


def find_columns(sheet: Sheet) -> list[Column]:
    blocks = _blocks_with_ages(sheet) or _block_without_age_heading(sheet)
    columns = [column for block in blocks for column in _columns(sheet, block)]
    return _join_continuations(columns)


def _blocks_with_ages(sheet: Sheet) -> list[Block]:
    texts = [
        (r, c, cell) for r, row in enumerate(sheet.rows) for c, cell in enumerate(row) if cell and not is_number(cell)
    ]
    anchors = [(r, c) for r, c, cell in texts if len(cell) < 80 and vocabulary.is_age(cell)]
    blocks = _blocks_under(sheet, anchors)
    if not blocks:
        # "n" heads ages in some files and row numbers in others; only ages start at 0.
        counted = _blocks_under(sheet, [(r, c) for r, c, cell in texts if cell.lower() == "n"])
        blocks = [block for block in counted if _first_age(sheet, block) == 0]
    _share_out_columns(sheet, blocks)
    return blocks


def _first_age(sheet: Sheet, block: Block) -> int | None:
    return None if block.age_column is None else parse_age(sheet.cell(block.rows[0], block.age_column))


def _blocks_under(sheet: Sheet, anchors: list[tuple[int, int]]) -> list[Block]:
    blocks: list[Block] = []
    floors: dict[int, int] = {}
    for top, column in anchors[:500]:
        bottom = next((r for r, c in anchors if c == column and r > top), len(sheet.rows))
        aged = [r for r in range(top + 1, bottom) if parse_age(sheet.cell(r, column)) is not None]
        numbers = sum(is_number(sheet.cell(r, column)) for r in range(top + 1, bottom))
        if is_abridged([sheet.cell(r, column) for r in range(top + 1, bottom) if sheet.cell(r, column)]):
            aged = [r for r in range(top + 1, bottom) if sheet.cell(r, column)[:1].isdigit()]
        if len(aged) < 2 or len(aged) <= numbers / 2 or aged[0] - top > _REACH:
            continue
        # A title that mentions age is not the heading of whatever column lies under it.
        if any(top < r < aged[0] and sheet.cell(r, column) for r, _ in anchors):
            continue
        first = aged[0]
        while first - 1 > top and any(map(is_number, sheet.rows[first - 1][column : column + 2])):
            first -= 1
        block = Block(column, range(top, first), list(range(first, aged[0] + 1)), floors.get(column, 0))
        blocks += _split_at_subtitles(sheet, block, column, aged)
        floors[column] = blocks[-1].rows[-1] + 1
    return blocks


def _split_at_subtitles(sheet: Sheet, block: Block, column: int, aged: list[int]) -> list[Block]:
    """Carry `block` down its ages, to where a footer, another table or the other sex begins."""
    blocks = [block]
    for above, row in pairwise(aged):
        before, age = (parse_age(sheet.cell(r, column)) or 0 for r in (above, row))
        between = [cell for r in range(above + 1, row) for cell in sheet.rows[r][column : column + 2] if cell]
        if row > above + 1 and not before < age <= check.MAX_AGE:
            if vocabulary.sex_in(" ".join(between)):
                blocks.append(replace(block, rows=[row], subtitle=" ".join(between), columns=[]))
                continue
            if age > check.MAX_AGE or (len(between) > 1 and not any(map(is_number, between))):
                break
        blocks[-1].rows += range(above + 1, row + 1)
    # The row after the last age is kept if it may be one with a mistyped age, so that it is reported.
    after = blocks[-1].rows[-1] + 1
    label, value = sheet.cell(after, column), parse(sheet.cell(after, column + 1))
    if value and value.digits <= 1 and (sum(map(str.isalpha, label)) < 3 or label.lower() in ("nan", "#n/a")):
        blocks[-1].rows.append(after)
    return blocks


def _heading(sheet: Sheet, block: Block, column: int) -> str:
    """A column's own cells, and any label that spans it and says what they leave open: its sex, or its symbol."""
    cells = [sheet.cell(r, column) for r in block.heading_rows]
    own = " ".join(cells)
    for k, row in enumerate(block.heading_rows[:-1]):
        if own.strip() and not cells[k] and column != block.age_column:
            label = (_labels(sheet, block, row) or {}).get(column, "")
            only_a_sex = vocabulary.is_bare(own) or (vocabulary.sex_of_code(own) and len(own.strip()) < 3)
            cells[k] = label if only_a_sex and not vocabulary.sex_in(label) else ""
        elif vocabulary.sex_in(cells[k]) and column != block.age_column and _labels(sheet, block, row) is None:
            cells[k] = ""
    return " ".join(cell for cell in cells if any(c.isalnum() or c in "%‰" for c in cell))


def _labels(sheet: Sheet, block: Block, row: int) -> dict[int, str] | None:
    lowest = next((r for r in reversed(block.heading_rows) if any(sheet.rows[r])), None)
    return labels_over(sheet.rows[row], [] if lowest is None else sheet.rows[lowest])


def _share_out_columns(sheet: Sheet, blocks: list[Block]) -> None:
    """Give each column to the age column on its left, or on its right where the ages come last."""
    width = sheet.width
    for block in blocks:
        beside = {b.age_column or 0: b for b in blocks if b.rows[0] <= block.rows[-1] and block.rows[0] <= b.rows[-1]}
        anchors = sorted(beside)
        named = [c for c in range(width) if c not in beside and _names_mortality(_heading(sheet, block, c))]
        ages_come_last = bool(named) and named[0] < anchors[0] and named[-1] < anchors[-1]
        for column in (c for c in range(width) if c not in beside):
            if ages_come_last:
                owner = next((a for a in anchors if a > column), anchors[-1])
            else:
                owner = next((a for a in reversed(anchors) if a < column), anchors[0])
                rivals = [a for a in anchors if a <= owner and not any(a < c < owner for c in named)]
                if len(rivals) > 1 and column in named:
                    owner = _choose_ages(sheet, [beside[a] for a in rivals], _heading(sheet, block, column))
            if owner == block.age_column:
                block.columns.append(column)


def _names_mortality(heading: str) -> bool:
    return bool(vocabulary.kind_in(heading) or vocabulary.sex_in(heading))


def _choose_ages(sheet: Sheet, rivals: list[Block], heading: str) -> int:
    """Among age columns side by side, as in x, y, qx, qy, the one that a column belongs to."""
    names = {block.age_column or 0: _heading(sheet, block, block.age_column or 0) for block in rivals}
    sex, last_letter = vocabulary.sex_in(heading), words(heading)[-1:]
    fitting = [
        c for c, name in names.items() if (sex and vocabulary.sex_in(name) == sex) or name.lower() == last_letter
    ]
    if len(fitting) == 1 or len({_first_age(sheet, block) for block in rivals}) == 1:
        return (fitting or list(names))[0]
    listed = ", ".join(f"{letter(c)} ({name!r})" for c, name in names.items())
    raise InputError(
        "columns {listed} hold different ages, and either could belong to {heading!r}: delete one",
        listed=listed,
        heading=heading,
    )


def _block_without_age_heading(sheet: Sheet) -> list[Block]:
    numeric = [r for r, row in enumerate(sheet.rows) if any(map(is_number, row))]
    headed = (r for r, row in enumerate(sheet.rows) if any(len(cell) < 30 and vocabulary.kind_in(cell) for cell in row))
    top = next((r for r in headed if r not in numeric and r + 1 in numeric), -1)
    numeric = [r for r in numeric if r > top]
    if len(numeric) < 2:
        return []
    first = numeric[0]
    block = Block(None, range(max(first - 1, 0), first), list(range(first, numeric[-1] + 1)))
    counts = [parse_age(sheet.cell(r, 0)) for r in numeric]
    # With no headings at all, whole numbers in the first column are ages, unless they could be row numbers.
    headless = sum(map(bool, sheet.rows[first - 1] if first else [])) < 2 and sheet.width > 1
    if headless and counts[0] not in (None, 1) and counts[1] == (counts[0] or 0) + 1:
        block = replace(block, age_column=0, heading_rows=range(first, first))
    block.columns = [c for c in range(sheet.width) if c != block.age_column]
    return [block]


def _titles(sheet: Sheet, block: Block, column: int) -> list[str]:
    """The text above a column, nearest first."""
    span = {*block.columns, block.age_column or 0}
    titles = [block.subtitle]
    top = block.heading_rows.start
    upper_headings = [r for r in block.heading_rows[:-1] if not sheet.cell(r, column)]
    for row in [*upper_headings, *range(top - 1, max(block.ceiling, top - _REACH) - 1, -1)]:
        filled = [c for c, cell in enumerate(sheet.rows[row]) if cell]
        if len(filled) == 1:
            # A sex named over another panel is that panel's, but a scale or a symbol is the whole table's.
            title = sheet.cell(row, filled[0])
            titles += [title] if filled[0] in span or not vocabulary.sex_in(title) else []
        elif filled:
            titles.append((_labels(sheet, block, row) or {}).get(column, ""))
    return [title for title in titles if title]


def _columns(sheet: Sheet, block: Block) -> Iterator[Column]:
    headings = {c: _heading(sheet, block, c) for c in block.columns}
    by_sex, lettered = _rows_by_sex(sheet, block, headings), _sexes_by_letter(sheet, block, headings)
    age_heading = "" if block.age_column is None else _heading(sheet, block, block.age_column)
    for c, heading in headings.items():
        if not _holds_values([sheet.cell(r, c) for r in block.rows], heading):
            continue
        titles = _titles(sheet, block, c)
        own_sex = lettered.get(c) or vocabulary.sex_of_heading(heading)
        sex = own_sex or next(filter(None, map(vocabulary.sex_in, [age_heading, *titles, sheet.name or ""])), None)
        kind = None if c in lettered or vocabulary.names_other_quantity(heading) else vocabulary.kind_in(heading)
        names_only_a_sex = c in lettered or (own_sex and vocabulary.is_bare(heading))
        if kind is None and (names_only_a_sex or not any(headings.values())):
            kind = _kind_by_titles(titles[:2])
        for row_sex, rows in by_sex.items():
            entries = [Entry(r, c, block.age_column) for r in rows]
            yield Column(sheet, block, heading, titles, kind, row_sex or sex, entries)


def _holds_values(cells: list[str], heading: str) -> bool:
    """A column that is headed as mortality counts even with no numbers, so that its cells are reported."""
    return (
        sum(map(is_number, cells)) > 1 or UNSAVED_FORMULA in cells or bool(vocabulary.kind_in(heading) and any(cells))
    )


def _kind_by_titles(titles: list[str]) -> str | None:
    if kind := next(filter(None, (vocabulary.kind_in(title) for title in titles if len(title) < 30)), None):
        return kind
    return None if any(map(vocabulary.titles_other_quantity, titles)) else SOME_MORTALITY


def _rows_by_sex(sheet: Sheet, block: Block, headings: dict[int, str]) -> dict[str | None, list[int]]:
    """The rows of each sex, where a column names the sex row by row."""
    column = next((c for c, heading in headings.items() if vocabulary.is_sex_heading(heading)), None)
    if column is None:
        return {None: block.rows}
    groups: dict[str | None, list[int]] = {}
    sex = None
    for row in block.rows:
        text = sheet.cell(row, column)
        sex = vocabulary.sex_of_code(text) if text else sex
        groups.setdefault(sex, []).append(row)
    return {None: block.rows} if None in groups else groups


def _sexes_by_letter(sheet: Sheet, block: Block, headings: dict[int, str]) -> dict[int, str]:
    """Columns headed M and F, P and W, or L and P. L is the symbol l instead if its values never rise."""
    letters = {heading.upper(): c for c, heading in headings.items()}
    for male, female in (("M", "F"), ("P", "W"), ("LK", "PR")):
        if male in letters and female in letters:
            return {letters[male]: "male", letters[female]: "female"}
    if "L" in letters and "P" in letters:
        first, last = ([n.digits for r in block.rows if (n := parse(sheet.cell(r, letters[k])))] for k in "LP")
        if first and last and (first[-1] > first[0] or last[0] > 1):
            return {letters["L"]: "male", letters["P"]: "female"}
    return {}


def settle_sexes(columns: list[Column], file_name: str) -> None:
    """P is the sex that no other column has. If no column has any, the file's name may say."""
    marked = {column.sex for column in columns}
    for column in columns:
        if column.sex == vocabulary.PRIA_OR_PEREMPUAN:
            column.sex = "male" if "female" in marked and "male" not in marked else "female"
        elif marked == {None}:
            column.sex = vocabulary.sex_in(re.sub("(?<=[a-z])(?=[A-Z])", " ", file_name))


def _join_continuations(columns: list[Column]) -> list[Column]:
    """Join a table that goes on under repeated headings, further down or in a panel to the right."""
    joined: list[Column] = []
    for column in columns:
        start = min(column.ages(), default=-1)
        earlier = (
            other
            for other in joined
            if (other.heading, other.kind) == (column.heading, column.kind)
            and column.sex in (other.sex, None)
            and 0 <= max(other.ages(), default=-1) < start
        )
        if first := next(earlier, None):
            first.entries += column.entries
        else:
            joined.append(column)
    return joined
