"""A reader's own premium and reserves, pasted from a spreadsheet, and the slip behind them."""

from __future__ import annotations

import functools
from decimal import Decimal

from actulib._base.messages import InputError, Message, message_of
from actulib._coursework.diagnosis import diagnose
from actulib._coursework.reading.results import Wanted, read_reserves, result_rows
from actulib._coursework.reading.sheets import Sheet
from actulib._coursework.reading.typed import result
from actulib._engine.definition import definition_of
from calculator.answers import Answers
from calculator.contract import Priced, decimals_of
from calculator.tree import Node, element

_READ = Message("Reserves read: {count}, from t = {first} to {last}.")


def own_method(answers: Answers, contract: Priced) -> str:
    name = answers.form["own_method"]
    return name if name in contract.methods else next(iter(contract.methods))


def diagnosed(answers: Answers, contract: Priced) -> list[Node]:
    form, policy, method = answers.form, contract.policy, contract.methods[own_method(answers, contract)]
    is_small, premium, reserves = decimals_of(policy) > 2, None, None
    if form["own_premium"].strip():
        premium = answers.attempt("own_premium", lambda: result(form["own_premium"].strip(), is_small=is_small))
    if form["own_reserves"].strip():
        right = functools.partial(policy.reserve, method=method, alive=contract.alive)
        wanted = Wanted(definition_of(method).option, policy.term, is_small, right=right)
        reserves = answers.attempt("own_reserves", lambda: _pasted(form["own_reserves"], wanted))

    def report() -> list[Node]:
        if premium is None and reserves is None:
            raise InputError("give your premium, your reserves, or both")
        locale = answers.locale
        found = diagnose(policy, premium=premium, reserves=reserves, method=method, alive=contract.alive, locale=locale)
        headline, *lines = str(found).splitlines()
        # The table of marks is aligned by its spaces.
        marks = "\n".join(line for line in lines if "  " in line)
        sentences = (element("p", line) for line in lines if "  " not in line)
        parts = [element("p", element("strong", headline)), *sentences, element("pre", marks)]
        if reserves:
            parts.append(element("p.note", _READ(locale, count=len(reserves), first=min(reserves), last=max(reserves))))
        return [element(f"div.verdict.{found.verdict}", *parts)]

    return [] if answers.errors else answers.attempt("own_reserves", report) or []


def _pasted(text: str, wanted: Wanted) -> dict[int, Decimal]:
    try:
        return read_reserves([Sheet(None, result_rows(text.replace("=", "\t")))], wanted)[1]
    except ValueError as error:
        raise InputError("{file}: {why}", file=Message("What you pasted"), why=message_of(error)) from None
