"""Kinds of fault that users have reported against other libraries."""

import math

import numpy as np
import pytest

import actulib as al
from tests.support import MEN, SULT, UNIFORM, close, endowment, printed


def test_the_last_survivor_keeps_its_last_year():
    assert al.annuity(al.LastSurvivor(al.Life(UNIFORM, 7), al.Life(UNIFORM, 8)), 0.04) == printed("2.109467")


def test_the_tables_last_year_is_kept():
    assert al.insurance(al.Life(UNIFORM, 9), 0.05) == printed("0.952381")


@pytest.mark.parametrize("fractional", ["udd", "constant-force", "balducci"])
@pytest.mark.parametrize("per_year", [1, 2, math.inf])
@pytest.mark.parametrize("age", [7, 7.3, 9.9])
def test_everyone_dies_once(fractional, per_year, age):
    table = al.LifeTable.from_l(range(100, -1, -10), fractional=fractional)
    assert al.insurance(al.Life(table, age), 0, per_year=per_year) == close(1, 12)


@pytest.mark.parametrize(
    "life",
    [
        al.Life(al.Weibull(0.5, 3), 0),
        al.Life(al.Weibull(1.5, 80), 0),
        al.Life(al.DeMoivre(90.4), 30.7),
        al.Life(SULT, 190),
        al.Life(al.ConstantForce(500), 0),
        al.Life(al.LifeTable.from_q([0.999, 1], fractional="balducci"), 0),
        al.Life(al.papers.heligman_pollard.law("male"), 0.5),
    ],
    ids=repr,
)
def test_steep_and_singular_forces_lose_no_deaths(life):
    assert al.insurance(life, 0, per_year=math.inf) == close(1)


def test_a_term_may_run_past_the_tables_end():
    life = al.Life(UNIFORM, 8)
    assert al.annuity(life, 0.02, term=111) == printed("1.490196")
    assert al.annuity(life, 0.02, deferred=5) == 0
    assert endowment(life, term=111).reserve_table().index.tolist() == [0, 1]


@pytest.mark.parametrize(("method", "value"), [("exact", "2.049724"), ("udd", "2.069933"), ("woolhouse2", "2.084165")])
def test_the_monthly_method_is_the_one_named(method, value):
    assert al.annuity(al.Life(SULT, 100), 0.1, term=10, per_year=12, method=method) == printed(value)


def test_woolhouse_with_deferral():
    assert al.annuity(al.Life(SULT, 40), 0.05, deferred=25, per_year=12, method="woolhouse2") == printed("3.680756")


@pytest.mark.parametrize("method", ["exact", "udd"])
def test_monthly_payments_at_zero_interest(method):
    assert al.annuity(al.Life(UNIFORM, 9), 0, per_year=12, method=method) == close(13 / 24)


def test_select_rates_count():
    table = al.SelectTable([[0.1, 0.2]], al.LifeTable.from_q([0.5, 1], first_age=2))
    assert al.annuity(al.Life(table, 0), 0.05) == printed("2.821186")


def test_variance_of_a_present_value():
    life = al.Life(al.LifeTable.from_q([0.25, 1], first_age=40), 40)
    assert al.insurance(life, 0.05, moment=2) - al.insurance(life, 0.05) ** 2 == printed("0.000385642")


@pytest.mark.parametrize(
    ("fractional", "value"), [("udd", "0.938144"), ("constant-force", "0.938083"), ("balducci", f"{0.91 / 0.97:.9f}")]
)
def test_an_interval_inside_one_year_of_age(fractional, value):
    assert al.LifeTable.from_q([0.12], fractional=fractional).survival(0.25, 0.5) == printed(value)


def test_heligman_pollard_at_age_zero():
    assert al.papers.heligman_pollard.law("male").q(0) == printed("0.04730459")


def test_nothing_is_shared_with_the_callers_lists_or_arrays():
    rates, ages, amounts = [0.1, 0.2, 1.0], np.array([0, 1]), np.array([1.0, 2.0])
    first, second = al.LifeTable.from_q(rates), al.LifeTable.from_q([0.5, 1])
    policy = al.Policy(al.Life(first, ages), 0, death_benefit=amounts)
    rates[0], ages[0], amounts[0] = 0.9, 2, 7
    policy.single_premium()[:] = 0
    assert (first.q(0), second.q(0)) == (0.1, 0.5)
    assert policy.single_premium().tolist() == close([1, 2])


def test_an_open_table_answers_up_to_its_last_survivors():
    life = al.Life(al.LifeTable.from_q([0.1, 0.2], first_age=60), 60)
    assert al.annuity(life, 0, term=3) == close(1 + 0.9 + 0.72)
    assert al.insurance(life, 0, term=2, per_year=math.inf) == close(0.28)
    assert endowment(life, term=2).reserve(2) == 100e6
    assert al.insurance(al.Joint(life, al.Life(UNIFORM, 8)), 0) == close(1)


def test_the_reserve_at_a_term_that_ends_with_the_table_is_the_maturity_benefit():
    assert endowment(al.Life(MEN, 91), term=10).reserve_table().iloc[-1].tolist() == [100e6]


def test_empty_arrays_give_empty_arrays():
    assert al.annuity(al.Life(MEN, []), 0.05).shape == (0,)
    assert endowment(al.Life(MEN, []), term=[]).reserve([]).shape == (0,)
