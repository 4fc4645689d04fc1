"""A modified method's premiums on the sheet of working, from the method's own rule."""

from __future__ import annotations

import re
from typing import NamedTuple

from actulib._coursework.workbook.formula import IF, MIN, Formula, Operand, of
from actulib._coursework.workbook.page import FACTOR, WHOLE
from actulib._coursework.workbook.working import Premiums
from actulib._engine.definition import STATUTORY_YEARS, Definition, Symbols, definition_of


class ModifiedCells(NamedTuple):
    years: Formula
    # The entry of N after those years.
    N_then: Formula
    # As the rule gives it, even where a single premium leaves nothing to modify.
    allowance: Formula
    renewal: Formula


class CellSymbols(Symbols):
    """The symbols as cells. It writes the lines for those that any of the methods needs."""

    def __init__(self, premiums: Premiums) -> None:
        self._premiums, self._inputs, self._working = premiums, premiums.inputs, premiums.working
        self._book, self._parameters = premiums.working.book, dict[str, Formula]()
        self.m, self.net = self._inputs.m, premiums.net
        if any(definition_of(method).needs_cost for method in self._inputs.given.methods):
            self._write_cost()
        if self._inputs.given.needs_whole_life:
            self._write_whole_life_premiums()

    def parameter(self, name: str) -> Formula:
        return self._parameters[name]

    def of_sum_insured(self, share: Operand) -> Formula:
        return of(share) * self._inputs.insured

    def lesser(self, a: Operand, b: Operand) -> Formula:
        # A worked line cannot show a cell that may be blank.
        return MIN(a, b) if of(b).symbol else MIN(a, b).called("k")

    def where(self, test: Formula, then: Operand, otherwise: Operand) -> Formula:
        return IF(test, then, otherwise, words=(self._book.say("if"), self._book.say("else")))

    def exceeds(self, premium: Formula, benchmark: Formula) -> Formula:
        return premium > benchmark

    def _later(self, name: str, years: int) -> Formula:
        cell: Formula = getattr(self._premiums.columns, name)[years]
        return cell.called(f"{name}_{{{self._premiums.subscript(str(years) if years else '')}}}")

    def _money(self, label: str, symbol: str, formula: Formula, name: str) -> Formula:
        return self._working.line(label, symbol, formula, self._book.money, name)

    def _write_cost(self) -> None:
        label = self._book.say("Cost of the first year's cover")
        cost = self._inputs.death * self._later("C", 0) / self._premiums.D
        self.cost = self._money(label, "c_{x}", cost, self._book.cell_name("first_cost"))

    def _write_whole_life_premiums(self) -> None:
        say, cell_name, insured = self._book.say, self._book.cell_name, self._inputs.insured
        M, N, N_1, N_20 = self._premiums.M, self._premiums.N, self._later("N", 1), self._later("N", STATUTORY_YEARS)
        label = say("Whole life premium")
        self.whole_life = self._money(label, "P_{x}", insured * M / N, cell_name("whole_life"))
        label = say("The same, with 20 payments")
        self.twenty_pay = self._money(label, "_{20}P_{x}", insured * M / (N - N_20), cell_name("twenty_pay"))
        label = say("With 19, a year older")
        older = self.where(N_1 > 0, insured * self._later("M", 1) / (N_1 - N_20), 0)
        self.nineteen_pay = self._money(label, "_{19}P_{x+1}", older, cell_name("nineteen_pay"))

    def write(self, definition: Definition, parameters: dict[str, Formula], title: str) -> ModifiedCells:
        """One method's section: its years k, ä(k), its allowance, and its two premiums."""
        say, cell_name, self._parameters = self._book.say, self._book.cell_name, parameters
        tag = "_".join(re.findall(r"\w+", title.lower())).replace("full_preliminary_term", "fpt")
        self._working.section(say("{method}: modified premiums", method=title))
        k = self._write_years(of(definition.years(self)), f"k_{tag}")
        N_then = self._write_annuity(k, tag)
        allowance = of(definition.allowance(self))
        # A single premium leaves nothing to modify, which the printed formula need not say.
        guarded = IF(k > 1, allowance, 0).printed_as(allowance.symbol)
        amount = self._money(say("Allowance for the first year"), "zS", guarded, cell_name("allowance_{of}", of=tag))
        label = say("Premium in years 2 to k")
        renewal = self._money(label, "P_{2}", self.net + amount / self.annuity, cell_name("renewal_{of}", of=tag))
        self._money(say("Premium in year 1"), "P_{1}", renewal - amount, cell_name("first_year_{of}", of=tag))
        return ModifiedCells(k, N_then, allowance, renewal)

    def _write_years(self, years: Formula, name: str) -> Formula:
        label = self._book.say("Years of modified premiums")
        if years.is_one_number:
            return self._working.found(label, "k", years, name)
        return self._working.line(label, "k", years, WHOLE, name)

    def _write_annuity(self, k: Formula, tag: str) -> Formula:
        """Returns the entry of N after k years."""
        book, premiums = self._book, self._premiums
        N_then = premiums.entry(book.say("After k years"), "N", "k", k, f"_{tag}")
        label, name = book.say("Annuity-due for {years} years", years="k"), book.cell_name("annuity_{of}", of=tag)
        self.annuity = self._working.line(label, "ä(k)", (premiums.N - N_then) / premiums.D, FACTOR, name)
        return N_then
