"""The Heligman-Pollard paper's parameters, its reading of the law, and the table that they describe."""

from __future__ import annotations

import numpy as np
import pandas as pd

import actulib as al
from actulib._base.checks import MAX_AGE, choice, whole_number
from actulib._base.datafiles import DATA
from actulib.mortality._laws import odds_by_term

# Tabel 1 and Tabel 2 of the paper.
PARAMETERS = {
    "male": (0.00160, 0.00112, 0.1122, 0.00163, 16.71, 20.03, 0.0000502, 1.1074),
    "female": (0.00142, 0.0350, 0.1345, 0.00038, 21.86, 18.27, 0.0000507, 1.0937),
}
_BANDS_START = (10, 30)
_TERMS = ["childhood", "accident hump", "old age"]


def law(sex: str) -> al.HeligmanPollard:
    """The whole law, with the parameters that the paper prints for `sex`.

    Parameters
    ----------
    sex
        "male" or "female".

    Examples
    --------
    >>> round(al.papers.heligman_pollard.law("male").q(40), 8)
    0.00302125
    """
    return al.HeligmanPollard(*PARAMETERS[choice("sex", sex, PARAMETERS)])


def terms(sex: str) -> pd.DataFrame:
    """The law's three terms of q/p, a column each, by age.

    Parameters
    ----------
    sex
        "male" or "female".
    """
    ages = pd.RangeIndex(MAX_AGE + 1, name="age")
    return pd.DataFrame(odds_by_term(law(sex), ages.to_numpy()).T, index=ages, columns=_TERMS)


def one_term_table(sex: str, *, band_of_age: int | None = None) -> al.LifeTable:
    """The paper's reading of the law: one term for ages up to 9, one for 10 to 29, and one from 30.

    Parameters
    ----------
    sex
        "male" or "female".
    band_of_age
        An age whose band's term holds for life. By default each age takes the term of its own band.
    """
    odds = terms(sex).to_numpy()
    ages = np.arange(len(odds))
    banded = ages if band_of_age is None else whole_number("band_of_age", band_of_age, 0, MAX_AGE)
    chosen = odds[ages, np.digitize(banded, _BANDS_START)]
    return al.LifeTable.from_q(chosen / (1 + chosen))


def australian_table(sex: str) -> al.LifeTable:
    """The Australian Life Tables 1970-72, ages 0 to 100, which the paper's parameters describe.

    Parameters
    ----------
    sex
        "male" or "female".

    Examples
    --------
    >>> round(al.papers.heligman_pollard.australian_table("male").q(100), 5)
    0.34615
    """
    rates = pd.read_csv(DATA / "australia-1970-72.csv")[f"q_{choice('sex', sex, PARAMETERS)}"]
    return al.LifeTable.from_q(rates.to_numpy())
