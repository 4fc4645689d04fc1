"""A calculator link that a reader saved opens on the same numbers."""

import json
from pathlib import Path

import pytest

from calculator.fields import FIELDS
from tests.calculator.asking import ask, number
from tests.support import run_cells


def saved(name):
    return json.loads((Path(__file__).parent / "24578da" / f"{name}.json").read_bytes())


def opened(link):
    view = ask(ask(None, "restore", link=link)["form"])
    rows = [line.split("\t") for line in view["texts"]["table"].splitlines()]
    return view["summary"], {row[0]: row[1:] for row in rows if row[0].isdigit()}


@pytest.mark.parametrize("released", saved("links"))
def test_a_link_shows_the_numbers_that_it_showed(released):
    summary, rows = opened(released["link"])
    assert summary.endswith(f" {released['net premium']}")
    assert len(rows) == released["years"]
    assert {t: rows[t] for t in released["reserves"]} == released["reserves"]


@pytest.mark.parametrize("released", saved("links-in-python"))
def test_a_link_means_the_same_policy(released):
    reserves = run_cells(["import actulib as al\n" + "\n".join(released["means"])])["reserves"]
    shown = [number(cell) for row in opened(released["link"])[1].values() for cell in row]
    assert shown == pytest.approx(reserves.to_numpy().ravel(), abs=0.006)


def test_no_field_or_option_that_a_link_may_hold_is_lost():
    pinned = saved("link-fields").items()
    assert [name for name, options in pinned if name not in FIELDS or set(options) - set(FIELDS[name].options)] == []
