"""The sheets of one workbook, in their order."""

from __future__ import annotations

import re
from collections.abc import Sequence

from actulib._base import checks as check
from actulib._base.messages import Message
from actulib._base.words import LOCALES
from actulib._coursework.assignment import Assignment, covered, lives_of, needs_whole_life
from actulib._coursework.workbook.chart import write_charts
from actulib._coursework.workbook.columns import Commutation, Remaining, commutation_page, write_mortality
from actulib._coursework.workbook.cover import write_cover
from actulib._coursework.workbook.formula import IF, OR, Formula, of
from actulib._coursework.workbook.inputs import Inputs
from actulib._coursework.workbook.page import Book, Page
from actulib._coursework.workbook.reserves import Plan, Reserves
from actulib._coursework.workbook.working import Line, Premiums, Working
from actulib._engine.methods import STATUTORY_YEARS, Applied, Modified, ReserveMethod, looks_back, name_of
from actulib._engine.portfolio import distinct, portfolio_of
from actulib.policy import Policy
from actulib.reserves import GrossPremiumValuation, NetLevel, Zillmer

WORKBOOK = Message("the workbook")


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
        policy.reserve(portfolio.years_with_digits(Applied(method, portfolio.contract), years), method, alive=alive)
    printed = max(int(years[-1]), STATUTORY_YEARS * any(map(needs_whole_life, given.methods)))
    labels = distinct(name_of(method, locale) for method in given.methods)

    cover = Page(
        book,
        say("Cover", "Sampul"),
        say("Premiums and reserves of a life insurance", "Premi dan cadangan asuransi jiwa"),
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
    for place, (method, own) in enumerate(zip(given.methods, inputs.own, strict=True)):
        if isinstance(method, GrossPremiumValuation):
            tag = say(" valuation", " valuasi") + (f" {len(valued) + 1}" if valued else "")
            v = inputs.valuation_discount(own[0], tag)
            valued[place] = [
                columns(lives, tag + f" {lives}" * (parts != [whole]), v).write_remaining() for lives in parts
            ]

    working = Working(book)
    premiums = Premiums(working, inputs, status)
    if any(isinstance(method, Modified) and not isinstance(method, Zillmer) for method in given.methods):
        premiums.write_benchmarks()
    plans = []
    for place, (method, own, label) in enumerate(zip(given.methods, inputs.own, labels, strict=True)):
        tag = "_".join(re.findall(r"\w+", label.lower())).replace("full_preliminary_term", "fpt")
        stream = premiums.write_modified(method, own, label, tag) if isinstance(method, Modified) else None
        plans.append(Plan(method, label, own, stream, valued.get(place, [])))

    reserves = Reserves(_reserves_page(book, given, labels), inputs, premiums, status, state)
    by_method = [reserves.write(place, plan) for place, plan in enumerate(plans)]
    reserves.write_worked(working, plans, by_method)
    reserves.page.print_rows(0, int(years[-1]))
    longer = say("The table is now longer than its print area.", "Tabel kini lebih panjang daripada area cetaknya.")
    reserves.page.warn(
        OR(inputs.is_wrong, reserves.last > int(years[-1])), IF(inputs.is_wrong, inputs.check, of(longer))
    )
    working.page.warn(inputs.is_wrong, inputs.check)
    they_differ = not all(isinstance(method, NetLevel) or looks_back(method) for method in given.methods)
    write_charts(book, reserves, labels, by_method, they_differ=they_differ)
    write_cover(cover, inputs, premiums, labels)
    return book, working.lines


def _reserves_page(book: Book, given: Assignment, labels: list[str]) -> Page:
    say, (whole, parts) = book.say, lives_of(given)
    page = Page(book, say("Reserves", "Cadangan"), say("Reserves", "Cadangan"))
    note = say(
        "At the end of year t, before the premium then due.", "Pada akhir tahun ke-t, sebelum premi berikutnya dibayar."
    )
    if len(parts) > 1:
        note += say(
            " Both are alive: each value is x's, plus y's, less xy's.",
            " Keduanya hidup: setiap nilai adalah x ditambah y dikurangi xy.",
        )
    elif parts != [whole]:
        note += say(f" Only {parts[0]} is alive.", f" Hanya {parts[0]} yang masih hidup.")
    elif given.is_last_survivor:
        note += say(
            " They are averages over the policies in force.", " Nilainya rata-rata atas polis yang masih berlaku."
        )
    if any(looks_back(method) for method in given.methods):
        note += say(
            " Looking back ends where D falls below a millionth of its first value.",
            " Kolom retrospektif dan Fackler berhenti bila D kurang dari sepersejuta nilai awalnya.",
        )
    working = [("t", 5), (say("Benefits to come", "Nilai tunai manfaat"), 17), ("ä(m − t)", 10), ("ä(n − t)", 10)]
    page.headings([*working, *((label, 17) for label in labels)], note)
    return page
