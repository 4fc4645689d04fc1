"""Which columns a label stands over, and which a column of ages serves. A merged cell fills just one of them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from actulib._base.sexes import words
from actulib._coursework.reading import words as vocabulary
from actulib._coursework.reading.sheets import Sheet


def is_listed(sheet: Sheet, row: int, column: int) -> bool:
    """Whether a cell is a sex in a list of both, as for a drop-down menu, and so labels nothing."""
    if not (sex := vocabulary.sex_in(sheet.cell(row, column))) or not vocabulary.is_bare(sheet.cell(row, column)):
        return False
    near = (sheet.cell(r, column) for r in (row - 1, row + 1))
    return any(vocabulary.sex_in(cell) not in (None, sex) and vocabulary.is_bare(cell) for cell in near)


def groups(headings: Sequence[str]) -> list[list[int]]:
    """The columns in runs, each ending where one of its headings comes again: x qx dx | qx dx."""
    runs: list[dict[str, int]] = [{}]
    for column, heading in enumerate(map(words, headings)):
        if heading in runs[-1]:
            runs.append({})
        if heading:
            runs[-1][heading] = column
    return [list(run.values()) for run in runs]


def labels_over(labels: Sequence[str], headings: Sequence[str]) -> dict[int, str] | None:
    """The label over each column, given a row of labels and the row of headings under it. None if that is unclear."""
    filled = [c for c, label in enumerate(labels) if label and not vocabulary.is_age_symbol(label)]
    runs = groups(headings)
    inside = [[c for c in filled if run and run[0] <= c <= run[-1]] for run in runs]
    if len(runs) > 1 and all(len(own) == 1 for own in inside):
        return {column: labels[own[0]] for run, own in zip(runs, inside, strict=True) for column in run}
    sexes = [c for c in filled if vocabulary.sex_in(labels[c])]
    if len(sexes) > 1 and any(map(vocabulary.kind_in, headings[: sexes[0]])):
        # A column lies left of the first sex, so these labels are not at the left ends of their groups.
        return None
    return {
        column: labels[max(left)] for column in range(len(headings)) if (left := [c for c in filled if c <= column])
    }


def owners(column: int, ages: list[int], named: list[int], headings: Sequence[str]) -> list[int]:
    """The columns of `ages` that a column could belong to. `named` are the columns that are headed as mortality."""
    if column in named:
        sex, subscript = vocabulary.sex_in(headings[column]), vocabulary.subscript_in(headings[column])
        # Some write qx for every life, so an x says nothing unless another rate has another subscript.
        is_telling = subscript and {vocabulary.subscript_in(headings[c]) for c in named} - {"", "x"}
        fitting = [a for a in ages if sex and vocabulary.sex_in(headings[a]) == sex]
        ages = fitting or [a for a in ages if is_telling and vocabulary.subscript_in(headings[a]) == subscript] or ages
    step = -1 if named and named[0] < ages[0] and named[-1] < ages[-1] else 1
    before, after = ([a for a in ages[::step] if (column - a) * step * side > 0] for side in (1, -1))
    if not before or column not in named:
        return before[-1:] or after[:1]
    # The nearest ages, and others with no rates of their own: as in x, y, qx, and as in x, qx, qx, y.
    kinds = [vocabulary.kind_in(headings[c]) for c in set(named).intersection(range(before[-1], column, step))]
    is_spare = vocabulary.kind_in(headings[column]) in kinds and after and named[::step][-1] * step < after[0] * step
    last_rates = max((c * step for c in named if c * step < before[-1] * step), default=-math.inf)
    return [a for a in before if a * step > last_rates] + after[:1] * bool(is_spare)
