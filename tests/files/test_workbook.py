"""The workbook's formulas, recalculated by LibreOffice, against the library."""

import os
import subprocess

import openpyxl
import pytest

import actulib as al
from tests.support import MEN, SULT, WIVES, WOMEN, endowment, program

INSURED = 150e6
EXPENSES = {"initial": 0.025, "collection": 0.03, "maintenance": 0.0025, "paid_up": 0.0013}
STATUTORY = [al.Commissioners(), al.Illinois(), al.Canadian()]
MAN = al.Life(MEN, 40)
OPEN = al.LifeTable.from_q(MEN.q(range(20, 71)), first_age=20)
BASE = {
    "interest": 0.025,
    "age_x": 40,
    "age_y": 35,
    "term": 20,
    "premium_term": 15,
    "death_benefit": INSURED,
    "maturity_benefit": INSURED,
    "zillmer_rate": 0.025,
    "zillmer_years": None,
    **EXPENSES,
}
WHOLE_LIFE = {"term": None, "maturity_benefit": 0}
# Each case: the lives' mortality, and the inputs to change in the sheet once it is written.
CASES = {
    "as written": ([MEN], {}),
    "interest": ([MEN], {"interest": 0.07}),
    "no interest": ([MEN], {"interest": 0}),
    "amounts": ([MEN], {"death_benefit": 2 * INSURED, "maturity_benefit": 5e7}),
    "expenses": ([MEN], {"initial": 0.04, "collection": 0.1, "maintenance": 0, "paid_up": 0.01}),
    "age and terms": ([MEN], {"age_x": 25, "term": 45, "premium_term": 30, "zillmer_years": 5, "zillmer_rate": 0.01}),
    "term insurance": ([MEN], {"maturity_benefit": 0, "premium_term": None}),
    "pure endowment": ([MEN], {"death_benefit": 0}),
    "single premium": ([MEN], {"premium_term": 1}),
    "whole life": ([MEN], WHOLE_LIFE | {"premium_term": None}),
    "whole life from birth": ([MEN], WHOLE_LIFE | {"age_x": 0, "premium_term": 30}),
    "past the table's end": ([MEN], {"age_x": 90}),
    "couple": ([MEN, WOMEN], {}),
    "couple changed": ([MEN, WOMEN], {"age_x": 30, "age_y": 52, "term": 35, "premium_term": 25, "interest": 0.06}),
    "couple for life": ([MEN, WOMEN], WHOLE_LIFE | {"premium_term": None}),
    "laws": ([SULT, WIVES], WHOLE_LIFE | {"age_y": 60, "premium_term": 25}),
    "open table": ([OPEN], {"term": 30}),
}
REFUSED = {
    "Check interest": ([MEN], {"interest": 5}),
    "Check age_x": ([MEN], {"age_x": 40.5}),
    "Check premium_term": ([MEN], {"premium_term": 21}),
    "Check death_benefit": ([MEN], {"death_benefit": "seratus"}),
    "The table ends too soon": ([OPEN], {"term": 40}),
}


def assignment(tables, inputs):
    lives = [al.Life(table, inputs[f"age_{x}"]) for table, x in zip(tables, "xy", strict=False)]
    policy = al.Policy(
        al.Joint(*lives) if len(lives) == 2 else lives[0],
        inputs["interest"],
        expenses=al.Expenses(**{name: inputs[name] for name in EXPENSES}),
        **{name: inputs[name] for name in ("term", "premium_term", "death_benefit", "maturity_benefit")},
    )
    zillmer = al.Zillmer(inputs["zillmer_rate"], years=inputs["zillmer_years"])
    methods = [al.NetLevel(), zillmer, al.FullPreliminaryTerm(), al.NewJersey(), al.PremiumSufficiency()]
    return policy, methods + ([] if OPEN in tables else STATUTORY)


def cell(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    return book[sheet][place.replace("$", "")]


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    office, folder = program("LibreOffice", "soffice", "libreoffice"), tmp_path_factory.mktemp("workbooks")
    for name, (tables, changes) in (CASES | REFUSED).items():
        policy, methods = assignment(tables, BASE)
        al.write_workbook(path := folder / f"{name}.xlsx", policy, *methods)
        if changes:
            book = openpyxl.load_workbook(path)
            for input_name, value in changes.items():
                cell(book, input_name).value = value
            book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return lambda name: openpyxl.load_workbook(folder / "done" / f"{name}.xlsx", data_only=True)


@pytest.mark.parametrize("name", CASES)
def test_the_recalculated_workbook_agrees_with_the_library(recalculated, name):
    tables, changes = CASES[name]
    (policy, methods), book = assignment(tables, BASE | changes), recalculated(name)

    def agreeing(values):
        return pytest.approx(values, rel=0, abs=1e-9 * INSURED)

    for premium in ("single_premium", "net_premium", "gross_premium"):
        assert cell(book, premium).value == agreeing(getattr(policy, premium)())
    rows = [row for row in book["Reserves"].iter_rows(min_row=5, values_only=True) if row[0] not in (None, "")]
    expected = policy.reserve_table(*methods)
    assert [row[0] for row in rows] == expected.index.tolist()
    assert [value for row in rows for value in row[4:]] == agreeing(expected.to_numpy().ravel().tolist())
    errors = [c.coordinate for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "e"]
    assert not errors


@pytest.mark.parametrize("message", REFUSED)
def test_a_bad_input_in_the_sheet_shows_a_message_and_no_number(recalculated, message):
    book = recalculated(message)
    assert cell(book, "net_premium").value == message
    assert not any(book["Reserves"].cell(row, 5).value for row in range(5, 30))


def test_a_tables_name_stays_text(tmp_path):
    (tmp_path / "=1+1.csv").write_text("x,qx\n40,0.1\n41,1\n")
    policy = al.Policy(al.Life(al.read_table(tmp_path / "=1+1.csv"), 40), 0.05, death_benefit=1)
    al.write_workbook(tmp_path / "out.xlsx", policy)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    named = [c for sheet in book for row in sheet.iter_rows() for c in row if "=1+1" in str(c.value)]
    assert {c.data_type for c in named} == {"s"}
    assert len(book["Chart"]._charts) == 1


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(*_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "tugas.xlsx").write_bytes(b"last week's work")
    monkeypatch.setattr(os, "replace", disk_full)
    with pytest.raises(OSError, match=r"No space left on device.*tugas\.xlsx"):
        al.write_workbook(path, endowment(MAN, term=20))
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"tugas.xlsx": b"last week's work"}


@pytest.mark.parametrize(
    ("policy", "method", "what"),
    [
        (endowment(al.LastSurvivor(MAN, MAN), term=20), al.NetLevel(), "a LastSurvivor status"),
        (endowment(al.Joint(MAN, MAN, MAN), term=20), al.NetLevel(), "more than two lives"),
        (endowment(MAN, term=[10, 20]), al.NetLevel(), "arrays of policies"),
        (endowment(MAN, term=20, premiums_per_year=12), al.NetLevel(), "payments more often than yearly"),
        (endowment(al.Life(MEN, 40.5), term=20), al.NetLevel(), "fractional ages"),
        (al.Policy(MAN, 0.05, term=20, death_benefit=lambda year: year), al.NetLevel(), "a varying"),
        (endowment(MAN, term=20), al.Fackler(), "Fackler"),
    ],
)
def test_what_the_workbook_does_not_cover_is_refused_by_name(tmp_path, policy, method, what):
    with pytest.raises(ValueError, match=f"does not cover {what}"):
        al.write_workbook(tmp_path / "out.xlsx", policy, method)
    assert not list(tmp_path.iterdir())
