"""Any interest, with any status and any cash flow, against plain sums over the paths that the lives can take."""

import itertools
import math
import random
from typing import NamedTuple

import numpy as np
import pytest

import actulib as al
from tests.support import MEN, SULT, WIVES, close

TERM, PAYING = 8, 5
RATES = [0.08, 0.02, -0.01, 0.05]
SPOTS = [0.03 + 0.005 * k for k in range(TERM)]
VASICEK, CIR = al.Vasicek(0.06, 0.3, 0.04, 0.02), al.CIR(0.03, 0.2, 0.06, 0.1)
# The two models' prices have outside values in test_beyond.
PRICES = [
    (0.05, lambda t: 1.05**-t),
    (
        al.ByYear(RATES, then=0.03),
        lambda t: math.prod((1 + i) ** -min(max(t - k, 0), 1) for k, i in enumerate(RATES + [0.03] * 9)),
    ),
    (
        al.SpotRates(SPOTS),
        lambda t: math.exp(np.interp(t, range(TERM + 1), [0] + [-k * math.log1p(s) for k, s in enumerate(SPOTS, 1)])),
    ),
    (VASICEK, VASICEK.discount),
    (CIR, CIR.discount),
]
LIVES = [al.Life(MEN, 70), al.Life(WIVES, 82.5), al.Life(SULT, 88)]


def frank(a, b):
    return -math.log(1 + math.expm1(-3 * a) * math.expm1(-3 * b) / math.expm1(-3)) / 3


def at_least(k, count):
    def in_force(t):
        p = [life.survival(t) for life in LIVES[:count]]
        ways = (way for way in itertools.product((0, 1), repeat=count) if sum(way) >= k)
        return sum(math.prod(own if alive else 1 - own for alive, own in zip(way, p, strict=True)) for way in ways)

    return in_force


def both(t):
    return frank(LIVES[0].survival(t), LIVES[1].survival(t))


STATUSES = [
    (LIVES[0], at_least(1, 1)),
    (al.Joint(*LIVES[:2]), at_least(2, 2)),
    (al.LastSurvivor(*LIVES[:2]), at_least(1, 2)),
    (al.AtLeast(2, *LIVES), at_least(2, 3)),
    (al.Joint(*LIVES[:2], copula=al.Frank(3)), both),
    (al.LastSurvivor(*LIVES[:2], copula=al.Frank(3)), lambda t: LIVES[0].survival(t) + LIVES[1].survival(t) - both(t)),
]


class Flows(NamedTuple):
    death: list
    survival: list
    pattern: list
    refund: list
    collection: list
    per_policy: list
    per_claim: list


def drawn(interest, status, per_year):
    """A policy, and the amounts by year that it was made from: some level, some varying."""
    draw = random.Random(f"{interest} {status}")
    ranges = [(1, 9), (0, 2), (0.5, 2), (0, 1), (0, 0.4), (0, 0.3), (0, 0.3)]
    flows = Flows(
        *([draw.uniform(*r)] * TERM if draw.random() < 0.3 else [draw.uniform(*r) for _ in range(TERM)] for r in ranges)
    )
    given = Flows(*(amounts[0] if len(set(amounts)) == 1 else al.ByYear(amounts) for amounts in flows))
    money = {"collection": given.collection, "per_policy": given.per_policy, "per_claim": given.per_claim}
    policy = al.Policy(
        STATUSES[status][0],
        PRICES[interest][0],
        term=TERM,
        premium_term=PAYING,
        death_benefit=given.death,
        maturity_benefit=3,
        survival_benefit=given.survival,
        premium_pattern=given.pattern,
        refund=given.refund,
        sum_insured=10,
        expenses=al.Expenses(initial=0.02, maintenance=0.003, paid_up=0.001, **money),
        premiums_per_year=per_year,
    )
    return policy, flows


def loss(flows, price, p, per_year, t, premium, gross):
    """What is still to be paid out at t, less what is still to come in, for a policy in force."""
    total, paid = 3 * p(TERM) * price(TERM), 0
    for year, step in itertools.product(range(TERM), range(per_year)):
        start, end = year + step / per_year, year + (step + 1) / per_year
        instalment = premium * flows.pattern[year] / per_year * (year < PAYING)
        paid += instalment
        upkeep = (step == 0) * (flows.per_policy[year] + 10 * (0.003 if year < PAYING else 0.001))
        if start >= t:
            total += p(start) * price(start) * (gross * (upkeep + flows.collection[year] * instalment) - instalment)
        if end > t:
            claim = flows.death[year] + flows.refund[year] * paid + gross * flows.per_claim[year]
            total += (p(max(start, t)) - p(end)) * price(year + 1) * claim
        if end == year + 1 >= t:
            total += p(end) * price(end) * flows.survival[year]
    return total / (p(t) * price(t))


every_basis = pytest.mark.parametrize(
    ("interest", "status"), list(itertools.product(range(len(PRICES)), range(len(STATUSES))))
)


@every_basis
def test_premiums_and_reserves_are_the_plain_sums(interest, status):
    per_year = [1, 2][(interest + status) % 2]
    policy, flows = drawn(interest, status, per_year)
    basis, times = (flows, PRICES[interest][1], STATUSES[status][1], per_year), [1, 2.5, 3.7, 5, 6.25, TERM]
    net, gross = policy.net_premium(), policy.gross_premium()
    assert loss(*basis, 0, net, False) == close(0)
    assert loss(*basis, 0, gross, True) == close(-0.02 * 10)
    for method, premium, is_gross in ((al.NetLevel(), net, False), (al.PremiumSufficiency(), gross, True)):
        assert policy.reserve(times, method, alive="average") == close(
            [loss(*basis, t, premium, is_gross) for t in times]
        )
    if status in (0, 1, 4):
        for method in (al.Retrospective(), al.Fackler()):
            assert policy.reserve([1, 6, TERM], method) == close([loss(*basis, t, net, False) for t in (1, 6, TERM)])


@every_basis
def test_the_cash_flows_discount_to_the_premium_and_carry_the_reserve_forward(interest, status):
    policy, flows = drawn(interest, status, 1)
    cash, v = policy.cash_flows(), np.array([PRICES[interest][1](t) for t in range(TERM + 1)])
    assert cash.in_force.tolist() == close([STATUSES[status][1](t) for t in range(TERM + 1)])
    assert v @ cash.premiums == close(v @ (cash.benefits + cash.expenses))
    # The fund at t, less what goes to those in force then and to the next year's claims, is the fund at t + 1.
    fund = v * cash.in_force * policy.reserve(range(TERM + 1), al.GrossPremiumValuation(), alive="average")
    paid = policy.gross_premium() * np.cumsum(np.array(flows.pattern) * (np.arange(TERM) < PAYING))
    claims = np.append(0, -np.diff(cash.in_force) * (np.add(flows.death, flows.per_claim) + paid * flows.refund))
    kept = v * (cash.premiums - cash.benefits - cash.expenses + claims)
    assert (fund + kept).to_numpy()[:-1] - (v * claims)[1:] == close(fund.to_numpy()[1:])


def test_the_cash_flows_of_a_whole_life_policy_pay_everyone():
    assert al.Policy(LIVES[0], 0.05, death_benefit=7).cash_flows().benefits.sum() == close(7)


@pytest.mark.parametrize("interest", [0.05, VASICEK, PRICES[1][0]])
@pytest.mark.parametrize("alive", [None, (True, True), (False, True)])
def test_a_portfolio_looked_up_in_a_grid_is_its_policies_one_by_one(interest, alive):
    select = al.SelectTable(np.outer(MEN.q(np.arange(81)), [0.5, 0.8]), MEN)

    def reserve(x, y, n, m, t):
        status = al.Life(select, x, duration=1) if alive is None else al.LastSurvivor(al.Life(MEN, x), al.Life(SULT, y))
        terms = {"term": n, "premium_term": m, "death_benefit": n, "maturity_benefit": 2, "refund": 0.5}
        return al.Policy(status, interest, survival_benefit=0.1, **terms).reserve(t, alive=alive)

    columns = [np.random.default_rng(low).integers(low, low + 4, 500) for low in (60, 70, 8, 3, 2)]
    assert reserve(*columns)[::50] == close([reserve(*row) for row in np.transpose(columns)[::50].tolist()])
