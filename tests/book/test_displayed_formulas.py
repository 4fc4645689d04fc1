"""The book's own displayed formulas, read from the page and run, as the book runs the papers'."""

import functools
import operator
import re
from itertools import pairwise

import jupytext
import pytest

import actulib as al
from scripts.snapshots import CHAPTERS
from tests.book.formula_settings import SETTINGS
from tests.book.tex import evaluate, statements
from tests.support import ROOT, run_cells

# These name a quantity or split a maximum, and state no relation between the book's symbols.
NOT_EQUATIONS = (r"\sum_t \text{discount}", r"R\,Z - P", r"\sum_x \left(O_x \ln", r"\max(F_t, S)")
CONDITIONS = {r"\ge": operator.ge, "<": operator.lt}


def displays(name):
    """Each display's text, and the keys under which its settings may stand, the most specific first."""
    text, places = CHAPTERS[name].read_text(encoding="utf-8"), []
    pattern = r"^#{2,3} ([^\n]*)|^\*\*((?:Pencil e|E)xercise \d)|^\$\$\n(.*?)\n\$\$(?: \(([\w-]+)\))?"
    for heading, exercise, display, label in re.findall(pattern, text, re.MULTILINE | re.DOTALL):
        if display:
            yield display, [label or None, *places, ""]
        else:
            places = [heading] if heading else [exercise, *places[-1:]]


@functools.cache
def settings_of(name):
    return SETTINGS[name]()


def wrong_sides(name, display, keys):
    """The pairs of sides that differ. A display with a condition is tried only where that holds."""
    found = settings_of(name)
    key = next(key for key in [*(key for key in found if key and display.startswith(key)), *keys] if key in found)
    parts = statements(display)
    conditions = [part for part in parts if part[1:] and part[1] in CONDITIONS]
    wrong, tried = [], 0
    for setting in found[key]:
        if not all(CONDITIONS[sign](evaluate(a, setting), evaluate(b, setting)) for a, sign, b in conditions):
            continue
        for part in (part for part in parts if part not in conditions):
            values = [evaluate(side, setting) for side in part[::2]]
            values += [] if part[1:] else [setting["its value"]]
            slack = setting["≈"] if r"\approx" in part else setting.get("≈0", 1e-10)
            agreeing = functools.partial(pytest.approx, rel=setting.get("=", 1e-9), abs=slack)
            wrong += [(part, setting.get("t"), a, b) for a, b in pairwise(values) if a != agreeing(b)]
            tried += 1
    assert tried
    return wrong


CASES = [
    pytest.param(name, display, keys, id=f"{name}-{keys[0] or number}")
    for name in CHAPTERS
    for number, (display, keys) in enumerate(displays(name))
    if not display.startswith(NOT_EQUATIONS)
]


@pytest.mark.parametrize(("name", "display", "keys"), CASES)
def test_a_displayed_formula_holds_on_its_chapters_contract(name, display, keys):
    assert wrong_sides(name, display, keys) == []


def test_no_display_escapes():
    pages = [ROOT / "index.md", *(ROOT / "chapters").rglob("*.md")]
    marks = sum(len(re.findall(r"^\s*\$\$|\{math\}", page.read_text(encoding="utf-8"), re.MULTILINE)) for page in pages)
    assert marks == 2 * (len(CASES) + len(NOT_EQUATIONS))


@pytest.mark.parametrize(
    ("name", "label", "right", "wrong"),
    [
        ("reserve-methods", "fackler", r", \quad t < h", ""),
        ("woolhouse", "woolhouse-formula", "m^2-1", "m^2"),
        ("woolhouse", "euler-maclaurin", "12m^2", "12m"),
        ("reserves", "sufficiency", r"\alpha", r"\gamma"),
        ("makeham", "contingent-reserve", "h-t", "n-t"),
        ("makeham", "first-death", "1 - 2r", "1 - r"),
        ("heligman-pollard", "joint-columns", "w+1", "w"),
        ("decrements", "missing-step", "p'^", "q^"),
    ],
)
def test_a_mistake_in_a_display_would_show(name, label, right, wrong):
    ((display, keys),) = [found for found in displays(name) if found[1][0] == label]
    assert right in display
    assert wrong_sides(name, display.replace(right, wrong), keys)


def test_each_calculation_by_hand_gives_the_librarys_premiums_and_reserve():
    cells = jupytext.read(CHAPTERS["reserve-methods"]).cells
    names = run_cells(cell.source for cell in cells if cell.cell_type == "code")
    assert len(names["worked"]) == 2 * len(names["modified"])
    for (method, contract), found in names["worked"].items():
        policy = names["policy" if contract == "endowment" else "whole_life"]
        premiums = policy.modified_premiums(method)
        right = [amount / 150e6 for amount in (premiums.first_year, premiums.renewal, policy.reserve(5, method))]
        # A premium rounded to six decimals is multiplied by an annuity of up to 21.
        assert [found[name] for name in ("P_1", "P_2", "reserve")] == pytest.approx(right, abs=21e-6)


def test_the_makeham_chapters_formula_for_a_table_gives_the_contingent_insurance():
    men, women = (al.load_table("tmi1999", sex=sex) for sex in ("male", "female"))
    claims = [
        men.survival(45, j) * women.survival(43, j) * men.q(45 + j) * (1 - women.q(43 + j) / 2) for j in range(30)
    ]
    first = al.Contingent(al.Life(men, 45), before=al.Life(women, 43))
    assert al.insurance(first, 0, term=30) == pytest.approx(sum(claims), rel=1e-12)


def test_illinois_reaches_the_net_reserve_in_year_20_only_with_a_high_premium():
    man = al.Life(al.load_table("tmi1999", sex="male"), 40)
    low, high = (al.Policy(man, 0.025, term=n, death_benefit=150e6, maturity_benefit=150e6) for n in (30, 22))
    assert [round(low.reserve(20, method)) for method in (al.Illinois(), al.NetLevel())] == [86_047_754, 87_610_853]
    assert high.reserve(20, al.Illinois()) == pytest.approx(high.reserve(20))
