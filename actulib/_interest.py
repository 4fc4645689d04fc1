"""Discounting. Every present value in the library passes through `discount`."""

from __future__ import annotations

import math

import numpy as np

from actulib._arrays import Values


def force_of_interest(i: float) -> float:
    return math.log1p(i)


def discount(i: float, t: Values) -> Values:
    return np.exp(-force_of_interest(i) * t)


def annuity_certain(i: float, t: Values, per_year: float) -> Values:
    """The value of 1 a year for t years, paid in advance `per_year` times a year."""
    delta = force_of_interest(i)
    if delta == 0:
        return t * 1.0
    rate = delta if per_year == math.inf else -per_year * math.expm1(-delta / per_year)
    return -np.expm1(-delta * t) / rate
