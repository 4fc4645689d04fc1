"""Multiple decrements."""

# Each first overload picks out the scalars, which the second would also accept.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, overload

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Floats, Many, Values, part, plain, spans, times
from actulib._base.messages import Message
from actulib._base.quadrature import integrate
from actulib.mortality._base import RADIX, Mortality, checked_mortality
from actulib.mortality._yearly import Rates, Yearly, checked_column, closed_off, first_age_of

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

_ASSUMPTIONS = ("udd-multiple", "constant-force", "udd-single")


class _Cause(Yearly):
    def __init__(self, rates: Rates, first_age: int) -> None:
        self._set_rates(rates, first_age, Message("give more ages, or rates that make exit certain in the last year"))

    def __repr__(self) -> str:
        return f"<rates for ages {self._first_age}-{self._end - 1:g}>"


class Decrements(Mortality):
    r"""Several causes of exit that act together: :math:`\mu^{(\tau)}_x = \sum_j \mu^{(j)}_x`.

    It is a mortality, for exit by any cause.

    Parameters
    ----------
    causes
        Each cause's name, and the law or table that gives its own force.

    Examples
    --------
    >>> causes = al.Decrements({"accident": al.ConstantForce(0.01), "other": al.ConstantForce(0.04)})
    >>> round(causes.q(40, 10), 5), round(causes.q(40, 10, cause="accident"), 5)
    (0.39347, 0.07869)
    """

    _causes: dict[str, Mortality]

    def __init__(self, causes: Mapping[str, Mortality]) -> None:
        own = {name: checked_mortality(f"cause {name!r}", causes[name]) for name in _names(causes)}
        parts = own.values()
        first_age, end = max(m._first_age for m in parts), min(m._end for m in parts)
        if first_age >= end:
            raise ValueError("the causes have no age in common")
        self._set(
            _causes=own,
            _first_age=first_age,
            _end=end,
            _kinks=tuple({kink for m in parts for kink in m._kinks}),
            _is_select=any(m._is_select for m in parts),
            _gap=next((m._gap for m in sorted(parts, key=lambda m: m._end) if m._gap), None),
        )

    @classmethod
    def from_rates(cls, rates: Mapping[str, ArrayLike], *, first_age: int | None = None) -> Decrements:
        """From the dependent rates :math:`q^{(j)}_x` of each cause by age, with UDD within the year.

        Parameters
        ----------
        rates
            Each cause's name, and its rate for each age from `first_age` on.
        first_age
            The first age. By default 0, or the start of a pandas index named "age".
        """
        q, first_age = _checked_rates(rates, first_age)
        total = q.sum(axis=0)
        message = "the causes' rates add up to {total} at age {age}, but cannot exceed 1"
        check.refuse(total > 1 + 1e-12, message, total=total, age=first_age + np.arange(total.size))
        return cls._from_shares(list(rates), np.minimum(total, 1), q, first_age, "udd")

    @classmethod
    def from_single_rates(
        cls, rates: Mapping[str, ArrayLike], *, first_age: int | None = None, assumption: str = "udd-multiple"
    ) -> Decrements:
        r"""From the associated single-decrement rates :math:`q'^{(j)}_x` of each cause by age.

        Parameters
        ----------
        rates
            Each cause's name, and its rate for each age from `first_age` on.
        first_age
            The first age. By default 0, or the start of a pandas index named "age".
        assumption
            "udd-multiple" (UDD in the multiple-decrement table), "constant-force" or "udd-single" (UDD in each
            single-decrement table). The first two give :math:`q^{(j)} = q^{(\tau)} \ln p'^{(j)} / \ln p^{(\tau)}`, so
            under them a cause whose rate is 1 takes all of that year's exits.

        Examples
        --------
        >>> single = {"death": [0.01], "illness": [0.03], "lapse": [0.06]}
        >>> causes = al.Decrements.from_single_rates(single, assumption="udd-single")
        >>> round(causes.q(0, cause="death"), 6)
        0.009556
        """
        check.choice("assumption", assumption, _ASSUMPTIONS)
        q, first_age = _checked_rates(rates, first_age)
        if assumption == "udd-single":
            tables = (Rates(closed_off(row, first_age), "udd") for row in q)
            return cls({name: _Cause(table, first_age) for name, table in zip(rates, tables, strict=True)})
        with np.errstate(divide="ignore"):
            hazards = -np.log1p(-q)
        weights = np.where((q == 1).any(axis=0), q == 1, hazards)
        fractional = "udd" if assumption == "udd-multiple" else "constant-force"
        return cls._from_shares(list(rates), -np.expm1(-hazards.sum(axis=0)), weights, first_age, fractional)

    @classmethod
    def _from_shares(
        cls, names: list[str], total: Array, weights: Array, first_age: int, fractional: str
    ) -> Decrements:
        """Causes that split each year's force in proportion to `weights`."""
        total = closed_off(total, first_age)
        sums = weights.sum(axis=0)
        shares = (weights / np.where(sums > 0, sums, 1))[:, : total.size]
        tables = (Rates(total, fractional, share) for share in shares)
        return cls({name: _Cause(table, first_age) for name, table in zip(names, tables, strict=True)})

    @overload
    def q(self, x: float, t: float = 1, *, cause: str | None = None) -> float: ...
    @overload
    def q(self, x: float | Many, t: float | Many = 1, *, cause: str | None = None) -> Floats: ...
    def q(self, x: ArrayLike, t: ArrayLike = 1, *, cause: str | None = None) -> Values:
        r"""The probability :math:`{}_tq^{(j)}_x` of exit by `cause` within `t` years.

        Parameters
        ----------
        x
            The age, whole or fractional.
        t
            The years from now, whole or fractional.
        cause
            A cause's name. None is any cause.
        """
        total = plain(-np.expm1(-self._checked_hazard(x, t)))
        if cause is None:
            return total
        own, shape = self._cause(cause), np.shape(total)
        ages, lengths = np.asarray(x, dtype=float), check.bounded("t", t, 0, check.MAX_TERM).astype(float)
        exits = np.empty(math.prod(shape))
        for span in spans(exits.size, 256):
            exits[span] = self._exits(own, part(ages, shape, span)[:, None], part(lengths, shape, span)[:, None])
        return plain(exits.reshape(shape))

    def _exits(self, own: Mortality, x: Array, t: Array) -> Array:
        edges = np.minimum(np.arange(math.ceil(t.max()) + 2), t)
        with np.errstate(all="ignore"):
            by_year = integrate(
                lambda u: times(np.exp(-self._hazard(x, 0.0, u)), own._force(x, u)),
                edges[:, :-1],
                edges[:, 1:],
                [kink - x for kink in self._kinks],
            )
        return np.asarray(by_year.sum(axis=1))

    def table(self, ages: ArrayLike) -> pd.DataFrame:
        """The multiple-decrement table, from 100,000 lives at the first of `ages`.

        Its columns are l; d_<cause> for each cause, and their total d; q_<cause>, and their total q.

        Parameters
        ----------
        ages
            The ages, a row each, such as ``range(40, 66)``.
        """
        x = self._listed(ages)
        l = RADIX * self.survival(x[0], x - x[0])
        q = {f"_{name}": self.q(x, cause=name) for name in self._causes} | {"": self.q(x)}
        exits = {f"d{suffix}": l * rate for suffix, rate in q.items()}
        return _by_age({"l": l} | exits | {f"q{suffix}": rate for suffix, rate in q.items()}, x)

    def single_rates(self, ages: ArrayLike) -> pd.DataFrame:
        """The associated single-decrement rates :math:`q'^{(j)}_x`, a column for each cause.

        Parameters
        ----------
        ages
            The ages, a row each.
        """
        x = self._listed(ages)
        return _by_age({name: own.q(x) for name, own in self._causes.items()}, x)

    def _listed(self, ages: ArrayLike) -> Array:
        x = np.atleast_1d(self._checked_age(ages))
        if x.ndim != 1 or not x.size or (np.diff(x) <= 0).any():
            raise ValueError("ages must be a list of rising ages, such as range(40, 60)")
        return x.astype(np.int64 if x.dtype.kind == "i" else float)

    def _cause(self, name: object) -> Mortality:
        if not isinstance(name, str) or name not in self._causes:
            raise ValueError(f"unknown cause {name!r}: the causes are {', '.join(map(repr, self._causes))}")
        return self._causes[name]

    def _checked_age(self, age: object) -> Values:
        checked = super()._checked_age(age)
        for own in self._causes.values():
            if own._is_select:
                own._checked_age(checked)
        return checked

    def _check_start(self, x: Values, s: Values) -> None:
        for own in self._causes.values():
            own._check_start(x, s)

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        hazards = [own._hazard(x, s, t) for own in self._causes.values()]
        # One certain exit settles it, even past the end of another cause's open table.
        return np.where(functools.reduce(np.fmax, hazards) == np.inf, np.inf, sum(hazards))

    def _force(self, x: Values, s: Values) -> Values:
        return sum(own._force(x, s) for own in self._causes.values())

    def _smooth_force(self, x: Values, s: Values) -> Values:
        return sum(own._smooth_force(x, s) for own in self._causes.values())

    def _has_ended(self, x: Values, s: Values) -> Values:
        return functools.reduce(np.logical_or, (own._has_ended(x, s) for own in self._causes.values()))

    def __repr__(self) -> str:
        return self._as_call(self._causes)


def _names(causes: object) -> list[str]:
    if not (isinstance(causes, Mapping) and causes and all(isinstance(name, str) for name in causes)):
        raise ValueError('the causes must be a mapping from names, such as {"death": ..., "lapse": ...}')
    return list(causes)


def _checked_rates(rates: Mapping[str, ArrayLike], first_age: int | None) -> tuple[Array, int]:
    first_age = first_age_of(first_age, *(rates[name] for name in _names(rates)))
    columns = {name: checked_column(f"q of {name!r}", rates[name], first_age) for name in _names(rates)}
    if len({column.size for column in columns.values()}) > 1:
        sizes = ", ".join(f"{name!r} has {column.size}" for name, column in columns.items())
        raise ValueError(f"every cause needs a rate for the same ages, but {sizes}")
    return np.array(list(columns.values())), first_age


def _by_age(columns: dict[str, Array], ages: Array) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns, index=pd.Index(ages, name="age"))
