"""Dependence between two lives."""

from __future__ import annotations

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Values
from actulib._base.frozen import Frozen

# Far beyond any couple's dependence, and small enough for exp(2θ) to fit in a float.
_STRONGEST = 300


class Copula(Frozen):
    """C(a, b), the chance that both live, where a and b are the chances of each. It is symmetric."""

    theta: float

    def _accept(self, theta: float, is_allowed: bool, allowed: str) -> None:
        if not (is_allowed and abs(theta) <= _STRONGEST):
            raise ValueError(f"the theta of {type(self).__name__} must be {allowed}, but is {theta:g}")
        self._set(theta=theta)

    def _both(self, a: Values, b: Values) -> Values:
        raise NotImplementedError

    def _slope(self, a: Values, b: Values) -> Values:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._as_call(self.theta)


def both_alive(copula: Copula, a: Values, b: Values) -> Values:
    a, b = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
    with np.errstate(all="ignore"):
        return np.select([(a == 0) | (b == 0), a == 1, b == 1], [0.0, b, a], copula._both(a, b))


def slope(copula: Copula, a: Values, b: Values) -> Values:
    """∂C/∂a: the chance that the second lives, given that the first dies just then."""
    return np.select([b == 0, b == 1], [0.0, 1.0], copula._slope(a, b))


class Frank(Copula):
    r"""Frank's copula, :math:`C = -\frac1\theta\ln\left(1 + (e^{-\theta a}-1)(e^{-\theta b}-1)/(e^{-\theta}-1)\right)`.

    Parameters
    ----------
    theta
        Not 0. Above 0 the lives tend to end together, and below 0 apart.
    """

    def __init__(self, theta: float) -> None:
        theta = check.single("theta", theta)
        self._accept(theta, theta != 0, f"from -{_STRONGEST} to {_STRONGEST} and not 0")

    def _parts(self, a: Values, b: Values) -> tuple[Values, Values]:
        """Two terms of one sign, whose sum keeps its digits when θ is large."""
        theta = self.theta
        return np.exp(-theta * a) * np.expm1(-theta * b), np.exp(-theta * b) * np.expm1(-theta * (1 - b))

    def _both(self, a: Values, b: Values) -> Values:
        whole = np.expm1(-self.theta)
        ratio = np.expm1(-self.theta * a) * np.expm1(-self.theta * b) / whole
        return -np.where(ratio > -0.5, np.log1p(ratio), np.log(sum(self._parts(a, b)) / whole)) / self.theta

    def _slope(self, a: Values, b: Values) -> Values:
        first, second = self._parts(a, b)
        return first / (first + second)


class Clayton(Copula):
    r"""Clayton's copula, :math:`C = (a^{-\theta} + b^{-\theta} - 1)^{-1/\theta}`.

    Parameters
    ----------
    theta
        Above 0. The dependence is strongest at the oldest ages.
    """

    def __init__(self, theta: float) -> None:
        theta = check.single("theta", theta)
        self._accept(theta, theta > 0, f"above 0 and at most {_STRONGEST}")

    def _both(self, a: Values, b: Values) -> Values:
        low, high = np.minimum(a, b), np.maximum(a, b)
        excess = (low / high) ** self.theta * -np.expm1(self.theta * np.log(high))
        return low * np.exp(-np.log1p(excess) / self.theta)

    def _slope(self, a: Values, b: Values) -> Values:
        return (self._both(a, b) / a) ** (1 + self.theta)


class Gumbel(Copula):
    r"""Gumbel's copula, :math:`C = \exp\left(-((-\ln a)^\theta + (-\ln b)^\theta)^{1/\theta}\right)`.

    Parameters
    ----------
    theta
        1 or more, where 1 is independence. The dependence is strongest among early deaths.
    """

    def __init__(self, theta: float) -> None:
        theta = check.single("theta", theta)
        self._accept(theta, theta >= 1, f"from 1 to {_STRONGEST}")

    def _hazard(self, a: Values, b: Values) -> Values:
        low, high = -np.log(np.maximum(a, b)), -np.log(np.minimum(a, b))
        return high * (1 + (low / high) ** self.theta) ** (1 / self.theta)

    def _both(self, a: Values, b: Values) -> Values:
        return np.exp(-self._hazard(a, b))

    def _slope(self, a: Values, b: Values) -> Values:
        hazard = self._hazard(a, b)
        return np.exp(-hazard) / a * (-np.log(a) / hazard) ** (self.theta - 1)
