"""The sheet of reserves by year, and one year of each on the sheet of working. Both use the same formulas."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from actulib._coursework.workbook.columns import Commutation, Remaining
from actulib._coursework.workbook.formula import AND, IF, MAX, MIN, OR, Cells, Formula, call, of
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.page import FACTOR, FIRST, WHOLE, Page
from actulib._coursework.workbook.working import ModifiedCells, Premiums, Working
from actulib._engine.methods import ReserveMethod, looks_back
from actulib._engine.portfolio import LAST_SURVIVAL
from actulib.reserves import Fackler, GrossPremiumValuation, PremiumSufficiency, Retrospective, Zillmer

T = TypeVar("T")
# The columns before the methods': t, and the three of Remaining.
WORKING_COLUMNS = 4


def combined(parts: list[T], value: Callable[[T], Formula]) -> Formula:
    """One set of columns as it is, or the last survivor of two who are alive: x, plus y, less xy."""
    first, *others = map(value, parts)
    return first + others[0] - others[1] if others else first


class Plan(NamedTuple):
    """A method with what its formula needs."""

    method: ReserveMethod
    label: str
    own: list[Formula]
    stream: ModifiedCells | None
    # For a gross premium valuation, what remains at its own interest rate, by sheet and year.
    valued: list[list[Remaining]]


class Year(NamedTuple):
    """A row's numbers, as cells of that row or as looked up for the worked year."""

    t: Formula
    remaining: Remaining
    # A column's entry in this row, or in the row before.
    entry: Callable[[Cells, str, int], Formula]


class Reserves:
    def __init__(
        self, page: Page, inputs: Inputs, premiums: Premiums, status: Commutation, state: list[Commutation]
    ) -> None:
        self.page, self._inputs, self._premiums, self._status, self._state = page, inputs, premiums, status, state
        rows, money = range(len(status.t)), page.book.money
        self.t = page.column(0, map(self._year_if_in_force, rows), WHOLE)
        self.last = call("MAX", max(t.value for t in self.t.cells if t.value != ""), self.t.range)
        if state == [status]:
            remaining = [status.remaining(year, premiums.ends) for year in rows]
        else:
            sheets = [columns.write_remaining() for columns in state]
            remaining = [self._summed(sheets, year) for year in rows]
        self._remaining = [
            page.column(1 + k, (IF(self.t[year].is_blank(), "", remaining[year][k]) for year in rows), style)
            for k, style in enumerate((money, FACTOR, FACTOR))
        ]

    @staticmethod
    def _summed(sheets: list[list[Remaining]], year: int) -> Remaining:
        return Remaining(*(combined([sheet[year][k] for sheet in sheets], of) for k in range(3)))

    def _year_if_in_force(self, year: int) -> Formula:
        """A term runs to its end, and whole life until one policy in a million is left. Nobody outlives a table."""
        given, l, t = self._inputs, self._status.l, self._status.t[year]
        running = IF(given.term.is_blank(), l[year] >= l.first * LAST_SURVIVAL, t <= given.term)
        living = self._state[-1].l
        matures = AND(t.equals(given.term), living[year - 1] > 0)
        return IF(OR(AND(running, living[year] > 0), matures), t, "") if year else t

    def net_at(self, t: Formula) -> Formula:
        return self._remaining[0].at(t) - self._premiums.net * self._remaining[1].at(t)

    def write(self, place: int, plan: Plan) -> Cells:
        cells: list[Formula] = []
        own = Cells("", cells)
        for year, t in enumerate(self.t.cells):
            now = Year(t, Remaining(*(column[year] for column in self._remaining)), functools.partial(_in_row, year))
            formula = self._formula(plan, now, own) if year else self._at_issue(plan, now, own)
            shown = IF(OR(t.is_blank(), *self._lost(plan, now)), "", formula)
            cells.append(self.page.put(FIRST + year, WORKING_COLUMNS + place, shown, self.page.book.money))
        return self.page.cells(WORKING_COLUMNS + place, cells)

    def _lost(self, plan: Plan, now: Year) -> list[Formula]:
        """Looking back divides by D, and loses its digits where that is small."""
        return [now.entry(self._status.D, "D", 0) < self._premiums.D * LAST_SURVIVAL] if looks_back(plan.method) else []

    def _at_issue(self, plan: Plan, now: Year, own: Cells) -> Formula:
        given = self._inputs
        if isinstance(plan.method, Zillmer):
            return -(plan.own[0] * given.insured)
        if plan.stream or isinstance(plan.method, Fackler):
            return self._premiums.single - self._premiums.net * self._premiums.paying
        formula = self._formula(plan, now, own)
        return formula + given.initial * given.insured if isinstance(plan.method, GrossPremiumValuation) else formula

    def _formula(self, plan: Plan, now: Year, own: Cells) -> Formula:
        given, premiums, status, method = self._inputs, self._premiums, self._status, plan.method
        P, (benefits, paying, _) = premiums.net, now.remaining
        if isinstance(method, Retrospective):
            paid = premiums.N - MAX(now.entry(status.N, "N", 0), premiums.ends["Nm"])
            return (P * paid - given.death * (premiums.M - now.entry(status.M, "M", 0))) / now.entry(status.D, "D", 0)
        if isinstance(method, Fackler):
            fund = now.entry(own, "V", 1) + _printed_as(IF(now.t <= given.m, P, 0), P.symbol)
            claims = given.death * now.entry(status.d, "d", 1)
            return (fund * (of(1) + given.i) * now.entry(status.l, "l", 1) - claims) / now.entry(status.l, "l", 0)
        if isinstance(method, PremiumSufficiency):
            return self._gross(now.remaining, premiums.gross)
        if isinstance(method, GrossPremiumValuation):
            charged = _printed_as(IF(plan.own[1].is_blank(), premiums.gross, plan.own[1]), "G")
            return self._gross(self._valued(plan, now), charged)
        net = benefits - P * paying
        return net - (plan.stream.renewal - P) * self._modified_years(plan.stream, now) if plan.stream else net

    def _gross(self, remaining: Remaining, premium: Formula) -> Formula:
        given, (benefits, paying, covered) = self._inputs, remaining
        expenses = given.insured * (given.maintenance * paying + given.paid_up * (covered - paying))
        return benefits + expenses - (of(1) - given.collection) * premium * paying

    def _valued(self, plan: Plan, now: Year) -> Remaining:
        def summed(k: int, like: Formula) -> Formula:
            columns = [_range_of([row[k] for row in sheet]) for sheet in plan.valued]
            total = combined(columns, lambda column: now.entry(column, "", 0))
            return replace(total, decimals=like.decimals).called(like.symbol.replace("(", "′(", 1))

        return Remaining(*(summed(k, like) for k, like in enumerate(now.remaining)))

    def _modified_years(self, stream: ModifiedCells, now: Year) -> Formula:
        def annuity(columns: Commutation) -> Formula:
            N_then = stream.N_then if columns is self._status else columns.N.at(stream.years)
            return (now.entry(columns.N, "N", 0) - N_then) / now.entry(columns.D, "D", 0)

        value = IF(now.t < stream.years, combined(self._state, annuity), 0)
        return replace(value, decimals=FACTOR.decimals).called("ä(k − t)")

    def write_worked(self, working: Working, plans: list[Plan], columns: list[Cells]) -> None:
        say, money, given, premiums = working.book.say, working.book.money, self._inputs, self._premiums
        working.section(say("The reserves at the end of year t", "Cadangan pada akhir tahun ke-t"))
        t = working.found(say("Year", "Tahun"), "t", MIN(given.year, self.last), say("worked_t", "t_contoh"))

        def looked_up(column: Cells, name: str, back: int) -> Formula:
            later = "t−1" if back else "t"
            symbol = f"_{{{later}}}V" if name == "V" else f"{name}_{{{premiums.subscript(later)}}}"
            return column.at(t - back if back else t).called(symbol)

        labels = (
            say("Benefits to come", "Nilai tunai manfaat"),
            say("Premiums to come", "Anuitas sisa premi"),
            say("Cover to come", "Anuitas sisa kontrak"),
        )
        symbols = "A(t)", "ä(m − t)", "ä(n − t)"
        found = [column.at(t) for column in self._remaining]
        if self._state == [self._status]:
            M, D, N = (looked_up(getattr(self._status, name), name, 0) for name in "MDN")
            claims = (given.death * (M - premiums.ends["Mn"]) + given.maturity * premiums.ends["Dn"]) / D
            found = [_printed_as(IF(t < given.n, claims, given.maturity), claims.symbol)]
            for end, name in ((given.m, "Nm"), (given.n, "Nn")):
                annuity = (N - premiums.ends[name]) / D
                found.append(_printed_as(IF(t < end, annuity, 0), annuity.symbol))
            values = map(working.line, labels, symbols, found, (money, FACTOR, FACTOR))
        else:
            values = map(working.found, labels, symbols, found)
        now = Year(t, Remaining(*values), looked_up)
        for plan, column in zip(plans, columns, strict=True):
            formula = self._formula(plan, now, column)
            if lost := self._lost(plan, now):
                formula = _printed_as(IF(lost[0], "", formula), formula.symbol)
            working.line(plan.label, "_{t}V", formula, money)


def _in_row(year: int, column: Cells, name: str, back: int) -> Formula:
    return column[year - back]


def _range_of(cells: list[Formula]) -> Cells:
    return Cells(f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}", cells)


def _printed_as(formula: Formula, symbol: str) -> Formula:
    return replace(formula, symbol=symbol)
