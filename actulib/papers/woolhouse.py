"""Humairah, Hasriati and Harison: a quarterly joint-life annuity by Woolhouse's formula."""

from __future__ import annotations

import math
from collections.abc import Collection

import actulib as al
from actulib.papers import _slips as slips
from actulib.papers._paper import Audit, Erratum, Printed

__all__: list[str] = []

_X, _Y, _I, _N, _M, _PAYMENT = 50, 45, 0.10, 20, 4, 300_000
_TABLES = {"Tabel 1": range(_N), "Tabel 2": range(1, _N + 1)}

_DEPARTURES = {
    "swapped-digits": "the last two digits of the final amount are swapped (inferred)",
    "cut-discount": "v is cut to four decimals, not rounded",
    "rounding": "results are rounded to six decimals along the way",
    "tenfold-force": "the third term uses ten times the joint force at 70 and 65 (inferred)",
    "base-10-logs": "logarithms are to base 10",
    "female-l62": "the female l at age 62 has a 5 for its second digit (inferred)",
    "male-l61": "the male l at age 61 has an 8 for its last digit (inferred)",
}


def _couple(years_on: int = 0) -> al.Joint:
    men, women = al.load_table("tmi1999", sex="male"), al.load_table("tmi1999", sex="female")
    return al.Joint(al.Life(men, _X + years_on), al.Life(women, _Y + years_on))


def _route(departures: Collection[str]) -> dict[str, float]:
    male, female = (al.load_table("tmi1999", sex=sex).commutation(_I)["l"].to_list() for sex in ("male", "female"))
    if "male-l61" in departures:
        male[61] = slips.mistype(f"{male[61]:.0f}", 4, "8")
    if "female-l62" in departures:
        female[62] = slips.mistype(f"{female[62]:.0f}", 1, "5")
    log = math.log10 if "base-10-logs" in departures else math.log

    def rounded(value: float, decimals: int = 6) -> float:
        return slips.round_half_up(value, decimals) if "rounding" in departures else value

    def survival(t: int) -> float:
        return float(male[_X + t] / male[_X] * female[_Y + t] / female[_Y])

    def force(t: int) -> float:
        return rounded(-log(survival(t + 1) / survival(t - 1)) / 2)

    v, delta = 1 / (1 + _I), rounded(log(1 + _I))
    terms = [v**t * survival(t) for t in range(_N + 1)]
    # Tabel 1 adds up its rounded terms, and Tabel 2 its unrounded ones.
    due, immediate = sum(map(rounded, terms[:-1])), rounded(sum(terms[1:]))
    last_force = force(_N) * (10 if "tenfold-force" in departures else 1)
    second = rounded((_M - 1) / (2 * _M) * (1 - terms[_N]))
    third = rounded((_M**2 - 1) / (12 * _M**2) * (delta + force(0) - terms[_N] * (delta + last_force)))
    numbers = _items(
        math.floor(v * 1e4) / 1e4 if "cut-discount" in departures else v,
        [(v**t, survival(t), terms[t]) for t in range(_N + 1)],
        (delta, force(0), force(_N), second, third),
        (due, due - second - third, immediate, immediate + second - third),
    )
    numbers |= {item: rounded(value, 0) for item, value in numbers.items() if item.endswith("Rp")}
    if "swapped-digits" in departures:
        last = "Section 4b: quarterly annuity in Rp"
        numbers[last] = slips.swap(f"{numbers[last]:.0f}", 5)
    return numbers


def _correct() -> dict[str, float]:
    couple, v = _couple(), 1 / (1 + _I)

    def annuity(per_year: int, method: str, due: bool = True) -> float:
        return float(al.annuity(couple, _I, term=_N, per_year=per_year, method=method, due=due))

    yearly, two_terms, three_terms = annuity(1, "exact"), annuity(_M, "woolhouse2"), annuity(_M, "woolhouse3")
    forces = [-math.log(_couple(t - 1).survival(2)) / 2 for t in (0, _N)]
    return _items(
        v,
        [(v**t, couple.survival(t), al.pure_endowment(couple, _I, term=t)) for t in range(_N + 1)],
        (math.log1p(_I), *forces, yearly - two_terms, two_terms - three_terms),
        (yearly, three_terms, annuity(1, "exact", due=False), annuity(_M, "woolhouse3", due=False)),
    )


def _items(
    v: float, rows: list[tuple[float, float, float]], steps: tuple[float, ...], annuities: tuple[float, ...]
) -> dict[str, float]:
    numbers = {
        "Section 4: discount factor": v,
        "Tabel 1, term: sum": annuities[0],
        "Tabel 2, term: sum": annuities[2],
    }
    for table, years in _TABLES.items():
        for k, column in enumerate(("discount", "survival", "term")):
            numbers |= {f"{table}, {column}: t = {t}": rows[t][k] for t in years}
    names = (
        "force of interest",
        "joint force at 50 and 45",
        "joint force at 70 and 65",
        "second term",
        "third term",
    )
    numbers |= {f"Section 4a: {name}": value for name, value in zip(names, steps, strict=True)}
    results = [f"Section 4{part}: {paid} annuity" for part in "ab" for paid in ("yearly", "quarterly")]
    for item, value in zip(results, annuities, strict=True):
        numbers |= {item: value, f"{item} in Rp": value * _PAYMENT}
    return numbers


def _tolerance(printed: Printed) -> float:
    """Half a unit of the last digit. The tables have six decimals, and drop trailing zeros."""
    return 0.5 * 10.0 ** -(6 if printed.item.startswith("Tabel") else printed.decimals)


def _errata() -> list[Erratum]:
    delta, fall = math.log1p(_I), 1 - (1 + _I) ** -_N
    # For g(t) = v^t, the k-th derivative at 0 less that at n is (−δ)^k × fall.
    trapezium = sum((1 + _I) ** -t for t in range(_N + 1)) - (2 - fall) / 2 - delta * fall / 12
    couple, right = _couple(), _correct()
    at_end = al.pure_endowment(couple, _I, term=_N)
    slope = delta + right["Section 4a: joint force at 50 and 45"]
    without_ends = al.annuity(couple, _I, term=_N + 1) - (_M - 1) / (2 * _M) - (_M**2 - 1) / (12 * _M**2) * slope
    return [
        Erratum(
            "woolhouse",
            "eq. 5",
            "$g''$ in the $h^4$ term",
            "$g'''$",
            r"$\int_0^{20} v^t\,dt$ with $h = 1$",
            trapezium - delta**2 * fall / 720,
            trapezium + delta**3 * fall / 720,
        ),
        Erratum(
            "woolhouse",
            "eq. 9",
            "no terms in $g(n)$ and $g'(n)$",
            "both, as eq. 16 has them",
            r"$\frac14\sum_{t=0}^{80} g(t/4)$",
            without_ends,
            right["Section 4a: quarterly annuity"] + at_end / _M,
        ),
    ]


_AUDIT = Audit(_DEPARTURES, _route, _correct, _tolerance)
