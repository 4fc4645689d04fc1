"""Seeded questions on what 24578da added. Its answers are in its answers.json, and they use only that release's names.

To record them, run this module with that commit's `actulib` on the path: it prints the JSON.
"""

import json
import math
import random

import numpy as np

import actulib as al
from tests.released.cases_0_1 import ANY_STATE, FREQUENCIES, MORTALITIES, ONE_STATE, STATUTORY, answers, rising

INTEREST = [
    0.05,
    0.025,
    al.ByYear([0.03, 0.04, 0.045], then=0.05),
    al.SpotRates(np.linspace(0.03, 0.06, 1000)),
    al.Vasicek(0.0575, 0.3, 0.05, 0.01),
    al.CIR(0.0575, 0.3, 0.05, 0.05),
]
COPULAS = [al.Frank(3.4), al.Frank(-2), al.Clayton(1.5), al.Gumbel(1.3)]
BASES = MORTALITIES | {
    "own survival": al.Law(survival=lambda x: (1 - x / 120) ** 2),
    "own force": al.Law(force=lambda x: 0.0005 + 4e-5 * 1.1**x),
}
TWO_STATES = [(True, True), (True, False), (False, True), "average"]
EXPENSES = al.Expenses(initial=0.02, collection=al.ByYear([0.3], then=0.03), per_policy=0.001, per_claim=0.01)


def draw_status(draw):
    """A status, and the states in which it can be in force."""
    names = draw.choices(list(BASES), k=3)
    x, y, z = (
        al.Life(BASES[name], draw.randint(20, 55) + (0 if name == "select" else draw.choice([0, 0, 0.25])))
        for name in names
    )
    copula = draw.choice(COPULAS)
    return draw.choice(
        [
            *[(x, [None])] * 3,
            (al.Joint(x, y), [None]),
            (al.Joint(x, y, copula=copula), [None]),
            (al.LastSurvivor(x, y), TWO_STATES),
            (al.LastSurvivor(x, y, copula=copula), TWO_STATES),
            (al.AtLeast(2, x, y, z), [(True, True, True), (True, False, True), "average"]),
            (al.Contingent(x, before=y), [None]),
            (al.Contingent(x, after=y), [(True, True), (True, False), "average"]),
        ]
    )


def combination(seed):
    draw = random.Random(seed)
    (status, states), i, term = draw_status(draw), draw.choice(INTEREST), draw.choice([None, 8, 20, 30])
    extras = [{"survival_benefit": 0.05}, {"premium_pattern": rising}, {"refund": 0.5}, {"death_benefit": rising}]
    terms = {"death_benefit": 1, "maturity_benefit": draw.choice([0, 1, 2]) if term else 0, "sum_insured": 1}
    terms |= draw.choice([{}, {}, {}, *extras])
    timing = {"premiums_per_year": draw.choice(FREQUENCIES), "claims_per_year": draw.choice(FREQUENCIES)}
    terms |= draw.choice([{}, timing])
    policy = al.Policy(status, i, term=term, premium_term=draw.choice([None, 5, 8]), expenses=EXPENSES, **terms)
    alive, between = draw.choice(states), draw.choice(ANY_STATE)
    method, guaranteed = draw.choice(ONE_STATE + STATUTORY), draw.choice([0, 5])

    def modified():
        premiums = policy.modified_premiums(method)
        return [premiums.first_year, premiums.renewal, min(premiums.years, 1000)]

    return {
        "annuity": lambda: al.annuity(status, i, term=term, per_year=12, guaranteed=guaranteed, benefit=rising),
        "insurance": lambda: al.insurance(status, i, term=term, per_year=math.inf),
        "net": policy.net_premium,
        "gross": policy.gross_premium,
        "between": lambda: policy.reserve([0.25, 1, 1.5, 4.99, 5.0001, 7 + 1 / 12], between, alive=alive),
        "reserves": lambda: policy.reserve([1, 4, 7], method, alive=alive),
        "modified": modified,
    } | ({"cash flows": lambda: policy.cash_flows().to_numpy()[:6].sum(axis=0)} if term else {})


def portfolio(per_year):
    """Policies at a year's end, each at its own time between anniversaries."""
    draw, size = np.random.RandomState(2014), 2_000
    x, term = draw.randint(20, 56, size), draw.randint(5, 41, size)
    amounts = {name: draw.uniform(0.5, 2, size) for name in ("death_benefit", "maturity_benefit")}
    terms = {"term": term, "premium_term": draw.randint(1, term + 1), "premiums_per_year": per_year}
    policy, t = al.Policy(al.Life(BASES["table"], x), 0.05, **terms, **amounts), draw.uniform(0, term)

    def sample(values):
        return [*values[::199], values.mean()]

    return {"between": lambda: sample(policy.reserve(t))}


def questions(case):
    return combination(int(case)) if case.isdigit() else portfolio({"yearly": 1, "monthly": 12}[case])


if __name__ == "__main__":
    cases = [*map(str, range(200)), "yearly", "monthly"]
    print("{\n" + ",\n".join(f'"{case}": {json.dumps(answers(questions(case)))}' for case in cases) + "\n}")
