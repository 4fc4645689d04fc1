"""A reader's own premium and reserves, pasted from a spreadsheet, and the slip behind them."""

from __future__ import annotations

from decimal import Decimal

from actulib._base.messages import InputError, Message, message_of
from actulib._base.words import Words
from actulib._coursework.diagnosis import diagnose
from actulib._coursework.reading.results import Wanted, read_reserves, result_rows
from actulib._coursework.reading.sheets import Sheet
from actulib._coursework.reading.typed import result
from calculator.answers import Answers
from calculator.contract import Priced, decimals_of
from calculator.tree import Node, element

_READ = Words(
    "Reserves read: {count}, from t = {first} to {last}.",
    "Cadangan yang terbaca: {count}, dari t = {first} sampai {last}.",
)


def own_method(answers: Answers, contract: Priced) -> str:
    name = answers.form["own_method"]
    return name if name in contract.methods else next(iter(contract.methods))


def diagnosed(answers: Answers, contract: Priced) -> list[Node]:
    form, policy, method = answers.form, contract.policy, contract.methods[own_method(answers, contract)]
    is_small, premium, reserves = decimals_of(policy) > 2, None, dict[int, Decimal]()
    with answers.blame("own_premium"):
        premium = result(form["own_premium"].strip(), is_small=is_small) if form["own_premium"].strip() else None
    with answers.blame("own_reserves"):
        if form["own_reserves"].strip():
            reserves = _pasted(form["own_reserves"], Wanted(type(method).__name__, policy.term, is_small))
        elif not form["own_premium"].strip():
            raise InputError("give your premium, your reserves, or both")
        if not answers.errors:
            found = diagnose(
                policy, premium=premium, reserves=reserves, method=method, alive=contract.alive, locale=answers.locale
            )
            headline, *lines = str(found).splitlines()
            read = (
                [element("p.note", _READ(answers.locale, count=len(reserves), first=min(reserves), last=max(reserves)))]
                if reserves
                else []
            )
            return [
                element(
                    f"div.verdict.{found.verdict}",
                    element("p", element("strong", headline)),
                    *(element("p", line) for line in lines),
                    *read,
                )
            ]
    return []


def _pasted(text: str, wanted: Wanted) -> dict[int, Decimal]:
    try:
        return read_reserves([Sheet(None, result_rows(text.replace("=", "\t")))], wanted)[1]
    except ValueError as error:
        raise InputError("{file}: {why}", file=Message("What you pasted"), why=message_of(error)) from None
