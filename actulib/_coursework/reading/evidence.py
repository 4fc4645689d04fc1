"""What counts as evidence that a column is yearly mortality, and of its kind and scale."""

from __future__ import annotations

import math
import re
import statistics
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from actulib._base.messages import Message
from actulib._coursework.reading.numbers import age_in

ABRIDGED = Message("is an abridged table, with ages in groups: it needs a rate for every single year of age")
_SCALES = (100, 1_000, 10_000, 100_000, 1_000_000)
# The bounds of `excess`, which lie well outside those of every table of the Society of Actuaries.
HUMAN = (0.005, 15)


def is_abridged(ages: Sequence[str]) -> bool:
    """Whether these cells are groups of ages, as in 5-9, or ages that step by several years."""
    groups = (age for age in ages if age_in(age) is None and re.fullmatch(r"'?\d{1,3} ?[-–—] ?\d{1,3}( \w+)?", age))
    if len(list(groups)) > len(ages) / 2:
        return True
    whole = [age for age in map(age_in, ages) if age is not None and age <= 200]
    steps = [after - before for before, after in pairwise(whole)]
    return len(steps) > 2 and min(steps) > 0 and sum(step in (4, 5, 10) for step in steps) > len(steps) / 2


def excess(rates: Mapping[int, Decimal | float]) -> float:
    """How many times a rough human death rate these typically are. Real tables lie between about 0.1 and 8."""
    ratios = [float(rate) / min(1e-4 * math.exp(0.08 * max(age, 20)), 0.5) for age, rate in rates.items() if rate > 0]
    return statistics.median(ratios) if ratios else 1.0


def likely_scale(rates: Mapping[int, Decimal], *, survival: bool) -> int | None:
    """What rates above 1 are per, unless so few are above 1 that those are mistakes."""
    if sum(rate > 1 for rate in rates.values()) < 2:
        return None
    possible = [scale for scale in _SCALES if max(rates.values()) <= scale]
    if possible and (survival or max(rates.values()) in possible):
        return possible[0]
    return min(possible, key=lambda scale: abs(math.log(excess(rates) / scale)), default=None)


def kind_by_values(values: Sequence[Decimal], top: Decimal) -> str | None:
    """q, p or l, for a column whose heading does not say. `top` is what rates would be per."""
    if len(values) < 3:
        return None
    first, falls = values[0], [a - b for a, b in pairwise(values)]
    if first == max(values) and (first > top or (first == 1 and min(falls) >= 0)):
        # An expectation of life falls by under a year each year, and an annuity starts lower than any radix.
        expectation = max(falls) <= 1 and statistics.median(falls) > 0.4
        return "l" if first in (1, 100) or first > 120 or (first > 50 and not expectation) else None
    if top / 2 < first <= top and min(falls) < 0 and values[-1] < first:
        return "p"
    return "q" if first < values[-1] or (first < top / 2 and min(falls) < 0 and values[-1] > min(values)) else None


def doubt_about(rates: Mapping[int, float]) -> Message | None:
    """Why these yearly rates are unlikely to be human mortality, if they are."""
    young = [q for age, q in rates.items() if age < 80]
    if len(young) >= 10 and statistics.median(young) > 0.5:
        return Message("most lives die each year")
    adult = [q for age, q in rates.items() if 30 <= age <= 90]
    third = len(adult) // 3
    if third >= 4 and statistics.median(adult[-third:]) < 0.9 * statistics.median(adult[:third]):
        return Message("death rates fall with age, as rates of resignation do")
    return None
