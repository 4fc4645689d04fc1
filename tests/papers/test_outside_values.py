import pandas as pd
import pytest

from actulib.papers.validation import outside_values
from scripts.make_tables import soa_rates
from tests.support import ROOT

ROWS = outside_values()


@pytest.mark.parametrize("name", ROWS.index)
def test_the_library_gives_the_outside_value_to_its_last_digit(name):
    row = ROWS.loc[name]
    assert row["computed"] == pytest.approx(row["value"], rel=0, abs=0.5 * 10.0 ** -row["decimals"])
    assert row["agrees"]


def test_every_source_names_its_repository_commit_file_and_origin():
    # The validation chapter, in released notebooks too, takes a source apart in this way.
    assert list(ROWS.index[~ROWS["source"].str.fullmatch(r"[\w.-]+/[\w.-]+@\w{7}:.+ \[.+\]")]) == []


@pytest.mark.parametrize("number", [36, 41, 528])
def test_the_copied_rates_are_the_societys(number):
    copied = pd.read_csv(ROOT / "data/reference-rates.csv", index_col="age")[f"soa_{number}"].dropna()
    assert copied.to_dict() == dict(enumerate(soa_rates(number)))
