"""Identities that hold on every basis, tried on seeded random ones."""

import math
from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import actulib as al
from tests import plain_sums as plain
from tests.support import MEN, SULT, WOMEN, close, endowment

quick = settings(derandomize=True, deadline=None, max_examples=40, database=None)

SELECT = al.SelectTable(np.outer(MEN.q(np.arange(81)), [0.5, 0.8]), MEN)
CAUSES = al.Decrements({"accident": al.ConstantForce(0.002), "other": MEN, "illness": al.Weibull(3, 120)})
MORTALITIES = [
    MEN,
    WOMEN,
    SULT,
    al.LifeTable.from_q(MEN.q(np.arange(101)), fractional="balducci"),
    al.LifeTable.from_q(WOMEN.q(np.arange(104)), fractional="constant-force"),
    al.Gompertz(3e-5, 1.1),
    al.DeMoivre(110.5),
    al.Weibull(6, 80),
    al.ConstantForce(0.08),
    al.papers.heligman_pollard.law("female"),
    CAUSES,
]
MODIFIED = [
    al.Zillmer(0.03),
    al.FullPreliminaryTerm(),
    al.Commissioners(),
    al.Illinois(),
    al.Canadian(),
    al.NewJersey(),
]

ages = st.integers(0, 65) | st.floats(0, 65)
lives = st.builds(al.Life, st.sampled_from(MORTALITIES), ages) | st.builds(
    al.Life, st.just(SELECT), st.integers(0, 60), duration=st.sampled_from([0, 0.5, 1, 3])
)
couples = st.builds(al.Joint, lives, lives)
contingent = st.builds(al.Contingent, lives, before=lives)
groups = st.lists(lives, min_size=2, max_size=3)
statuses = lives | groups.map(lambda g: al.Joint(*g)) | groups.map(lambda g: al.LastSurvivor(*g))
rates = st.sampled_from([-0.02, 0.0, 0.025, 0.1])
terms = st.integers(1, 25)
frequencies = st.sampled_from([1, 2, 12, math.inf])


@quick
@given(statuses, rates, st.none() | terms, frequencies)
def test_insurance_is_one_less_d_times_the_annuity(status, i, n, m):
    d = math.log1p(i) if m == math.inf else m * (1 - (1 + i) ** (-1 / m))
    insurance = al.insurance(status, i, per_year=m) if n is None else al.endowment(status, i, term=n, per_year=m)
    assert insurance == close(1 - d * al.annuity(status, i, term=n, per_year=m))


@quick
@given(lives | couples | contingent, rates, st.integers(2, 12), frequencies, frequencies, st.booleans())
def test_prospective_retrospective_and_fackler_agree(status, i, n, premiums, claims, varying):
    policy = al.Policy(
        status,
        i,
        term=n,
        premium_term=n - 1,
        death_benefit=(lambda year: 1 + year / 10) if varying else 1,
        maturity_benefit=2,
        premiums_per_year=premiums,
        claims_per_year=claims,
    )
    prospective = policy.reserve([1, n // 2, n])
    assert policy.reserve([1, n // 2, n], al.Retrospective()) == close(prospective)
    assert policy.reserve([1, n // 2, n], al.Fackler()) == close(prospective)


@quick
@given(lives, lives, rates, st.none() | terms, frequencies, st.sampled_from([0, 3, 2.5]))
def test_joint_and_last_survivor_add_up_to_the_two_lives(x, y, i, n, m, deferred):
    annuities = [partial(al.annuity, method=method) for method in ("exact", "udd", "woolhouse3")]
    for value in (*annuities, al.insurance):
        of = partial(value, i=i, term=n, per_year=m, deferred=deferred)
        assert of(al.Joint(x, y)) + of(al.LastSurvivor(x, y)) == close(of(x) + of(y))


@quick
@given(lives, lives, rates, st.none() | terms, frequencies)
def test_the_contingent_orders_add_up(x, y, i, n, m):
    of = partial(al.insurance, i=i, term=n, per_year=m)
    first = of(al.Contingent(x, before=y))
    assert first + of(al.Contingent(y, before=x)) == close(of(al.Joint(x, y)))
    assert first + of(al.Contingent(x, after=y)) == close(of(x))


@quick
@given(ages, ages, rates, terms, frequencies, st.sampled_from([al.Joint, al.LastSurvivor]))
def test_the_causes_add_up_to_the_total(x, y, i, n, m, group):
    names = "accident", "other", "illness"
    assert sum(CAUSES.q(x, n - 0.3, cause=cause) for cause in names) == close(CAUSES.q(x, n - 0.3))
    for status in (al.Life(CAUSES, x), group(al.Life(CAUSES, x), al.Life(CAUSES, y))):
        of = partial(al.insurance, status, i, term=n, per_year=m)
        assert of(benefit=dict.fromkeys(names, 1)) == close(of())


@quick
@given(lives | couples, rates, terms, st.integers(0, 10), st.sampled_from(MODIFIED), frequencies)
def test_every_modified_stream_has_the_value_of_the_net_premiums(status, i, m, paid_up, method, per_year):
    per_year = per_year if method in MODIFIED[:2] else 1
    policy = endowment(status, i, 1, term=m + paid_up, premium_term=m, premiums_per_year=per_year)
    stream = policy.modified_premiums(method)
    first, modified, every = al.annuity(status, i, term=[1, stream.years, m], per_year=per_year)
    later = stream.renewal * (modified - first) + policy.net_premium() * (every - modified)
    assert stream.first_year * first + later == close(policy.single_premium())
    # The first premium, less the first year's claims, grows into the first reserve.
    left = stream.first_year * first - al.insurance(status, i, term=1)
    assert policy.reserve(1, method) * al.pure_endowment(status, i, term=1) == close(left)


@quick
@given(
    st.sampled_from([*MORTALITIES, SELECT]),
    st.lists(st.tuples(st.integers(30, 36), terms, st.floats(1, 9)), min_size=2, max_size=4),
    st.sampled_from([al.NetLevel(), al.PremiumSufficiency(), al.GrossPremiumValuation(i=0.03), *MODIFIED]),
    rates,
    st.booleans(),
)
def test_an_array_gives_what_its_scalars_give(mortality, policies, method, i, joint):
    def values(x, n, amount):
        life = al.Life(mortality, x)
        status = al.Joint(life, al.Life(WOMEN, x - 2)) if joint else life
        expenses = al.Expenses(initial=amount / 100, paid_up=0.001)
        policy = endowment(status, i, amount, term=n, premium_term=(n + 1) // 2, expenses=expenses)
        deferred = al.annuity(status, i, deferred=n)
        return [policy.gross_premium(), policy.loss_variance(), policy.reserve(n // 3, method), deferred]

    # Enough copies to take the fast path.
    columns = [np.tile(column, 200) for column in zip(*policies, strict=True)]
    assert np.transpose(values(*columns))[: len(policies)] == close(np.array([values(*one) for one in policies]))


@quick
@given(
    st.integers(0, 100) | st.integers(95, 100),
    st.none() | st.integers(0, 103),
    st.sampled_from([-0.3, -0.05, 0.0, 1e-9, 0.05, 0.9]),
    st.integers(1, 110),
    st.integers(0, 30),
)
def test_the_fast_path_agrees_with_plain_sums(x, y, i, n, t):
    def rates_from(table, age):
        return table.q(np.arange(age, table.last_age + 1)).tolist()

    def p(years_on):
        others = [] if y is None else [rates_from(WOMEN, y + years_on)]
        return plain.joint(rates_from(MEN, x + years_on), *others)

    t, m = min(t, n, 100 - x, 103 - (y or 0)), (n + 1) // 2
    life = al.Life(MEN, np.full(300, x))
    status = life if y is None else al.Joint(life, al.Life(WOMEN, y))
    policy = endowment(status, i, 1, term=n, premium_term=m)
    premium = plain.endowment(p(0), i, n) / plain.annuity(p(0), i, m)
    benefits, premiums = plain.endowment(p(t), i, n - t), premium * plain.annuity(p(t), i, m - t)
    assert al.annuity(status, i, term=n) == close(plain.annuity(p(0), i, n))
    assert al.insurance(status, i) == close(plain.insurance(p(0), i, 105))
    assert policy.net_premium() == close(premium)
    if benefits < 1e7:
        assert (policy.reserve(t) + premiums) / benefits == close(1)
    else:
        with pytest.raises(ValueError, match="loses its digits"):
            policy.reserve(t)


@quick
@given(st.integers(60, 99), rates, terms, st.sampled_from([1, 4]), st.sampled_from([0, 2, 0.5]), st.booleans())
def test_the_general_path_agrees_with_plain_sums(x, i, n, m, deferred, due):
    status = al.LastSurvivor(al.Life(MEN, x), al.Life(WOMEN, 80))
    p = plain.last_survivor(MEN.q(np.arange(x, 101)).tolist(), WOMEN.q(np.arange(80, 104)).tolist())
    timing = {"term": n, "per_year": m, "deferred": deferred}
    assert al.annuity(status, i, due=due, **timing) == close(plain.annuity(p, i, due=due, **timing))
    claims = {"benefit": lambda year: 10 + year, "moment": 1 + due}
    assert al.insurance(status, i, **claims, **timing) == close(plain.insurance(p, i, **claims, **timing))


@quick
@given(st.integers(40, 95), rates, st.integers(1, 10), st.integers(1, 10), *[st.sampled_from([1, 2, 3, 12])] * 2)
def test_the_loss_variance_agrees_with_a_list_of_outcomes(x, i, n, m, premiums, claims):
    assume(m <= n)
    frequencies = {"premiums_per_year": premiums, "claims_per_year": claims}
    policy = al.Policy(
        al.Life(MEN, x), i, term=n, premium_term=m, death_benefit=float, maturity_benefit=3, **frequencies
    )
    p = plain.joint(MEN.q(np.arange(x, 101)).tolist())
    assert policy.loss_variance() == close(plain.loss_variance(p, i, n, m, float, 3, **frequencies))
