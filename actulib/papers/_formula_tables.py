"""The book's tables of the papers' equations and errata."""

from __future__ import annotations

import re
from collections.abc import Iterator

import pandas as pd

from actulib._base.checks import choice
from actulib.display._tables import EMPTY, Table, anchored, percent, rounded_text
from actulib.papers._formulas import formulas
from actulib.papers._ledger_tables import departure_anchor
from actulib.papers._paper import Equation, Erratum, Evaluation
from actulib.papers._registry import FORMULAS

_KINDS = {"error": "error", "extraction": "perhaps only in our copy", "comment": "comment"}


def equations_table(paper: str, caption: str) -> Table:
    """Every numbered formula of `paper`, in its own letters, with its two values. Its anchor is "equations-PAPER".

    Parameters
    ----------
    paper
        The paper's name in the ledger, such as "reserves".
    caption
        The table's caption.
    """
    found = formulas(choice("paper", paper, FORMULAS))
    rows = []
    for number, equation in found.equations.items():
        about = [anchor for anchor, erratum in _errata(paper) if number in erratum.spoils + erratum.mentions]
        rows.append((anchored(number, _equation_anchor(paper, number)), _verdict(equation, about), *_run(equation)))
        if equation.second_case:
            rows.append((f"{number}, second case", _verdict(equation.second_case, []), *_run(equation.second_case)))
    frame = pd.DataFrame(rows, columns=["eq.", "verdict", "formula", "example used", "as printed", "correct"])
    return Table(frame, f"equations-{paper}", caption, 0, style="formulas")


def _equation_anchor(paper: str, number: str) -> str:
    return f"equations-{paper}-{number.lower().replace('.', '-')}"


def _errata(paper: str, group: str | None = None) -> Iterator[tuple[str, Erratum]]:
    """Each with the anchor of its row. Readers cite these, so a new erratum goes at the end of its group."""
    for name, members in formulas(paper).errata.items():
        if group in (None, name):
            yield from ((f"errata-{name}-{row}", erratum) for row, erratum in enumerate(members, 1))


def _verdict(equation: Equation, errata: list[str]) -> str:
    verdict = equation.counted_as.replace("erratum", "**fails**")
    if not errata:
        return verdict
    links = ", ".join(f"[{anchor.rpartition('-')[2]}](#{anchor})" for anchor in errata)
    return f"{verdict}; see {'erratum' if len(errata) == 1 else 'errata'} {links}"


def _run(equation: Equation) -> tuple[str, ...]:
    return equation.formula, *_values(equation.evaluation)


def _values(evaluation: Evaluation) -> tuple[str, str, str]:
    quantity, as_printed, correct, decimals, _ = evaluation
    return quantity or EMPTY, rounded_text(as_printed, decimals), rounded_text(correct, decimals)


def _kind(paper: str, erratum: Erratum) -> str:
    if not erratum.departure:
        return _KINDS[erratum.kind]
    return f"error, [in a result](#{departure_anchor(paper, erratum.departure)})"


def _place(paper: str, anchor: str, erratum: Erratum) -> str:
    """With a link to each equation that it is about."""
    links = {number: f"[{number}](#{_equation_anchor(paper, number)})" for number in erratum.spoils + erratum.mentions}
    words = re.split(r"([ ,;-]+)", erratum.place)
    others = ", ".join(link for number, link in links.items() if number not in words)
    place = "".join(links.get(word, word) for word in words)
    return anchored(f"**{anchor.rpartition('-')[2]}.** {place}", anchor) + (f" (also eq. {others})" if others else "")


def _point(kind: str, erratum: Erratum) -> str:
    return f"**{kind[0].upper()}{kind[1:]}.** *In the paper:* {erratum.as_printed}. *We suggest:* {erratum.correct}."


def errata_table(group: str, caption: str) -> Table:
    """One `group` of `errata`, with its quantity computed both ways. Its anchor is "errata-" and the group.

    Parameters
    ----------
    group
        A value of the column `group` of `errata`.
    caption
        The table's caption.
    """
    paper = next((paper for paper in FORMULAS if group.startswith(paper)), group)
    choice("group", group, formulas(choice("paper", paper, FORMULAS)).errata)
    rows = []
    for anchor, erratum in _errata(paper, group):
        quantity, *values = _values(erratum.evaluation)
        tried = "" if quantity == EMPTY else f" *Example used:* {quantity}."
        rows.append((_place(paper, anchor, erratum), _point(_kind(paper, erratum), erratum) + tried, *values))
    frame = pd.DataFrame(rows, columns=["place", "what we found", "as printed", "correct"])
    return Table(frame, f"errata-{group}", caption, 0, style="errata")


def all_errata(name: str, caption: str) -> Table:
    """Every erratum, linked to its row in its chapter. One that reaches a printed result has the size of its effect.

    Parameters
    ----------
    name
        The table's anchor.
    caption
        The table's caption.
    """
    rows = []
    for paper in FORMULAS:
        for anchor, each in _errata(paper):
            error = each.evaluation.as_printed / each.evaluation.correct - 1 if each.departure else None
            size = "" if error is None else f": {percent(error, signed=True)}"
            place = f"[{paper}, {each.place}](#{anchor})"
            rows.append((place, _point(_kind(paper, each) + size, each)))
    return Table(pd.DataFrame(rows, columns=["place", "what we found"]), name, caption, 0)
