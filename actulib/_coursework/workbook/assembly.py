"""The sheets of one workbook, in their order."""

from __future__ import annotations

from collections.abc import Sequence

from actulib._base import checks as check
from actulib._base.messages import LOCALES, Message
from actulib._coursework.assignment import Assignment, Tool, covered, lives_of
from actulib._coursework.workbook.chart import write_charts
from actulib._coursework.workbook.columns import Commutation, Remaining, commutation_page, write_mortality
from actulib._coursework.workbook.cover import write_cover
from actulib._coursework.workbook.formula import IF, OR, Formula, of
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.modified import CellSymbols
from actulib._coursework.workbook.page import Book, Page
from actulib._coursework.workbook.reserves import Plan, Reserves
from actulib._coursework.workbook.working import Line, Premiums, Working
from actulib._engine.definition import STATUTORY_YEARS, Family, ReserveMethod, definition_of
from actulib._engine.methods import ReserveFormula
from actulib._engine.portfolio import distinct, portfolio_of
from actulib.policy import Policy

WORKBOOK = Tool(Message("the workbook"), Reserves.BY_FAMILY)


def assembled(
    policy: Policy,
    methods: Sequence[ReserveMethod],
    alive: Sequence[bool] | str | None,
    locale: str,
    worked_year: int = 1,
) -> tuple[Book, list[Line]]:
    """The workbook, still to be closed, and its lines of working."""
    given = covered(WORKBOOK, policy, methods, alive)
    book = Book(check.choice("locale", locale, LOCALES), max(given.death_benefit, given.maturity_benefit))
    portfolio = portfolio_of(policy)
    say, years = book.say, portfolio.table_years(given.state, None)
    for method in given.methods:
        policy.reserve(
            portfolio.years_with_digits(ReserveFormula(method, portfolio.contract), years), method, alive=alive
        )
    printed = max(int(years[-1]), STATUTORY_YEARS * given.needs_whole_life)
    definitions = list(map(definition_of, given.methods))
    labels = distinct(definition.name(locale) for definition in definitions)

    cover = Page(
        book,
        say("Cover"),
        say("Premiums and reserves of a life insurance"),
    )
    inputs = Inputs(book, given, worked_year)
    survivors = write_mortality(book, given, printed)
    # Enough rows for any age and term that the tables allow.
    lengths = [len(column.cells) for column in survivors.values()]
    rows = max(STATUTORY_YEARS + 1, (max if given.is_last_survivor else min)(lengths))

    def columns(lives: str, suffix: str, v: Formula) -> Commutation:
        page = commutation_page(book, given, lives, suffix, with_remaining=bool(suffix))
        page.print_rows(0, printed)
        return Commutation(page, inputs, survivors, lives, v, rows)

    whole, parts = lives_of(given)
    status = columns(whole, "", inputs.v)
    state = [status] if parts == [whole] else [columns(lives, f" {lives}", inputs.v) for lives in parts]
    valued: dict[int, list[list[Remaining]]] = {}
    for place, parameters in enumerate(inputs.parameters):
        if "i" in parameters:
            tag = say("valuation") + (f" {len(valued) + 1}" if valued else "")
            v = inputs.valuation_discount(parameters["i"], tag)
            valued[place] = [
                columns(lives, f" {tag}" + f" {lives}" * (parts != [whole]), v).write_remaining() for lives in parts
            ]

    working = Working(book)
    premiums = Premiums(working, inputs, status)
    symbols, plans = CellSymbols(premiums), []
    for place, (definition, parameters, label) in enumerate(zip(definitions, inputs.parameters, labels, strict=True)):
        modified = symbols.write(definition, parameters, label) if definition.family is Family.MODIFIED else None
        plans.append(Plan(definition, label, parameters, modified, valued.get(place, [])))

    reserves = Reserves(_reserves_page(book, given, labels), inputs, premiums, status, state)
    by_method = [reserves.write(place, plan) for place, plan in enumerate(plans)]
    reserves.write_worked(working, plans, by_method)
    reserves.page.print_rows(0, int(years[-1]))
    longer = say("The table is now longer than its print area.")
    reserves.page.warn(
        OR(inputs.is_wrong, reserves.last > int(years[-1])), IF(inputs.is_wrong, inputs.check, of(longer))
    )
    working.page.warn(inputs.is_wrong, inputs.check)
    they_differ = any(definition.family in (Family.MODIFIED, Family.GROSS) for definition in definitions)
    write_charts(book, reserves, labels, by_method, they_differ=they_differ)
    write_cover(cover, inputs, premiums, labels)
    return book, working.lines


def _reserves_page(book: Book, given: Assignment, labels: list[str]) -> Page:
    say, (whole, parts) = book.say, lives_of(given)
    page = Page(book, say("Reserves"), say("Reserves"))
    notes = [say("At the end of year t, before the premium then due.")]
    if len(parts) > 1:
        notes.append(say("Both are alive: each value is x's, plus y's, less xy's."))
    elif parts != [whole]:
        notes.append(say("Only {x} is alive.", x=parts[0]))
    elif given.is_last_survivor:
        notes.append(say("They are averages over the policies in force."))
    if any(definition_of(method).looks_back for method in given.methods):
        notes.append(say("Looking back ends where D falls below a millionth of its first value."))
    working = [("t", 5), (say("Benefits to come"), 17), ("ä(h − t)", 10), ("ä(n − t)", 10)]
    page.headings([*working, *((label, 17) for label in labels)], " ".join(notes))
    return page
