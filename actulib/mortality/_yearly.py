"""Mortality given as one-year rates, with an assumption for the time between birthdays."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Values, any_of, times
from actulib._base.frozen import Frozen
from actulib._base.messages import InputError, Message
from actulib.mortality._base import Mortality

FRACTIONAL = ("udd", "constant-force", "balducci")
# Published tables often end on 0.9999 or 0.99999 where they mean 1.
CERTAIN = 0.9999
# A sum of fractional ages may overshoot a table's end by rounding alone.
_SLACK = 1e-9


class Rates(Frozen):
    """Rows of one-year rates. A position counts years from a row's start; a row ends at its first 1.

    `share` scales each year's force, which gives one cause's part of a table of all causes.
    """

    q: Array
    fractional: str
    share: Array | None
    closed: Array
    length: Array
    before: Array

    def __init__(self, q: Array, fractional: str, share: Array | None = None) -> None:
        q = np.atleast_2d(q)
        self._set(q=q, fractional=fractional, share=share)
        certain = q == 1
        with np.errstate(all="ignore"):
            closed, whole_years = certain.any(axis=1), self._shared(-np.log1p(-q), slice(None))
        self._set(closed=closed, length=np.where(closed, certain.argmax(axis=1) + 1, q.shape[1]))
        self._set(before=np.column_stack([np.zeros(len(q)), whole_years.cumsum(axis=1)]))

    def hazard(self, row: Values, start: Values, t: Values) -> Values:
        end, length = start + t, self.length[row]
        hazard = self._cumulative(row, end) - self._cumulative(row, start)
        beyond = (end > length + _SLACK) | (start >= length)
        if not any_of(beyond | np.isnan(hazard)):
            return hazard
        hazard = np.where(beyond, np.where(self.closed[row], np.inf, np.nan), hazard)
        return np.where(t == 0, 0.0, hazard)

    def force(self, row: Values, position: Values) -> Values:
        year, fraction = self._split(row, position)
        q = _entries(self.q, row, year)
        force = q / (1 - fraction * q)
        if self.fractional != "udd":
            other = q / (1 - (1 - fraction) * q) if self.fractional == "balducci" else -np.log1p(-q)
            force = np.where(q == 1, force, other)
        return self._shared(force, year)

    def _shared(self, whole: Values, year: Values) -> Values:
        return whole if self.share is None else times(whole, self.share[year])

    def _split(self, row: Values, position: Values) -> tuple[Values, Values]:
        year = np.minimum(np.maximum(position, 0), self.length[row] - 1).astype(np.intp)
        return year, np.minimum(position - year, 1.0)

    def _cumulative(self, row: Values, position: Values) -> Values:
        if (np.floor(position) == position).all():
            return _entries(self.before, row, np.minimum(np.maximum(position, 0), self.length[row]).astype(np.intp))
        year, fraction = self._split(row, position)
        q = _entries(self.q, row, year)
        within = -np.log1p(-fraction * q)
        if self.fractional != "udd":
            balducci = self.fractional == "balducci"
            other = np.log1p(fraction * q / (1 - q)) if balducci else -fraction * np.log1p(-q)
            # The other assumptions would put a closing year's deaths all in its first instant.
            within = np.where(q == 1, within, other)
        return _entries(self.before, row, year) + self._shared(within, year)


def _entries(table: Array, row: Values, column: Values) -> Values:
    """table[row, column], which `take` finds several times as fast."""
    return table[row].take(column) if type(row) is int else table.take(row * table.shape[1] + column)


class Yearly(Mortality):
    """A mortality with one row of rates by age."""

    _kinks = (0.0,)
    _rates: Rates

    def _set_rates(self, rates: Rates, first_age: int, remedy: Message) -> None:
        end = first_age + int(rates.length[0])
        gap = (
            None
            if rates.closed[0]
            else Message("the table is open and stops after age {last}; {remedy}", last=end - 1, remedy=remedy)
        )
        self._set(_rates=rates, _first_age=first_age, _end=end, _gap=gap)

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        return self._rates.hazard(0, x + s - self._first_age, t)

    def _force(self, x: Values, s: Values) -> Values:
        return self._rates.force(0, x + s - self._first_age)

    def _smooth_force(self, x: Values, s: Values) -> Values:
        return central_force(self, x, s, x + s - 1 >= self._first_age)


def central_force(mortality: Mortality, x: Values, s: Values, has_past: Values) -> Values:
    """−½(ln p of the year before + ln p of the year ahead), one-sided where either is missing."""
    ahead = mortality._hazard(x, s, 1.0)
    behind = np.where(has_past, mortality._hazard(x, s - 1, 1.0), np.nan)
    one_sided = np.where(np.isfinite(behind), behind, np.where(np.isfinite(ahead), ahead, mortality._force(x, s)))
    return np.where(np.isfinite(ahead + behind), (ahead + behind) / 2, one_sided)


def first_age_of(first_age: object, *columns: object) -> int:
    """The given first age; or that of a pandas index named as an age; or 0, unless an index says otherwise."""
    starts = set()
    for index in (column.index for column in columns if hasattr(column, "iloc")):  # type: ignore[attr-defined]
        labels = index.tolist() if index.dtype.kind in "iuf" else []
        rises_by_1 = bool(labels) and all(after == before + 1 for before, after in pairwise(labels))
        # An unnamed index is the ages too, if it has just those that first_age implies.
        is_age = re.fullmatch(r"(?i)\W*((age|usia|umur)\b.*|[xy])", str(index.name)) or (
            isinstance(first_age, int)
            and first_age > 0
            and sorted(labels) == list(range(first_age, first_age + len(index)))
        )
        if is_age and not rises_by_1 and (labels or first_age is None):
            raise ValueError("the index must list each age once, rising by 1")
        if is_age and labels:
            starts.add(labels[0])
        elif first_age is None:
            if labels != list(range(len(index))):
                raise ValueError(
                    "the index does not count from 0, and is not named 'age': name it so, or give first_age="
                )
            starts.add(0)
    if len(starts) > 1:
        raise ValueError(f"the columns start at different ages: {', '.join(map(str, sorted(starts)))}")
    return check.whole_number("first_age", next(iter(starts), 0) if first_age is None else first_age, 0, check.MAX_AGE)


def checked_column(name: str, values: object, first_age: int, high: float = 1.0) -> Array:
    """One value for each age from `first_age`, copied, each from 0 to `high`."""
    column = np.atleast_1d(check.numeric(name, values)).astype(float)
    if column.ndim != 1 or not 1 <= column.size <= check.MAX_TERM:
        raise ValueError(f"{name} must list one value per age, for 1 to {check.MAX_TERM:,} ages")
    check.refuse(
        ~((column >= 0) & (column <= high)),
        "{name} must be from 0 to {high}, but is {value} at age {age}",
        name=name,
        high=high,
        value=column,
        age=first_age + np.arange(column.size),
    )
    return column


def closed_off(q: Array, first_age: int) -> Array:
    """The rates up to the first certain death, which nothing but more certain deaths may follow."""
    q = np.append(q[:-1], 1.0 if q[-1] >= CERTAIN else q[-1])
    last = int(np.argmax(q == 1)) if (q == 1).any() else q.size - 1
    if (q[last + 1 :] < CERTAIN).any():
        raise InputError("q is 1 at age {age}, so no one is left for the lower rates after it", age=first_age + last)
    return q[: last + 1]
