"""Life contingencies in plain loops, with none of the library's code, to check it against.

A life here is its list of one-year death rates from its present age, ending in 1, with UDD in each year.
"""

import math


def survival(rates, t):
    whole = math.floor(t + 1e-12)
    if whole >= len(rates):
        return 0.0
    return math.prod(1 - q for q in rates[:whole]) * (1 - (t - whole) * rates[whole])


def joint(*lives):
    return lambda t: math.prod(survival(rates, t) for rates in lives)


def last_survivor(first, second):
    return lambda t: survival(first, t) + survival(second, t) - survival(first, t) * survival(second, t)


def annuity(p, i, term, per_year=1, deferred=0, due=True):
    times = (deferred + (k + (not due)) / per_year for k in range(term * per_year))
    return math.fsum(p(t) / (1 + i) ** t for t in times) / per_year


def insurance(p, i, term, per_year=1, deferred=0, benefit=lambda year: 1, moment=1):
    def claim(k):
        start, end = deferred + k / per_year, deferred + (k + 1) / per_year
        return (p(start) - p(end)) * (benefit(k // per_year + 1) / (1 + i) ** end) ** moment

    return math.fsum(map(claim, range(term * per_year)))


def endowment(p, i, term):
    return insurance(p, i, term) + p(term) / (1 + i) ** term


def loss_variance(p, i, term, premium_term, death, maturity, premiums_per_year, claims_per_year):
    """From the loss in each twelfth of a year in which the status can fail, and at maturity."""

    def paid_before(t):
        dates = (k / premiums_per_year for k in range(premium_term * premiums_per_year))
        return sum((1 + i) ** -date for date in dates if date < t) / premiums_per_year

    outcomes = [(p(term), maturity / (1 + i) ** term, paid_before(term))]
    for month in range(12 * term):
        middle = (month + 0.5) / 12
        paid_at = math.ceil(middle * claims_per_year) / claims_per_year
        chance = p(month / 12) - p((month + 1) / 12)
        outcomes.append((chance, death(month // 12 + 1) / (1 + i) ** paid_at, paid_before(middle)))
    premium = sum(c * z for c, z, _ in outcomes) / sum(c * y for c, _, y in outcomes)
    return sum(c * (z - premium * y) ** 2 for c, z, y in outcomes)
