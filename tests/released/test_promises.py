"""What each release promised: its names, its flags, its anchors, and the code of the notebooks that readers hold."""

import json

import pytest

import actulib as al
from actulib.papers.report import counts
from scripts import pin_release
from tests.support import run_cells

RELEASES = sorted(path.parent for path in pin_release.RELEASED.glob("*/names.json"))


def pinned(record):
    return [
        pytest.param(name, value, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, value in json.loads((release / f"{record}.json").read_bytes()).items()
    ]


def breaks(old, new):
    """The ways in which a call that suits the parameters `old` could fail, or change, on `new`."""
    # None is still 0, unless a pandas index says otherwise: ignoring that index was a wrong result.
    new = [p if p in old else p.replace("first_age=None", "first_age=0") for p in new]
    positional = [p for p in old if not p.startswith(("KEYWORD_ONLY", "VAR_KEYWORD"))]
    moved = [] if new[: len(positional)] == positional else ["the positional parameters changed"]
    lost = [f"lost {p}" for p in old if p not in new]
    return moved + lost + [f"needs {p}" for p in new if p not in old and "=" not in p and not p.startswith("VAR")]


def test_a_break_is_noticed():
    x, y, term = "POSITIONAL_OR_KEYWORD x", "POSITIONAL_OR_KEYWORD y", "KEYWORD_ONLY term=None"
    assert not breaks([x, y], [x, y, term])
    for new in ([y, x, term], [x, y], [x, y, "KEYWORD_ONLY term=1"], [x, y, term, "KEYWORD_ONLY rate"]):
        assert breaks([x, y, term], new)


def test_every_name_is_still_there_and_takes_the_same_calls():
    today = {name: pin_release.parameters(value) for name, value in pin_release.public_objects()}
    released = [case.values for case in pinned("names")]
    assert len(released) > 100
    assert [name for name, _ in released if name not in today] == []
    assert {name: found for name, old in released if (found := breaks(old or [], today[name] or []))} == {}


def test_every_flag_is_still_there_and_no_new_one_is_required():
    today, released = pin_release.flags(), [case.values for case in pinned("flags")]
    for name, old in released:
        assert today[name]["required"] <= old["required"], name
        assert today[name]["multiple"] >= old["multiple"], name
        assert not today[name]["choices"] or set(old["choices"]) <= set(today[name]["choices"]), name
    commands, names = {name.split()[0] for name, _ in released}, {name for name, _ in released}
    assert {name for name, new in today.items() if new["required"] and name.split()[0] in commands} <= names


@pytest.mark.parametrize(("page", "names"), pinned("anchors"))
def test_every_anchor_still_lands(html, page, names):
    assert set(names) - set(pin_release.anchors(html / page)) == set()


@pytest.mark.parametrize(("name", "cells"), pinned("notebooks"))
def test_a_downloaded_notebook_still_runs(name, cells, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BOOK_DOWNLOADS", str(tmp_path))
    # The cell that installs actulib is for Jupyter, and does nothing where actulib is installed.
    quotes = vars(run_cells(cell for cell in cells if "%pip" not in cell).get("say", object))
    # A lookup by name must still find the same row, not merely some row.
    expected = {
        "heligman-pollard": {"premium": "0.03175227", "impossible": "1.0157"},
        "decrements": {"exact": "0.381198", "shortcut": "0.381120"},
        "reserves": {"m52": "0.02"},
        "woolhouse": {"l61_implied": "82,478"},
    }.get(name, {})
    assert {key: quotes[key] for key in expected} == expected
    assert name != "woolhouse" or "8.223228" in quotes.values()


def test_counts_keeps_its_keys_because_notebooks_pass_them_beside_their_own():
    assert list(counts()) == ["numbers", "matches", "explained", "unexplained", "errata"]


def test_the_papers_tables_keep_their_columns_in_order():
    assert " ".join(al.papers.ledger().columns).startswith("paper item printed reproduced correct verdict cause")
    errata = "paper group place as_printed correct quantity printed_value correct_value decimals"
    assert " ".join(al.papers.errata().columns).startswith(errata)


@pytest.mark.parametrize(("paper", "old"), pinned("papers"))
def test_errata_departures_and_items_keep_the_names_that_they_are_looked_up_by(paper, old):
    today = pin_release.lookups()[paper]
    assert {kind: set(names) - set(today[kind]) for kind, names in old.items()} == {kind: set() for kind in old}
    # A place that named one erratum gave a row, and must not start to give a table.
    assert all(today["errata"].count(place) == old["errata"].count(place) for place in old["errata"])
