"""From options to a policy, for the command line and the calculator alike. Saved links hold these names."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from actulib._base.messages import Message
from actulib._coursework.reading import typed
from actulib._engine.definition import METHODS, Unit, definition_of
from actulib.lives import Contingent, Joint, LastSurvivor
from actulib.policy import Expenses, Policy


class Product(NamedTuple):
    label: Message
    # Its other name on the command line.
    alias: str
    # The shares of the sum insured that it pays.
    on_death: float
    at_maturity: float
    has_term: bool = True


class Expense(NamedTuple):
    parse: Callable[[str], float]
    base: str


PRODUCTS = {
    "endowment": Product(Message("Endowment"), "dwiguna", 1, 1),
    "term": Product(Message("Term insurance"), "berjangka", 1, 0),
    "whole-life": Product(Message("Whole life"), "seumur-hidup", 1, 0, has_term=False),
    "pure-endowment": Product(Message("Pure endowment"), "dwiguna-murni", 0, 1),
}
EXPENSES = {
    "initial": Expense(typed.OF_SUM_INSURED, "of the sum insured, at issue"),
    "collection": Expense(typed.OF_PREMIUM, "of each gross premium"),
    "maintenance": Expense(typed.OF_SUM_INSURED, "of the sum insured, in premium years"),
    "paid_up": Expense(typed.OF_SUM_INSURED, "of the sum insured, in later years"),
}
STATES: dict[str, tuple[bool, bool] | str] = {
    "both": (True, True),
    "first": (True, False),
    "second": (False, True),
    "average": "average",
}
# How a method's parameter is typed, where it is not a whole number.
PARSERS = {Unit.OF_SUM_INSURED: typed.OF_SUM_INSURED, Unit.INTEREST: typed.INTEREST, Unit.MONEY: typed.amount}
# Calls one of the library's classes. The calculator's also writes down the Python of the call.
Caller = Callable[..., Any]


def called(function: Callable[..., Any], /, *arguments: object, **named: object) -> Any:
    """Named arguments that are None are left out."""
    return function(*arguments, **{name: value for name, value in named.items() if value is not None})


def _status(name: str | None, lives: Sequence[Any], call: Caller) -> Any:
    if len(lives) == 1:
        return lives[0]
    if name in ("before", "after"):
        return call(Contingent, lives[0], **{name: lives[1]})
    return call(LastSurvivor if name == "last-survivor" else Joint, *lives)


def policy_of(options: Mapping[str, Any], lives: Sequence[Any], call: Caller = called) -> Any:
    product, insured, per_year = PRODUCTS[options["product"]], options["sum_insured"], int(options["premiums_per_year"])
    expenses = {name: options[name] for name in EXPENSES if options[name]}
    return call(
        Policy,
        _status(options["status"], lives, call),
        options["interest"],
        term=options["term"] if product.has_term else None,
        premium_term=options["premium_term"],
        death_benefit=product.on_death * insured or None,
        maturity_benefit=product.at_maturity * insured or None,
        expenses=call(Expenses, **expenses) if expenses else None,
        premiums_per_year=None if per_year == 1 else per_year,
    )


def method_of(name: str, options: Mapping[str, Any], call: Caller = called) -> Any:
    parameters = definition_of(METHODS[name]).parameters
    needed = [options[each.option] for each in parameters if each.if_blank is None]
    return call(METHODS[name], *needed, **{each.name: options[each.option] for each in parameters if each.if_blank})
