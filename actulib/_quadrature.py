"""Integrals over many short intervals at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from actulib._arrays import Array, Values


def integrate(f: Callable[[Array], Array], start: Array, end: Array, kinks: Iterable[Values] = ()) -> Array:
    """The integral of `f` over each interval. Intervals are at most a year long, and `f` is of order 1.

    Each of `kinks` is a time at which `f` may jump, and again every year: a birthday in a life table.
    Where `f` is NaN it counts as 0, so the caller must mark what its mortality does not cover.
    """
    from scipy.integrate import quad_vec

    cuts = [np.minimum(start + (kink - start) % 1, end) for kink in kinks]
    inside = [cut for cut in cuts if np.any((cut > start) & (cut < end))]
    edges = np.sort(np.broadcast_arrays(start, *inside, end), axis=0)

    def stretched(w: float) -> Array:
        # A steep force puts its deaths at an interval's very start; the cube crowds the nodes there.
        pieces = (f(a + (b - a) * w**3) * ((b - a) * 3 * w**2) for a, b in pairwise(edges))
        return np.asarray(sum(np.where(np.isfinite(piece), piece, 0.0) for piece in pieces))

    return np.asarray(quad_vec(stretched, 0, 1, epsabs=1e-12, epsrel=0, norm="max", limit=200)[0])
