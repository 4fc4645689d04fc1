"""The faults in the papers' formulas."""

from __future__ import annotations

import functools

import pandas as pd

from actulib._checks import choice
from actulib.papers._paper import Erratum
from actulib.papers._registry import ERRATA


def errata(*, paper: str | None = None) -> pd.DataFrame:
    """One row for each fault in a formula or in the prose of `paper`, or of all five.

    `as_printed` and `correct` describe it in Markdown. `printed_value` and `correct_value` are one
    `quantity` computed both ways, worth showing to `decimals`; `group` names the book's table of it.

    Examples
    --------
    >>> al.papers.errata(paper="woolhouse")["place"].tolist()
    ['eq. 5', 'eq. 9']
    """
    names = ERRATA if paper is None else [choice("paper", paper, ERRATA)]
    return pd.DataFrame([{"paper": name, **erratum._asdict()} for name in names for erratum in _computed(name)])


@functools.cache
def _computed(paper: str) -> list[Erratum]:
    return ERRATA[paper]()
