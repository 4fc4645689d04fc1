"""The tables that come with the package."""

from __future__ import annotations

import csv

import numpy as np

from actulib import _checks as check
from actulib._datafiles import DATA
from actulib.files._words import checked_sex
from actulib.mortality import LifeTable, Makeham

SHIPPED = ("tmi1999", "sult")


def load_table(name: str, *, sex: str | None = None) -> LifeTable:
    """A table that comes with the package.

    "tmi1999" is the Tabel Mortalita Indonesia 1999, and needs `sex`, "male" or "female".
    "sult" is the Standard Ultimate Life Table: Makeham's law with A = 0.00022, B = 2.7e-6 and c = 1.124,
    from 100,000 lives at age 20, closed at 130. It is the same for both sexes.

    Examples
    --------
    >>> al.load_table("tmi1999", sex="female")
    LifeTable('TMI 1999, female', ages 0-103, closed, udd)
    """
    check.choice("the table's name", name, SHIPPED)
    sex = checked_sex(sex)
    if name == "sult":
        rates = Makeham(0.00022, 2.7e-6, 1.124).q(np.arange(20, 131))
        return LifeTable.from_q(rates, first_age=20, close=True)._named("SULT")
    if sex is None:
        raise ValueError('tmi1999 has a table for each sex: give sex="male" or sex="female"')
    with (DATA / "tmi1999.csv").open(encoding="utf-8", newline="") as file:
        survivors = [float(row[f"l_{sex}"]) for row in csv.DictReader(file) if row[f"l_{sex}"]]
    return LifeTable.from_l(survivors)._named(f"TMI 1999, {sex}")
