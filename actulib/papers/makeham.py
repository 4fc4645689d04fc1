"""Harun, Hasriati and Aziskhan: reserves for a contingent insurance under Makeham's law."""

from __future__ import annotations

import functools
import math
import statistics
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

import actulib as al
from actulib._arrays import Values
from actulib._checks import choice
from actulib.papers import _slips as slips
from actulib.papers._paper import Audit, Erratum, Printed

__all__ = ["law"]

_X, _Y, _N, _M, _I, _R, _A = 45, 43, 30, 25, 0.025, 30e6, 0.0005
_ALPHA, _PAID_UP = 0.025, 0.03
_V, _D = 1 / (1 + _I), _I / (1 + _I)
_EULER = 0.5772156649

_DEPARTURES = {
    "swapped-digits": "Tabel 1 swaps two digits at k = 7 (inferred)",
    "copied-digits": "Tabel 1 at k = 14 repeats the last five digits of the row above (inferred)",
    "extra-digit": "the 16-year annuity at k = 9 has an extra 9 (inferred)",
    "lost-digit": "the 17-year annuity at k = 13 has lost a 0 (inferred)",
    "answers-from-tables": "the example's two answers are the tables' first cells, one without its sign (inferred)",
    "unscaled-expenses": "the expense rates are not multiplied by the sum insured",
    "thirty-premiums": "the net reserve counts premiums for 30 years, not 25",
    "share-at-issue": "the husband's share of first deaths stays at its value at issue",
    "thirty-years-ahead": "the expectation of life and the discount factors run 30 years at every k",
    "halved-share": "the age-free term has the share of first deaths where twice that share belongs",
    "identity-every-year": "an identity for the whole term and one c is applied in every single year",
    "male-constants-for-both": "the example gives the wife the male constants",
    "other-pi": "the tables' male constants use 3.14 for π, and the printed ones 22/7",
    "rounded-s": "s is rounded to nine decimals",
}
_AGE_COLUMN = "from the mean and standard deviation of the table's age column, with {} for π"
_NOTES = {
    **{f"Constants: male {name}": _AGE_COLUMN.format("22/7") for name in "gc"},
    **{f"Constants: female {name}": _AGE_COLUMN.format("3.14") for name in "gc"},
    "Example: annual premium in Rp": "it is the unexplained benefits of part b over the 25-year annuity",
}


class _Constants(NamedTuple):
    g: float
    c: float


@functools.cache
def _from_ages(last_age: int, pi: float) -> _Constants:
    """The paper's eq. 2, fed with the ages 0, 1, 2, … themselves in place of ages at death."""
    ages = range(last_age + 1)
    b = statistics.stdev(ages) * math.sqrt(6) / pi
    a = statistics.mean(ages) + _EULER * b
    return _Constants(round(math.exp(-math.exp(-a / b)), 9), round(math.exp(1 / b), 9))


def _constants(sex: str, pi: float | None = None) -> _Constants:
    return _from_ages(al.load_table("tmi1999", sex=sex).last_age, pi or (22 / 7 if sex == "male" else 3.14))


def law(sex: str) -> al.Makeham:
    """Makeham's law with the constants that the paper prints for `sex`, derived as the paper derives them.

    Examples
    --------
    >>> al.papers.makeham.law("male").c
    1.044763345
    """
    g, c = _constants(choice("sex", sex, ("male", "female")))
    return al.Makeham(_A, -math.log(g) * math.log(c), c)


class _Sheet:
    """The paper's quantities per unit, k years after issue, for the example or for the tables."""

    def __init__(self, departures: Collection[str], *, example: bool) -> None:
        self.departures = departures
        self.s = round(math.exp(-_A), 9) if "rounded-s" in departures else math.exp(-_A)
        self.male = _constants("male", 3.14 if "other-pi" in departures and not example else None)
        self.female = self.male if example and "male-constants-for-both" in departures else _constants("female")

    def survival(self, k: int, t: Values) -> Values:
        (g1, c1), (g2, c2) = self.male, self.female
        return self.s ** (2 * t) * g1 ** (c1 ** (_X + k) * (c1**t - 1)) * g2 ** (c2 ** (_Y + k) * (c2**t - 1))

    def annuity(self, k: int, years: int) -> float:
        value = float(sum(_V**t * self.survival(k, t) for t in range(years)))
        if (k, years) == (9, 16) and "extra-digit" in self.departures:
            return slips.insert(f"{value:.8f}", 2, "9")
        if (k, years) == (13, 17) and "lost-digit" in self.departures:
            return slips.drop(f"{value:.9f}", 6)
        return value

    def joint_term(self, k: int) -> float:
        return float(1 - _D * self.annuity(k, _N - k) - _V ** (_N - k) * self.survival(k, _N - k))

    def share(self, k: int) -> float:
        husband = self.male.c ** (_X + k)
        return husband / (husband + self.female.c ** (_Y + k))

    def expectation(self, k: int, years: int) -> float:
        return float(0.5 + sum(self.survival(k, t) for t in range(1, years + 1)))

    def benefits(self, k: int) -> float:
        if "identity-every-year" not in self.departures:
            return self._integrated(k)
        years = _N if "thirty-years-ahead" in self.departures else _N - k
        share = self.share(0 if "share-at-issue" in self.departures else k)
        age_free = 1 - self.share(k) * (1 if "halved-share" in self.departures else 2)
        return share * self.joint_term(k) + _A * age_free * self.expectation(k, years) * _discount_sum(years)

    def _integrated(self, k: int) -> float:
        from scipy.integrate import fixed_quad

        (g, c), years = self.male, np.arange(_N - k)[:, None]

        def density(u: Values) -> Values:
            force = -math.log(self.s) - math.log(g) * math.log(c) * c ** (_X + k + years + u)
            return _V ** (years + 1) * self.survival(k, years + u) * force

        return float(np.sum(fixed_quad(density, 0, 1, n=10)[0]))

    @functools.cached_property
    def premium(self) -> float:
        return _R * self.benefits(0) / self.annuity(0, _M)

    def net_reserve(self, k: int) -> float:
        years = _N if "thirty-premiums" in self.departures else _M
        return _R * self.benefits(k) - self.premium * self.annuity(k, years - k)

    def sufficiency_parts(self, k: int) -> tuple[float, float, float]:
        """The benefits, premiums and paid-up expenses of eq. 28."""
        scale = 1 if "unscaled-expenses" in self.departures else _R
        paying, at_issue = self.annuity(k, _M - k), self.annuity(0, _M)
        upkeep = self.annuity(k, _N - k) - self.annuity(0, _N) / at_issue * paying
        return (
            _R * self.benefits(k),
            (self.premium + scale * _ALPHA / at_issue) * paying,
            scale * _PAID_UP * upkeep,
        )

    def sufficiency_reserve(self, k: int) -> float:
        benefits, premiums, upkeep = self.sufficiency_parts(k)
        return benefits - premiums + upkeep


def _discount_sum(years: int) -> float:
    return sum(_V**t for t in range(1, years + 1))


def _given() -> dict[str, float]:
    """The numbers that rest on the interest rate and A alone."""
    return {
        "Constants: s": math.exp(-_A),
        "Example: v": _V,
        "Example: d": _D,
        "Example: d in the premium": _D,
        "Example: 30-year discount": _V**_N,
        "Example: sum of discount factors": _discount_sum(_N),
    }


def _route(departures: Collection[str]) -> dict[str, float]:
    tables, example = _Sheet(departures, example=False), _Sheet(departures, example=True)
    net = [tables.net_reserve(k) for k in range(_N)]
    sufficiency = [tables.sufficiency_reserve(k) for k in range(_N)]
    if "swapped-digits" in departures:
        net[7] = slips.swap(f"{net[7]:.2f}", 5)
    if "copied-digits" in departures:
        net[14] = slips.copy_ending(f"{net[14]:.2f}", f"{net[13]:.2f}", 6)
    answers = example.net_reserve(0), example.sufficiency_reserve(0)
    if "answers-from-tables" in departures:
        answers = net[0], abs(sufficiency[0])
    constants = {
        f"Constants: {sex} {name}": value
        for sex in ("male", "female")
        for name, value in _constants(sex)._asdict().items()
    }
    steps = {
        "30-year annuity": example.annuity(0, _N),
        "30-year survival": example.survival(0, _N),
        "joint term insurance in Rp": _R * example.joint_term(0),
        "expectation of life": example.expectation(0, _N),
        "husband's share": example.share(0),
        "factor after the share": example.joint_term(0),
        "single premium in Rp": _R * example.benefits(0),
        "25-year annuity": example.annuity(0, _M),
        "annual premium in Rp": example.premium,
    }
    return constants | _items(steps, example.sufficiency_parts(0), answers, net, sufficiency)


def _lives(wife: str = "female", years_on: int = 0) -> tuple[al.Life, al.Life]:
    return al.Life(law("male"), _X + years_on), al.Life(law(wife), _Y + years_on)


def _policy(wife: str = "female") -> al.Policy:
    husband, other = _lives(wife)
    expenses = al.Expenses(initial=_ALPHA, paid_up=_PAID_UP)
    return al.Policy(
        al.Contingent(husband, before=other),
        _I,
        term=_N,
        premium_term=_M,
        death_benefit=_R,
        expenses=expenses,
    )


def _correct() -> dict[str, float]:
    policy, couple = _policy(), al.Joint(*_lives())
    net, sufficiency = (policy.reserve(range(_N), m).tolist() for m in (al.NetLevel(), al.PremiumSufficiency()))
    joint_term, single = al.insurance(couple, _I, term=_N), policy.single_premium()
    steps = {
        "30-year annuity": al.annuity(couple, _I, term=_N),
        "30-year survival": couple.survival(_N),
        "joint term insurance in Rp": _R * joint_term,
        "factor after the share": joint_term,
        "single premium in Rp": single,
        "25-year annuity": al.annuity(couple, _I, term=_M),
        "annual premium in Rp": policy.net_premium(),
    }
    # At issue the paid-up expenses and the premiums set aside for them cancel.
    parts = single, single - sufficiency[0], 0.0
    return _items(steps, parts, (net[0], sufficiency[0]), net, sufficiency)


def _items(
    steps: dict[str, float],
    parts: tuple[float, ...],
    answers: tuple[float, ...],
    net: list[float],
    sufficiency: list[float],
) -> dict[str, float]:
    names = [f"{name} in part b" for name in ("benefits", "premiums", "paid-up expenses")]
    names += ["net reserve at issue", "premium sufficiency reserve at issue"]
    example = steps | {f"{name} in Rp": value for name, value in zip(names, parts + answers, strict=True)}
    cells = {f"Tabel {n}: k = {k}": column[k] for n, column in ((1, net), (2, sufficiency)) for k in range(_N)}
    return _given() | {f"Example: {name}": value for name, value in example.items()} | cells


def _tolerance(printed: Printed) -> float:
    """Rp0.02 for amounts, and one unit of the last digit for the rest."""
    return 0.02 if printed.item.startswith("Tabel") or printed.item.endswith("Rp") else 10.0**-printed.decimals


def _errata() -> list[Erratum]:
    policy, (husband, wife), k = _policy(), _lives(), 10
    later = al.Joint(*_lives(years_on=k))
    extra_years = al.annuity(later, _I, term=_N - k) - al.annuity(later, _I, term=_M - k)
    couple = al.Joint(husband, wife)
    loaded = policy.net_premium() + _R * _ALPHA / al.annuity(couple, _I, term=_M)
    one_c = {"identity-every-year", "male-constants-for-both"}
    eq_20, halved = (_R * _Sheet(chosen, example=True).benefits(0) for chosen in (one_c, one_c | {"halved-share"}))
    squared_s = sum(_V**t * math.exp(-_A * t) * husband.survival(t) for t in range(_N))
    as_printed = _Sheet(_DEPARTURES, example=False)
    without_expenses = _R * as_printed.benefits(k) - as_printed.premium * as_printed.annuity(k, _M - k)
    sufficiency = policy.reserve(k, al.PremiumSufficiency())
    rows = [
        (
            "eq. 16",
            "$s^{2t}$ for one life",
            "$s^t$",
            "the husband's term insurance, Rp",
            _R * (1 - _D * squared_s - al.pure_endowment(husband, _I, term=_N)),
            _R * al.insurance(husband, _I, term=_N),
        ),
        (
            "eqs. 19-21",
            "the $n$-year identity in every year",
            "an integral for each year",
            "single premium with one $c$, Rp",
            eq_20,
            _policy(wife="male").single_premium(),
        ),
        (
            "example",
            "$1 - c^x/(c^x+c^y)$",
            "$1 - c^x/c^w$, as in eq. 21",
            "eq. 21 with one $c$, Rp",
            halved,
            eq_20,
        ),
        (
            "eq. 22",
            r"$\ddot a_{xy:\angl{n}}$",
            r"$\ddot a_{xy:\angl{m}}$, as in eq. 23",
            "annual premium, Rp",
            policy.single_premium() / al.annuity(couple, _I, term=_N),
            policy.net_premium(),
        ),
        (
            "eq. 24",
            "premiums for $n-k$ years",
            "for $m-k$ years",
            f"net reserve at $k = {k}$, Rp",
            policy.reserve(k) - policy.net_premium() * extra_years,
            policy.reserve(k),
        ),
        (
            "eqs. 26, 27",
            "premiums for $n-k$ years",
            "for $m-k$ years, as in eq. 28",
            f"eq. 27 at $k = {k}$, Rp",
            sufficiency - loaded * extra_years,
            sufficiency,
        ),
        (
            "before eq. 28",
            "$x$ dies after $y$",
            "before $y$",
            "single premium, Rp",
            _R * al.insurance(al.Contingent(husband, after=wife), _I, term=_N),
            policy.single_premium(),
        ),
        (
            "section 4",
            "expenses lift Tabel 2 above Tabel 1",
            "Tabel 1's five extra premiums do",
            f"Tabel 2 at $k = {k}$ without expenses, Rp",
            as_printed.net_reserve(k),
            without_expenses,
        ),
    ]
    return [Erratum("makeham", *row, decimals=2) for row in rows]


_AUDIT = Audit(_DEPARTURES, _route, _correct, _tolerance, _NOTES)
