"""What the workbook and the slip finder cover, and a policy in their terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from actulib._base.arrays import is_whole
from actulib._base.messages import InputError, Message
from actulib._engine.methods import ReserveMethod, Statutory
from actulib._engine.model import Member, State
from actulib._engine.portfolio import portfolio_of
from actulib.lives import Joint, LastSurvivor, Life
from actulib.mortality import LifeTable
from actulib.mortality._table import listing, named
from actulib.policy import Policy
from actulib.reserves import GrossPremiumValuation, NetLevel, NewJersey

# As a name for columns, beside "x", "y" and "xy".
LAST_SURVIVOR = "last"
_OLDEST_AGE_OF_A_LAW = 400


class Assignment(NamedTuple):
    # By the letters x and y.
    tables: dict[str, LifeTable]
    ages: dict[str, int]
    is_last_survivor: bool
    state: State
    i: float
    term: int | None
    premium_term: int | None
    death_benefit: float
    maturity_benefit: float
    sum_insured: float | None
    expenses: dict[str, float]
    methods: Sequence[ReserveMethod]

    @property
    def insured(self) -> float:
        return max(self.death_benefit, self.maturity_benefit) if self.sum_insured is None else self.sum_insured


def lives_of(given: Assignment) -> tuple[str, list[str]]:
    """The lives of the status's own columns, and those of the columns that give its reserves."""
    whole = LAST_SURVIVOR if given.is_last_survivor else "".join(given.tables)
    if not given.is_last_survivor or given.state == "average":
        return whole, [whole]
    return whole, ["x", "y", "xy"] if given.state is None else ["x" if given.state[0] else "y"]


class _NotCoveredError(InputError):
    pass


def covered(
    tool: Message, policy: Policy, methods: Sequence[ReserveMethod], alive: Sequence[bool] | str | None
) -> Assignment:
    """`tool` is what a refusal calls the workbook or the finder."""
    if not isinstance(policy, Policy):
        raise InputError("{tool} needs a Policy, not {given}", tool=tool, given=type(policy).__name__)
    try:
        return _assignment(policy, methods, alive)
    except _NotCoveredError as error:
        raise InputError(
            "{tool} does not cover {what}. It covers one yearly policy with level benefits, at whole ages, "
            "on one life or two: joint, or last survivor",
            tool=tool,
            what=error.message,
        ) from None


def _assignment(policy: Policy, methods: Sequence[ReserveMethod], alive: Sequence[bool] | str | None) -> Assignment:
    portfolio, status, expenses = portfolio_of(policy), policy.status, vars(policy.expenses)
    contract = portfolio.contract
    lives, methods = contract.model.lives, methods or (NetLevel(),)
    _refuse_any(
        (not isinstance(status, Life | Joint | LastSurvivor), f"a {type(status).__name__} status"),
        (len(lives) > 2, "more than two lives"),
        (bool(portfolio.shape), "arrays of policies"),
        (contract.model.copula is not None, "a copula"),
        (contract.i.rate is None, f"interest by {contract.i.name}"),
        *((applies, what) for what, applies in contract.extras.items()),
        *((bool(expenses[name]), f"a {name} expense") for name in ("per_policy", "per_claim")),
        (callable(policy.expenses.collection), "a collection expense by year"),
        (not contract.is_level, "a varying or by-cause benefit"),
        (contract.premiums.per_year != 1 or contract.claims_per_year != 1, "payments more often than yearly"),
        (any(life.basis.is_select for life in lives), "a select table"),
        (not all(is_whole(life.age) and is_whole(life.duration) for life in lives), "fractional ages"),
    )
    # Whatever the library refuses, such as whole life on an open table, the sheet must not answer.
    for method in methods:
        _refuse_any((np.ndim(policy.reserve(0, method, alive=alive)) > 0, "arrays of policies"))
        own_rate = method.i if isinstance(method, GrossPremiumValuation) else None
        _refuse_any((not isinstance(own_rate, float | None), f"a valuation by {type(own_rate).__name__}"))
    assignment = Assignment(
        dict(zip("xy", map(tabulated, lives), strict=False)),
        {x: life.age + life.duration for x, life in zip("xy", lives, strict=False)},
        isinstance(status, LastSurvivor),
        contract.model.checked_state(alive),
        contract.i.rate,
        None if contract.is_whole_life else contract.term,
        None if contract.premium_term == contract.term else contract.premium_term,
        contract.legs[0].amount,
        contract.maturity,
        contract.sum_insured,
        {name: expenses[name] for name in ("initial", "collection", "maintenance", "paid_up")},
        methods,
    )
    # Of two tables that end together, the closed one counts.
    ends = [(table.last_age + 1 - assignment.ages[x], listing(table).is_open) for x, table in assignment.tables.items()]
    for years, is_open in ends if assignment.is_last_survivor else [min(ends)]:
        outlasts = contract.term > years or any(map(needs_whole_life, methods))
        _refuse_any((is_open and outlasts, f"mortality under which lives outlast age {_OLDEST_AGE_OF_A_LAW}"))
    return assignment


def needs_whole_life(method: ReserveMethod) -> bool:
    return isinstance(method, Statutory) and not isinstance(method, NewJersey)


def _refuse_any(*cases: tuple[bool, str]) -> None:
    for applies, what in cases:
        if applies:
            raise _NotCoveredError(what)


def tabulated(life: Member) -> LifeTable:
    """The life's table, or its law at whole ages, closed where no one is left to any precision."""
    basis, mortality = life.basis, life.basis.mortality
    if isinstance(mortality, LifeTable):
        return mortality
    first = basis.first_age
    ages = np.arange(first, min(basis.end, _OLDEST_AGE_OF_A_LAW), dtype=float)
    with np.errstate(all="ignore"):
        hazards = basis.hazard(ages, 0.0, 1.0)
    rates = -np.expm1(-hazards)
    alive = np.cumprod(1 - rates) > 1e-100
    count = ages.size if alive.all() else int(np.argmin(alive)) + 1
    table = LifeTable.from_q(rates[:count], first_age=first, close=not alive.all())
    if not listing(table).is_open and not basis.has_ended(table.last_age + 1, 0):
        unlisted = basis.hazard(life.age * 1.0, life.duration, max(table.last_age - life.age - life.duration, 0))
        _refuse_any((bool(unlisted < 30), "so great an age on a law"))
    return named(table, repr(mortality))
