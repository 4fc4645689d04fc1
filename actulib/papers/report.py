"""The book's tables of the ledger, the walks and the errata."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from actulib.display._tables import FIGURE_SPACE, Table, cell_text
from actulib.papers._errata import errata
from actulib.papers._ledger import VERDICTS, ledger, walk
from actulib.papers._paper import read_printed
from actulib.papers._registry import AUDITS, ERRATA
from actulib.papers._slips import round_half_up

__all__ = ["all_errata", "counts", "errata_table", "side_by_side", "walk_table"]

_VALUES = ["printed", "reproduced", "correct"]


def _number(value: float, decimals: int) -> str:
    # An exact half, such as −0.025, must not round by the noise in its last bits.
    return cell_text(round_half_up(round(value, decimals + 5), decimals), decimals)


def _aligned(numbers: list[str]) -> list[str]:
    """Padded with spaces as wide as a digit, so that the decimal points line up whatever was printed."""
    tails = [len(number) - len(number.partition(".")[0]) for number in numbers]
    return [number + FIGURE_SPACE * (max(tails) - tail) for number, tail in zip(numbers, tails, strict=True)]


def counts(paper: str | None = None) -> dict[str, int]:
    """How many numbers `paper` or all papers print, how many have each verdict, and how many errata there are."""
    verdicts = ledger(paper=paper)["verdict"].tolist() if paper is None or paper in AUDITS else []
    by_verdict = {verdict: verdicts.count(verdict) for verdict in VERDICTS}
    return {"numbers": len(verdicts), **by_verdict, "errata": len(errata(paper=paper))}


def side_by_side(
    paper: str, places: str | Mapping[str, str], name: str, caption: str, *, decimals: int | None = None
) -> Table:
    """The ledger's rows for a place in `paper`, such as "Tabel 1", to `decimals` or else to the printed ones.

    `places` may map several places to headings. Each heading gets its own columns, and each row its worst verdict.
    """
    rows = ledger(paper=paper)
    digits = [number.decimals if decimals is None else decimals for number in read_printed(paper)]
    for column in _VALUES:
        rows[column] = list(map(_number, rows[column], digits))
    rows[["place", "row"]] = rows["item"].str.split(": ", expand=True)
    headings = {places: ""} if isinstance(places, str) else places
    rows = rows[rows["place"].isin(headings)]
    if rows.empty:
        raise ValueError(f"{paper} prints nothing at {places!r}")
    columns = {
        f"{heading} {column}".strip(): own.set_index("row")[column]
        for heading, own in rows.groupby(rows["place"].map(headings), sort=False)
        for column in _VALUES
    }
    frame = pd.DataFrame(columns, index=rows["row"].unique()).fillna("")
    worst = rows.groupby("row")["verdict"].agg(lambda verdicts: max(verdicts, key=VERDICTS.index))
    frame["verdict"] = worst.replace("unexplained", "**unexplained**")
    variable, numbered, _ = frame.index[0].partition(" = ")
    if numbered:
        frame[list(columns)] = frame[list(columns)].apply(lambda cells: _aligned(cells.tolist()))
    frame.index = frame.index.str.removeprefix(f"{variable} = ").rename(f"${variable}$" if numbered else "quantity")
    return Table(frame, name, caption, 0)


def walk_table(paper: str, item: str, name: str, caption: str, *, decimals: int = 2) -> Table:
    """`walk`, below the reproduced value that it starts from."""
    steps = walk(paper, item)
    start = ledger(paper=paper).set_index("item")["reproduced"][item]
    frame = pd.DataFrame(
        {
            "departure undone": ["none: the reproduced value", *steps["description"]],
            "change": [float("nan"), *steps["change"]],
            "value": [start, *steps["value"]],
        }
    )
    return Table(frame, name, caption, decimals)


def _effects(rows: pd.DataFrame, column: str) -> list[str]:
    return [_number(value, decimals) for value, decimals in zip(rows[column], rows["decimals"], strict=True)]


def errata_table(group: str, caption: str) -> Table:
    """One `group` of `errata`, with its quantity computed both ways. Its anchor is "errata-" and the group."""
    rows = errata(paper=next((paper for paper in ERRATA if group.startswith(paper)), group))
    rows = rows[rows["group"] == group]
    frame = rows[["place", "as_printed", "correct", "quantity"]].rename(columns={"as_printed": "as printed"})
    frame["value as printed"], frame["correct value"] = (
        _effects(rows, "printed_value"),
        _effects(rows, "correct_value"),
    )
    return Table(frame, f"errata-{group}", caption, 0)


def all_errata(name: str, caption: str) -> Table:
    """Every erratum with the size of its effect, each linked to its chapter's table."""
    rows = errata()
    ratios = rows["printed_value"] / rows["correct_value"]
    frame = pd.DataFrame(
        {
            "paper": rows["paper"],
            "place": "[" + rows["place"] + "](#errata-" + rows["group"] + ")",
            "as printed": rows["as_printed"],
            "correct": rows["correct"],
            "quantity": rows["quantity"],
            "off by": [f"{ratio - 1:+.{1 if abs(ratio - 1) > 1e-3 else 4}%}".replace("-", "−") for ratio in ratios],
        }
    )
    return Table(frame, name, caption, 0)
