"""The tables that come with the package."""

from __future__ import annotations

import csv

import numpy as np

from actulib._base import checks as check
from actulib._base.datafiles import DATA
from actulib._base.messages import InputError
from actulib._base.sexes import checked_sex
from actulib.mortality._laws import Makeham
from actulib.mortality._table import LifeTable, named

SHIPPED = ("tmi1999", "sult")


def shipped_name(name: object) -> str | None:
    """Also for TMI 1999, TMI-1999 and SULT."""
    plain = "".join(filter(str.isalnum, name)).lower() if isinstance(name, str) else None
    return plain if plain in SHIPPED else None


def load_table(name: str, *, sex: str | None = None) -> LifeTable:
    """A table that comes with the package.

    Parameters
    ----------
    name
        "tmi1999" is the Tabel Mortalita Indonesia 1999. "sult" is the Standard Ultimate Life Table: Makeham's law
        with A = 0.00022, B = 2.7e-6 and c = 1.124, from 100,000 lives at age 20, closed at 130.
    sex
        "male" or "female". TMI 1999 needs it, and the SULT is the same for both.

    Examples
    --------
    >>> al.load_table("tmi1999", sex="female")
    LifeTable('TMI 1999, female', ages 0-103, closed, udd)
    """
    name = check.choice("the table's name", shipped_name(name) or name, SHIPPED)
    sex = checked_sex(sex)
    if name == "sult":
        rates = Makeham(0.00022, 2.7e-6, 1.124).q(np.arange(20, 131))
        return named(LifeTable.from_q(rates, first_age=20, close=True), "SULT")
    if sex is None:
        raise InputError('tmi1999 has a table for each sex: give `sex="male"` or `sex="female"`')
    with (DATA / "tmi1999.csv").open(encoding="utf-8", newline="") as file:
        survivors = [float(row[f"l_{sex}"]) for row in csv.DictReader(file) if row[f"l_{sex}"]]
    return named(LifeTable.from_l(survivors), f"TMI 1999, {sex}")
