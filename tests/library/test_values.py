import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import actulib as al
from tests.support import MEN, SULT, WOMEN, close, endowment

MU, DELTA = 0.04, math.log(1.05)
AGELESS = al.Life(al.ConstantForce(MU), 30)


def test_continuous_values_under_a_constant_force():
    assert al.annuity(AGELESS, 0.05, per_year=math.inf) == close(1 / (MU + DELTA))
    assert al.insurance(AGELESS, 0.05, per_year=math.inf, moment=2, benefit=3) == close(9 * MU / (MU + 2 * DELTA))
    assert al.pure_endowment(AGELESS, 0.05, term=2.5) == close(math.exp(-2.5 * (MU + DELTA)))


def test_a_slowly_converging_sum_is_carried_to_the_end():
    assert al.annuity(al.Life(al.ConstantForce(0.001), 0), 0) == close(1 / -math.expm1(-0.001))


def test_the_udd_method_is_the_alpha_beta_formula():
    life, i, m = al.Life(SULT, 60), 0.05, 4
    d, i_m, d_m = i / (1 + i), m * ((1 + i) ** (1 / m) - 1), m * (1 - (1 + i) ** (-1 / m))
    formula = i * d / (i_m * d_m) * al.annuity(life, i) - (i - i_m) / (i_m * d_m)
    assert al.annuity(life, i, per_year=m, method="udd") == close(formula)
    assert al.annuity(life, i, per_year=m, method="udd", due=False) == close(formula - 1 / m)
    assert al.insurance(life, i, per_year=m, method="udd") == close(i / i_m * al.insurance(life, i))


@pytest.mark.parametrize(("age", "years"), [(0, (0,)), (50, (49, 50)), (100, (99,))])
def test_woolhouse_on_a_table_is_one_sided_at_its_ends(age, years):
    life, force = al.Life(MEN, age), np.mean([-math.log(1 - MEN.q(x)) for x in years])
    formula = al.annuity(life, 0.05) - 11 / 24 - 143 / 1728 * (DELTA + force)
    assert al.annuity(life, 0.05, per_year=12, method="woolhouse3") == close(formula)


def test_a_benefit_function_is_asked_only_for_years_of_cover():
    amounts = [5, 7, 9]
    life = al.Life(al.DeMoivre(100), 90)
    assert al.insurance(life, 0, term=3, deferred=4, benefit=lambda year: amounts[year - 1]) == close(2.1)
    policy = al.Policy(life, 0, term=3, premium_term=1, death_benefit=lambda year: amounts[year - 1])
    assert policy.reserve([1, 2, 3]).tolist() == close([16 / 9, 9 / 8, 0])


def test_arguments_broadcast_and_scalars_give_a_float():
    grid = al.annuity(al.Life(MEN, pd.Series([30, 40, 50.5])), 0.05, term=[[5], [10]])
    assert grid.shape == (2, 3)
    assert grid[1, 2] == close(al.annuity(al.Life(MEN, 50.5), 0.05, term=10))
    for age in (40, np.int64(40), 40.0, 40.5):
        life = al.Life(MEN, age)
        values = [
            al.annuity(life, 0.05),
            life.survival(1),
            MEN.q(age),
            MEN.force(age),
            endowment(life, term=5).reserve(1),
        ]
        assert {type(value) for value in values} == {float}


def test_policies_in_later_chunks_are_valued_alike():
    ages = np.tile([30.5, 41.25, 60], 50_000)
    assert al.annuity(al.Life(MEN, ages), 0.05, term=9)[-3:] == close(al.annuity(al.Life(MEN, ages[:3]), 0.05, term=9))


@pytest.mark.parametrize("fraction", [0, 1])
def test_no_path_holds_policies_times_years(fraction):
    size, years = 200_000, 40
    life = al.Life(WOMEN, 20 + np.arange(size) % 40 + fraction * np.linspace(0, 0.9, size))
    tracemalloc.start()
    al.annuity(life, 0.05, term=years)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size * years * 8 / 4


@pytest.mark.parametrize("i", [0, 0.05, 0.1])
@pytest.mark.parametrize("laws", [(MEN, WOMEN), tuple(map(al.papers.heligman_pollard.law, ("male", "female")))])
@pytest.mark.parametrize(("x", "y"), [(5, 3), (25, 22), (35, 30)])
def test_joint_commutation_columns_agree_with_direct_sums(laws, x, y, i):
    couple = al.Joint(al.Life(laws[0], x), al.Life(laws[1], y))
    _, _, D, N, _, M = (column for _, column in couple.commutation(i).items())
    assert (N[0] - N[20]) / D[0] == close(al.annuity(couple, i, term=20), 12)
    assert (M[0] - M[20] + D[20]) / D[0] == close(al.endowment(couple, i, term=20), 12)
    assert M[0] / D[0] == close(al.insurance(couple, i), 12)


def test_joint_commutation_columns_discount_to_the_mean_age():
    first = al.Joint(al.Life(MEN, 50), al.Life(WOMEN, 45)).commutation(0.1).loc[0]
    assert (first["l"], first["D"]) == close((91_877 * 95_444, 91_877 * 95_444 / 1.1**47.5))
