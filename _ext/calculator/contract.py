"""From a filled form to a policy, its reserves, and the Python that gives the same."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from actulib._base.messages import InputError
from actulib._coursework.options import METHODS, PRODUCTS, STATES
from actulib._coursework.reserve_columns import reserve_columns, years_of
from actulib._engine.methods import ReserveMethod
from actulib._engine.portfolio import portfolio_of
from actulib.display._numbers import money_decimals
from actulib.mortality import LifeTable
from actulib.mortality._table import listing
from actulib.policy import Policy
from actulib.reserves import NetLevel
from calculator.answers import Answers
from calculator.code import Made, bracketed, made
from calculator.fields import FIRST, SECOND
from calculator.tables import Chosen, Source, chosen_table

EXPENSES = ("initial", "collection", "maintenance", "paid_up")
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
    lives: dict[str, Made]
    contract: Priced | None = None


def decimals_of(policy: Policy) -> int:
    return money_decimals(max(policy.death_benefit, policy.maturity_benefit))


def read_form(answers: Answers, files: Mapping[str, Source]) -> Understood:
    values, found = answers.values, Understood({}, {})
    for life, letter in _LETTERS.items():
        if life + "table" in values and (chosen := chosen_table(answers, life, files)):
            found.tables[life] = chosen
            if life + "age" in values:
                with answers.blame(life + "age"):
                    found.lives[life] = made(
                        "Life", Made(chosen.mortality.value, f"table_{letter}"), values[life + "age"]
                    )
    with answers.blame(SECOND + "sex"):
        _check_sexes(found.tables, answers)
    if answers.errors:
        return found
    # An open table is the likely cause of whatever the library cannot value.
    tables = {
        life: getattr(chosen.mortality.value, "ultimate", chosen.mortality.value)
        for life, chosen in found.tables.items()
    }
    is_open = (life for life, table in tables.items() if isinstance(table, LifeTable) and listing(table).is_open)
    return found._replace(contract=_contract(answers, found, next(is_open, FIRST)))


def _check_sexes(tables: Mapping[str, Chosen], answers: Answers) -> None:
    first, second = (tables[life].reading if life in tables else None for life in _LETTERS)
    if first and second and first.source and second.source and tables[FIRST].source == tables[SECOND].source:
        sexes = {answers.values[life + "sex"] for life in _LETTERS}
        if sexes == {"male", "female"} and first.source.values == second.source.values and not first.source.column.sex:
            raise InputError(
                "the table has one column of rates, which cannot be both sexes': state no sex to use it for both"
            )


def _status(name: str, lives: Mapping[str, Made]) -> Made:
    x, y = (Made(lives[life].value, letter) if life in lives else None for life, letter in _LETTERS.items())
    if x and name == "single":
        return x
    if name in ("before", "after"):
        return made("Contingent", x, **{name: y})
    return made("Joint" if name == "joint" else "LastSurvivor", x, y)


def _method(name: str, values: Mapping[str, object]) -> Made:
    if name == "zillmer":
        return made("Zillmer", values["zillmer_rate"], years=values["zillmer_years"])
    if name == "gross-premium-valuation":
        return made("GrossPremiumValuation", i=values["valuation_interest"], premium=values["valuation_premium"])
    return made(METHODS[name].__name__)


def _contract(answers: Answers, found: Understood, open_life: str) -> Priced | None:
    values, blame = answers.values, answers.blame
    for name in EXPENSES:
        with blame(name):
            made("Expenses", **{name: values[name]})
    with blame("sum_insured", FIRST):
        if answers.errors:
            return None
        on_death, at_maturity = (paid * values["sum_insured"] or None for paid in PRODUCTS[values["product"]])
        expenses = {name: values[name] for name in EXPENSES if values[name]}
        policy = made(
            "Policy",
            _status(values["status"], found.lives),
            values["interest"],
            term=values.get("term"),
            premium_term=values["premium_term"],
            death_benefit=on_death,
            maturity_benefit=at_maturity,
            expenses=made("Expenses", **expenses) if expenses else None,
            premiums_per_year=None if values["premiums_per_year"] == "1" else int(values["premiums_per_year"]),
        )
    if answers.errors:
        return None
    alive = STATES.get(values.get("alive", ""))
    with blame("interest", open_life):
        single, net, gross = portfolio_of(policy.value).several(
            lambda v: (v.single_premium(), v.net_premium, v.gross_premium), 3
        )
    with blame("alive" if alive else "interest", open_life):
        if answers.errors:
            return None
        last_year = years_of(policy.value, alive)[-1]
        years, (net_level,) = reserve_columns(policy.value, [NetLevel()], alive, min(last_year, MOST_YEARS))
    if answers.errors:
        return None
    is_cut, methods, reserves = last_year > MOST_YEARS, {}, {}
    for name in values["methods"]:
        with blame(_field_for(name, values), open_life):
            methods[name] = _method(name, values)
            own = [methods[name].value]
            reserves[name] = net_level if name == "net" else reserve_columns(policy.value, own, alive, years[-1])[1][0]
    if answers.errors:
        return None
    last = min(map(len, reserves.values())) - 1
    code = _code(found, policy, list(methods.values()), alive, last if is_cut or last < years[-1] else None)
    chosen = {name: method.value for name, method in methods.items()}
    return Priced(policy.value, chosen, alive, years, reserves, net_level, is_cut, (single, net, gross), code)


def _field_for(method: str, values: Mapping[str, float]) -> str:
    """Where a method's refusal belongs."""
    if method == "zillmer":
        return "zillmer_rate" if values["zillmer_rate"] < 0 else "zillmer_years"
    return "valuation_interest" if method == "gross-premium-valuation" else "methods"


def _code(found: Understood, policy: Made, methods: list[Made], alive: object, until: int | None) -> str:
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
