"""Integrals over many short intervals at once."""

from __future__ import annotations

import functools
import heapq
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from actulib._base.arrays import Array, Values

_NODES = 12
_TOLERANCE = 1e-12
_MOST_SPLITS = 200
# An integrand with noise in its last digits never meets the tolerance. Past this error there is no answer.
_WORST = 1e-8
# The most values of the integrand to ask for in one call, unless one node needs more.
_CELLS = 2**17


def integrate(f: Callable[[Array], Array], start: Array, end: Array, kinks: Iterable[Values] = ()) -> Array:
    """The integral of `f` over each interval. Intervals are at most a year long, and `f` is of order 1.

    Each of `kinks` is a time at which `f` may jump, and again every year: a birthday in a life table.
    Where `f` is NaN it counts as 0, so the caller must mark what its mortality does not cover.
    """
    cuts = [np.minimum(start + (kink - start) % 1, end) for kink in kinks]
    inside = [cut for cut in cuts if np.any((cut > start) & (cut < end))]
    edges = np.sort(np.broadcast_arrays(start, *inside, end), axis=0)
    shape = np.broadcast_shapes(np.shape(f((start + end) / 2)), edges.shape[1:])
    at_once = max(1, _CELLS // max(1, int(np.prod(shape))))

    def rule(low: float, high: float) -> Array:
        nodes, weights = _gauss_legendre()
        total = np.zeros(shape)
        for first in range(0, _NODES, at_once):
            some = (slice(first, first + at_once), *[None] * len(shape))
            w, weight = low + (high - low) * nodes[some], (high - low) * weights[some]
            for a, b in pairwise(edges):
                # A steep force puts its deaths at an interval's very start; the cube crowds the nodes there.
                piece = f(a + (b - a) * w**3) * ((b - a) * 3 * w**2 * weight)
                total += np.where(np.isfinite(piece), piece, 0.0).sum(axis=0)
        return total

    return _by_halving(rule)


@functools.cache
def _gauss_legendre() -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    return (nodes + 1) / 2, weights / 2


def _by_halving(rule: Callable[[float, float], Array]) -> Array:
    """The integral from 0 to 1: halve the worst part until the halves of each agree with its whole.

    SciPy's quad_vec asks for one node at a time, which costs many times as much on small arrays.
    """

    def halved(low: float, high: float, whole: Array) -> tuple[float, float, float, Array, Array]:
        left, right = rule(low, (low + high) / 2), rule((low + high) / 2, high)
        return -float(np.abs(left + right - whole).max(initial=0)), low, high, left, right

    parts = [halved(0, 1, rule(0, 1))]
    while -sum(part[0] for part in parts) > _TOLERANCE and len(parts) < _MOST_SPLITS:
        _, low, high, left, right = heapq.heappop(parts)
        heapq.heappush(parts, halved(low, (low + high) / 2, left))
        heapq.heappush(parts, halved((low + high) / 2, high, right))
    if -sum(part[0] for part in parts) > _WORST:
        raise ValueError("the force of mortality jumps or swings too often for a continuous value: pay monthly instead")
    return np.asarray(sum(left + right for *_, left, right in parts))
