"""Present values for arrays of policies.

Both paths read `Flow.sums`. The fast one sums once for a grid of whole ages and looks every policy up.
The general one sums for the distinct lives of each batch.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np

from actulib import _checks as check
from actulib._arrays import Array, Shape, Values, is_whole, largest, part, spans, times
from actulib._engine.cohort import Cohort, State
from actulib._engine.flows import CELLS, Flow, PureEndowment
from actulib._interest import discount
from actulib.lives import Life, _Status
from actulib.mortality._base import Mortality

_MOST_ROWS = 1_024
_LARGEST_GRID = 4_000_000
_LARGEST_KEPT = 100_000


class Grid:
    """Sums for every whole attained age from `low` to `high` of each life, and every term."""

    def __init__(self, status: _Status, low: list[int], high: list[int], longest: int) -> None:
        self.status, self.longest = status, longest
        self.axes = [np.arange(a, b + 1.0) for a, b in zip(low, high, strict=True)]
        self.rows = math.prod(axis.size for axis in self.axes)
        self.width = longest + 2
        self.strides = [self.width * math.prod(axis.size for axis in self.axes[k + 1 :]) for k in range(len(low))]
        self.low = low
        self.index_type = np.int16 if self.rows * self.width * len(low) < 2**15 else np.int32
        self._sums: dict[tuple[Flow, float, bool], tuple[Array, bool]] = {}

    def sums(self, flow: Flow, i: float, for_life: bool) -> tuple[Array, bool]:
        """The flattened sums, and whether all of them are finite."""
        key = flow, i, for_life
        if key not in self._sums:
            if isinstance(self.status, Life) and self.rows * self.width <= _LARGEST_KEPT:
                sums = life_sums(self.status.mortality, flow, i, self.low[0], self.rows, self.longest, for_life)
            else:
                ages = [axis[..., None] for axis in np.ix_(*self.axes)]
                sums = flow.sums(Cohort(self.status, ages, [0.0] * len(ages), 0.0), i, self.longest, for_life)
            self._sums[key] = sums.reshape(-1), bool(np.isfinite(sums).all())
        return self._sums[key]


@functools.lru_cache(maxsize=32)
def life_sums(mortality: Mortality, flow: Flow, i: float, low: int, rows: int, longest: int, for_life: bool) -> Array:
    """One life's sums by age from `low` and by term, kept from call to call."""
    ages = np.arange(low, low + rows, dtype=float)[:, None]
    with np.errstate(all="ignore"):
        return flow.sums(Cohort(Life(mortality, mortality._first_age), [ages], [0.0], 0.0), i, longest, for_life)


class Valuer:
    """Values on `status` for policies of `shape`, at times up to `latest`, for terms up to `longest` or life."""

    def __init__(self, status: _Status, shape: Shape, latest: float, longest: int) -> None:
        self.status, self.shape, self.size = status, shape, math.prod(shape)
        self.grid = self._grid(math.ceil(latest), longest)

    def _grid(self, latest: int, longest: int) -> Grid | None:
        lives = self.status._lives
        if self.size < 2 or len(lives) > 2 or not self.status._has_one_state:
            return None
        if any(life.mortality._is_select or not (is_whole(life._age) and is_whole(life._duration)) for life in lives):
            return None
        low = [int(np.min(life._age) + np.min(life._duration)) for life in lives]
        high = [largest(life._age) + largest(life._duration) + latest for life in lives]
        grid = Grid(self.status, low, high, longest)
        return grid if grid.rows <= 4 * self.size and grid.rows * grid.width <= _LARGEST_GRID else None

    def collect(self, compute: Callable[[Batch], Values]) -> Values:
        return self.collect_several(lambda batch: (compute(batch),), 1)[0]

    def collect_several(self, compute: Callable[[Batch], Sequence[Values]], count: int) -> list[Values]:
        results = [np.empty(self.size) for _ in range(count)]
        with np.errstate(all="ignore"):
            for span in spans(self.size):
                for result, values in zip(results, compute(Batch(self, span)), strict=True):
                    result[span] = values
        return [result.reshape(self.shape) if self.shape else float(result[0]) for result in results]


class Batch:
    """One span of the policies. Its arrays are flat, and what all policies share stays a scalar."""

    def __init__(self, valuer: Valuer, span: slice) -> None:
        self.valuer, self.span, self.status = valuer, span, valuer.status
        self.ages = [self.pick(life._age) for life in self.status._lives]
        self.durations = [self.pick(life._duration) for life in self.status._lives]
        self._rows: dict[int, tuple[Values, Values]] = {}

    def pick(self, values: Values) -> Values:
        return part(values, self.valuer.shape, self.span)

    def refuse(self, bad: Values, message: str, **values: Values) -> None:
        if np.any(bad):
            bad = np.broadcast_to(bad, self.span.stop - self.span.start)
            check.refuse(bad, message, within=(self.valuer.shape, self.span.start), **values)

    def value(self, flow: Flow, i: float, t: Values, n: Values, state: State = None) -> Values:
        """The value at time `t` of `n` years of `flow`, given that the status is then in `state`."""
        grid, for_life = self.valuer.grid, largest(n) > check.MAX_TERM
        if grid and flow.schedule is None and is_whole(t) and grid.rows * flow.dates_per_year <= CELLS:
            sums, all_finite = grid.sums(flow, i, for_life)
            column = np.minimum(n, grid.width - 1, dtype=np.int16) if for_life else n
            values = sums.take(self._row(grid, t) + column, mode="wrap")
            return values if all_finite else self._finite(values, i)
        return self._finite(self._summed(flow, i, t, n, None if self.status._has_one_state else state), i)

    def pure_endowment(self, i: float, t: Values) -> Values:
        """The value at issue of 1 at any time `t`, if the status is then in force."""
        if self.valuer.grid and is_whole(t):
            return self.value(PureEndowment(), i, 0, t)
        return self._finite(times(self.survival(t), discount(i, t)), i)

    def survival(self, t: Values) -> Values:
        return Cohort(self.status, [age * 1.0 for age in self.ages], self.durations, 0.0).survival(t)

    def _row(self, grid: Grid, t: Values) -> Values:
        # Holding on to t keeps its id from being used again.
        if id(t) not in self._rows:
            if isinstance(t, int) and t == 0:
                starts = zip(self.ages, self.durations, grid.low, grid.strides, strict=True)
                rows = [np.multiply(x + (s - low), stride, dtype=grid.index_type) for x, s, low, stride in starts]
                row = functools.reduce(np.add, rows)
            else:
                row = self._row(grid, 0) + np.multiply(t, sum(grid.strides), dtype=grid.index_type)
            self._rows[id(t)] = t, row
        return self._rows[id(t)][1]

    def _summed(self, flow: Flow, i: float, t: Values, n: Values, state: State) -> Array:
        count = len(self.ages)
        *keys, n = np.broadcast_arrays(*self.ages, *self.durations, t, np.atleast_1d(n))
        order = np.lexsort(keys)
        is_new = np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0))
        firsts, row = np.append(np.flatnonzero(is_new), n.size), is_new.cumsum() - 1
        values = np.empty(n.size)
        for rows in spans(firsts.size - 1, max(1, min(_MOST_ROWS, CELLS // flow.dates_per_year))):
            members = slice(firsts[rows.start], firsts[rows.stop])
            terms = n[order[members]]
            *lives, start = (key[order[firsts[rows]], None].astype(float) for key in keys)
            for_life = terms > check.MAX_TERM
            longest = largest(terms[~for_life])
            needed = np.maximum.reduceat(np.where(for_life, np.inf, terms), firsts[rows] - members.start)
            cohort = Cohort(self.status, lives[:count], lives[count:], start, state)
            sums = flow.sums(cohort, i, longest, bool(for_life.any()), needed[:, None])
            values[order[members]] = sums[row[members] - rows.start, np.minimum(terms, longest + 1)]
        return values

    def _finite(self, values: Values, i: float) -> Values:
        gap = self.status._gap()
        if gap:
            self.refuse(np.isnan(values), "this needs ages that are not covered: {gap}", gap=gap)
        self.refuse(~np.isfinite(values), "the sum diverges, or is too large to hold, at i = {i}", i=i)
        return values
