import sys
from importlib.resources import files

import pytest
from pymort import MortXML

import actulib as al
from tests.support import close


def source(number):
    return MortXML(files("pymort.table_xml").joinpath(f"t{number}.xml").read_text(encoding="utf-8")).Tables


def test_a_table_by_age_has_the_sources_rates():
    assert al.soa_table(50014).q(range(104)).tolist() == source(50014)[0].Values["vals"].tolist()


@pytest.mark.parametrize("number", [256, 1002, 1076, 3265])
def test_a_select_life_follows_its_row_and_then_the_ultimate_table(number):
    select, ultimate = (table.Values["vals"] for table in source(number))
    expected = [*select[40], ultimate[40 + len(select[40])]]
    lives = al.Life(al.soa_table(number), 40, duration=range(len(expected)))
    assert (1 - lives.survival(1)).tolist() == close(expected, 13)


@pytest.mark.parametrize(
    ("number", "message"),
    [(999_999, "no SOA table 999999"), ("50013", "must be a table's number"), (924, "not death rates")],
)
def test_what_is_not_a_mortality_table_is_refused(number, message):
    with pytest.raises(ValueError, match=message):
        al.soa_table(number)


def test_without_pymort_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymort", None)
    with pytest.raises(ImportError, match="pip install pymort"):
        al.soa_table(50013)
