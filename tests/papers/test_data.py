import pytest

from actulib.papers._paper import read_printed
from scripts import make_tables
from tests.support import MEN, ROOT, WOMEN


def test_the_shipped_tables_are_what_the_script_writes(tmp_path):
    make_tables.write(tmp_path)
    for name in ("tmi1999.csv", "australia-1970-72.csv"):
        assert (tmp_path / name).read_text() == (ROOT / "data" / name).read_text()


def test_the_recovered_survivors_give_the_sources_rates_back_but_for_its_one_typo():
    differing = [
        (sex, age, q)
        for sex, table in (("male", MEN), ("female", WOMEN))
        for age, q in enumerate(make_tables.soa_rates(make_tables.TMI_1999[sex]))
        if table.q(age) != pytest.approx(q, rel=0, abs=0.5e-7)
    ]
    assert differing == [("female", 85, 0.10710955)]


def test_check_figures_of_the_table():
    male, female = (table.commutation(0)["l"] for table in (MEN, WOMEN))
    assert [*male[[40, 50, 61, 100]], male.sum()] == [95_146, 91_877, 82_473, 98, 7_272_156]
    assert [*female[[45, 62, 85, 103]], female.sum()] == [95_444, 86_728, 32_457, 153, 7_713_112]


def test_printed_numbers_keep_their_digits_whatever_their_marks():
    digits = {number.item: str(number.digits) for number in read_printed("makeham")}
    assert [digits[f"Tabel 2: k = {k}"] for k in (0, 12, 27)] == ["-0.03", "3893746.10", "5747992.08"]
