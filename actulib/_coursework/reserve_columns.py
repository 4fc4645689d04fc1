"""One policy's reserves by year, with no pandas. Unlike in `Policy.reserve_table`, a column may end early."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from actulib._engine.definition import ReserveMethod
from actulib._engine.methods import ReserveFormula
from actulib._engine.portfolio import portfolio_of
from actulib.policy import Policy


class ReserveColumns(NamedTuple):
    years: list[int]
    # A method that looks back ends where it would lose its digits.
    columns: list[list[float]]


def years_of(policy: Policy, alive: Sequence[bool] | str | None, until: int | None = None) -> list[int]:
    portfolio = portfolio_of(policy)
    return list(portfolio.table_years(portfolio.contract.model.checked_state(alive), until).tolist())


def reserve_columns(
    policy: Policy, methods: Sequence[ReserveMethod], alive: Sequence[bool] | str | None, until: int | None = None
) -> ReserveColumns:
    portfolio, years = portfolio_of(policy), years_of(policy, alive, until)
    columns = []
    for method in methods:
        own = portfolio.years_with_digits(ReserveFormula(method, portfolio.contract), np.array(years))
        columns.append(policy.reserve(own.tolist(), method, alive=alive).tolist())
    return ReserveColumns(years, columns)


def as_csv(rows: Sequence[Sequence[str]], locale: str) -> str:
    """With the separator that Excel expects in that language."""
    text = io.StringIO()
    csv.writer(text, delimiter=";" if locale == "id" else ",").writerows(rows)
    return text.getvalue()
