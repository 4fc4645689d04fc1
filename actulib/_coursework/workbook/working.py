"""The sheet of working: each formula in symbols, with its numbers put in, and its result."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

from actulib._base.messages import Message
from actulib._coursework.workbook.columns import Commutation
from actulib._coursework.workbook.formula import Formula, of, worked_line
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.page import FACTOR, FIRST, WHOLE, Book, Page, Style
from actulib.display._numbers import fixed, round_half_up

_FORMULA_WIDTH = 62
ROUNDING_NOTE = Message("The numbers in each line are shown rounded, and the result comes from their full digits.")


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
        self.page = Page(book, say("Working"), say("The working"))
        headings = [
            (say("Quantity"), 27),
            ("", 9),
            (say("Formula, and its numbers"), _FORMULA_WIDTH),
        ]
        self.page.headings([*headings, (say("Result"), 18)], ROUNDING_NOTE(book.locale))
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


class Premiums:
    def __init__(self, working: Working, inputs: Inputs, columns: Commutation) -> None:
        self.working, self.inputs, self.columns = working, inputs, columns
        say, money, line, given = working.book.say, working.book.money, working.line, inputs
        working.section(say("From the commutation columns"))
        at_issue, after_n = say("At issue"), say("After n years")
        self.D, self.N, self.M = (self.entry(at_issue, name, "", None) for name in "DNM")
        self.ends = {f"{name}n": self.entry(after_n, name, "n", given.n) for name in "DNM"}
        self.ends["Nm"] = self.entry(say("After h years"), "N", "h", given.m)

        working.section(say("Premiums"))
        self.covered, self.paying = (
            line(
                say("Annuity-due for {years} years", years=k),
                f"ä({k})",
                (self.N - self.ends[f"N{k}"]) / self.D,
                FACTOR,
                working.book.cell_name("annuity_{of}", of=k),
            )
            for k in "nm"
        )
        benefits = (given.death * (self.M - self.ends["Mn"]) + given.maturity * self.ends["Dn"]) / self.D
        self.single = line(
            say("Net single premium"),
            "A",
            benefits,
            money,
            working.book.cell_name("single_premium"),
        )
        self.net = line(
            say("Net annual premium"),
            "P",
            self.single / self.paying,
            money,
            working.book.cell_name("net_premium"),
        )
        expenses = given.initial + given.maintenance * self.paying + given.paid_up * (self.covered - self.paying)
        gross = (self.single + given.insured * expenses) / ((of(1) - given.collection) * self.paying)
        self.gross = line(say("Gross annual premium"), "G", gross, money, working.book.cell_name("gross_premium"))

    def subscript(self, later: str) -> str:
        return ":".join(f"{x}+{later}" if later else x for x in self.columns.letters)

    def entry(self, label: str, name: str, later: str, years: Formula | None, suffix: str = "") -> Formula:
        column = getattr(self.columns, name)
        cell = column[0] if years is None else column.at(years)
        return self.working.found(label, f"{name}_{{{self.subscript(later)}}}", cell, f"{name}_x{later}{suffix}")
