"""Statuses: one life, joint lives, the last survivor, and deaths in a given order. Lives are independent."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from actulib import _checks as check
from actulib._arrays import Shape, Values, common_shape, plain, times, widened
from actulib._errors import Message
from actulib._frozen import Frozen
from actulib._interest import discount
from actulib.mortality._base import Mortality, checked_mortality
from actulib.mortality._commutation import commutation_frame

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

__all__ = ["Contingent", "Joint", "LastSurvivor", "Life"]


class _Status(Frozen):
    """A status is two functions of `alive`, the probabilities that each of its lives is alive."""

    _shape: Shape = ()
    # In force only while every life is alive.
    _has_one_state = True
    # The status cannot fail without a claim.
    _always_pays = True

    @property
    def _lives(self) -> tuple[Life, ...]:
        raise NotImplementedError

    def _in_force(self, alive: Sequence[Values]) -> Values:
        return functools.reduce(times, alive)

    def _decisive(self, alive: Sequence[Values]) -> dict[int, Values]:
        """For each life whose death can bring a claim, the probability that the others are so that it does."""
        return {j: functools.reduce(times, _without(alive, j), 1.0) for j in range(len(alive))}

    def survival(self, t: ArrayLike) -> Values:
        """The probability that the status is in force `t` years from now.

        Parameters
        ----------
        t
            The years from now, whole or fractional.
        """
        span = check.elapsed("t", t)
        common_shape(age=self._placeholder(), t=span)
        survival = self._survival(span)
        check.refuse(np.isnan(survival), "t = {t} is not covered: {gap}", t=span, gap=self._gap() or "")
        return plain(survival)

    def _survival(self, t: Values) -> Values:
        with np.errstate(all="ignore"):
            hazards = [life.mortality._hazard(life._age * 1.0, life._duration, t) for life in self._lives]
            return self._in_force([np.exp(-hazard) for hazard in hazards])

    def _gap(self) -> Message | None:
        return next((life.mortality._gap for life in self._lives if life.mortality._gap), None)

    def _placeholder(self) -> Values:
        """An array of the ages' shape that takes no memory."""
        return np.broadcast_to(0, self._shape)


class Life(_Status):
    """A life aged `age`, or on a select table the life [age]+duration.

    Parameters
    ----------
    mortality
        A table or a law.
    age
        The age, whole or fractional. On a select table it is the age at selection.
    duration
        The years that have passed since `age`.

    Examples
    --------
    >>> man = al.Life(al.load_table("tmi1999", sex="male"), 40)
    >>> round(man.survival(10), 6)
    0.965642
    """

    mortality: Mortality
    _age: Values
    _duration: Values

    def __init__(self, mortality: Mortality, age: ArrayLike, *, duration: ArrayLike = 0) -> None:
        age = checked_mortality("the first argument of Life", mortality)._checked_age(age)
        since = check.years("duration", duration, 0, check.MAX_AGE)
        self._set(mortality=mortality, _age=age, _duration=since)
        if type(age) is np.ndarray or type(since) is np.ndarray:
            self._set(_shape=common_shape(age=age, duration=since))
        mortality._check_start(age, since)
        if type(since) is np.ndarray or since:
            message = "age {age} plus duration {since} is past the end of the table"
            check.refuse(mortality._has_ended(age, since), message, age=age, since=since)

    @property
    def age(self) -> Values:
        """The age now, or on a select table the age at selection."""
        return widened(self._age)

    @property
    def duration(self) -> Values:
        """The years that have passed since `age`."""
        return widened(self._duration)

    @property
    def _lives(self) -> tuple[Life, ...]:
        return (self,)

    def __repr__(self) -> str:
        return self._as_call(self.mortality, self._age, duration=self._duration if np.any(self._duration) else None)


class _Group(_Status):
    _members: tuple[Life, ...]

    def __init__(self, *lives: Life) -> None:
        name = type(self).__name__
        if not 2 <= len(lives) <= check.MAX_LIVES:
            raise ValueError(f"{name} takes 2 to {check.MAX_LIVES} lives, one per argument, but got {len(lives)}")
        for life in lives:
            if not isinstance(life, Life):
                raise ValueError(f"{name} takes single lives, as Life(table, age), not {type(life).__name__}")
        ages = {f"the age of life {k}": life._placeholder() for k, life in enumerate(lives, 1)}
        self._set(_members=lives, _shape=common_shape(**ages))

    @property
    def _lives(self) -> tuple[Life, ...]:
        return self._members

    def __repr__(self) -> str:
        return self._as_call(*self._members)


class Joint(_Group):
    """The joint-life status :math:`xy`: in force until the first death among `lives`.

    Parameters
    ----------
    *lives
        Two or more of `Life`, one per argument.

    Examples
    --------
    >>> law = al.DeMoivre(100)
    >>> round(al.Joint(al.Life(law, 60), al.Life(law, 80)).survival(10), 6)
    0.375
    """

    def commutation(self, i: float) -> pd.DataFrame:
        r"""The joint columns l, d, D, N, C and M by years since issue, to the end of the status.

        :math:`l_{xy} = l_x l_y`, :math:`D_{xy} = v^{(x+y)/2} l_{xy}` and :math:`C_{xy} = v^{(x+y)/2+1} d_{xy}`.
        A law's l starts from 100,000 at age 0.

        Parameters
        ----------
        i
            The yearly effective interest rate, as a fraction: 0.05 for 5%.
        """
        i = check.interest(i)
        if self._shape:
            raise ValueError("commutation columns are for one set of ages, not for arrays of them")
        t = np.arange(check.MAX_DURATION + 1)
        survival = self._survival(t)
        with np.errstate(all="ignore"):
            spent = times(survival, np.maximum(discount(i, t), 1)) < 1e-30
            start = np.prod([life.mortality._survivors(life._age, life._duration) for life in self._lives])
        if not spent.any() or np.isnan(survival[: np.argmax(spent)]).any():
            reason = self._gap() or f"the status outlasts {check.MAX_DURATION:,} years"
            raise ValueError(f"N and M are sums to the end of life, but {reason}")
        t = t[: np.argmax(spent)]
        mean_age = np.mean([life._age + life._duration for life in self._lives])
        return commutation_frame(start * survival[: t.size + 1], mean_age + t, i, t, "t")


class LastSurvivor(_Group):
    r"""The last-survivor status :math:`\overline{xy}`: in force until the last death among `lives`.

    Parameters
    ----------
    *lives
        Two or more of `Life`, one per argument.

    Examples
    --------
    >>> law = al.DeMoivre(100)
    >>> round(al.LastSurvivor(al.Life(law, 60), al.Life(law, 80)).survival(10), 6)
    0.875
    """

    _has_one_state = False

    def _in_force(self, alive: Sequence[Values]) -> Values:
        # Unlike 1 − Π(1 − p), this keeps the digits of a small probability.
        return functools.reduce(lambda some, p: some + times(p, 1 - some), alive)

    def _decisive(self, alive: Sequence[Values]) -> dict[int, Values]:
        return super()._decisive([1 - p for p in alive])


class Contingent(_Group):
    """A claim at the death of `life`, if it comes `before` or `after` the death of another.

    An `annuity` on this status is not the reversionary annuity. For that, take the annuity on `Joint` from the
    annuity on the survivor.

    Parameters
    ----------
    life
        The life whose death brings the claim.
    before
        The life that must still be alive then. The status is in force while both live.
    after
        The life that must have died by then. The status is in force while `life` lives.

    Examples
    --------
    >>> x, y = al.Life(al.ConstantForce(0.01), 40), al.Life(al.ConstantForce(0.03), 40)
    >>> round(al.insurance(al.Contingent(x, before=y), 0), 6)
    0.25
    """

    _always_pays = False

    def __init__(self, life: Life, *, before: Life | None = None, after: Life | None = None) -> None:
        others = [other for other in (before, after) if other is not None]
        if len(others) != 1:
            raise ValueError("Contingent needs exactly one of before= and after=")
        super().__init__(life, *others)
        self._set(_has_one_state=after is None)

    def _in_force(self, alive: Sequence[Values]) -> Values:
        if self._has_one_state:
            return super()._in_force(alive)
        return np.broadcast_arrays(*alive)[0]

    def _decisive(self, alive: Sequence[Values]) -> dict[int, Values]:
        return {0: alive[1] if self._has_one_state else 1 - alive[1]}

    def __repr__(self) -> str:
        life, other = self._members
        return self._as_call(life, **{"before" if self._has_one_state else "after": other})


def _without(values: Sequence[Values], skipped: int) -> list[Values]:
    return [value for k, value in enumerate(values) if k != skipped]


def _checked_status(value: object) -> _Status:
    if not isinstance(value, _Status):
        raise ValueError(
            f"the status must be a Life, Joint, LastSurvivor or Contingent, not {type(value).__name__}: "
            "for one life write Life(table, age)"
        )
    return value
