"""Select tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Values
from actulib._base.messages import Message
from actulib.mortality._base import Mortality, checked_mortality
from actulib.mortality._yearly import Rates, Yearly, central_force, first_age_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class SelectTable(Mortality):
    """Death rates :math:`q_{[x]+s}` that depend on the years since selection, then an ultimate mortality.

    `survival`, `q` and `force` describe a life just selected; ``Life(table, x, duration=s)`` is [x]+s.

    Parameters
    ----------
    select_q
        A row for each whole age at selection from `first_age`, and a column for each year since.
        A row may begin with NaN, for years before the table's first age.
    ultimate
        The table or law that follows the select period. A table also sets the fractional-age assumption,
        and if it is closed, no select life outlives it.
    first_age
        The first age at selection. By default 0, or the start of a pandas index named "age".

    Examples
    --------
    >>> table = al.SelectTable([[0.1, 0.2]], al.LifeTable.from_q([0.5, 1], first_age=42), first_age=40)
    >>> round(al.annuity(al.Life(table, 40), 0.05), 6)
    2.821186
    """

    _is_select = True
    _rates: Rates
    _ultimate: Mortality
    _period: int
    _starts: Values
    _last_age: int

    def __init__(self, select_q: ArrayLike, ultimate: Mortality, *, first_age: int | None = None) -> None:
        first_age = first_age_of(first_age, select_q)
        q = check.numeric("select_q", select_q).astype(float)
        if q.ndim != 2 or not q.size:
            raise ValueError("select_q needs a row for each age at selection and a column for each year since")
        years = getattr(select_q, "columns", np.zeros(0))
        if years.dtype.kind in "iuf" and (np.diff(years) != 1).any():
            raise ValueError(f"the columns of select_q must be the years in order, rising by 1, but are {list(years)}")
        not_yet = np.logical_and.accumulate(np.isnan(q), axis=1) & ~np.isnan(q[:, -1:])
        q = check.bounded("select_q", np.where(not_yet, 0.0, q), 0, 1)
        if checked_mortality("ultimate", ultimate)._is_select:
            raise ValueError("the ultimate mortality cannot itself be select")
        rows, period = q.shape
        if ultimate._first_age > first_age + period:
            raise ValueError(
                f"the ultimate table must start by age {first_age + period}, when the first select period "
                f"ends, but starts at {ultimate._first_age}"
            )
        if not ultimate._gap:
            q[first_age + np.add.outer(np.arange(rows), np.arange(period)) + 1 >= ultimate._end] = 1
        self._set(
            _rates=Rates(q, ultimate._rates.fractional if isinstance(ultimate, Yearly) else "udd"),
            _ultimate=ultimate,
            _period=period,
            _starts=not_yet.sum(axis=1),
            _first_age=first_age,
            _last_age=first_age + rows - 1,
            _kinks=tuple({0.0, *ultimate._kinks}),
            _gap=ultimate._gap,
        )

    @property
    def ultimate(self) -> Mortality:
        """The table or law that follows the select period."""
        return self._ultimate

    def _check_start(self, x: Values, s: Values) -> None:
        if self._starts.any():
            start = self._starts[self._row(x)]
            message = Message("a life selected at {x} has no rates until {start} years later: give Life a duration")
            check.refuse(s < start, message, x=x, start=start)

    def _checked_age(self, age: object) -> Values:
        message = Message(
            "age {value} is outside the ages at selection, {first} to {last}; "
            "the table's .ultimate has the rates after selection",
            first=self._first_age,
            last=self._last_age,
        )
        return check.years("age at selection", age, self._first_age, self._last_age, whole=True, message=message)

    def _row(self, x: Values) -> Values:
        return np.asarray(x - self._first_age).astype(np.intp)

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        select_years = np.clip(self._period - s, 0, t)
        select = self._rates.hazard(self._row(x), s, select_years)
        ultimate = self._ultimate._hazard(x, np.maximum(s, self._period), t - select_years)
        return np.where(np.isinf(select), np.inf, select + ultimate)

    def _force(self, x: Values, s: Values) -> Values:
        return np.where(s < self._period, self._rates.force(self._row(x), s), self._ultimate._force(x, s))

    def _smooth_force(self, x: Values, s: Values) -> Values:
        return central_force(self, x, s, s >= 1 + self._starts[self._row(x)])

    def _has_ended(self, x: Values, s: Values) -> Values:
        row = self._row(x)
        in_ultimate = (s >= self._period) & self._ultimate._has_ended(x, s)
        return np.where(self._rates.closed[row], s >= self._rates.length[row], in_ultimate)

    def __repr__(self) -> str:
        ages = f"{self._first_age}-{self._last_age}"
        return f"SelectTable(ages {ages}, select for {self._period} years, then {self._ultimate!r})"


def selection(table: SelectTable) -> tuple[int, range]:
    """The years for which selection lasts, and the ages at selection."""
    return table._period, range(table._first_age, table._last_age + 1)
