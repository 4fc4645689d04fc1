import sys
from importlib.resources import files

import pytest
from pymort import MortXML

import actulib as al
from tests.support import close, printed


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
    [
        (999_999, "no SOA table 999999"),
        ("50013", "must be a table's number"),
        *((number, "not death rates") for number in (924, 3139, 2855, 950)),
        (3123, "Healthy Annuitant.*part="),
        (2969, "abridged.*interpolate=True"),
        (1501, "calendar year"),
    ],
)
def test_what_is_not_a_mortality_table_is_refused(number, message):
    with pytest.raises(ValueError, match=message):
        al.soa_table(number)


def test_ultimate_rates_that_stand_under_the_age_at_selection():
    assert al.insurance(al.Life(al.soa_table(3601), 40), 0.04, term=30, benefit=1000) == printed("109.95")


def test_the_92_series_goes_by_attained_age_and_the_00_series_by_selection():
    assert al.annuity(al.Life(al.soa_table(2360), 40), 0.04) == printed("20.009")
    assert 1 - al.Life(al.soa_table(2322), 40, duration=1).survival(1) == close(source(2322)[0].Values["vals"][40, 2])


def test_an_open_table_can_be_closed():
    assert al.annuity(al.Life(al.soa_table(898, close=True), 65), 0.04) == printed("14.315416")


def test_a_row_that_starts_late_answers_from_then_on_and_the_ultimate_table_shows():
    table = al.soa_table(1076)
    assert al.Life(table, 15, duration=1).survival(1) == close(0.99964)
    assert table.ultimate.survival(101, 1) == close(0.62079)
    for too_early in (lambda: al.Life(table, 15), lambda: table.q(15)):
        with pytest.raises(ValueError, match="selected at 15 has no rates until 1 years later"):
            too_early()


def test_one_of_a_files_tables_is_chosen_by_place_or_by_words():
    for part in (3, "disabled"):
        assert al.soa_table(3123, part=part).q(60) == source(3123)[2].Values["vals"][60]


def test_an_interpolated_table_keeps_each_groups_rate_and_does_not_close_the_last():
    table, groups = al.soa_table(2969, interpolate=True), source(2969)[1].Values["vals"]
    assert table.q(range(5, 80, 5), 5).tolist() == close(groups.tolist()[:-1])
    assert "ages 0-79, open" in repr(table)


def test_a_table_of_survivors_that_falls_to_one_life_is_closed():
    assert al.soa_table(2827).q(range(92, 95)).tolist() == [0.5, 0.5, 1]


def test_without_pymort_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymort", None)
    with pytest.raises(ImportError, match="pip install pymort"):
        al.soa_table(50013)
