"""Putri, Subhan and Murni: a joint-life endowment under the Heligman-Pollard law. It prints no results."""

from __future__ import annotations

import numpy as np
import pandas as pd

import actulib as al
from actulib._checks import MAX_AGE, choice, whole_number
from actulib.papers._paper import Erratum

__all__ = ["law", "one_term_table", "terms"]

# Tabel 1 and Tabel 2 of the paper.
_PARAMETERS = {
    "male": (0.00160, 0.00112, 0.1122, 0.00163, 16.71, 20.03, 0.0000502, 1.1074),
    "female": (0.00142, 0.0350, 0.1345, 0.00038, 21.86, 18.27, 0.0000507, 1.0937),
}
_BANDS_START = (10, 30)
_TERMS = ["childhood", "accident hump", "old age"]
# The book's own example.
_X, _Y, _N, _I = 35, 30, 20, 0.05


def law(sex: str) -> al.HeligmanPollard:
    """The whole law, with the parameters that the paper prints for `sex`.

    Examples
    --------
    >>> round(al.papers.heligman_pollard.law("male").q(40), 8)
    0.00302125
    """
    return al.HeligmanPollard(*_PARAMETERS[choice("sex", sex, _PARAMETERS)])


def terms(sex: str) -> pd.DataFrame:
    """The law's three terms of q/p, a column each, by age."""
    ages = pd.RangeIndex(MAX_AGE + 1, name="age")
    return pd.DataFrame(law(sex)._terms(ages.to_numpy()).T, index=ages, columns=_TERMS)


def one_term_table(sex: str, *, band_of_age: int | None = None) -> al.LifeTable:
    """The paper's reading of the law: one term for ages up to 9, one for 10 to 29, and one from 30.

    Each age takes the term of its own band, unless `band_of_age` fixes one age's band for life.
    """
    odds = terms(sex).to_numpy()
    ages = np.arange(len(odds))
    banded = ages if band_of_age is None else whole_number("band_of_age", band_of_age, 0, MAX_AGE)
    chosen = odds[ages, np.digitize(banded, _BANDS_START)]
    return al.LifeTable.from_q(chosen / (1 + chosen))


def _lives(x: int = _X, y: int = _Y) -> tuple[al.Life, al.Life]:
    return al.Life(law("male"), x), al.Life(law("female"), y)


def _premium(status: al.Joint | al.LastSurvivor) -> float:
    return float(al.Policy(status, _I, term=_N, death_benefit=1, maturity_benefit=1).net_premium())


def _errata() -> list[Erratum]:
    return [*_on_the_law(), *_on_the_columns(), *_on_the_final_formulas()]


def _on_the_law() -> list[Erratum]:
    couple, group = al.Joint(*_lives()), "heligman-pollard-law"
    banded = al.Joint(al.Life(one_term_table("male"), 25), al.Life(one_term_table("female"), 22))
    premiums = _premium(banded), _premium(al.Joint(*_lives(25, 22)))
    survivor = _premium(al.LastSurvivor(*_lives()))
    return [
        Erratum(
            group,
            "part A.1",
            "one term for each band of ages",
            "the sum of all three",
            "premium at 25 and 22",
            *premiums,
            8,
        ),
        Erratum(
            group,
            "part A.1",
            "$F(t)$ has no $t$ in it",
            "$1 - {}_tp_x\\,{}_tp_y$",
            f"$F({_N})$",
            1 - couple.survival(1),
            1 - couple.survival(_N),
        ),
        Erratum(
            group,
            "before part A",
            "the prose describes the last survivor",
            "joint life, as the formulas",
            "premium",
            survivor,
            _premium(couple),
            8,
        ),
    ]


def _on_the_columns() -> list[Erratum]:
    couple, v = al.Joint(*_lives()), 1 / (1 + _I)
    annuity, claims = al.annuity(couple, _I, term=_N), al.insurance(couple, _I, term=_N)
    maturity, premium = al.pure_endowment(couple, _I, term=_N), _premium(couple)
    t = np.arange(MAX_AGE + 1)
    survival = [life.survival(t) for life in _lives()]
    both_die = np.diff(survival[0]) * np.diff(survival[1])
    # Read as the sum over i and j of D at ages x + i and y + j, N is a product of two single sums.
    halves = [v ** (t / 2) * p for p in survival]
    double_sum = halves[0].sum() * halves[1].sum() - halves[0][_N:].sum() * halves[1][_N:].sum()
    rows = [
        (
            "part B.2",
            "$C_{xy} = v^{(x+y)/2} d_{xy}$",
            "the exponent plus 1",
            "premium",
            (claims / v + maturity) / annuity,
            premium,
            8,
        ),
        (
            "part B.2",
            "$N_{xy}$ and $M_{xy}$ are double sums",
            "single sums",
            "annuity",
            double_sum,
            annuity,
            6,
        ),
        (
            "$A_1$, $A_3$, $A_5$",
            "$d_{xy}$ is a product, $d_x d_y$",
            "$l_x l_y - l_{x+1} l_{y+1}$",
            "premium",
            (np.sum(v ** t[1 : _N + 1] * both_die[:_N]) + maturity) / annuity,
            premium,
            8,
        ),
        (
            "part C; $A_2$, $A_4$, $A_6$",
            "$l_{xy}$ under the annuity",
            "$v^{(x+y)/2} l_{xy}$",
            "annuity",
            annuity * v ** ((_X + _Y) / 2),
            annuity,
            6,
        ),
    ]
    return [Erratum("heligman-pollard-columns", *row) for row in rows]


def _on_the_final_formulas() -> list[Erratum]:
    couple, male, female = al.Joint(*_lives()), terms("male"), terms("female")
    annuity, children = al.annuity(couple, _I, term=_N), al.endowment(al.Joint(*_lives(5, 3)), _I, term=_N)

    def in_place_of_l(term: str, t: int = 0) -> float:
        return float((1 + male[term][_X + t]) * (1 + female[term][_Y + t]))

    rows = [
        (
            "$A_1$ to $A_6$",
            "$(1+f_x)(1+f_y)$ for $l_{xy}$",
            "cumulative survival",
            "${}_{20}p_{xy}$",
            in_place_of_l("old age", _N) / in_place_of_l("old age"),
            couple.survival(_N),
            6,
        ),
        (
            "$A_1$",
            "$v^{(x+y)/2+n}$ in the denominator",
            "$v^{(x+y)/2}$",
            "single premium at 5 and 3",
            children * (1 + _I) ** _N,
            children,
            6,
        ),
        (
            "$A_5$",
            "the death benefit twice, no pure endowment",
            "one of each",
            "premium",
            2 * al.insurance(couple, _I, term=_N) / annuity,
            _premium(couple),
            8,
        ),
        (
            "$A_6$",
            "the childhood term in the denominator",
            "the old-age term",
            "annuity",
            annuity * in_place_of_l("old age") / in_place_of_l("childhood"),
            annuity,
            6,
        ),
    ]
    return [Erratum("heligman-pollard-final", *row) for row in rows]
