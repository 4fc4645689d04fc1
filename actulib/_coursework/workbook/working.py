"""The sheet of working: each formula in symbols, with its numbers put in, and its result."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

from actulib._base.words import Words
from actulib._coursework.assignment import needs_whole_life
from actulib._coursework.workbook.columns import Commutation
from actulib._coursework.workbook.formula import IF, MIN, Formula, of, worked_line
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.page import FACTOR, FIRST, WHOLE, Book, Page, Style
from actulib._engine.methods import ReserveMethod
from actulib.display._numbers import fixed, round_half_up
from actulib.reserves import Canadian, Commissioners, Illinois, NewJersey, Zillmer

_FORMULA_WIDTH = 62
ROUNDING_NOTE = Words(
    "The numbers in each line are shown rounded, and the result comes from their full digits.",
    "Angka pada setiap baris ditampilkan dengan pembulatan; hasilnya dihitung tanpa pembulatan.",
)


class Line(NamedTuple):
    """A line of working as text. A section's title has only a label."""

    label: str
    symbol: str = ""
    formula: str = ""
    numbers: str = ""
    result: str = ""


def as_line(label: str, symbol: str, formula: Formula, decimals: int, locale: str) -> Line:
    result = "" if formula.value == "" else fixed(round_half_up(formula.value, decimals), decimals, locale)
    return Line(label, symbol, formula.symbol, worked_line(formula, locale).value, result)


class Working:
    def __init__(self, book: Book) -> None:
        say, self.book, self.lines = book.say, book, list[Line]()
        self.page = Page(book, say("Working", "Perhitungan"), say("The working", "Perhitungan"))
        headings = [
            (say("Quantity", "Besaran"), 27),
            ("", 9),
            (say("Formula, and its numbers", "Rumus dan angkanya"), _FORMULA_WIDTH),
        ]
        self.page.headings([*headings, (say("Result", "Hasil"), 18)], ROUNDING_NOTE(book.locale))
        self.page.sheet.hide_gridlines(2)
        self._row, self._height, self._breaks = FIRST, 100.0, list[int]()

    def _room(self, height: float) -> None:
        """Break the page before a formula, and not between it and its numbers."""
        if self._height + height > 900:
            self._breaks.append(self._row)
            self.page.sheet.set_h_pagebreaks(self._breaks)
            self._height = 34
        self._height += height

    def section(self, title: str) -> None:
        self.lines.append(Line(title))
        self._room(22 + 64)
        self._height -= 64
        self.page.sheet.set_row(self._row, 22)
        for column in range(4):
            self.page.text(self._row, column, "" if column else title, bold=True, bg_color="#DDE8F3")
        self._row += 1

    def line(self, label: str, symbol: str, formula: Formula, style: Style, name: str = "") -> Formula:
        page, row, numbers = self.page, self._row, worked_line(formula, self.book.locale)
        self.lines.append(as_line(label, symbol, formula, style.decimals, self.book.locale))
        lengths = len(re.sub(r"[_{}]", "", formula.symbol)), len(numbers.value) * 1.05
        heights = [3 + 15 * math.ceil((length + 2) / _FORMULA_WIDTH) for length in lengths]
        self._room(sum(heights))
        for offset, height in enumerate(heights):
            page.sheet.set_row(row + offset, height)
        edge: dict[str, Any] = {"bottom": 1, "bottom_color": "#BFBFBF"}
        page.sheet.merge_range(row, 0, row + 1, 0, "", self.book.format(**edge))
        page.text(row, 0, label, text_wrap=True, valign="top", **edge)
        page.symbols(row, 1, symbol, align="right", valign="top")
        page.text(row + 1, 1, "", **edge)
        page.symbols(row, 2, f" = {formula.symbol}", text_wrap=True, valign="top")
        shown = Formula(f'" = "&{numbers.text}', f" = {numbers.value}")
        page.put(row + 1, 2, shown, WHOLE, align="left", text_wrap=True, valign="top", **edge)
        self._row += 2
        return page.put(row + 1, 3, formula, style, name, symbol, bold=True, valign="top", **edge)

    def found(self, label: str, symbol: str, formula: Formula, name: str = "") -> Formula:
        """A number that is read off another sheet, or that needs no working."""
        self.lines.append(
            as_line(label, symbol, formula, formula.decimals, self.book.locale)._replace(formula="", numbers="")
        )
        self._room(17)
        self.page.sheet.set_row(self._row, 17)
        self.page.text(self._row, 0, label)
        self.page.symbols(self._row, 1, symbol, align="right")
        self._row += 1
        style = Style("#,##0" + "." * bool(formula.decimals) + "0" * formula.decimals, formula.decimals)
        return self.page.put(self._row - 1, 3, formula, style, name, symbol)


class ModifiedCells(NamedTuple):
    """A modified method's years k, the entry of N after them, and its renewal premium."""

    years: Formula
    N_then: Formula
    renewal: Formula


class Premiums:
    def __init__(self, working: Working, inputs: Inputs, columns: Commutation) -> None:
        self._working, self._inputs, self._columns = working, inputs, columns
        say, money, line, given = working.book.say, working.book.money, working.line, inputs
        self._words = say("if", "jika"), say("else", "selain itu")
        working.section(say("From the commutation columns", "Dari simbol komutasi"))
        at_issue, after_n = say("At issue", "Pada awal kontrak"), say("After n years", "Setelah n tahun")
        self.D, self.N, self.M = (self._entry(at_issue, name, "", None) for name in "DNM")
        self.ends = {f"{name}n": self._entry(after_n, name, "n", given.n) for name in "DNM"}
        self.ends["Nm"] = self._entry(say("After m years", "Setelah m tahun"), "N", "m", given.m)

        working.section(say("Premiums", "Premi"))
        annuity = say("Annuity-due for {} years", "Anuitas awal {} tahun")
        self.covered, self.paying = (
            line(
                annuity.format(k),
                f"ä({k})",
                (self.N - self.ends[f"N{k}"]) / self.D,
                FACTOR,
                say("annuity_", "anuitas_") + k,
            )
            for k in "nm"
        )
        benefits = (given.death * (self.M - self.ends["Mn"]) + given.maturity * self.ends["Dn"]) / self.D
        self.single = line(
            say("Net single premium", "Premi tunggal bersih"),
            "A",
            benefits,
            money,
            say("single_premium", "premi_tunggal"),
        )
        self.net = line(
            say("Net annual premium", "Premi bersih tahunan"),
            "P",
            self.single / self.paying,
            money,
            say("net_premium", "premi_bersih"),
        )
        expenses = given.initial + given.maintenance * self.paying + given.paid_up * (self.covered - self.paying)
        gross = (self.single + given.insured * expenses) / ((of(1) - given.collection) * self.paying)
        self.gross = line(
            say("Gross annual premium", "Premi bruto tahunan"), "G", gross, money, say("gross_premium", "premi_bruto")
        )

    def subscript(self, later: str) -> str:
        return ":".join(f"{x}+{later}" if later else x for x in self._columns.letters)

    def _entry(self, label: str, name: str, later: str, years: Formula | None, suffix: str = "") -> Formula:
        column = getattr(self._columns, name)
        cell = column[0] if years is None else column.at(years)
        return self._working.found(label, f"{name}_{{{self.subscript(later)}}}", cell, f"{name}_x{later}{suffix}")

    def write_benchmarks(self) -> None:
        """What the modified methods other than Zillmer's measure against."""
        working, given, columns = self._working, self._inputs, self._columns
        say, money, line = working.book.say, working.book.money, working.line

        def later(name: str, years: int) -> Formula:
            cell: Formula = getattr(columns, name)[years]
            return cell.called(f"{name}_{{{self.subscript(str(years) if years else '')}}}")

        label = say("Cost of the first year's cover", "Premi natural tahun pertama")
        self.cost = line(label, "c", given.death * later("C", 0) / self.D, money, say("first_cost", "premi_natural"))
        if not any(map(needs_whole_life, given.given.methods)):
            return
        cover, label = given.insured * self.M, say("Whole life premium", "Premi seumur hidup")
        self.for_life = line(label, "P_{x}", cover / self.N, money, say("whole_life", "premi_seumur_hidup"))
        label = say("The same, with 20 payments", "Yang sama, 20 kali bayar")
        self.twenty = line(
            label, "_{20}P_{x}", cover / (self.N - later("N", 20)), money, say("twenty_pay", "premi_20_bayar")
        )
        older = self._choice(later("N", 1) > 0, given.insured * later("M", 1) / (later("N", 1) - later("N", 20)), of(0))
        label = say("With 19, a year older", "19 kali bayar, usia x + 1")
        self.nineteen = line(label, "_{19}P_{x+1}", older, money, say("nineteen_pay", "premi_19_bayar"))

    def _choice(self, test: Formula, then: Formula, otherwise: Formula) -> Formula:
        return IF(test, then, otherwise, words=self._words)

    def write_modified(self, method: ReserveMethod, own: list[Formula], title: str, tag: str) -> ModifiedCells:
        working, given, P = self._working, self._inputs, self.net
        say, money, line, choice = working.book.say, working.book.money, working.line, self._choice
        working.section(f"{title}: {say('modified premiums', 'premi modifikasi')}")
        label, name = say("Years of modified premiums", "Masa modifikasi"), f"k_{tag}"
        if isinstance(method, Illinois):
            k = line(label, "k", choice(self.net > self.twenty, MIN(given.m, 20), given.m), WHOLE, name)
        elif isinstance(method, NewJersey):
            k = line(label, "k", MIN(given.m, 20), WHOLE, name)
        else:
            k = working.found(label, "k", MIN(given.m, *own[1:]), name)
        N_then = self._entry(say("After k years", "Setelah k tahun"), "N", "k", k, f"_{tag}")
        label = say("Annuity-due for k years", "Anuitas awal k tahun")
        annuity = line(label, "ä(k)", (self.N - N_then) / self.D, FACTOR, say("annuity_", "anuitas_") + tag)
        # Other than Zillmer's, it starts from what leaves the first premium at c, as in full preliminary term.
        is_chosen = isinstance(method, Zillmer)
        allowance = own[0] * given.insured if is_chosen else (P - self.cost) * annuity / (annuity - 1)
        if isinstance(method, Commissioners):
            allowance = MIN(allowance, self.nineteen - self.cost)
        elif isinstance(method, Illinois):
            allowance = choice(self.net > self.twenty, self.nineteen - self.cost, allowance)
        elif isinstance(method, Canadian):
            allowance = (MIN(P, self.for_life) - self.cost) * annuity / (annuity - 1)
        # A single premium leaves nothing to modify, which the printed formula need not say.
        guarded = IF(k > 1, allowance, 0)
        guarded = Formula(guarded.text, guarded.value, allowance.symbol, guarded.worked)
        label = say("Allowance for the first year", "Kelonggaran tahun pertama")
        loan = line(label, "K", guarded, money, say("allowance_", "kelonggaran_") + tag)
        renewal = line(
            say("Premium in years 2 to k", "Premi tahun ke-2 sampai k"),
            "P_{2}",
            P + loan / annuity,
            money,
            say("renewal_", "premi_lanjutan_") + tag,
        )
        line(
            say("Premium in year 1", "Premi tahun pertama"),
            "P_{1}",
            renewal - loan,
            money,
            say("first_year_", "premi_pertama_") + tag,
        )
        return ModifiedCells(k, N_then, renewal)
