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

# By name: the table's title, and the sexes that it is given for. None stands for both alike.
SHIPPED: dict[str, tuple[str, tuple[str | None, ...]]] = {
    "tmi1999": ("TMI 1999", ("male", "female")),
    "sult": ("SULT", (None,)),
    "cso1941": ("1941 CSO", (None,)),
    "cso1958": ("1958 CSO", ("male",)),
    "cso1980": ("1980 CSO", ("male", "female")),
    "ilt": ("Illustrative Life Table", (None,)),
}
# Makeham's A, B and c, the first age, and the lives at that age.
_LAWS = {"sult": (0.00022, 2.7e-6, 1.124, 20, 100_000), "ilt": (0.0007, 0.00005, 10**0.04, 13, 96_807.88)}


def shipped_name(name: object) -> str | None:
    """Also for TMI-1999, CSO 1941 and 1941 CSO."""
    plain = "".join(filter(str.isalnum, name)).lower() if isinstance(name, str) else None
    return next((key for key, (title, _) in SHIPPED.items() if plain in (key, title.replace(" ", "").lower())), None)


def load_table(name: str, *, sex: str | None = None) -> LifeTable:
    """A table that comes with the package, on the radix on which it is printed.

    Parameters
    ----------
    name
        "tmi1999" is the Tabel Mortalita Indonesia 1999. "sult" is the Standard Ultimate Life Table: Makeham's law
        with A = 0.00022, B = 2.7e-6 and c = 1.124, from 100,000 lives at age 20, closed at 130.
        "cso1941", "cso1958" and "cso1980" are the Commissioners Standard Ordinary tables. "ilt" is the Illustrative
        Life Table of Bowers and others, from age 13, closed at 130.
    sex
        "male" or "female". TMI 1999 and the 1980 CSO need it. The 1958 CSO is male, and the others serve for both.

    Examples
    --------
    >>> al.load_table("tmi1999", sex="female")
    LifeTable('TMI 1999, female', ages 0-103, closed, udd)
    """
    name = check.choice("the table's name", shipped_name(name) or name, tuple(SHIPPED))
    sex, (title, sexes) = checked_sex(sex), SHIPPED[name]
    if name in _LAWS:
        A, B, c, first_age, radix = _LAWS[name]
        rates = Makeham(A, B, c).q(np.arange(first_age, 131))
        return named(LifeTable.from_q(rates, first_age=first_age, close=True, radix=radix), title)
    if sex is None and len(sexes) > 1:
        raise InputError('{name} has a table for each sex: give `sex="male"` or `sex="female"`', name=name)
    if sex == "female" and sexes == ("male",):
        raise InputError('{name} has only a table for men: give `sex="male"`', name=name)
    sex = sex if len(sexes) > 1 else sexes[0]
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        heading, *values = next(
            c for c in zip(*csv.reader(file), strict=True) if c[0][1:] == (f"_{sex}" if sex else "")
        )
    build = LifeTable.from_l if heading[0] == "l" else LifeTable.from_q
    return named(build([float(value) for value in values]), f"{title}, {sex}" if sex else title)
