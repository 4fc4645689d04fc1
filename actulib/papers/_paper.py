"""What a paper's module provides."""

from __future__ import annotations

import csv
import math
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from actulib._datafiles import DATA


class Printed(NamedTuple):
    """A number as the paper prints it. `item` is "place: name"."""

    item: str
    digits: Decimal

    @property
    def decimals(self) -> int:
        return -int(self.digits.as_tuple().exponent)


class Audit(NamedTuple):
    """How to recompute a paper's numbers. Each function gives them by item."""

    # Each departure's name and description, in the order in which a walk to the correct value undoes them.
    departures: Mapping[str, str]
    # Along the paper's route, from its inputs, with the given departures switched on.
    route: Callable[[Collection[str]], dict[str, float]]
    # Through the public API. An item with no correct counterpart is left out.
    correct: Callable[[], dict[str, float]]
    tolerance: Callable[[Printed], float]
    # What is known of an item that the departures do not account for.
    notes: Mapping[str, str] = {}


class Erratum(NamedTuple):
    """A fault in a formula or in the prose, with one quantity computed both ways. Text is Markdown."""

    # The table of the book that shows it.
    group: str
    place: str
    as_printed: str
    correct: str
    quantity: str
    printed_value: float = math.nan
    correct_value: float = math.nan
    decimals: int = 6


def read_printed(paper: str) -> list[Printed]:
    path = DATA / "printed" / f"{paper}.csv"
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    numbers = []
    for line, row in enumerate(rows, 2):
        try:
            # The papers mix their marks, as in 5.747.992.08: only the last decimal mark is one.
            whole, *fraction = row["printed"].rsplit(row["decimal_mark"], 1)
            digits = Decimal(".".join([whole.replace(".", "").replace(",", ""), *fraction]))
            numbers.append(Printed(f"{row['place']}: {row['item']}", digits))
        except (ArithmeticError, AttributeError, KeyError, ValueError):
            raise ValueError(f"data/printed/{path.name}, line {line}: not a place, item, number and mark") from None
    return numbers
