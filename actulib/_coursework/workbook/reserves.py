"""The sheet of reserves by year, and one year of each on the sheet of working. Both use the same formulas."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, NamedTuple, TypeVar

from actulib._coursework.workbook.columns import Commutation, Remaining
from actulib._coursework.workbook.formula import AND, IF, MAX, MIN, OR, Cells, Formula, call, of
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.modified import ModifiedCells
from actulib._coursework.workbook.page import FACTOR, FIRST, WHOLE, Page
from actulib._coursework.workbook.working import Premiums, Working
from actulib._engine.definition import Definition, Family
from actulib._engine.portfolio import LAST_SURVIVAL

T = TypeVar("T")
# The columns before the methods': t, and the three of Remaining.
WORKING_COLUMNS = 4


def combined(parts: list[T], value: Callable[[T], Formula]) -> Formula:
    """One set of columns as it is, or the last survivor of two who are alive: x, plus y, less xy."""
    first, *others = map(value, parts)
    return first + others[0] - others[1] if others else first


class Plan(NamedTuple):
    """A method with what its formula needs."""

    definition: Definition
    label: str
    parameters: dict[str, Formula]
    modified: ModifiedCells | None
    # What remains at the method's own interest rate, if it has one, by sheet and year.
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
            formula = (
                self.BY_FAMILY[plan.definition.family](self, plan, now, own) if year else self._at_issue(plan, now, own)
            )
            shown = IF(OR(t.is_blank(), *self._lost(plan, now)), "", formula)
            cells.append(self.page.put(FIRST + year, WORKING_COLUMNS + place, shown, self.page.book.money))
        return self.page.cells(WORKING_COLUMNS + place, cells)

    def _lost(self, plan: Plan, now: Year) -> list[Formula]:
        """Looking back divides by D, and loses its digits where that is small."""
        return (
            [now.entry(self._status.D, "D", 0) < self._premiums.D * LAST_SURVIVAL] if plan.definition.looks_back else []
        )

    def _at_issue(self, plan: Plan, now: Year, own: Cells) -> Formula:
        family, spends = plan.definition.family, plan.definition.spends_at_issue
        if plan.modified and spends:
            return -plan.modified.allowance
        if family in (Family.MODIFIED, Family.RECURSIVE):
            return self._premiums.single - self._premiums.net * self._premiums.paying
        formula = self.BY_FAMILY[family](self, plan, now, own)
        is_still_due = family is Family.GROSS and not spends
        return formula + self._inputs.initial * self._inputs.insured if is_still_due else formula

    def _prospective(self, plan: Plan, now: Year, own: Cells) -> Formula:
        return now.remaining.benefits - self._premiums.net * now.remaining.paying

    def _retrospective(self, plan: Plan, now: Year, own: Cells) -> Formula:
        premiums, status = self._premiums, self._status
        paid = premiums.N - MAX(now.entry(status.N, "N", 0), premiums.ends["Nm"])
        claims = self._inputs.death * (premiums.M - now.entry(status.M, "M", 0))
        return (premiums.net * paid - claims) / now.entry(status.D, "D", 0)

    def _recursive(self, plan: Plan, now: Year, own: Cells) -> Formula:
        given, status, P = self._inputs, self._status, self._premiums.net
        fund = now.entry(own, "V", 1) + IF(now.t <= given.m, P, 0).printed_as(P.symbol)
        claims = given.death * now.entry(status.d, "d", 1)
        return (fund * (1 + given.i) * now.entry(status.l, "l", 1) - claims) / now.entry(status.l, "l", 0)

    def _modified(self, plan: Plan, now: Year, own: Cells) -> Formula:
        assert plan.modified
        extra = plan.modified.renewal - self._premiums.net
        return self._prospective(plan, now, own) - extra * self._modified_years(plan.modified, now)

    def _gross(self, plan: Plan, now: Year, own: Cells) -> Formula:
        given, premium = self._inputs, self._premiums.gross
        benefits, paying, covered = self._valued(plan, now) if plan.valued else now.remaining
        if charged := plan.parameters.get("premium"):
            premium = IF(charged.is_blank(), premium, charged).printed_as("G")
        expenses = given.insured * (given.maintenance * paying + given.paid_up * (covered - paying))
        return benefits + expenses - (1 - given.collection) * premium * paying

    BY_FAMILY: ClassVar[dict[Family, Callable[[Reserves, Plan, Year, Cells], Formula]]] = {
        Family.PROSPECTIVE: _prospective,
        Family.RETROSPECTIVE: _retrospective,
        Family.RECURSIVE: _recursive,
        Family.MODIFIED: _modified,
        Family.GROSS: _gross,
    }

    def _valued(self, plan: Plan, now: Year) -> Remaining:
        def summed(k: int, like: Formula) -> Formula:
            columns = [_range_of([row[k] for row in sheet]) for sheet in plan.valued]
            total = combined(columns, lambda column: now.entry(column, "", 0))
            return replace(total, decimals=like.decimals).called(like.symbol.replace("(", "′(", 1))

        return Remaining(*(summed(k, like) for k, like in enumerate(now.remaining)))

    def _modified_years(self, modified: ModifiedCells, now: Year) -> Formula:
        def annuity(columns: Commutation) -> Formula:
            N_then = modified.N_then if columns is self._status else columns.N.at(modified.years)
            return (now.entry(columns.N, "N", 0) - N_then) / now.entry(columns.D, "D", 0)

        value = IF(now.t < modified.years, combined(self._state, annuity), 0)
        return replace(value, decimals=FACTOR.decimals).called("ä(k − t)")

    def write_worked(self, working: Working, plans: list[Plan], columns: list[Cells]) -> None:
        say, money, given, premiums = working.book.say, working.book.money, self._inputs, self._premiums
        working.section(say("The reserves at the end of year t"))
        t = working.found(say("Year"), "t", MIN(given.year, self.last), working.book.cell_name("worked_t"))

        def looked_up(column: Cells, name: str, back: int) -> Formula:
            later = "t−1" if back else "t"
            symbol = f"_{{{later}}}V" if name == "V" else f"{name}_{{{premiums.subscript(later)}}}"
            return column.at(t - back if back else t).called(symbol)

        labels = (
            say("Benefits to come"),
            say("Premiums to come"),
            say("Cover to come"),
        )
        symbols = "A(t)", "ä(h − t)", "ä(n − t)"
        found = [column.at(t) for column in self._remaining]
        if self._state == [self._status]:
            M, D, N = (looked_up(getattr(self._status, name), name, 0) for name in "MDN")
            claims = (given.death * (M - premiums.ends["Mn"]) + given.maturity * premiums.ends["Dn"]) / D
            found = [IF(t < given.n, claims, given.maturity).printed_as(claims.symbol)]
            for end, name in ((given.m, "Nm"), (given.n, "Nn")):
                annuity = (N - premiums.ends[name]) / D
                found.append(IF(t < end, annuity, 0).printed_as(annuity.symbol))
            values = map(working.line, labels, symbols, found, (money, FACTOR, FACTOR))
        else:
            values = map(working.found, labels, symbols, found)
        now = Year(t, Remaining(*values), looked_up)
        for plan, column in zip(plans, columns, strict=True):
            formula = self.BY_FAMILY[plan.definition.family](self, plan, now, column)
            if lost := self._lost(plan, now):
                formula = IF(lost[0], "", formula).printed_as(formula.symbol)
            working.line(plan.label, "_{t}V", formula, money)


def _in_row(year: int, column: Cells, name: str, back: int) -> Formula:
    return column[year - back]


def _range_of(cells: list[Formula]) -> Cells:
    return Cells(f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}", cells)
