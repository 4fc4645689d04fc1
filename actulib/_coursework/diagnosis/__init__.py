"""Finding the slip in a reader's own numbers.

`columns` and `sheet` compute as a reader's spreadsheet does, in named steps. Each entry of `slips` and `conventions`
edits some steps. `search` tries the innocent `candidates`, and then makes `accusations` under the rules of `evidence`.
`typos` solves for what cannot be tried, and `report` words the result.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib._base import checks as check
from actulib._base.messages import LOCALES, InputError, Message
from actulib._coursework.assignment import Tool, covered
from actulib._coursework.diagnosis.examination import examine
from actulib._coursework.diagnosis.numbers import as_typed, by_row, own_columns, results
from actulib._coursework.diagnosis.report import Diagnosis, reported
from actulib._coursework.diagnosis.sheet import Calculation, Calculations
from actulib._engine.definition import ReserveMethod
from actulib.reserves import NetLevel

if TYPE_CHECKING:
    from decimal import Decimal

    import pandas as pd

    from actulib.policy import Policy

FINDER = Tool(Message("the slip finder"), Calculation.BY_FAMILY)
_NET_LEVEL = NetLevel()


def diagnose(
    policy: Policy,
    *,
    premium: float | Decimal | None = None,
    reserves: Mapping[int, float] | Mapping[int, Decimal] | pd.Series[float] | None = None,
    method: ReserveMethod = _NET_LEVEL,
    columns: Mapping[str, Any] | pd.DataFrame | None = None,
    decimals: int | None = None,
    alive: Sequence[bool] | str | None = None,
    locale: str = "en",
) -> Diagnosis:
    """Check your own numbers for a policy, and name the slip behind any that are wrong.

    It covers what `write_workbook` covers. A cause is an inference, and is named only on strong evidence.

    Parameters
    ----------
    policy
        The contract.
    premium
        Your net premium; or a modified method's renewal premium, or a gross method's gross premium.
    reserves
        Your reserves by t: one, or many.
    method
        The reserve method that you used.
    columns
        Any of your columns q, l, d, D, N, C and M, each by age, on any radix. For two lives they are the status's,
        by the first life's age or from t = 0.
    decimals
        The decimals to which the premium and the reserves must fit. By default, those that you give.
    alive
        For a last survivor, the state of the reserves, as in `Policy.reserve`.
    locale
        "en", or "id" for a report in Indonesian.

    Returns
    -------
    object
        `.verdict` is "correct", "rounding", "convention", "explained" or "unexplained". `.causes` has every
        explanation that fits equally, each a tuple of names. `.rows` has the t at which the reserves are wrong.
        Print it for a report in words.

    Examples
    --------
    >>> man = al.Life(al.load_table("tmi1999", sex="male"), 40)
    >>> policy = al.Policy(man, 0.025, term=20, premium_term=15,
    ...                    death_benefit=150e6, maturity_benefit=150e6)
    >>> found = al.diagnose(policy, premium=6_075_317.68)
    >>> found.verdict, found.causes
    ('explained', (('premium-over-term',),))
    """
    check.choice("locale", locale, LOCALES)
    if decimals is not None:
        decimals = check.whole_number("decimals", decimals, -12, 20)
    by_year = {} if reserves is None else by_row("reserves", "t", reserves)
    typed = None if premium is None else as_typed("premium", premium)
    if typed is None and not by_year and columns is None:
        raise InputError("there is nothing to check: give a `premium`, `reserves` or `columns`")
    # A premium is the same in every state.
    state = "average" if alive is None and not by_year else alive
    sheets = Calculations(covered(FINDER, policy, [method], state), list(by_year))
    right = policy.reserve(sheets.years, method, alive=state) if by_year else np.zeros(0)
    with np.errstate(all="ignore"):
        sheet = Calculation(sheets, ())
        own = None if columns is None else own_columns(sheet, columns)
        given = results(sheet, typed, by_year, decimals) if typed is not None or by_year else None
        return reported(sheet, examine(sheets, own, given), dict(zip(by_year, right.tolist(), strict=True)), locale)
