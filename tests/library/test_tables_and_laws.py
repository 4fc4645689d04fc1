import math

import numpy as np
import pytest
from scipy.integrate import quad

import actulib as al
from tests.support import MEN, SULT, close

RATES = [0.1, 0.2, 0.4]
SELECT = al.SelectTable([[0.01, 0.02], [0.03, 0.04]], MEN, first_age=40)


@pytest.mark.parametrize(
    "mortality",
    [
        SULT,
        al.Gompertz(3e-5, 1.1),
        al.DeMoivre(100),
        al.Weibull(6, 80),
        al.ConstantForce(0.02),
        al.papers.heligman_pollard.law("male"),
        *(al.LifeTable.from_q(RATES, first_age=60, fractional=f) for f in ("udd", "constant-force", "balducci")),
        al.Decrements.from_rates({"a": RATES, "b": RATES}, first_age=60),
    ],
    ids=repr,
)
def test_survival_is_the_integral_of_the_force(mortality):
    hazard = quad(mortality.force, 60.25, 62.5, points=[61, 62])[0]
    assert mortality.survival(60.25, 2.25) == close(math.exp(-hazard))
    assert mortality.q(60.25, 2.25) == close(1 - math.exp(-hazard))


def test_a_last_rate_of_0_9999_closes_the_table():
    assert al.LifeTable.from_q([0.5, 0.9999]).survival(0, 2) == 0
    assert al.LifeTable.from_q([0.5, 0.9998]).survival(0, 2) == close(0.0001)


def test_closing_makes_death_certain_in_the_last_year_of_age():
    from_q, from_l = al.LifeTable.from_q(RATES, close=True), al.LifeTable.from_l([100, 90, 72], close=True)
    for table in (from_q, from_l):
        assert table.q([0, 1, 2]).tolist() == close([0.1, 0.2, 1])
        assert table.last_age == 2


def test_padding_after_certain_death_is_dropped():
    assert al.LifeTable.from_q([0.5, 1, 1]).last_age == al.LifeTable.from_l([4, 2, 0, 0]).last_age == 1


def test_commutation_columns_by_hand():
    columns = al.LifeTable.from_q([0.5, 1], first_age=1, radix=8).commutation(-0.5)
    assert columns.to_numpy() == close(np.array([[8, 4, 16, 32, 16, 48], [4, 4, 16, 16, 32, 32]]))
    assert columns.columns.tolist() == list("ldDNCM")


def test_a_select_life_joins_the_ultimate_table():
    assert al.Life(SELECT, 41, duration=1).survival(2) == close(0.96 * MEN.survival(43, 1))
    assert al.annuity(al.Life(SELECT, 40, duration=2), 0.05) == close(al.annuity(al.Life(MEN, 42), 0.05))


def test_a_select_reserve_stays_on_the_select_rates():
    policy = al.Policy(al.Life(SELECT, 40), 0, term=2, premium_term=1, death_benefit=1)
    assert policy.reserve(1) == close(0.02)


@pytest.mark.parametrize("assumption", ["udd-multiple", "constant-force", "udd-single"])
def test_single_rates_come_back_as_they_went_in(assumption):
    single = {"death": [0.01, 0.2], "lapse": [0.3, 0.0]}
    causes = al.Decrements.from_single_rates(single, first_age=60, assumption=assumption)
    assert causes.single_rates([60, 61]).to_dict("list") == {name: close(q) for name, q in single.items()}


def test_the_multiple_decrement_table_by_hand():
    causes = al.Decrements.from_rates({"death": [0.1, 0.2], "retirement": [0.3, 0.8]}, first_age=64)
    table = causes.table([64, 65])
    assert table.columns.tolist() == ["l", "d_death", "d_retirement", "d", "q_death", "q_retirement", "q"]
    assert table.loc[65].tolist() == close([60_000, 12_000, 48_000, 60_000, 0.2, 0.8, 1])
    assert al.insurance(al.Life(causes, 64), 0, benefit={"death": 1}) == close(0.22)
