"""Fitriani, Lestia and Sukmawaty: term insurance with several causes of exit. It prints no results."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import actulib as al
from actulib.papers._paper import Erratum

__all__: list[str] = []

# The book's own example.
_FORCES = {"accident": 0.01, "other": 0.04}
_X, _N, _I, _LIVES = 40, 10, 0.05, 100_000


def _errata() -> list[Erratum]:
    laws = {cause: al.ConstantForce(force) for cause, force in _FORCES.items()}
    causes = al.Decrements(laws)
    life, staying = al.Life(causes, _X), causes.survival(_X, _N)
    by_accident = causes.q(_X, _N, cause="accident")

    def value(accident: float, other: float, method: str = "exact") -> float:
        benefit = {"accident": accident, "other": other}
        return float(al.insurance(life, _I, term=_N, per_year=math.inf, benefit=benefit, method=method))

    table = [
        (
            "eq. 18",
            r"$\sum_j \int_0^t f_{T,J}(s,j)\,ds$",
            r"$\sum_j f_{T,J}(t,j)$",
            "$f_T(10)$",
            sum(causes.q(_X, _N, cause=cause) for cause in laws),
            staying * causes.force(_X + _N),
        ),
        (
            "eq. 20",
            r"$\Pr(T > 0)$",
            r"$\Pr(T > t)$",
            r"${}_{10}p^{(\tau)}_x$",
            causes.survival(_X, 0),
            staying,
        ),
        (
            "eq. 24; section 5",
            r"$l^{(\tau)}_x q^{(j)}_x$",
            r"$l^{(\tau)}_x\,{}_nq^{(j)}_x$",
            "accidents per 100,000 in 10 years",
            _LIVES * causes.q(_X, cause="accident"),
            _LIVES * by_accident,
            2,
        ),
    ]
    single = [
        (
            "eqs. 26-28",
            "no primes on single-decrement rates",
            "$p'^{(j)}$, $q'^{(j)}$",
            "${}_{10}q^{(1)}_x$",
            laws["accident"].q(_X, _N),
            by_accident,
        ),
        (
            "section 5",
            r"${}_tq^{(\tau)}_x$ is the product",
            r"${}_tp^{(\tau)}_x$ is",
            r"${}_{10}q^{(\tau)}_x$",
            math.prod(law.survival(_X, _N) for law in laws.values()),
            causes.q(_X, _N),
        ),
    ]
    premium = [
        (
            "section 4d",
            r"$i/\delta$, as if exact",
            "it needs UDD in the table of all causes",
            "single premium",
            value(2, 1, "udd"),
            value(2, 1),
        ),
        (
            "after section 4d",
            "the second policy covers the other causes",
            "it covers all causes",
            "single premium",
            value(1, 0) + value(0, 1),
            value(2, 1),
        ),
    ]
    groups: dict[str, Sequence[tuple[Any, ...]]] = {"table": table, "single": single, "premium": premium}
    return [Erratum(f"decrements-{name}", *row) for name, rows in groups.items() for row in rows]
