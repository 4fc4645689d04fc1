"""Expected present values: annuities, insurances and endowments."""

from __future__ import annotations

import functools
import math
from typing import TYPE_CHECKING

import numpy as np

from actulib import _checks as check
from actulib._arrays import Values, common_shape, largest
from actulib._engine.benefits import checked_legs, named_amounts
from actulib._engine.cohort import State
from actulib._engine.flows import Annuity, Claims, Flow
from actulib._engine.valuer import Batch, Valuer, life_sums
from actulib._interest import discount
from actulib.lives import Life, _checked_status, _Status
from actulib.mortality._table import LifeTable

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from actulib._engine.benefits import Benefit

__all__ = ["annuity", "endowment", "insurance", "pure_endowment"]

_ANNUITY_METHODS = ("exact", "udd", "woolhouse2", "woolhouse3")
# The same object each time is quicker to make, and to find in the cache of sums.
_annuity_flow = functools.lru_cache(maxsize=32)(Annuity)


def annuity(
    status: _Status,
    i: float,
    *,
    term: ArrayLike | None = None,
    deferred: ArrayLike = 0,
    due: bool = True,
    per_year: float = 1,
    method: str = "exact",
) -> Values:
    r"""The value :math:`{}_{u|}\ddot a^{(m)}_{x:\angl{n}}` of 1 a year while `status` is in force.

    Parameters
    ----------
    status
        The life or lives: a `Life`, `Joint`, `LastSurvivor` or `Contingent`.
    i
        The yearly effective interest rate, as a fraction: 0.05 for 5%.
    term
        Whole years of payments, counted from the end of `deferred`. None is for life.
    deferred
        Whole years before the payments begin.
    due
        Pay at the start of each period; if False, at its end.
    per_year
        Payments a year, each of 1/per_year. ``math.inf`` pays continuously.
    method
        "exact" sums the status's own survival. "udd" is the α(m), β(m) formula on the status.
        "woolhouse2" and "woolhouse3" are Woolhouse's formula with two or three terms. The third term uses
        a law's own force, and −½(ln p of the year before + ln p of the year ahead) for tables and
        Heligman-Pollard, one-sided at a table's ends.

    Examples
    --------
    >>> life = al.Life(al.load_table("sult"), 40)
    >>> round(al.annuity(life, 0.05, term=20), 4)
    12.9935
    """
    flow = _annuity_flow(
        check.frequency("per_year", per_year),
        check.flag("due", due),
        check.choice("method", method, _ANNUITY_METHODS),
    )
    return _value(_checked_status(status), i, term, deferred, [(1.0, flow)], {})


def insurance(
    status: _Status,
    i: float,
    *,
    term: ArrayLike | None = None,
    deferred: ArrayLike = 0,
    per_year: float = 1,
    benefit: Benefit = 1,
    moment: int = 1,
    method: str = "exact",
) -> Values:
    r"""The value :math:`A^{1}_{x:\angl{n}}` of a benefit paid when `status` fails within the term.

    Parameters
    ----------
    status
        The life or lives: a `Life`, `Joint`, `LastSurvivor` or `Contingent`.
    i
        The yearly effective interest rate, as a fraction: 0.05 for 5%.
    term
        Whole years of cover, counted from the end of `deferred`. None is for life.
    deferred
        Whole years before the cover begins.
    per_year
        The claim is paid at the end of the 1/per_year of a year in which it falls.
        ``math.inf`` pays at the moment of death.
    benefit
        An amount; a function of the year of cover (1, 2, …, from the end of `deferred`); or on `Decrements` a mapping
        from cause to either. A cause that is not named pays nothing. A list is not a schedule: it means several
        policies, one for each amount.
    moment
        2 gives :math:`E[Z^2]`, benefit included.
    method
        "exact", or "udd" for the yearly value times :math:`i/i^{(m)}` or :math:`i/\delta`.

    Examples
    --------
    >>> life = al.Life(al.load_table("sult"), 65)
    >>> round(al.insurance(life, 0.05), 5)
    0.35477
    >>> old = al.Life(al.DeMoivre(100), 90)
    >>> round(al.insurance(old, 0, benefit=lambda year: year), 6)
    5.5
    """
    legs = checked_legs("benefit", benefit, _checked_status(status))
    m, power = check.frequency("per_year", per_year), _checked_moment(moment)
    check.choice("method", method, ("exact", "udd"))
    flows: list[tuple[Values, Flow]] = [
        (leg.amount, Claims(m, power, method, leg.cause, leg.schedule, counts_from_issue=False)) for leg in legs
    ]
    return _value(status, i, term, deferred, flows, named_amounts("benefit", legs))


def pure_endowment(status: _Status, i: float, *, term: ArrayLike) -> Values:
    r"""The value :math:`{}_nE_x` of 1 paid after `term` years, if `status` is then in force.

    Parameters
    ----------
    status
        The life or lives: a `Life`, `Joint`, `LastSurvivor` or `Contingent`.
    i
        The yearly effective interest rate, as a fraction: 0.05 for 5%.
    term
        Whole years until the payment.

    Examples
    --------
    >>> round(al.pure_endowment(al.Life(al.load_table("sult"), 65), 0.05, term=10), 5)
    0.55305
    """
    i, n = check.interest(i), check.years("term", term, 0, check.MAX_TERM)
    shape = common_shape(age=_checked_status(status)._placeholder(), term=n)
    return Valuer(status, shape, 0, int(largest(n))).collect(lambda batch: batch.pure_endowment(i, batch.pick(n)))


def endowment(status: _Status, i: float, *, term: ArrayLike, per_year: float = 1, moment: int = 1) -> Values:
    r"""The value :math:`A_{x:\angl{n}}` of a term insurance plus a pure endowment, each of 1.

    Parameters
    ----------
    status
        The life or lives: a `Life`, `Joint`, `LastSurvivor` or `Contingent`.
    i
        The yearly effective interest rate, as a fraction: 0.05 for 5%.
    term
        Whole years of cover.
    per_year
        As for `insurance`.
    moment
        As for `insurance`.

    Examples
    --------
    >>> round(al.endowment(al.Life(al.load_table("sult"), 40), 0.05, term=20), 5)
    0.38126
    """
    if term is None:
        raise ValueError("an endowment needs a term; for whole life use insurance()")
    flow = Claims(check.frequency("per_year", per_year), _checked_moment(moment), matures=True)
    return _value(_checked_status(status), i, term, 0, [(1.0, flow)], {})


def _checked_moment(moment: object) -> int:
    if check.single("moment", moment) not in (1, 2):
        raise ValueError(f"moment must be 1 or 2, but is {moment}")
    return 1 if moment == 1 else 2


def _value(
    status: _Status,
    i: float,
    term: object,
    deferred: object,
    flows: list[tuple[Values, Flow]],
    amounts: dict[str, Values],
) -> Values:
    """The sum of amount × flow. `amounts` names the amounts, for the check of their shapes."""
    i, n = check.interest(i), check.term("term", term, 0)
    wait = check.years("deferred", deferred, 0, check.MAX_TERM)
    is_deferred = isinstance(wait, np.ndarray) or wait > 0
    if not is_deferred and type(n) is int and len(flows) == 1:
        value = _from_cached_table(status, i, n, *flows[0])
        if math.isfinite(value):
            return value
    moment = flows[0][1].moment

    def compute(batch: Batch) -> Values:
        start, years = batch.pick(wait), batch.pick(n)
        state: State = "average" if is_deferred else None
        total = sum(batch.pick(amount) ** moment * batch.value(flow, i, start, years, state) for amount, flow in flows)
        return total * batch.pure_endowment(i, start) * discount(i, start * (moment - 1)) if is_deferred else total

    shape = common_shape(age=status._placeholder(), term=n, deferred=wait, **amounts)
    longest = max(largest(n) if term is not None else 0, int(largest(wait)))
    return Valuer(status, shape, largest(wait), longest).collect(compute)


def _from_cached_table(status: _Status, i: float, n: int, amount: Values, flow: Flow) -> float:
    """A yearly value for one life of a whole age on a life table. NaN sends the caller the general way."""
    if type(status) is not Life or flow.per_year != 1 or flow.schedule or type(amount) is not float:
        return math.nan
    table, age = status.mortality, status._age + status._duration
    if type(table) is not LifeTable or type(age) is not int:
        return math.nan
    first, rows = table._first_age, table._l.size - 1
    sums = life_sums(table, flow, i, first, rows, rows, True)
    return float(amount**flow.moment * sums.item(age - first, n if n <= rows else -1))
