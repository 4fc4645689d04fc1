"""How many of the papers' numbers have each verdict and each grade."""

from __future__ import annotations

import pandas as pd

from actulib.papers._formulas import errata
from actulib.papers._ledger import GRADES, VERDICTS, ledger
from actulib.papers._registry import AUDITS


def counts(paper: str | None = None) -> dict[str, int]:
    """How many numbers `paper` or all papers print, how many have each verdict, and how many errata there are.

    Parameters
    ----------
    paper
        The paper's name in the ledger, such as "reserves". None is all the papers.
    """
    verdicts = ledger(paper=paper)["verdict"].tolist() if paper is None or paper in AUDITS else []
    by_verdict = {verdict: verdicts.count(verdict) for verdict in VERDICTS}
    # Released notebooks pass these beside names of their own, so a new key could clash.
    return {"numbers": len(verdicts), **by_verdict, "errata": len(errata(paper=paper))}


def grades(paper: str | None = None) -> dict[str, int]:
    """How many `distinct` numbers `paper` or all papers print, and how many have each grade. A repeat counts once.

    Parameters
    ----------
    paper
        The paper's name in the ledger, such as "reserves". None is all the papers.
    """
    found = distinct_rows(paper)["grade"].tolist()
    return {"distinct": len(found), **{grade: found.count(grade) for grade in GRADES}}


def distinct_rows(paper: str | None = None) -> pd.DataFrame:
    rows = ledger(paper=paper)
    return rows[[item not in AUDITS[name].repeats for name, item in zip(rows["paper"], rows["item"], strict=True)]]
