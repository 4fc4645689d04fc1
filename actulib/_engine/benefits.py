"""Death benefits: level, varying by year, or by cause."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from actulib import _checks as check
from actulib._arrays import Array, Values
from actulib.lives import _Status
from actulib.mortality._decrements import Decrements

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    Amount: TypeAlias = ArrayLike | Callable[[int], float]
    Benefit: TypeAlias = Amount | Mapping[str, Amount]


class Schedule:
    """A user's function of the year of cover, asked once for each year. Only a year that counts can fail."""

    def __init__(self, name: str, function: Callable[[int], float]) -> None:
        self.name, self.function = name, function
        self.known = np.zeros(0)
        self.failure: Exception | None = None

    def settle(self, years: int) -> None:
        """Ask now, since a function made in a loop may answer otherwise later."""
        amounts = []
        try:
            for year in range(years):
                amounts.append(self._ask(year + 1))
        except Exception as error:  # It may be a year that never counts.
            self.failure = error
        self.known = np.array(amounts)

    def first(self, years: int) -> Array:
        known = self.known
        if years > known.size:
            if self.failure:
                raise self.failure
            if known.size and self._ask(known.size) != known[-1]:
                raise ValueError(f"the function for {self.name} has changed since the policy was made")
            known = self.known = np.append(known, [self._ask(year + 1) for year in range(known.size, years)])
        return known[:years]

    def _ask(self, year: int) -> float:
        name = f"{self.name} in year {year}"
        return float(check.amount(name, check.single(name, self.function(year)), 1e300))


class Leg(NamedTuple):
    """A claim by `cause`, or by any if None, pays amount × schedule."""

    amount: Values
    schedule: Schedule | None = None
    cause: str | None = None


def checked_legs(name: str, benefit: Benefit, status: _Status) -> tuple[Leg, ...]:
    if not isinstance(benefit, Mapping):
        return (_leg(name, benefit, None),)
    for j in status._decisive([1.0] * len(status._lives)):
        mortality = status._lives[j].mortality
        if not isinstance(mortality, Decrements):
            raise ValueError(f"a {name} by cause needs lives on Decrements, not on {type(mortality).__name__}")
        for cause in benefit:
            mortality._cause(cause)
    if not benefit:
        raise ValueError(f"a {name} by cause must name at least one cause")
    return tuple(_leg(f"{name} for {cause!r}", amount, cause) for cause, amount in benefit.items())


def named_amounts(name: str, legs: tuple[Leg, ...]) -> dict[str, Values]:
    """The legs' amounts by name, for the check of their shapes."""
    return {name if leg.cause is None else f"{name} for {leg.cause!r}": leg.amount for leg in legs}


def _leg(name: str, amount: Amount, cause: str | None) -> Leg:
    if callable(amount):
        return Leg(1.0, Schedule(name, amount), cause)
    return Leg(check.amount(name, amount), None, cause)
