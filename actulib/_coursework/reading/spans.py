"""Which columns a label stands over. A merged or centred cell holds its text in just one of them."""

from __future__ import annotations

from collections.abc import Sequence

from actulib._base.sexes import words
from actulib._coursework.reading import words as vocabulary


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
