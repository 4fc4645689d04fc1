"""Oktavian, Devianto and Yanuar: four reserves for a 20-year endowment."""

from __future__ import annotations

from collections.abc import Collection

import actulib as al
from actulib.papers import _slips as slips
from actulib.papers._paper import Audit, Erratum, Printed

__all__: list[str] = []

_X, _N, _M, _I, _R = 40, 20, 15, 0.025, 150e6
_ZILLMER_RATE = 0.025
_EXPENSES = al.Expenses(initial=0.025, collection=0.003, maintenance=0.0025, paid_up=0.0013)
_METHODS = {
    "net level": al.NetLevel(),
    "Zillmer": al.Zillmer(_ZILLMER_RATE),
    "full preliminary term": al.FullPreliminaryTerm(),
    "premium sufficiency": al.PremiumSufficiency(),
}

_DEPARTURES = {
    "m52": "M at age 52 has one digit wrong, in its second decimal (inferred)",
    "rounded-n": "N is rounded to four decimals",
    "rounded-d": "D is rounded to four decimals",
}


def _life(years_on: int = 0) -> al.Life:
    return al.Life(al.load_table("tmi1999", sex="male"), _X + years_on)


def _policy() -> al.Policy:
    return al.Policy(_life(), _I, term=_N, premium_term=_M, death_benefit=_R, maturity_benefit=_R, expenses=_EXPENSES)


def _route(departures: Collection[str]) -> dict[str, float]:
    columns = al.load_table("tmi1999", sex="male").commutation(_I)
    D, N, M = (columns[name].to_list() for name in "DNM")
    if "rounded-d" in departures:
        D = [round(value, 4) for value in D]
    if "rounded-n" in departures:
        N = [round(value, 4) for value in N]
    if "m52" in departures:
        digits = f"{M[52]:.11f}"
        M[52] = slips.mistype(digits, digits.index(".") + 2, "6")

    def endowment(t: int) -> float:
        return float((M[_X + t] - M[_X + _N] + D[_X + _N]) / D[_X + t])

    def annuity(t: int, until: int) -> float:
        return float((N[_X + min(t, until)] - N[_X + until]) / D[_X + t])

    premium = endowment(0) / annuity(0, _M)
    numbers: dict[str, float] = {}
    for t in range(1, _N + 1):
        paying = annuity(t, _M)
        net = endowment(t) - premium * paying
        upkeep = _EXPENSES.paid_up * (annuity(t, _N) - annuity(0, _N) / annuity(0, _M) * paying)
        reserves = (
            net,
            net - _ZILLMER_RATE / annuity(0, _M) * paying,
            endowment(t) - endowment(1) / annuity(1, _M) * paying,
            net - _EXPENSES.initial / annuity(0, _M) * paying + upkeep,
        )
        numbers |= {f"Tabel 1, {name}: t = {t}": _R * V for name, V in zip(_METHODS, reserves, strict=True)}
    return numbers


def _correct() -> dict[str, float]:
    table = _policy().reserve_table(*_METHODS.values()).set_axis(list(_METHODS), axis=1)
    return {f"Tabel 1, {name}: t = {t}": float(table[name][t]) for name in _METHODS for t in range(1, _N + 1)}


def _tolerance(printed: Printed) -> float:
    """One unit of the last digit: two columns have four decimals, and two have ten significant digits."""
    if "net level" in printed.item or "sufficiency" in printed.item:
        return 1e-4
    return 10.0 ** (max(printed.digits.adjusted(), 6) - 9)


def _errata() -> list[Erratum]:
    policy, life, t = _policy(), _life(), 10
    premium, gross = policy.net_premium(), policy.gross_premium()
    D = al.load_table("tmi1999", sex="male").commutation(_I)["D"]
    past_premiums = premium * al.annuity(life, _I, term=t) * D[_X]
    past_claims = _R * al.insurance(life, _I, term=t) * D[_X]
    paying = al.annuity(_life(1), _I, term=_M - 1)
    sufficiency = policy.reserve(1, al.PremiumSufficiency())
    beta = _EXPENSES.collection
    return [
        Erratum(
            "reserves",
            "section 1",
            "an endowment is term plus whole life insurance",
            "term insurance plus a pure endowment",
            "single premium, Rp",
            _R * (al.insurance(life, _I, term=_N) + al.insurance(life, _I)),
            policy.single_premium(),
            2,
        ),
        Erratum(
            "reserves",
            "eq. 1.4",
            "$D_{x+1}$ under the premiums",
            "$D_{x+t}$",
            f"net reserve at $t = {t}$, Rp",
            past_premiums / D[_X + 1] - past_claims / D[_X + t],
            policy.reserve(t, al.Retrospective()),
            2,
        ),
        Erratum(
            "reserves",
            "eqs. 2.3, 2.5, 3.2",
            r"the charge over $\ddot a_{x:\angl{n}}$",
            r"over $\ddot a_{x:\angl{m}}$, as in Tabel 1",
            "Zillmer reserve at $t = 1$, Rp",
            policy.reserve(1) - _ZILLMER_RATE * _R / al.annuity(life, _I, term=_N) * paying,
            policy.reserve(1, al.Zillmer(_ZILLMER_RATE)),
            2,
        ),
        Erratum(
            "reserves",
            "eq. 4.3",
            r"$+(1-\beta)$ before the premiums",
            r"$-(1-\beta)$",
            "premium sufficiency at $t = 1$, Rp",
            sufficiency + 2 * (1 - beta) * gross * paying,
            sufficiency,
            2,
        ),
        Erratum(
            "reserves",
            "section 5",
            r"$\beta$ on the sum insured",
            "on the gross premium, as in eq. 1.3",
            "gross premium, Rp",
            (1 - beta) * gross + beta * _R,
            gross,
            2,
        ),
    ]


_AUDIT = Audit(_DEPARTURES, _route, _correct, _tolerance)
