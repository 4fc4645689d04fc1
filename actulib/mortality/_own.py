"""A law that the user writes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Values, read_only
from actulib._base.quadrature import integrate
from actulib.mortality._base import Mortality

# Every sixteenth of a year through any real life, then more and more sparsely.
_AGES = np.append(np.arange(0, 200, 1 / 16), np.geomspace(200, 1e6, 400))
_STEP = 2e-3
# The five-point one-sided derivative.
_STENCIL = np.array([-25, 48, -36, 16, -3]) / 12
# exp(-745) is the smallest float.
_SPENT = 745
_OLDEST = 100_000


class Law(Mortality):
    r"""Your own law, from its survival function or from its force of mortality. Give one of the two.

    Parameters
    ----------
    survival
        :math:`S(x)` or :math:`l_x`, as a function of any age from 0. Life ends where it first reaches 0. The force
        is its numerical derivative, so continuous values need a smooth function.
    force
        :math:`\mu(x)`, as a function of any age from 0. It must be finite for as long as anyone lives, so write
        a law with a last age by its `survival`.

    Examples
    --------
    >>> law = al.Law(survival=lambda x: (1 - x / 105) ** 0.2)
    >>> round(al.annuity(al.Life(law, 30), 0.05), 6)
    19.159263
    """

    _kinks = (0.0,)
    _name: str
    _function: Callable[[Any], Any]
    _probe: Array
    _totals: Array
    _ends_abruptly: bool

    def __init__(
        self, *, survival: Callable[[float], float] | None = None, force: Callable[[float], float] | None = None
    ) -> None:
        if (survival is None) == (force is None) or not callable(force if survival is None else survival):
            raise ValueError("Law needs a function of age, as exactly one of survival= and force=")
        self._set(_name="force" if survival is None else "survival", _function=survival or force)
        if survival is None:
            self._sum_force()
        else:
            self._find_end()
        self._set(_probe=self._ask(_AGES[:1600:400]))

    def _ask(self, ages: Values) -> Array:
        """The function at each age; NaN where it has no real value."""

        def at(age: float) -> float:
            try:
                value = self._function(age)
            except OverflowError:
                return math.inf if self._name == "force" else math.nan
            except (ValueError, ZeroDivisionError):
                return math.nan
            return math.nan if isinstance(value, complex) else check.single(f"the law's {self._name}", value)

        distinct, where = np.unique(ages, return_inverse=True)
        with np.errstate(all="ignore"):
            return np.array([at(age) for age in distinct.tolist()])[where].reshape(np.shape(ages))

    def _find_end(self) -> None:
        values = self._ask(_AGES)
        if not 0 < values[0] < math.inf:
            raise ValueError(f"the survival function must be above 0 at age 0, but is {values[0]:g}")
        count = int(np.argmin(np.append(values > 0, False)))
        rises = np.diff(values[:count]) > 1e-12 * values[: count - 1]
        if rises.any():
            raise ValueError(f"a survival function cannot rise, but this one does after age {_AGES[rises.argmax()]:g}")
        self._set(_ends_abruptly=False)
        if count == _AGES.size:
            return
        low, high = _AGES[count - 1 : count + 1]
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if self._ask(middle) > 0 else (low, middle)
        if np.isnan(self._ask(high)) and self._ask(low) > 1e-3 * values[0]:
            raise ValueError(f"the survival function gives no number after age {low:g}, while some are still alive")
        self._set(_end=float(high), _ends_abruptly=bool(self._ask(max(high - 1e-6, 0)) > 1e-7 * values[0]))

    def _sum_force(self) -> None:
        totals = np.zeros(1)
        while totals[-1] < _SPENT:
            if totals.size > _OLDEST:
                raise ValueError(f"under this force some still live at age {_OLDEST:,}: it is too small")
            years = np.arange(totals.size - 1.0, totals.size - 1.0 + max(1, int(totals.size > 200) * totals.size // 8))
            ages = np.add.outer(years, np.arange(1, 17) / 16)
            forces = self._ask(ages)
            message = "the force must be finite and 0 or more, but is {mu} at age {x}: a law that ends needs survival="
            for mu, x in zip(forces.flat, ages.flat, strict=True):
                check.refuse(not 0 <= mu < math.inf, message, mu=mu, x=x)
            totals = np.append(totals, totals[-1] + integrate(self._ask, years, years + 1).cumsum())
        self._set(_totals=read_only(totals), _end=totals.size - 1.0)

    def _from_birth(self, ages: Values) -> Array:
        """The hazard since age 0."""
        living = np.minimum(ages, self._end)
        if self._name == "survival":
            return np.where(ages < self._end, -np.log(self._ask(living)), np.inf)
        distinct, where = np.unique(living, return_inverse=True)
        hazard, part = self._totals[distinct.astype(np.intp)], distinct % 1 > 0
        if part.any():
            hazard[part] += integrate(self._ask, np.floor(distinct[part]), distinct[part])
        return np.where(ages < self._end, hazard[where].reshape(np.shape(ages)), np.inf)

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        if not np.array_equal(self._ask(_AGES[:1600:400]), self._probe, equal_nan=True):
            raise ValueError(f"the function for {self._name} has changed since the Law was made")
        now, then = self._from_birth(x + s), self._from_birth(x + s + t)
        hazard = np.where(then == np.inf, np.where(t > 0, np.inf, 0.0), then - now)
        if np.any(hazard < -1e-9):
            raise ValueError("a survival function cannot rise, but this one does")
        return np.maximum(hazard, 0)

    def _force(self, x: Values, s: Values) -> Values:
        ages = np.asarray(x + s, dtype=float)
        if self._name == "force":
            return np.where(ages < self._end, self._ask(np.minimum(ages, self._end)), np.inf)
        if self._ends_abruptly and np.any((ages > self._end - 1) & (ages < self._end)):
            raise ValueError(
                f"this law's deaths crowd at age {self._end:g}, where its force cannot be found: "
                "pay claims yearly or monthly, or end the cover a year sooner"
            )
        living = np.minimum(ages, self._end)
        step = np.where(living + 5 * _STEP < self._end, _STEP, -_STEP)
        values = self._ask(living[..., None] + step[..., None] * np.arange(5))
        return np.where(ages < self._end, -(values @ _STENCIL) / step / values[..., 0], np.inf)

    def _inputs(self) -> dict[str, Any]:
        return {self._name: self._function}

    def __repr__(self) -> str:
        return self._as_call(**self._inputs())
