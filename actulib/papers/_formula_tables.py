"""The book's tables of the papers' equations and errata."""

from __future__ import annotations

import math

import pandas as pd

from actulib._base.checks import choice
from actulib.display._tables import Table, anchored, percent, rounded_text
from actulib.papers._formulas import errata, formulas
from actulib.papers._ledger_tables import departure_anchor
from actulib.papers._registry import AUDITS, FORMULAS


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
    groups = {number: group for group, members in found.errata.items() for each in members for number in each.spoils}
    rows = [
        (
            anchored(number, f"equations-{paper}-{number.lower().replace('.', '-')}"),
            f"[**{evaluation.verdict}**](#errata-{groups[number]})" if number in groups else evaluation.verdict,
            formula,
            evaluation.quantity,
            rounded_text(evaluation.as_printed, evaluation.decimals),
            rounded_text(evaluation.correct, evaluation.decimals),
        )
        for number, (formula, evaluation) in found.equations.items()
    ]
    frame = pd.DataFrame(rows, columns=["eq.", "verdict", "formula", "tried on", "as printed", "correct"])
    return Table(frame, f"equations-{paper}", caption, 0, style="formulas")


def _reaches(paper: str, departure: str, words: str = "yes") -> str:
    return f"[**{words}**](#{departure_anchor(paper, departure)})" if departure else "no"


def _effect(quantity: str, as_printed: float, correct: float, decimals: int) -> str:
    if math.isnan(as_printed):
        return "it has no value"
    given, right = rounded_text(as_printed, decimals), rounded_text(correct, decimals)
    return "none on the value" if given == right else f"{quantity}: **{given}** for **{right}**"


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
    rows = errata(paper=paper)
    rows = rows[rows["group"] == choice("group", group, rows["group"].unique().tolist())]
    frame = rows[["place", "as_printed", "correct"]].rename(columns={"as_printed": "as printed"})
    evaluations = rows[["quantity", "printed_value", "correct_value", "decimals"]].itertuples(index=False)
    frame["effect"] = [_effect(*evaluation) for evaluation in evaluations]
    if paper in AUDITS:
        frame["in a result?"] = [_reaches(paper, departure) for departure in rows["departure"]]
    return Table(frame, f"errata-{group}", caption, 0)


def all_errata(name: str, caption: str) -> Table:
    """Every erratum, linked to its chapter's table. One that reaches a printed result has the size of its effect.

    Parameters
    ----------
    name
        The table's anchor.
    caption
        The table's caption.
    """
    rows = errata()
    errors = rows["printed_value"] / rows["correct_value"] - 1
    frame = pd.DataFrame(
        {
            "place": "[" + rows["paper"] + ", " + rows["place"] + "](#errata-" + rows["group"] + ")",
            "as printed": rows["as_printed"],
            "correct": rows["correct"],
            "in a result?": [
                _reaches(paper, departure, f"yes: {percent(error, signed=True)}" if departure else "")
                for paper, departure, error in zip(rows["paper"], rows["departure"], errors, strict=True)
            ],
        }
    )
    return Table(frame, name, caption, 0)
