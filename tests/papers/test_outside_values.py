import pytest

from actulib.papers.validation import outside_values

ROWS = outside_values()


@pytest.mark.parametrize("name", ROWS.index)
def test_the_library_gives_the_outside_value_to_its_last_digit(name):
    row = ROWS.loc[name]
    assert row["computed"] == pytest.approx(row["value"], rel=0, abs=0.5 * 10.0 ** -row["decimals"])
    assert row["agrees"]
