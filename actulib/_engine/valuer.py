"""Present values for arrays of policies.

Both paths read `Flow.sums`. The fast one sums once for a grid of whole ages and looks every policy up.
The general one sums for the distinct policies of each batch.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Shape, Values, any_of, is_whole, largest, part, spans, times
from actulib._base.messages import Message
from actulib._engine.flows import CELLS, Discount, Flow, PureEndowment
from actulib._engine.grid import Grid, grid_for
from actulib._engine.model import Member, Model, State
from actulib._engine.outlook import outlook_of
from actulib._interest import Discounting

_MOST_ROWS = 1_024


class Valuer:
    """Values on a status for policies of `shape`, at times up to `latest`, for terms up to `longest` or life."""

    def __init__(self, model: Model, shape: Shape, latest: float, longest: int) -> None:
        self.model, self.shape, self.size = model, shape, math.prod(shape)
        self._latest, self._longest = math.ceil(latest), longest
        self._grids: dict[bool, Grid | None] = {}

    def grid(self, i: Discounting) -> Grid | None:
        is_flat = i.rate is not None
        if is_flat not in self._grids:
            self._grids[is_flat] = grid_for(self.model, self.size, self._latest, self._longest, is_flat)
        return self._grids[is_flat]

    def reach(self, years: float) -> None:
        """Allow for a term longer than `longest`."""
        if years > self._longest:
            self._longest, self._grids = int(years), {}

    def collect(self, compute: Callable[[Batch], Values]) -> Values:
        return self.collect_several(lambda batch: (compute(batch),), 1)[0]

    def collect_several(self, compute: Callable[[Batch], Sequence[Values]], count: int) -> list[Values]:
        if not self.shape:
            with np.errstate(all="ignore"):
                return [np.asarray(value, dtype=float).item() for value in compute(Batch(self, slice(0, 1)))]
        results = [np.empty(self.size) for _ in range(count)]
        with np.errstate(all="ignore"):
            for span in spans(self.size):
                for result, values in zip(results, compute(Batch(self, span)), strict=True):
                    result[span] = values
        return [result.reshape(self.shape) for result in results]


class Batch:
    """One span of the policies. Its arrays are flat, and what all policies share stays a scalar."""

    def __init__(self, valuer: Valuer, span: slice) -> None:
        self.valuer, self.span, self.model = valuer, span, valuer.model
        lives = self.model.lives
        self.lives = [Member(basis, self.pick(x), self.pick(s)) for basis, x, s in lives] if self.model.shape else lives
        self._rows: dict[tuple[Grid, int], tuple[Values, Values]] = {}

    def pick(self, values: Values) -> Values:
        return part(values, self.valuer.shape, self.span) if isinstance(values, np.ndarray) else values

    def interest(self, i: Discounting) -> Discounting:
        return Discounting(self.pick(i.rate)) if isinstance(i.rate, np.ndarray) else i

    def refuse(self, bad: Values, message: str | Message, **values: Values) -> None:
        if any_of(bad):
            bad = np.broadcast_to(bad, self.span.stop - self.span.start)
            check.refuse(bad, message, within=(self.valuer.shape, self.span.start), **values)

    def value(self, flow: Flow, i: Discounting, t: Values, n: Values, state: State = None, late: Values = 0) -> Values:
        """The value of `flow` in the `n` years from time `t`, taken `late` into the first of them, in `state`."""
        state = None if self.model.has_one_state else state
        is_plain = type(late) is int and state != "average" and type(i.rate) is not np.ndarray and is_whole(t)
        grid = self.valuer.grid(i) if is_plain else None
        if grid is None or not grid.serves(flow, self.valuer.size):
            return self._finite(self._summed(flow, i, t, late, n, state), i)
        is_term = is_whole(n)
        for_life = not is_term and largest(n) == math.inf
        sums, all_finite = grid.sums(flow, i, state, for_life)
        column = n if is_term else np.minimum(n, grid.longest + 1).astype(np.int16)
        row = self._row(grid, t)
        if type(row) is int and type(column) is int:
            values = sums[row + column]
        else:
            values = sums.take(np.add(row, column, dtype=grid.index_type), mode="wrap")
        return values if all_finite else self._finite(values, i)

    def pure_endowment(self, i: Discounting, t: Values) -> Values:
        """The value at issue of 1 at any time `t`, if the status is then in force."""
        if self.valuer.size > 1 and is_whole(t):
            return self.value(PureEndowment(), i, 0, t)
        return self._finite(times(self.survival(t), i.between(0, t)), i)

    def survival(self, t: Values) -> Values:
        return self.model.survival(t, self.lives)

    def _row(self, grid: Grid, t: Values) -> Values:
        # Holding on to t keeps its id from being used again.
        if (grid, id(t)) not in self._rows:
            at_issue = isinstance(t, int) and t == 0
            row = grid.row_at_issue(self.lives) if at_issue else grid.later(self._row(grid, 0), t)
            self._rows[grid, id(t)] = t, row
        return self._rows[grid, id(t)][1]

    def _summed(self, flow: Flow, i: Discounting, t: Values, late: Values, n: Values, state: State) -> Array:
        keys = [*(value for life in self.lives for value in life[1:]), t, late, i.rate]
        arrays = [key for key in keys if isinstance(key, np.ndarray) and key.ndim] or [np.zeros(1)]
        *varying, n = np.broadcast_arrays(*arrays, n)
        order = np.lexsort(varying)
        is_new = np.append(True, functools.reduce(np.logical_or, (np.diff(key[order]) != 0 for key in varying)))
        firsts, row = np.append(np.flatnonzero(is_new), n.size), is_new.cumsum() - 1
        values = np.empty(n.size)
        for rows in spans(firsts.size - 1, max(1, min(_MOST_ROWS, CELLS // flow.dates_per_year))):
            members = slice(firsts[rows.start], firsts[rows.stop])
            terms = n[order[members]]
            *ages, start, within, rate = (_column(key, n.shape, order[firsts[rows]]) for key in keys)
            lives = [Member(life.basis, *ages[2 * k : 2 * k + 2]) for k, life in enumerate(self.lives)]
            for_life = terms == math.inf
            longest = int(largest(terms[~for_life]))
            needed = np.maximum.reduceat(terms, firsts[rows] - members.start)[:, None]
            discount = Discount(i._replace(rate=rate), start, within)
            outlook = outlook_of(self.model, lives, start, within, state)
            sums = flow.sums(outlook, discount, longest, bool(for_life.any()), needed).reshape(-1, longest + 2)
            values[order[members]] = sums[row[members] - rows.start, np.minimum(terms, longest + 1).astype(np.intp)]
        return values

    def _finite(self, values: Values, i: Discounting) -> Values:
        if np.isfinite(values).all():
            return values
        gaps = [gap for gap in (self.model.gap, i.gap if i.end < math.inf else None) if gap]
        if len(gaps) == 2:
            self.refuse(
                np.isnan(values),
                "either {rates}; or this needs ages that are not covered: {gap}",
                gap=gaps[0],
                rates=gaps[1],
            )
        elif gaps:
            self.refuse(
                np.isnan(values),
                Message("this needs ages that are not covered: {gap}") if self.model.gap else "{gap}",
                gap=gaps[0],
            )
        rate = i.name or i.rate
        self.refuse(~np.isfinite(values), Message("the sum diverges, or is too large to hold, at i = {i}"), i=rate)
        return values


def longest_of(*terms: Values) -> int:
    """The longest of some terms, leaving out those for life."""
    return int(max((years for years in map(largest, terms) if years < math.inf), default=0))


def _column(key: Values, shape: Shape, rows: Array) -> Values:
    if isinstance(key, np.ndarray) and key.ndim:
        return np.broadcast_to(key, shape)[rows, None].astype(float)
    return None if key is None else float(key)
