"""The sheets of working, from the mortality table to the chart."""

from __future__ import annotations

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart.series_factory import SeriesFactory

from actulib._engine.methods import Method, Modified
from actulib._reading.sheets import letter
from actulib._workbook.formulas import BENCHMARKS, PREMIUMS, RULES, annuity, at, benefits
from actulib._workbook.inputs import write_inputs, zillmer_names
from actulib._workbook.page import FACTOR, FIRST, HEAD, MONEY, WHOLE, Page
from actulib._workbook.scope import needs_whole_life, tabulated
from actulib.mortality import LifeTable
from actulib.policy import _LAST_SURVIVAL, Policy, _distinct
from actulib.reserves import _STATUTORY_YEARS, PremiumSufficiency, Zillmer

_COLUMN = "#,##0.0000;-#,##0.0000;"
_DASHES = ("solid", "dash", "sysDot", "dashDot", "lgDash", "sysDash", "lgDashDot", "sysDashDot")
_COLOURS = ("000000", "0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "777777")


def build(policy: Policy, methods: Sequence[Method]) -> Workbook:
    contract = policy._contract
    tables = dict(zip("xy", map(tabulated, contract.status._lives), strict=False))
    # Enough rows for any age and term that the tables allow.
    years = max(_STATUTORY_YEARS, min(table.last_age - table.first_age + 1 for table in tables.values())) + 1
    labels = _distinct([method._name for method in methods])
    book = Workbook()
    book.remove(book.worksheets[0])
    write_inputs(book, contract, tables, methods)
    _mortality(book, tables)
    _commutation(book, tables, years)
    _premiums(book, methods)
    modified = _modified(book, methods, labels)
    first_reserve = _reserves(book, methods, labels, modified, years)
    _chart(book, labels, first_reserve, years)
    book.properties.creator = "actulib"
    return book


def _mortality(book: Workbook, tables: dict[str, LifeTable]) -> None:
    page = Page(book, "Mortality", "Mortality table (tabel mortalita)", "l(x+1) = l(x) × (1 − q(x))")
    page.headings([heading for x in tables for heading in ((f"Age {x}", 9), (f"q{x}", 16), (f"l{x}", 18))])
    for start, (x, table) in zip((1, 4), tables.items(), strict=False):
        page.text(3, start, table._name or "your table")
        rates, q, l = table._rates.q[0], letter(start), letter(start + 1)
        for k in range(rates.size + 1):
            row = FIRST + k
            page.sheet.cell(row, start, table.first_age + k)
            if k < rates.size:
                page.input(row, start + 1, float(rates[k]), "0.00000000")
            if k:
                page.formula(row, start + 2, f"{l}{row - 1}*(1-{q}{row - 1})", MONEY)
        page.input(FIRST, start + 2, float(table._l[0]), MONEY)
        page.define(f"table_age_{x}", start, FIRST, FIRST + rates.size)
        page.define(f"table_l_{x}", start + 2, FIRST, FIRST + rates.size)


def _commutation(book: Workbook, tables: dict[str, LifeTable], years: int) -> None:
    joint = len(tables) == 2
    note = "l = lx × ly and age = (x + y)/2. " if joint else ""
    note += "D = v^age × l and C = v^(age+1) × d; N and M sum D and C from here on."
    if any(table._gap for table in tables.values()):
        note += " The table is open, so only differences of N and M have meaning."
    page = Page(book, "Commutation", "Commutation columns (simbol komutasi)", note, landscape=True)
    lives = [heading for x in tables for heading in ((f"Age {x}", 8), (f"l{x}", 16))]
    names = ["l", "d", "D", "N", "C", "M"] if joint else ["d", "D", "N", "C", "M"]
    page.headings([("t", 6), *lives, *((name, 24 if joint else 18) for name in names)])
    place = {"l": "C"} | {name: letter(k) for k, name in enumerate(names, 1 + len(lives))}
    last = FIRST + years
    for t in range(years + 1):
        row = FIRST + t
        page.sheet.cell(row, 1, t)
        for start, x in zip((2, 4), tables, strict=False):
            age = f"{letter(start - 1)}{row}"
            page.formula(row, start, f"age_{x}+A{row}", WHOLE)
            lookup = f"IF({age}>MAX(table_age_{x}),0,INDEX(table_l_{x},MATCH({age},table_age_{x},0)))"
            page.formula(row, start + 1, lookup, "#,##0.00;-#,##0.00;")
        age, l = f"((B{row}+D{row})/2)" if joint else f"B{row}", place["l"]
        formulas = {
            "l": f"C{row}*E{row}",
            "d": f"{l}{row}-{l}{row + 1}",
            "D": f"discount^{age}*{l}{row}",
            "N": f"SUM({place['D']}{row}:{place['D']}${last})",
            "C": f"discount^({age}+1)*{place['d']}{row}",
            "M": f"SUM({place['C']}{row}:{place['C']}${last})",
        }
        for column, name in enumerate(names, 2 + len(lives)):
            page.formula(row, column, formulas[name], _COLUMN)
    for name in "lDNCM":
        page.define(f"{name}_t", ord(place[name]) - ord("A") + 1, FIRST, last)


def _guarded(formula: str) -> str:
    """No number is shown for inputs that the library would refuse."""
    return f'IF(inputs_check="OK",{formula},inputs_check)'


def _premiums(book: Workbook, methods: Sequence[Method]) -> None:
    note = "INDEX(D_t, k + 1) is the column D, k years after issue."
    page = Page(book, "Premiums", "Premiums (premi)", note)
    page.headings([("Item", 44), ("Value", 22), ("Name in formulas", 20)])
    for row, line in enumerate(PREMIUMS + BENCHMARKS * any(map(needs_whole_life, methods)), FIRST):
        page.text(row, 1, line.label)
        page.formula(row, 2, _guarded(line.formula), line.style, line.name)
        page.text(row, 3, line.name)


def _modified(book: Workbook, methods: Sequence[Method], labels: list[str]) -> dict[int, int]:
    """One row of the same formulas for each modified method. Returns each such method's row."""
    places = [k for k, method in enumerate(methods) if isinstance(method, Modified)]
    if not places:
        return {}
    note = "The premium is α in year 1, β in years 2 to k and P after that, with α + β(ä(k) − 1) = P × ä(k)."
    page = Page(book, "Modified", "Modified premiums (premi modifikasi)", note, landscape=True)
    amounts = ["β − α if α = c", "Allowance, β − α", "Renewal, β", "First year, α"]
    page.headings([("Method", 24), ("Years, k", 9), ("ä(k)", 12), *((name, 18) for name in amounts), ("Rule", 30)])
    rows = dict(zip(places, range(FIRST, FIRST + len(places)), strict=True))
    zillmers = zillmer_names(methods)
    for k, row in rows.items():
        method = methods[k]
        rate, years = zillmers[method] if isinstance(method, Zillmer) else ("", "")
        cells = {"rate": rate, "years": years, "annuity": f"C{row}", "full": f"D{row}"}
        span, allowance, text = (formula.format(**cells) for formula in RULES[type(method)])
        page.text(row, 1, labels[k])
        formulas = (
            (span, WHOLE),
            (annuity(0, f"B{row}"), FACTOR),
            (f"IF(B{row}>1,(net_premium-first_cost)*C{row}/(C{row}-1),0)", MONEY),
            (f"IF(B{row}>1,{allowance},0)", MONEY),
            (f"net_premium+E{row}/C{row}", MONEY),
            (f"F{row}-E{row}", MONEY),
            (f'IF(B{row}>1,{text},"nothing to modify")', "General"),
        )
        for column, (formula, style) in enumerate(formulas, 2):
            page.formula(row, column, _guarded(formula), style)
    return rows


def _reserves(
    book: Workbook, methods: Sequence[Method], labels: list[str], modified: dict[int, int], years: int
) -> int:
    """Returns the number of the first method's column."""
    note = "At the end of year t, before the premium. A modified reserve is the net one less (β − P) × ä(k − t)."
    page = Page(book, "Reserves", "Reserves (cadangan)", note, landscape=True)
    working = [("t", 6), ("Value of future benefits", 19), ("ä(m − t)", 12), ("ä(n − t)", 12)]
    page.headings([*working, *((label, 19) for label in labels)])
    zillmers = zillmer_names(methods)
    for year in range(years + 1):
        row = FIRST + year
        t = f"$A{row}"
        left = f'IF(term="",{at("l", year)}/{at("l", 0)}>={_LAST_SURVIVAL:f},{year}<=term)'
        in_force = f"IF({year}<years_left,{left},AND({year}=years_left,{year}=term))"
        page.formula(row, 1, f'IF(inputs_check="OK",IF({in_force},{year},""),"")', WHOLE)
        net = f"$B{row}-net_premium*$C{row}"
        formulas = [
            (f"IF({t}=n_years,maturity_benefit,{benefits(t)})", MONEY),
            (f"IF({t}<m_years,{annuity(t, 'm_years')},0)", FACTOR),
            (f"IF({t}<n_years,{annuity(t, 'n_years')},0)", FACTOR),
        ]
        for k, method in enumerate(methods):
            if k in modified:
                span, renewal = f"Modified!$B${modified[k]}", f"Modified!$F${modified[k]}"
                at_issue = f"-{zillmers[method][0]}*insured" if isinstance(method, Zillmer) else "0"
                unpaid = f"IF({t}<{span},({renewal}-net_premium)*{annuity(t, span)},0)"
                formula = f"IF({t}=0,{at_issue},{net}-{unpaid})"
            elif isinstance(method, PremiumSufficiency):
                expenses = f"insured*(maintenance*$C{row}+paid_up*($D{row}-$C{row}))"
                formula = f"$B{row}+{expenses}-(1-collection)*gross_premium*$C{row}"
            else:
                formula = net
            formulas.append((formula, MONEY))
        for column, (formula, style) in enumerate(formulas, 2):
            page.formula(row, column, f'IF({t}="","",{formula})', style)
    page.define("reserve_years", 1, FIRST, FIRST + years)
    return len(working) + 1


def _chart(book: Workbook, labels: list[str], first_reserve: int, years: int) -> None:
    note = "The points repeat the last year to the end, so that the chart follows a change of term."
    data = Page(book, "Points", "Points of the chart", note, landscape=True)
    data.headings([("t", 6), *((label, 19) for label in labels)])
    last = FIRST + years
    chart = ScatterChart()
    chart.title, chart.x_axis.title, chart.y_axis.title = "Reserves by method", "Policy year t", "Reserve"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.tickLblPos, chart.y_axis.number_format = "low", "#,##0"
    chart.x_axis.majorGridlines = None
    chart.width, chart.height = 24, 13
    for title in (chart.title, chart.x_axis.title, chart.y_axis.title):
        title.overlay = False  # type: ignore[union-attr]
    for row in range(FIRST, last + 1):
        data.formula(row, 1, f"MIN({row - FIRST},MAX(reserve_years))", WHOLE)
    for k in range(len(labels)):
        source = letter(first_reserve + k - 1)
        for row in range(FIRST, last + 1):
            data.formula(row, k + 2, f"INDEX(Reserves!{source}${FIRST}:{source}${last},$A{row}+1)", MONEY)
        times = Reference(data.sheet, 1, FIRST, 1, last)
        series = SeriesFactory(Reference(data.sheet, k + 2, HEAD, k + 2, last), times, title_from_data=True)
        series.marker.symbol, series.smooth = "none", False
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width = _COLOURS[k % 8], _DASHES[k % 8], 19_050
        chart.series.append(series)
    page = Page(book, "Chart", "Chart of the reserves (grafik cadangan)", "", landscape=True)
    page.sheet.add_chart(chart, f"A{HEAD - 1}")
    page.sheet.freeze_panes = None
    data.sheet.sheet_state = "hidden"
    book.move_sheet(page.name, -1)
