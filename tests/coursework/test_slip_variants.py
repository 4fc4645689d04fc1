"""Every variant of every slip, against the same mistake made in a sheet of plain sums."""

import functools
import math

import numpy as np
import pytest

import actulib as al
from actulib._coursework.assignment import covered
from actulib._coursework.diagnosis import FINDER
from actulib._coursework.diagnosis.change import Change
from actulib._coursework.diagnosis.sheet import Calculation, Calculations
from actulib._coursework.diagnosis.slips import SLIPS
from tests.support import MEN, WOMEN, endowment

I, N, M, S, OTHER_RATE, ROW = 0.05, 20, 15, 1e8, 0.03, 6
YEARS = [1, 5, 6, 7, 14, 17]
EXPENSES = al.Expenses(initial=0.02, collection=0.03, maintenance=0.002, paid_up=0.001)
RATES = [table.q(range(table.last_age + 1)).tolist() + [1.0] * 300 for table in (MEN, WOMEN)]


class Plain:
    """A couple's endowment. A mistake replaces some of its functions, each of which takes the sheet first."""

    ages, end = (40, 35), 62

    def __init__(self, **mistakes):
        for name, mistake in mistakes.items():
            setattr(self, name, functools.partial(mistake, self) if callable(mistake) else mistake)

    def q(self, life, t):
        return RATES[life][self.ages[life] + t]

    def own_l(self, life, t):
        return math.prod(1 - self.q(life, k) for k in range(-1, t))

    def l(self, t):
        return self.own_l(0, t) * self.own_l(1, t)

    def rate_of_death(self, t):
        return 1 - self.l(t + 1) / self.l(t) if self.l(t) else 0

    def d(self, t):
        return self.l(t) - self.l(t + 1)

    def D(self, t, i):
        return self.l(t) / (1 + i) ** t

    def C(self, t, i):
        return self.d(t) / (1 + i) ** (t + 1)

    def summed_D(self, t, i):
        return self.D(t, i)

    def last_D(self, i):
        return self.D(N, i)

    def annuity(self, t, until, i=I):
        return sum(self.summed_D(k, i) for k in range(t, until)) / self.D(t, i)

    def cover(self, t, until, i=I):
        return sum(self.C(k, i) for k in range(t, until)) / self.D(t, i)

    def maturity(self, t, i=I):
        return self.last_D(i) / self.D(t, i)

    def benefits(self, t):
        return S * (self.cover(t, N) + self.maturity(t))

    def paying(self, t):
        return self.annuity(t, M)

    def P(self):
        return self.benefits(0) / self.paying(0)

    def net(self, t):
        return self.benefits(t) - self.P() * self.paying(t)

    def retrospective(self, t):
        premiums = sum(self.D(k, I) for k in range(min(t, M)))
        return (self.P() * premiums - S * sum(self.C(k, I) for k in range(t))) / self.D(t, I)

    def charge(self):
        return 0.02 * S

    def unpaid_share(self, t):
        return self.paying(t) / self.paying(0)

    def zillmer(self, t):
        return self.net(t) - self.charge() * self.unpaid_share(t)

    def cost(self):
        return S * self.cover(0, 1)

    def whole_life(self):
        return S * self.cover(0, self.end) / self.annuity(0, self.end)

    def canadian(self, t):
        return self.net(t) - (self.whole_life() - self.cost()) / (self.paying(0) - 1) * self.paying(t)

    def initial(self):
        return 0.02 * S

    def upkeep(self, t):
        return S * (0.002 * self.paying(t) + 0.001 * (self.annuity(t, N) - self.paying(t)))

    def sufficiency(self, t):
        kept = (self.benefits(0) + self.initial() + self.upkeep(0)) / self.paying(0)
        return self.benefits(t) + self.upkeep(t) - kept * self.paying(t)


METHODS = {
    "net": al.NetLevel(),
    "retrospective": al.Retrospective(),
    "zillmer": al.Zillmer(0.02),
    "canadian": al.Canadian(),
    "sufficiency": al.PremiumSufficiency(),
}


def made(method="net", **mistakes):
    return method, mistakes


def rows_off(k):
    def survival(s, t, i):
        return s.l(t + k) / (1 + i) ** t

    def last(s, i):
        return survival(s, N, i)

    return [
        made(d=lambda s, t: Plain.d(s, t + k)),
        made(d=lambda s, t: s.l(t) * s.rate_of_death(t + k)),
        made(C=lambda s, t, i: Plain.C(s, t + k, i)),
        made(d=lambda s, t: s.l(t + k) * s.rate_of_death(t)),
        made(D=survival),
        made(summed_D=survival),
        made(last_D=last),
        made(summed_D=survival, last_D=last),
    ]


def benefits_at(cover, maturity):
    return lambda s, t: S * (s.cover(t, N, cover) + s.maturity(t, maturity))


def paying_at_other_rate(s, t):
    return s.annuity(t, M, OTHER_RATE)


def paying_to_the_term(s, t):
    return s.annuity(t, N if t else M)


def upkeep_per_unit(s, t):
    return Plain.upkeep(s, t) / S


FROZEN = made(q=lambda s, life, t: Plain.q(s, life, 0))
MISTAKES = {
    "premium-in-arrears": [
        made(paying=lambda s, t: sum(s.D(k + 1, I) for k in range(t, M)) / s.D(t, I)),
        made(paying=lambda s, t: max(s.annuity(t, M) - 1, 0)),
    ],
    "annuity-certain": [made(paying=lambda s, t: sum((1 + I) ** -k for k in range(M - t)))],
    "deaths-row-off": rows_off(1) + rows_off(-1),
    # The first two differ only at the table's end.
    "frozen-q": [FROZEN, FROZEN, made(d=lambda s, t: s.l(t) * s.rate_of_death(0))],
    "two-rates": [
        made(benefits=benefits_at(OTHER_RATE, OTHER_RATE), paying=paying_at_other_rate),
        made(paying=paying_at_other_rate),
        made(benefits=benefits_at(OTHER_RATE, OTHER_RATE)),
        made(benefits=benefits_at(OTHER_RATE, I)),
        made(benefits=benefits_at(I, OTHER_RATE)),
    ],
    "premium-over-term": [made(P=lambda s: s.benefits(0) / s.annuity(0, N))],
    "premiums-to-term": [
        made("zillmer", paying=paying_to_the_term),
        made("zillmer", paying=paying_to_the_term, unpaid_share=lambda s, t: s.annuity(t, M) / s.annuity(0, M)),
    ],
    "not-times-sum-insured": [
        made("canadian", cost=lambda s: s.cover(0, 1)),
        made("zillmer", charge=lambda s: 0.02),
        made("canadian", whole_life=lambda s: Plain.whole_life(s) / S),
        made("sufficiency", initial=lambda s: 0.02),
        made("sufficiency", upkeep=upkeep_per_unit),
        made("sufficiency", initial=lambda s: 0.02, upkeep=upkeep_per_unit),
    ],
    "no-maturity": [made(maturity=lambda s, t: 0)],
    "claims-at-start": [made(C=lambda s, t, i: s.d(t) / (1 + i) ** t)],
    "age-off-by-one": [made(ages=ages) for ages in ((41, 36), (41, 35), (40, 36), (39, 34), (39, 35), (40, 34))],
    "retrospective-no-interest": [
        made(
            "retrospective",
            retrospective=lambda s, t: (s.P() * sum(map(s.l, range(min(t, M)))) - S * (s.l(0) - s.l(t))) / s.l(t),
        ),
        made("retrospective", retrospective=lambda s, t: s.P() * min(t, M) - S * sum(map(s.rate_of_death, range(t)))),
    ],
    "zillmer-over-term": [
        made("zillmer", unpaid_share=lambda s, t: s.annuity(t, N) / s.annuity(0, N)),
        made("zillmer", unpaid_share=lambda s, t: s.paying(t) / s.annuity(0, N)),
    ],
    "rows-shifted": [made(net=lambda s, t: Plain.net(s, t + 1)), made(net=lambda s, t: Plain.net(s, t - 1))],
    "joint-deaths-as-product": [made(d=lambda s, t: s.l(t) * s.q(0, t) * s.q(1, t))],
    "not-filled-down": [
        made(net=lambda s, t: Plain.net(s, min(t, ROW))),
        made(paying=lambda s, t: Plain.paying(s, min(t, ROW))),
        made(benefits=lambda s, t: Plain.benefits(s, min(t, ROW))),
        made(net=lambda s, t: Plain.net(s, t - (t == ROW))),
    ],
}


@pytest.mark.parametrize("slip", SLIPS, ids=lambda slip: slip.name)
def test_each_variant_makes_the_mistake_that_it_describes(slip):
    couple = al.Joint(al.Life(MEN, 40), al.Life(WOMEN, 35))
    policy = endowment(couple, I, S, term=N, premium_term=M, expenses=EXPENSES)
    for variant, (method, mistakes) in zip(slip.variants, MISTAKES[slip.name], strict=True):
        change = Change(slip, variant, variant.stages[0], OTHER_RATE if slip.name == "two-rates" else ROW)
        with np.errstate(all="ignore"):
            found = Calculation(
                Calculations(covered(FINDER, policy, [METHODS[method]], None), YEARS), (change,)
            ).reserves
        wrong, right = ([getattr(sheet, method)(t) for t in YEARS] for sheet in (Plain(**mistakes), Plain()))
        assert found.tolist() == pytest.approx(wrong, rel=1e-9), variant.detail.template
        assert wrong != pytest.approx(right, rel=1e-5)
