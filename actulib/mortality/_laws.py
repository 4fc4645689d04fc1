"""Mortality laws."""

from __future__ import annotations

import math
from typing import ClassVar

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Values, times
from actulib._base.messages import InputError, Message
from actulib.mortality._base import Mortality
from actulib.mortality._yearly import Rates, Yearly


class NamedLaw(Mortality):
    _parameter_names: ClassVar[tuple[str, ...]]

    def _parameters(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in self._parameter_names}

    def __repr__(self) -> str:
        return self._as_call(**self._parameters())


class Makeham(NamedLaw):
    r"""Makeham's law, :math:`\mu_x = A + Bc^x`.

    Parameters
    ----------
    A
        The part of the force that is the same at every age. It is −B or more.
    B
        The part of the force that grows with age, at age 0. It is above 0.
    c
        That part's yearly growth factor, above 1.

    Examples
    --------
    >>> sult = al.Makeham(0.00022, 2.7e-6, 1.124)
    >>> round(100_000 * sult.survival(20, 80), 2)
    6248.17
    """

    _parameter_names: ClassVar[tuple[str, ...]] = ("A", "B", "c")
    A: float
    B: float
    c: float

    def __init__(self, A: float, B: float, c: float) -> None:
        B = check.parameter("B", B, above=0)
        self._set(A=check.parameter("A", A, at_least=-B), B=B, c=check.parameter("c", c, above=1))

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        growth = math.log(self.c)
        return self.A * t + times(self.B / growth * np.exp(growth * (x + s)), np.expm1(growth * t))

    def _force(self, x: Values, s: Values) -> Values:
        return self.A + self.B * np.power(self.c, x + s)


class Gompertz(Makeham):
    r"""Gompertz's law, :math:`\mu_x = Bc^x`.

    Parameters
    ----------
    B
        The force at age 0, above 0.
    c
        Its yearly growth factor, above 1.

    Examples
    --------
    >>> round(al.Gompertz(0.001, 2).force(3), 6)
    0.008
    """

    _parameter_names = ("B", "c")

    def __init__(self, B: float, c: float) -> None:
        super().__init__(0.0, B, c)


class DeMoivre(NamedLaw):
    r"""De Moivre's law: deaths fall evenly up to age `omega`, so :math:`\mu_x = 1/(\omega - x)`.

    Parameters
    ----------
    omega
        The age that nobody outlives.

    Examples
    --------
    >>> round(al.DeMoivre(100).q(60, 10), 6)
    0.25
    """

    _parameter_names = ("omega",)
    omega: float

    def __init__(self, omega: float) -> None:
        omega = check.parameter("omega", omega, above=0)
        self._set(omega=omega, _end=omega, _kinks=(omega % 1,))

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        left = np.asarray(self.omega - x - s)
        return np.where(t == 0, 0.0, np.where(t >= left, np.inf, -np.log1p(-t / left)))

    def _force(self, x: Values, s: Values) -> Values:
        return np.divide(1, self.omega - x - s)


class Weibull(NamedLaw):
    r"""Weibull's law, :math:`{}_xp_0 = \exp(-(x/\text{scale})^\text{shape})`.

    Parameters
    ----------
    shape
        Above 0. The force rises with age if it is above 1.
    scale
        The age that a share 1/e of the newborn reach, above 0.

    Examples
    --------
    >>> round(al.Weibull(6, 80).survival(0, 80), 6)
    0.367879
    """

    _parameter_names = ("shape", "scale")
    shape: float
    scale: float

    def __init__(self, shape: float, scale: float) -> None:
        self._set(shape=check.parameter("shape", shape, above=0), scale=check.parameter("scale", scale, above=0))

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        # Written as a product, since the difference of two close powers would lose its digits.
        end = np.asarray(x + s + t, dtype=float)
        share_of_total = np.where(t == 0, 0.0, -np.expm1(self.shape * np.log1p(-t / end)))
        return times(np.power(end / self.scale, self.shape), share_of_total)

    def _force(self, x: Values, s: Values) -> Values:
        return self.shape / self.scale * np.power((x + s) / self.scale, self.shape - 1)


class ConstantForce(NamedLaw):
    r"""The same force :math:`\mu` at every age.

    Parameters
    ----------
    mu
        The force of mortality, above 0.

    Examples
    --------
    >>> round(al.ConstantForce(0.05).survival(30, 10), 5)
    0.60653
    """

    _parameter_names = ("mu",)
    mu: float

    def __init__(self, mu: float) -> None:
        self._set(mu=check.parameter("mu", mu, above=0))

    def _hazard(self, x: Values, s: Values, t: Values) -> Values:
        return self._force(x, s) * t

    def _force(self, x: Values, s: Values) -> Values:
        return np.full(np.shape(x + s), self.mu)


class HeligmanPollard(NamedLaw, Yearly):
    r"""Heligman and Pollard's law, :math:`q_x/p_x = A^{(x+B)^C} + De^{-E(\ln x - \ln F)^2} + GH^x`.

    The law gives q at whole ages, with the middle term 0 at age 0. Within a year it is UDD.

    Parameters
    ----------
    A
        The level of childhood mortality, from 0 and below 1.
    B
        The shift in age that sets infants apart, 0 or more.
    C
        How fast childhood mortality falls, above 0.
    D
        The height of the accident hump, 0 or more.
    E
        How narrow the hump is, above 0.
    F
        The age of the hump's peak, above 0.
    G
        The level of old-age mortality, above 0.
    H
        Its yearly growth factor, above 1.

    Examples
    --------
    >>> law = al.HeligmanPollard(0.0005, 0.004, 0.08, 0.001, 10, 17, 0.00005, 1.1)
    >>> round(law.q(20), 8)
    0.00116671
    """

    _parameter_names = tuple("ABCDEFGH")
    A: float
    B: float
    C: float
    D: float
    E: float
    F: float
    G: float
    H: float

    def __init__(self, A: float, B: float, C: float, D: float, E: float, F: float, G: float, H: float) -> None:
        self._set(
            A=check.parameter("A", A, at_least=0),
            B=check.parameter("B", B, at_least=0),
            C=check.parameter("C", C, above=0),
            D=check.parameter("D", D, at_least=0),
            E=check.parameter("E", E, above=0),
            F=check.parameter("F", F, above=0),
            G=check.parameter("G", G, above=0),
            H=check.parameter("H", H, above=1),
        )
        if self.A >= 1:
            raise InputError("{name} must be below 1, but is {number:g}", name="A", number=self.A)
        # For real parameters q rounds to 1 within a few hundred years, which closes these rates.
        odds = np.minimum(self._terms(np.arange(5_000)).sum(axis=0), 1e20)
        self._set_rates(Rates(odds / (1 + odds), "udd"), 0, Message("G and H are too small for life to end"))

    def _terms(self, x: Array) -> Array:
        """The childhood, accident hump and old age terms of q/p, one row each."""
        with np.errstate(all="ignore"):
            hump = self.D * np.exp(-self.E * np.log(x / self.F) ** 2)
            return np.array([self.A ** ((x + self.B) ** self.C), hump, self.G * self.H**x])


def odds_by_term(law: HeligmanPollard, ages: Array) -> Array:
    """The law's three terms of q/p, a row each."""
    return law._terms(ages)
