"""Seeded contracts, worked in plain Python with slips planted in them. Nothing here comes from the slip finder."""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import actulib as al

TMI = [al.load_table("tmi1999", sex=sex) for sex in ("male", "female")]
INITIAL, COLLECTION, MAINTENANCE, PAID_UP, ZILLMER = 0.025, 0.03, 0.0025, 0.001, 0.02
ON_LAST_SURVIVOR = ("NetLevel", "Zillmer", "FullPreliminaryTerm", "NewJersey", "PremiumSufficiency")
METHODS = (
    *ON_LAST_SURVIVOR,
    "GrossPremiumValuation",
    "Retrospective",
    "Fackler",
    "Commissioners",
    "Illinois",
    "Canadian",
)
# By name, what was done, and how: a direction, a rate, a row or a count of decimals.
Done = dict[str, Any]


@functools.cache
def _rates(decimals: int) -> list[list[float]]:
    return [[round(float(table.q(age)), decimals) for age in range(table.last_age + 1)] for table in TMI]


@dataclass(frozen=True)
class Contract:
    ages: tuple[int, ...]
    is_last_survivor: bool
    i: float
    term: int | None
    premium_term: int
    death: float
    maturity: float
    method: str
    # TMI 1999 has whole-number l. From its rates to five decimals, l is no longer whole.
    decimals_of_q: int = 17

    @property
    def rates(self) -> list[list[float]]:
        return _rates(self.decimals_of_q)[: len(self.ages)]

    def arguments(self) -> dict[str, Any]:
        """For `diagnose`."""
        lives = [al.Life(al.LifeTable.from_q(q), age) for q, age in zip(self.rates, self.ages, strict=True)]
        status = lives[0] if len(lives) == 1 else (al.LastSurvivor if self.is_last_survivor else al.Joint)(*lives)
        expenses = al.Expenses(initial=INITIAL, collection=COLLECTION, maintenance=MAINTENANCE, paid_up=PAID_UP)
        policy = al.Policy(
            status,
            self.i,
            term=self.term,
            premium_term=self.premium_term,
            death_benefit=self.death,
            maturity_benefit=self.maturity,
            expenses=expenses,
        )
        method = al.Zillmer(ZILLMER) if self.method == "Zillmer" else getattr(al, self.method)()
        return {"policy": policy, "method": method, "alive": (True, True) if self.is_last_survivor else None}


def draw_contract(draw: random.Random) -> Contract:
    lives = draw.choice(["one"] * 4 + ["joint", "joint", "last"])
    product = draw.choice(["endowment", "endowment", "term", "whole life"])
    term, insured = draw.randint(8, 35), draw.choice([10e6, 25e6, 50e6, 100e6, 150e6, 500e6])
    return Contract(
        tuple(draw.randint(22, 55) for _ in range(1 if lives == "one" else 2)),
        lives == "last",
        draw.choice([0.025, 0.03, 0.035, 0.04, 0.05, 0.0575, 0.06, 0.07]),
        None if product == "whole life" else term,
        draw.choice([term, draw.randint(4, term - 1), draw.randint(4, term - 1)]),
        insured,
        insured * (product == "endowment"),
        draw.choice(ON_LAST_SURVIVOR if lives == "last" else ("NetLevel",) * 3 + METHODS),
        draw.choice([5, 17]),
    )


class Worked:
    """A contract's premium and reserves, as someone who has `done` these things would find them."""

    def __init__(self, contract: Contract, done: Done) -> None:
        self.contract, self.done, self.insured = contract, done, max(contract.death, contract.maturity)
        self.ages = [age + done.get("age-off-by-one", 0) for age in contract.ages]
        self.q = [self._rates(q, age) for q, age in zip(contract.rates, self.ages, strict=True)]
        self.l = [self._survivors(q, first) for q, first in zip(self.q, (True, False), strict=False)]
        left = [len(q) - age for q, age in zip(self.q, self.ages, strict=True)]
        self.end = max(left) if contract.is_last_survivor else min(left)
        self.n, self.m = contract.term or self.end, contract.premium_term
        self.years = range(1, min(self.n, 35) + 1)
        self.groups = [(1, [0]), (1, [1]), (-1, [0, 1])] if contract.is_last_survivor else [(1, range(len(left)))]

    def _rounded(self, name: str, value: float) -> float:
        return round(value, self.done[name]) if name in self.done else value

    def _typed(self, name: str, age: int, value: float) -> float:
        column, wrong_age, mistype = self.done.get("mistyped-cell", ("", 0, None))
        return float(mistype(value)) if (column, wrong_age) == (name, age) else value

    def _rates(self, q: list[float], age: int) -> list[float]:
        if "frozen-q" in self.done:
            return q[:age] + [q[age]] * (len(q) - age)
        return [self._typed("q", x, rate) if q is self.contract.rates[0] else rate for x, rate in enumerate(q)]

    def _survivors(self, q: list[float], is_first: bool) -> list[float]:
        l = [100_000.0]
        for rate in q:
            l.append(l[-1] - (int(l[-1] * rate + 0.5) if "whole-number-l" in self.done else l[-1] * rate))
        typed = (self._typed("l", x, alive) if is_first else alive for x, alive in enumerate(l))
        return [self._rounded("rounded-l", alive) for alive in typed] + [0.0] * 90

    def _alive(self, group: Any, t: int) -> float:
        return float(functools.reduce(lambda product, k: product * self.l[k][self.ages[k] + t], group, 1.0))

    def _deaths(self, group: Any, t: int) -> float:
        t += self.done.get("deaths-row-off", 0)
        if "joint-deaths-as-product" in self.done and len(group) == 2:
            return self._alone(0, t) * self._alone(1, t)
        return self._alive(group, t) - self._alive(group, t + 1)

    def _alone(self, life: int, t: int) -> float:
        return self._alive([life], t) - self._alive([life], t + 1)

    def _v(self, i: float) -> float:
        return self._rounded("rounded-v", 1 / (1 + i))

    @functools.cached_property
    def columns(self) -> dict[str, list[float]]:
        """One life's, from age 0."""
        l, v, ages = self.l[0], self._v(self.contract.i), range(len(self.q[0]) + 2)
        found = {"q": self.q[0], "l": l[: len(ages)]}
        found["d"] = [self._typed("d", x, self._deaths([0], x - self.ages[0])) for x in ages]
        found["D"] = [self._typed("D", x, v**x * l[x]) for x in ages]
        found["C"] = [self._typed("C", x, v ** (x + self._claim_time) * found["d"][x]) for x in ages]
        for total, part in ("ND", "MC"):
            found[total] = [self._typed(total, x, sum(found[part][x:])) for x in ages]
        for name in "DNCM":
            found[name] = [self._rounded("rounded-columns", value) for value in found[name]]
        return found

    @property
    def _claim_time(self) -> float:
        return 0 if "claims-at-start" in self.done else 0.5 if "claims-at-mid-year" in self.done else 1

    def _value(self, column: str, t: int, years: range, i: float, each: Callable[[Any, int], float]) -> float:
        """At time t, of a payment for each of `years`."""
        if not years:
            return 0.0
        if len(self.ages) == 1 and i == self.contract.i and {"rounded-columns", "mistyped-cell"} & set(self.done):
            x, cells = self.ages[0], self.columns[column]
            total = cells[x + years[0]] - (cells[min(x + years.stop, len(cells) - 1)] if column != "D" else 0)
            return float(total / self.columns["D"][x + t])
        v, late = self._v(i), self._claim_time if column == "M" else 0
        return sum(
            sign * v ** (k - t + late) * each(group, k) / self._alive(group, t)
            for sign, group in self.groups
            for k in years
        )

    def annuity(self, t: int, years: range, i: float | None = None) -> float:
        return self._value("N", t, years, self.contract.i if i is None else i, self._alive)

    def cover(self, t: int, years: range, i: float | None = None) -> float:
        return self._value("M", t, years, self.contract.i if i is None else i, self._deaths)

    def benefits(self, t: int) -> float:
        i = self._rate("benefits")
        matures = self._value("D", t, range(self.n, self.n + 1), i, self._alive) if t < self.n else 1
        maturity = 0 if "no-maturity" in self.done else self.contract.maturity
        value = self.contract.death * self.cover(t, range(t, self.n), i) + maturity * matures
        return self.insured * self._rounded("rounded-factors", value / self.insured)

    def _rate(self, part: str) -> float:
        where, rate = self.done.get("two-rates", ("", 0))
        return float(rate) if where == part else self.contract.i

    def paying(self, t: int) -> float:
        until = self.n if t and "premiums-to-term" in self.done else self.m
        until += self.done.get("premium-term-off", 0)
        past = self.annuity(t, range(until, t)) if "unguarded" in self.done else 0
        return self._rounded("rounded-factors", self.annuity(t, range(t, until)) - past)

    @functools.cached_property
    def divisor(self) -> float:
        late, i = int("premium-in-arrears" in self.done), self._rate("annuity")
        years = range(late, late + (self.n if "premium-over-term" in self.done else self.m))
        if "annuity-certain" in self.done:
            return sum(self._v(i) ** k for k in years)
        return self._rounded("rounded-factors", self.annuity(0, years, i))

    @functools.cached_property
    def net(self) -> float:
        return self._rounded("rounded-premium", self.benefits(0) / self.divisor * self.done.get("loaded", 1))

    def _amount(self, per_unit: float) -> float:
        return per_unit if "not-times-sum-insured" in self.done else per_unit * self.insured

    def _upkeep(self, t: int) -> float:
        paying, covered = self.paying(t), self._rounded("rounded-factors", self.annuity(t, range(t, self.n)))
        return self.insured * (MAINTENANCE * paying + PAID_UP * (covered - paying))

    @functools.cached_property
    def gross(self) -> float:
        outgo = (self.benefits(0) + self._amount(INITIAL) + self._upkeep(0)) * self.done.get("loaded", 1)
        return self._rounded("rounded-premium", outgo / ((1 - COLLECTION) * self.divisor))

    @functools.cached_property
    def modified(self) -> tuple[float, int]:
        """The renewal premium β, and its last year."""
        method, P, k = self.contract.method, self.net, self.m

        def whole_life(t: int, payments: int) -> float:
            return self.insured * self.cover(t, range(t, self.end)) / self.annuity(t, range(t, min(payments, self.end)))

        cost = self._amount(self.cover(0, range(1)))
        is_capped = method == "Illinois" and whole_life(0, 20) * (1 + 1e-9) < P
        if is_capped or method == "NewJersey":
            k = min(k, 20)
        elif method == "Zillmer" and "zillmer-over-term" in self.done:
            k = self.n
        spread = self.paying(0) if k == self.m else self.annuity(0, range(k))
        if method == "Zillmer":
            beta = P + self._amount(ZILLMER) / spread
        elif is_capped:
            beta = P + (whole_life(1, 20) - cost) / spread
        else:
            alpha = cost + (max(P - whole_life(0, self.end), 0) if method == "Canadian" else 0)
            beta = (P * spread - alpha) / (spread - 1)
            if method == "Commissioners":
                beta = min(beta, P + (whole_life(1, 20) - cost) / spread)
        return self._rounded("rounded-premium", beta), k

    def _looking_back(self, t: int) -> float:
        i = 0.0 if "retrospective-no-interest" in self.done else self.contract.i
        paid = self.annuity(t, range(min(t, self.n if "premiums-to-term" in self.done else self.m)), i)
        claims = self.cover(t, range(t), self._rate("benefits") if i else i)
        return self.net * paid - self.contract.death * claims

    def _reserve(self, t: int) -> tuple[float, float]:
        """And the premium that is then due."""
        method = self.contract.method
        if method in ("Retrospective", "Fackler"):
            return self._looking_back(t), self.net
        if method in ("PremiumSufficiency", "GrossPremiumValuation"):
            value = self.benefits(t) + self._upkeep(t) - (1 - COLLECTION) * self.gross * self.paying(t)
            return value + self._amount(INITIAL) * (t == 0 and method == "GrossPremiumValuation"), self.gross
        if method == "NetLevel":
            return self.benefits(t) - self.net * self.paying(t), self.net
        beta, k = self.modified
        early = self.paying(t) if k == self.m else self.annuity(t, range(t, k))
        value = self.benefits(t) - beta * early - self.net * (self.paying(t) - early)
        return value * (t > 0 or method == "Zillmer"), beta if t < k else self.net

    def reserve(self, t: int) -> float:
        row = min(t + self.done.get("rows-shifted", 0), self.done.get("not-filled-down", self.n), self.n)
        value, due = self._reserve(row)
        value += due * (row < self.m and "after-premium" in self.done)
        value = max(value, 0) if "floored-at-zero" in self.done else value
        wrong_t, mistype = self.done.get("mistyped-result", (0, None))
        return float(mistype(value) if t == wrong_t else self.done.get("reworked", lambda t, value: value)(t, value))

    def numbers(self) -> dict[str, Any]:
        """For `diagnose`, to two decimals."""
        is_level = self.contract.method in (*METHODS[4:8], "NetLevel")
        premium = self.net if is_level else self.modified[0]
        return {"premium": round(premium, 2), "reserves": {t: round(self.reserve(t), 2) for t in self.years}}


def mistyping(draw: random.Random, decimals: int) -> Callable[[float], float]:
    """Swaps, loses or doubles one of a number's first five digits."""
    how, choice = draw.choice(["swap", "lose", "double"]), draw.random()

    def mistype(value: float) -> float:
        text = f"{value:.{decimals}f}"
        start = len(text) - len(text.lstrip("-0."))
        places = [k for k in range(start, len(text) - 1) if text[k : k + 2].isdigit() and text[k] != text[k + 1]][:4]
        if not places:
            return value
        k = places[int(choice * len(places))]
        middle = {"swap": text[k + 1] + text[k], "lose": text[k + 1], "double": text[k] + text[k : k + 2]}[how]
        return float(text[:k] + middle + text[k + 2 :])

    return mistype


def _another_rate(draw: random.Random, contract: Contract) -> tuple[str, float]:
    return draw.choice(["annuity", "benefits"]), contract.i + draw.choice([-0.01, -0.005, 0.005, 0.01, 0.025])


Planting = Callable[[random.Random, Contract], Any]
FORMULA_SLIPS: dict[str, Planting] = {
    **dict.fromkeys(("premium-in-arrears", "annuity-certain", "frozen-q", "premium-over-term"), lambda *_: True),
    **dict.fromkeys(("premiums-to-term", "not-times-sum-insured", "no-maturity", "claims-at-start"), lambda *_: True),
    **dict.fromkeys(("retrospective-no-interest", "zillmer-over-term", "joint-deaths-as-product"), lambda *_: True),
    **dict.fromkeys(("deaths-row-off", "age-off-by-one", "rows-shifted"), lambda draw, _: draw.choice([-1, 1])),
    "two-rates": _another_rate,
    "not-filled-down": lambda draw, _: draw.randint(3, 7),
}
CONVENTIONS: dict[str, Planting] = dict.fromkeys(
    ("whole-number-l", "floored-at-zero", "after-premium", "claims-at-mid-year"), lambda *_: True
)
ROUNDINGS: dict[str, Planting] = {
    "rounded-columns": lambda draw, _: draw.choice([2, 3, 4]),
    "rounded-l": lambda draw, _: draw.choice([0, 2]),
    "rounded-v": lambda draw, _: draw.choice([4, 5, 6]),
    "rounded-factors": lambda draw, _: draw.choice([4, 5, 6]),
    "rounded-premium": lambda draw, _: draw.choice([2, 0, -2]),
}


def _noise(draw: random.Random, _: Contract) -> Callable[[int, float], float]:
    size = 10 ** draw.uniform(-5, -1)
    factors = [1 + draw.gauss(0, size) for _ in range(40)]
    return lambda t, value: value * factors[t]


def _one_row(draw: random.Random, _: Contract) -> Callable[[int, float], float]:
    row, factor = draw.randint(1, 8), 1 + draw.choice([-1, 1]) * 10 ** draw.uniform(-4, -1)
    return lambda t, value: value * factor if t == row else value


# What the finder does not know, and so must not name.
UNKNOWN: dict[str, tuple[str, Planting]] = {
    "noise": ("reworked", _noise),
    "one row off": ("reworked", _one_row),
    "a loaded premium": ("loaded", lambda draw, _: draw.uniform(0.8, 1.3)),
    "an odd rate": ("two-rates", lambda draw, c: (draw.choice(["annuity", "benefits"]), c.i * draw.uniform(0.5, 1.5))),
    "two years older": ("age-off-by-one", lambda draw, _: draw.choice([-3, -2, 2, 3])),
    "a premium too many": ("premium-term-off", lambda draw, _: draw.choice([-2, 2])),
    "an annuity that runs on below 0": ("unguarded", lambda *_: True),
}


def matters(contract: Contract, done: Done) -> bool:
    """Whether each thing done moves some number by Rp1 or more. One that does not has left nothing to find."""

    def flat(without: str | None) -> list[float]:
        numbers = Worked(contract, {name: how for name, how in done.items() if name != without}).numbers()
        return [numbers["premium"], *numbers["reserves"].values()]

    whole = flat(None)
    return all(any(abs(a - b) >= 1 for a, b in zip(whole, flat(name), strict=False)) for name in done)


def planted(draw: random.Random, *plantings: tuple[str, Planting], one_life: bool = False) -> Worked | None:
    """A contract in which all of these matter, or None if they cannot go together."""
    for contract in map(draw_contract, itertools.repeat(draw, 60)):
        if len(contract.ages) == 1 or not one_life:
            done = {name: plant(draw, contract) for name, plant in plantings}
            if matters(contract, done):
                return Worked(contract, done)
    return None
