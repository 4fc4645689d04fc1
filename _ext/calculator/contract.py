"""From a filled form to a policy, its reserves, and the Python that gives the same."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import NamedTuple

from actulib._base.messages import InputError
from actulib._coursework.options import EXPENSES, STATES, method_of, policy_of
from actulib._coursework.reserve_columns import reserve_columns, years_of
from actulib._engine.definition import METHODS, ReserveMethod, definition_of
from actulib._engine.portfolio import portfolio_of
from actulib.display._numbers import money_decimals
from actulib.lives import Life
from actulib.mortality import LifeTable
from actulib.mortality._table import listing
from actulib.policy import Expenses, Policy
from actulib.reserves import NetLevel
from calculator.answers import Answers
from calculator.code import Coded, bracketed, coded
from calculator.fields import FIRST, SECOND
from calculator.tables import Chosen, Source, chosen_table

# No table has more years. A law may, and then the rest is left to Python.
MOST_YEARS = 200
_LETTERS = {FIRST: "x", SECOND: "y"}


class Priced(NamedTuple):
    policy: Policy
    # By their options' names.
    methods: dict[str, ReserveMethod]
    alive: tuple[bool, bool] | str | None
    years: list[int]
    reserves: dict[str, list[float]]
    net_level: list[float]
    is_cut: bool
    # The net single premium, and the net and the gross annual premium.
    premiums: tuple[float, float, float]
    code: str


class Understood(NamedTuple):
    """What a form gives. A life or the contract is missing where a field is wrong."""

    tables: dict[str, Chosen]
    lives: dict[str, Coded]
    contract: Priced | None = None


def decimals_of(policy: Policy) -> int:
    return money_decimals(max(policy.death_benefit, policy.maturity_benefit))


def read_form(answers: Answers, files: Mapping[str, Source]) -> Understood:
    values, found = answers.values, Understood({}, {})
    for life, letter in _LETTERS.items():
        if life + "table" in values and (chosen := chosen_table(answers, life, files)):
            found.tables[life] = chosen
            table, age = Coded(chosen.mortality.value, f"table_{letter}"), life + "age"
            if age in values and (made := answers.attempt(age, functools.partial(coded, Life, table, values[age]))):
                found.lives[life] = made
    answers.attempt(SECOND + "sex", lambda: _check_sexes(found.tables, answers))
    for name in EXPENSES:
        answers.attempt(name, functools.partial(Expenses, **{name: values.get(name) or 0}))
    if answers.errors:
        return found
    # An open table is the likely cause of whatever the library cannot value.
    tables = {
        life: getattr(chosen.mortality.value, "ultimate", chosen.mortality.value)
        for life, chosen in found.tables.items()
    }
    is_open = (life for life, table in tables.items() if isinstance(table, LifeTable) and listing(table).is_open)
    open_life = next(is_open, FIRST)
    return found._replace(contract=answers.attempt("interest", lambda: _priced(answers, found, open_life), open_life))


def _check_sexes(tables: Mapping[str, Chosen], answers: Answers) -> None:
    first, second = (tables[life].reading if life in tables else None for life in _LETTERS)
    if first and second and first.source and second.source and tables[FIRST].source == tables[SECOND].source:
        sexes = {answers.values[life + "sex"] for life in _LETTERS}
        if sexes == {"male", "female"} and first.source.values == second.source.values and not first.source.column.sex:
            raise InputError(
                "the table has one column of rates, which cannot be both sexes': state no sex to use it for both"
            )


def _priced(answers: Answers, found: Understood, open_life: str) -> Priced | None:
    """None if a method is refused. Each method's refusal stands beside its own field."""
    values, alive = answers.values, STATES.get(answers.values.get("alive", ""))
    with answers.about("sum_insured", FIRST):
        policy = policy_of(values, [Coded(life.value, _LETTERS[key]) for key, life in found.lives.items()], coded)
    single, net, gross = portfolio_of(policy.value).several(
        lambda v: (v.single_premium(), v.net_premium, v.gross_premium), 3
    )
    with answers.about("alive" if alive else "interest", open_life):
        last_year = years_of(policy.value, alive)[-1]
        years, (net_level,) = reserve_columns(policy.value, [NetLevel()], alive, min(last_year, MOST_YEARS))
    is_cut, methods, reserves = last_year > MOST_YEARS, dict[str, Coded](), dict[str, list[float]]()

    def add(name: str, fields: list[str]) -> None:
        with answers.about(fields[0]):
            methods[name] = method_of(name, values, coded)
        own = [methods[name].value]
        reserves[name] = net_level if name == "net" else reserve_columns(policy.value, own, alive, years[-1])[1][0]

    for name in values["methods"]:
        # A method is refused for a parameter that it needs, and its reserves for one that may be left out.
        parameters = definition_of(METHODS[name]).parameters
        optional = (each.option for each in parameters if each.if_blank and values[each.option] is not None)
        fields = [each.option for each in parameters] or ["methods"]
        answers.attempt(next(optional, "methods"), functools.partial(add, name, fields), open_life)
    if answers.errors:
        return None
    last = min(map(len, reserves.values())) - 1
    code = _code(found, policy, list(methods.values()), alive, last if is_cut or last < years[-1] else None)
    chosen = {name: method.value for name, method in methods.items()}
    return Priced(policy.value, chosen, alive, years, reserves, net_level, is_cut, (single, net, gross), code)


def _code(found: Understood, policy: Coded, methods: list[Coded], alive: object, until: int | None) -> str:
    lines = ["import actulib as al", ""]
    for life, chosen in found.tables.items():
        lines += [f"table_{_LETTERS[life]} = {chosen.mortality.code}", f"{_LETTERS[life]} = {found.lives[life].code}"]
    options = "".join(
        f", {name}={value!r}" for name, value in {"alive": alive, "until": until}.items() if value is not None
    )
    lines += [
        f"policy = {policy.code}",
        f"methods = {bracketed([method.code for method in methods], '[]')}",
        f"reserves = policy.reserve_table(*methods{options})",
        "",
        "print(policy.net_premium(), policy.gross_premium())",
        f"print(reserves.to_string(float_format='{{:,.{decimals_of(policy.value)}f}}'.format))",
    ]
    return "\n".join(lines) + "\n"
