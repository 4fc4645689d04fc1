"""The sheet of inputs, with the check that guards every result."""

from __future__ import annotations

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment

from actulib._engine.contract import Contract
from actulib._engine.methods import Method
from actulib._workbook.formulas import Line
from actulib._workbook.page import FACTOR, FIRST, MONEY, RATE, WHOLE, Page, font
from actulib._workbook.scope import COVERS, needs_whole_life
from actulib.mortality import LifeTable
from actulib.reserves import Zillmer


def write_inputs(book: Workbook, contract: Contract, tables: dict[str, LifeTable], methods: Sequence[Method]) -> None:
    page = Page(book, "Inputs", "Inputs (data polis)", "Change the yellow cells; all other numbers are formulas.")
    page.headings([("Item", 44), ("Value", 22), ("Name in formulas", 20), ("Note", 40)])
    # For each input, a formula that is true when it is valid, and what to say when it is not.
    checks: list[tuple[str, str]] = []
    row = FIRST

    def add(label: str, name: str, value: float | None, style: str, valid: str, note: str, blank: str = "") -> None:
        nonlocal row
        page.text(row, 1, label)
        page.input(row, 2, value, style, name)
        page.text(row, 3, name)
        page.text(row, 4, note + (f"; blank is {blank}" if blank else ""))
        valid = f"IF(ISNUMBER({name}),AND({valid.format(name)}),FALSE)"
        checks.append((f'OR({name}="",{valid})' if blank else valid, f"Check {name}"))
        row += 1

    whole = "{0}=INT({0}),{0}>="
    add("Interest rate, i (suku bunga)", "interest", contract.i, RATE, "{0}>-1,{0}<1", "a year, effective")
    for (x, table), life in zip(tables.items(), contract.status._lives, strict=True):
        limits = f"{whole}{table.first_age},{{0}}<={table.last_age}"
        note = f"whole, {table.first_age} to {table.last_age}"
        add(f"Age at issue, {x} (usia)", f"age_{x}", life._age + life._duration, WHOLE, limits, note)
    term = None if contract.is_whole_life else contract.term
    add("Term (masa pertanggungan)", "term", term, WHOLE, whole + "1", "years", "for life")
    premium_term = None if contract.premium_term == contract.term else contract.premium_term
    within_term = whole + '1,OR(term="",{0}<=term)'
    add(
        "Premium term (masa pembayaran)",
        "premium_term",
        premium_term,
        WHOLE,
        within_term,
        "years",
        "the term",
    )
    add(
        "Death benefit (santunan)",
        "death_benefit",
        contract.legs[0].amount,
        MONEY,
        "{0}>=0",
        "at the year's end",
    )
    matures = '{0}>=0,{0}+N(death_benefit)>0,OR({0}=0,term<>"")'
    add(
        "Maturity benefit (manfaat hidup)",
        "maturity_benefit",
        contract.maturity,
        MONEY,
        matures,
        "needs a term",
    )
    label = "Sum insured (uang pertanggungan)"
    add(label, "sum_insured", contract.sum_insured, MONEY, "{0}>=0", "base of charges", "the larger benefit")
    fraction = "{0}>=0,{0}<1"
    for label, name, note in (
        ("Initial expense (biaya penutupan)", "initial", "of the sum insured, at issue"),
        ("Collection expense (biaya pengumpulan)", "collection", "of each gross premium"),
        ("Maintenance expense (biaya pemeliharaan)", "maintenance", "of the sum insured, in premium years"),
        ("Maintenance once paid up", "paid_up", "of the sum insured, in later years"),
    ):
        add(label, name, getattr(contract.charges, name), RATE, fraction, note)
    for method, (rate, years) in zillmer_names(methods).items():
        add("Zillmer rate (tingkat Zillmer)", rate, method.rate, RATE, fraction, "of the sum insured")
        within_premiums = whole + '1,OR(term="",{0}<=term),OR(premium_term="",{0}<=premium_term)'
        add("Zillmer years", years, method.years, WHOLE, within_premiums, "years", "the premium term")

    left = {x: f"{table.last_age + 1}-age_{x}" for x, table in tables.items()}
    closed = [left[x] for x, table in tables.items() if not table._gap]
    if len(closed) < len(tables):
        covered = ["FALSE" if any(map(needs_whole_life, methods)) else 'AND(term<>"",term<=years_left)']
        covered += [f"{years}=years_left" for years in closed]
        checks.append((f"OR({','.join(covered)})", "The table ends too soon"))
    verdict = '"OK"'
    for valid, message in reversed(checks):
        verdict = f'IF({valid},{verdict},"{message}")'
    for line in (
        Line("Discount factor, v", "discount", "1/(1+interest)", FACTOR),
        Line("Years to the end of the table", "years_left", f"MIN({','.join(left.values())})", WHOLE),
        Line("Are the inputs valid?", "inputs_check", verdict, "General"),
    ):
        row += 1
        page.text(row, 1, line.label)
        page.formula(row, 2, line.formula, line.style, line.name).font = font(bold=line.name == "inputs_check")
        page.text(row, 3, line.name)
    notes = [f"Mortality of {x}: {table._name or 'your table'}" for x, table in tables.items()]
    notes.append(f"This workbook covers {COVERS}. It does not cover other statuses, frequencies or benefits.")
    for offset, note in enumerate(notes, row + 2):
        page.text(offset, 1, note).alignment = Alignment(wrap_text=True, vertical="top")
        page.sheet.merge_cells(start_row=offset, start_column=1, end_row=offset, end_column=4)
        page.sheet.row_dimensions[offset].height = 15 * (1 + len(note) // 120)


def zillmer_names(methods: Sequence[Method]) -> dict[Zillmer, tuple[str, str]]:
    """The names of each Zillmer method's rate and years."""
    zillmers = dict.fromkeys(method for method in methods if isinstance(method, Zillmer))
    suffixes = ("" if k == 1 else f"_{k}" for k in range(1, len(zillmers) + 1))
    return {m: (f"zillmer_rate{s}", f"zillmer_years{s}") for m, s in zip(zillmers, suffixes, strict=True)}
