"""Plain arithmetic for running a formula as printed. It shares nothing with the library that judges it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

import numpy as np

_NODES, _WEIGHTS = (column.tolist() for column in np.polynomial.legendre.leggauss(12))


def total(term: Callable[[int], float], first: int, last: int) -> float:
    """A printed Σ, which includes both its limits."""
    return math.fsum(map(term, range(first, last + 1)))


def integral(f: Callable[[float], float], start: float, end: float, *, step: float = 1) -> float:
    """Gauss-Legendre's rule on each `step`, since a table's functions bend at whole years."""
    edges = [*np.arange(start, end, step).tolist(), end]
    return math.fsum(
        (b - a) / 2 * weight * f((a + b) / 2 + (b - a) / 2 * node)
        for a, b in pairwise(edges)
        for node, weight in zip(_NODES, _WEIGHTS, strict=True)
    )


def tail_sums(column: Iterable[float]) -> list[float]:
    """N from D, or M from C."""
    return list(accumulate(reversed(list(column))))[::-1]
