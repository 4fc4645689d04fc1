"""Seeded questions whose answers, as 3a605b2 gave them, are in its answers.json. They use only that release's names.

To record them, run this module with that commit's `actulib` on the path: it prints the JSON.
"""

import json
import math
import random

import numpy as np

import actulib as al

MEN, WOMEN = (al.load_table("tmi1999", sex=sex) for sex in ("male", "female"))
RATES = MEN.q(np.arange(MEN.last_age + 1))
MORTALITIES = {
    "table": MEN,
    "women": WOMEN,
    "constant-force": al.LifeTable.from_q(RATES, fractional="constant-force"),
    "balducci": al.LifeTable.from_q(RATES, fractional="balducci"),
    "select": al.SelectTable(np.column_stack([0.5 * RATES[:70], 0.8 * RATES[1:71]]), MEN),
    "makeham": al.Makeham(0.00022, 2.7e-6, 1.124),
    "gompertz": al.Gompertz(5e-5, 1.1),
    "weibull": al.Weibull(6, 82),
    "de-moivre": al.DeMoivre(105),
    "exponential": al.ConstantForce(0.03),
    "heligman-pollard": al.HeligmanPollard(0.0005, 0.004, 0.08, 0.001, 10, 20, 5e-5, 1.1),
    "decrements": al.Decrements({"accident": al.ConstantForce(0.002), "illness": al.Gompertz(5e-5, 1.1)}),
}
STATUSES = {
    "life": lambda x, y, z: x,
    "joint": lambda x, y, z: al.Joint(x, y),
    "three": al.Joint,
    "last": lambda x, y, z: al.LastSurvivor(x, y),
    "last-of-three": al.LastSurvivor,
    "before": lambda x, y, z: al.Contingent(x, before=y),
    "after": lambda x, y, z: al.Contingent(x, after=y),
}
STATES = {
    "last": [(True, True), (True, False), (False, True), "average"],
    "last-of-three": [(True, True, True), (False, True, True), (True, False, False), "average"],
    "after": [(True, True), (True, False), "average"],
}
ANY_STATE = [al.NetLevel(), al.PremiumSufficiency(), al.GrossPremiumValuation(premium=0.04, i=0.03)]
ONE_STATE = [al.Retrospective(), al.Fackler(), al.Zillmer(0.025), al.Zillmer(0.02, years=3), al.FullPreliminaryTerm()]
STATUTORY = [al.Commissioners(), al.Illinois(), al.Canadian(), al.NewJersey()]
EXPENSES = al.Expenses(initial=0.025, collection=0.03, maintenance=0.002, paid_up=0.001)
FREQUENCIES = [1, 1, 2, 12, math.inf]
SEEDS = range(360)


def rising(year):
    return 1 + year / 10


def draw_life(draw, mortality):
    age = draw.randint(20, 55) + (0 if mortality == "select" else draw.choice([0, 0, 0.25]))
    return al.Life(MORTALITIES[mortality], age, duration=draw.choice([0, 0, 1, 3]))


def combination(seed):
    """Present values, premiums and reserves on one drawn basis."""
    draw = random.Random(seed)
    kind = draw.choice(["life", "life", *STATUSES])
    mortalities = draw.choices(list(MORTALITIES), k=3)
    status = STATUSES[kind](*(draw_life(draw, name) for name in mortalities))
    i, term = draw.choice([0.01, 0.025, 0.05, 0.09]), draw.choice([None, 8, 20, 30])
    years = {"term": term, "deferred": draw.choice([0, 0, 4])}
    by_cause = [{"accident": 2, "illness": rising}] if (kind, mortalities[0]) == ("life", "decrements") else []
    benefit = draw.choice([1, 1, rising, *by_cause])
    is_yearly_and_level = draw.random() < 0.4
    policy = al.Policy(
        status,
        i,
        term=term,
        premium_term=draw.choice([None, 5, 8]),
        death_benefit=1 if is_yearly_and_level else benefit,
        maturity_benefit=draw.choice([0, 1]) if term else 0,
        sum_insured=1,
        expenses=EXPENSES,
        premiums_per_year=1 if is_yearly_and_level else draw.choice(FREQUENCIES),
        claims_per_year=1 if is_yearly_and_level else draw.choice(FREQUENCIES),
    )
    methods = ANY_STATE + (ONE_STATE if kind in ("life", "joint", "three") else [])
    methods += STATUTORY if is_yearly_and_level and kind in ("life", "joint") else []
    method, alive = draw.choice(methods), draw.choice(STATES.get(kind, [None]))
    annuity = {"due": draw.random() < 0.7, "per_year": draw.choice(FREQUENCIES)}
    annuity["method"] = draw.choice(["exact", "exact", "udd", "woolhouse2", "woolhouse3"])
    claims = {"per_year": draw.choice(FREQUENCIES), "moment": draw.choice([1, 2])}
    return {
        "annuity": lambda: al.annuity(status, i, **years, **annuity),
        "insurance": lambda: al.insurance(status, i, **years, **claims, benefit=benefit),
        "endowment": lambda: al.endowment(status, i, term=term or 15, **claims),
        "net": policy.net_premium,
        "gross": policy.gross_premium,
        "variance": policy.loss_variance,
        "reserves": lambda: policy.reserve([0, 1, 4, 7], method, alive=alive),
    }


def portfolio(kind):
    """Over two chunks of policies, each with its own sum insured: a sample of the results, and their mean."""
    # Unlike a Generator's, this stream is fixed across NumPy's versions.
    draw, size = np.random.RandomState(1999), 150_000
    x, y, term = (draw.randint(low, high, size) for low, high in ((20, 56), (20, 56), (5, 41)))
    insured, t = draw.uniform(0.5, 2, size), draw.randint(0, term + 1)
    first = al.Life(MORTALITIES["select" if kind == "select" else "table"], x)
    status = STATUSES.get(kind, STATUSES["life"])(first, al.Life(WOMEN, y), None)
    terms = {"term": term, "premium_term": draw.randint(1, term + 1), "expenses": EXPENSES}
    policy = al.Policy(status, 0.05, **terms, death_benefit=insured, maturity_benefit=insured)
    alive = (True, True) if kind == "last" else None

    def sample(values):
        return [*values[::15_013], values.mean()]

    return {
        "net": lambda: sample(policy.net_premium()),
        "reserves": lambda: sample(policy.reserve(t, alive=alive)),
        "sufficiency": lambda: sample(policy.reserve(t, al.PremiumSufficiency(), alive=alive)),
    }


def questions(case):
    return combination(int(case)) if case.isdigit() else portfolio(case)


def answers(asked):
    """What the library refuses is left out: a later release may answer it."""
    found = {}
    for name, ask in asked.items():
        try:
            found[name] = np.asarray(ask()).tolist()
        except ValueError:
            continue
    return found


if __name__ == "__main__":
    cases = [*map(str, SEEDS), "life", "select", "joint", "last"]
    print("{\n" + ",\n".join(f'"{case}": {json.dumps(answers(questions(case)))}' for case in cases) + "\n}")
