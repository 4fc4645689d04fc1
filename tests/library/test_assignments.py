"""Assignments as students set them. The answers come from plain sums made outside the project."""

import csv
import math

import numpy as np
import pytest

import actulib as al
from tests.support import ROOT, SULT, WIVES, endowment, printed

COUPLE = al.Life(SULT, 35), al.Life(WIVES, 30)
POLICIES = {
    "endowment": endowment(al.Life(SULT, 30), term=30, premium_term=25),
    "whole life": al.Policy(al.Life(SULT, 30), 0.05, premium_term=30, death_benefit=100e6),
    "couple": endowment(al.Joint(*COUPLE), term=20, premium_term=15),
}
METHODS = {
    "Net level": al.NetLevel(),
    "Zillmer h=m": al.Zillmer(0.025),
    "Zillmer h=5": al.Zillmer(0.025, years=5),
    "FPT": al.FullPreliminaryTerm(),
    "Commissioners": al.Commissioners(),
    "Illinois": al.Illinois(),
    "Canadian": al.Canadian(),
    "New Jersey": al.NewJersey(),
}
ANSWERS = list(csv.DictReader((ROOT / "tests/data/modified-reserves.csv").read_text().splitlines()))


def all_printed(text):
    return [printed(number) for number in text.split()]


def test_commutation_columns_and_premiums_from_a_semicolon_file(tmp_path):
    rows = [f"{x};{SULT.q(x):.17f}".replace(".", ",") for x in range(20, 131)]
    (tmp_path / "tabel.csv").write_text("\n".join(["usia;qx", *rows]))
    table = al.read_table(tmp_path / "tabel.csv")
    life = al.Life(table, 40)
    columns = table.commutation(0.05).loc[40, list("lDNCM")].tolist()
    # Makeham's closed form gives l = 99338.25626451.
    assert columns == all_printed("99338.256265 14110.570390 260449.473340 7.085125 1708.214516")
    assert [al.annuity(life, 0.05), al.insurance(life, 0.05)] == all_printed("18.457757 0.121059")
    policies = [al.Policy(life, 0.05, term=n, death_benefit=100e6) for n in (None, 20)] + [endowment(life, term=20)]
    assert [policy.net_premium() for policy in policies] == all_printed("655,871.75 112,618.39 2,934,265.76")


@pytest.mark.parametrize("row", ANSWERS, ids=lambda row: f"{row['policy']}, {row['method']}")
def test_modified_premiums_and_reserves(row):
    policy, method = POLICIES[row["policy"]], METHODS[row["method"]]
    stream = policy.modified_premiums(method)
    assert (stream.first_year, stream.renewal) == (printed(row["first_year"]), printed(row["renewal"]))
    assert stream.years == int(row["years"])
    table = policy.reserve_table(method).iloc[:, 0]
    for t, reserve in (pair.split(":") for pair in row["reserves"].split()):
        assert policy.reserve(int(t), method) == printed(reserve)
        assert table[int(t)] == printed(reserve)


def test_gross_premium_sufficiency_and_revaluation():
    expenses = al.Expenses(initial=0.025, collection=0.03, maintenance=0.0025, paid_up=0.0013)
    policy, t = endowment(al.Life(SULT, 40), term=20, premium_term=15, expenses=expenses), [1, 5, 15, 19, 20]
    assert policy.gross_premium() == printed("4,144,849.33")
    assert policy.reserve(t, al.PremiumSufficiency()).tolist() == all_printed(
        "1,281,982.89 18,382,053.25 79,032,333.99 95,368,095.24 100,000,000.00"
    )
    assert policy.reserve(t, al.GrossPremiumValuation(i=0.04)).tolist() == all_printed(
        "6,966,191.99 24,580,844.57 82,867,876.40 96,283,846.15 100,000,000.00"
    )


def test_three_joint_lives_and_joint_whole_life():
    three = endowment(al.Joint(*COUPLE, al.Life(SULT, 60)), term=20, premium_term=15)
    assert three.net_premium() == printed("3,953,669.83")
    assert al.Policy(al.Joint(*COUPLE), 0.05, death_benefit=100e6).net_premium() == printed("594,584.21")


def test_contingent_single_premiums():
    he, she = al.Life(SULT, 45), al.Life(WIVES, 43)
    statuses = al.Contingent(he, before=she), al.Contingent(she, before=he), al.Joint(he, she)
    values = [al.insurance(status, 0.05, term=30, benefit=100e6) for status in statuses]
    assert values == all_printed("4,881,346.45 2,612,805.12 7,494,151.57")


def test_last_survivor_reserves_by_who_is_alive():
    policy = al.Policy(al.LastSurvivor(al.Life(SULT, 55), al.Life(WIVES, 50)), 0.05, death_benefit=100e6)
    assert policy.net_premium() == printed("712,599.75")
    reserves = [policy.reserve(10, alive=state) for state in ((True, True), (True, False), (False, True), "average")]
    assert reserves == all_printed("9,003,000.06 25,821,613.27 13,442,328.34 9,365,263.74")


@pytest.mark.parametrize(
    ("options", "answer"),
    [
        ({"per_year": 1}, "12.1352858"),
        ({}, "11.7980845"),
        ({"method": "woolhouse2"}, "11.8004539"),
        ({"method": "woolhouse3"}, "11.7980843"),
        ({"due": False}, "11.7372060"),
    ],
)
def test_monthly_joint_annuity(options, answer):
    couple = al.Joint(al.Life(SULT, 60), al.Life(WIVES, 55))
    assert al.annuity(couple, 0.05, term=20, **{"per_year": 12} | options) == printed(answer)


CAUSES = al.Decrements({"accident": al.ConstantForce(0.0005), "other": SULT, "lapse": al.ConstantForce(0.03)})


def test_dependent_rates_under_each_assumption():
    single = CAUSES.single_rates([40])

    def dependent(model):
        return [model.q(40, cause=cause) for cause in single]

    def rebuilt(assumption):
        return al.Decrements.from_single_rates(single.to_dict("list"), first_age=40, assumption=assumption)

    assert single.loc[40].tolist() == all_printed("0.000499875 0.000527220 0.029554466")
    assert dependent(CAUSES) == all_printed("0.000492324 0.000519172 0.029539454")
    assert dependent(rebuilt("udd-multiple")) == all_printed("0.000492323 0.000519262 0.029539366")
    assert dependent(rebuilt("constant-force")) == all_printed("0.000492323 0.000519262 0.029539366")
    assert dependent(rebuilt("udd-single")) == all_printed("0.000492359 0.000519300 0.029539291")


def test_double_indemnity():
    life, benefit = al.Life(CAUSES, 40), {"accident": 200e6, "other": 100e6}
    policy = al.Policy(life, 0.05, term=20, death_benefit=benefit, claims_per_year=math.inf)
    assert [policy.single_premium(), policy.net_premium()] == all_printed("2,070,015.40 199,620.07")
    by_ratio = al.insurance(life, 0.05, term=20, benefit=benefit, per_year=math.inf, method="udd")
    assert by_ratio == printed("2,070,154.18")


@pytest.mark.parametrize(
    ("law", "answers"),
    [
        (al.DeMoivre(100), "1,668,004.22 3,938,018.56"),
        (al.ConstantForce(0.005), "475,001.98 3,185,128.84"),
        (al.Gompertz(2.7e-6, 1.124), "51,253.75 2,902,937.69"),
        (SULT, "72,149.84 2,916,242.05"),
        (al.Weibull(6, 80), "388,607.60 3,059,773.41"),
        (al.papers.heligman_pollard.law("male"), "446,288.61 3,093,690.02"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_swapping_the_law(law, answers):
    policy = al.Policy(al.Life(law, 35), 0.05, term=20, death_benefit=100e6, maturity_benefit=[0, 100e6])
    assert policy.net_premium().tolist() == all_printed(answers)


def test_fitting_a_law():
    ages = np.arange(30, 81)
    table = al.LifeTable.from_q(SULT.q(ages), first_age=30)
    gompertz, makeham = (al.fit(law, table, ages=ages).law for law in (al.Gompertz, al.Makeham))
    assert [gompertz.B * 1e5, gompertz.c] == all_printed("1.084184 1.101724")
    assert [makeham.A, makeham.B * 1e6, makeham.c] == all_printed("0.000220 2.7000 1.124000")
