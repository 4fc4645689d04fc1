"""The tables that classes print. The expected values are those of the printed commutation columns."""

import pytest

import actulib as al
from calculator.session import Session
from scripts import make_tables
from tests.support import MEN, ROOT, SULT, close, printed


@pytest.mark.parametrize(
    ("name", "sex", "i", "values"),
    [
        ("cso1941", None, 0.025, {("D", 30): "440,800.58", ("N", 30): "10,594,280.39", ("M", 30): "182,403.49"}),
        ("1958 CSO", None, 0.04, {("D", 23): "3,899,893", ("M", 22): "712,783"}),
        ("CSO-1980", "male", 0.04, {("N", 42): "321,889.03", ("M", 42): "5,564.0747"}),
        ("ilt", None, 0.06, {("D", 35): "12,256.76", ("M", 35): "1,577.68"}),
    ],
)
def test_the_columns_are_the_printed_ones(name, sex, i, values):
    columns = al.load_table(name, sex=sex).commutation(i)
    assert {(symbol, x): columns[symbol][x] for symbol, x in values} == {at: printed(v) for at, v in values.items()}


def test_the_files_are_what_the_script_writes(tmp_path):
    make_tables.write(tmp_path)
    for name in ("cso1941.csv", "cso1958.csv", "cso1980.csv"):
        assert (tmp_path / name).read_text() == (ROOT / "data" / name).read_text()
    assert al.load_table("cso1980", sex="female").q(range(100)).tolist() == make_tables.soa_rates(36)


@pytest.mark.parametrize(("name", "sex"), [("cso1980", None), ("cso1958", "female")])
def test_a_sex_is_not_guessed(name, sex):
    with pytest.raises(ValueError, match='sex="male"'):
        al.load_table(name, sex=sex)


def test_a_radix_rescales_every_column():
    table = al.load_table("cso1958")
    assert table.commutation(0.04, radix=1000).to_numpy() == close(table.commutation(0.04).to_numpy() / 10_000)
    joint = al.Joint(al.Life(table, 40), al.Life(SULT, 30)).commutation(0.04, radix=1000)
    assert joint.l[0] == close(1000 * table.survival(0, 40) * 1000 * SULT.survival(0, 30))
    for columns in (MEN.commutation, al.Joint(al.Life(MEN, 40), al.Life(MEN, 30)).commutation):
        with pytest.raises(ValueError, match="radix"):
            columns(0.04, radix=0)


def test_the_calculators_working_is_on_the_tables_own_radix():
    form = {"table": "cso1941", "age": "30", "interest": "2.5%"}
    assert "440,800.5" in str(Session().reply("working", "en", form)["slots"]["working"])
