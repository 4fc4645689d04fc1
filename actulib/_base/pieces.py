"""A function of age as polynomials on short pieces. The pieces close in on any jump, and so find it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actulib._base.arrays import Array

_DEGREE = 16
# What a piece may add to the error of the integral, for a function of order 1.
_TOLERANCE = 1e-14
# Not a half, which would land exactly on a jump at 50.5 and leave no trace of it.
_CUT = 0.4837
# No smooth function needs pieces this short.
_NARROW = 1e-4
# Enough to close in on a jump in every month. Where there are more, they must be small, as rounding leaves them.
_MOST_PER_INTERVAL, _SMALL_JUMP = 1_200, 1e-3


class TooRoughError(ValueError):
    def __init__(self, age: float) -> None:
        super().__init__(f"the law's function jumps or swings too often, or is infinite, near age {age:.6g}")


class Pieces(NamedTuple):
    starts: Array
    widths: Array
    # A row of Chebyshev coefficients for each piece, of the integral from its start.
    series: Array

    @property
    def integrals(self) -> Array:
        return np.asarray(self.series.sum(axis=1))

    def place_of(self, ages: Array) -> Array:
        return np.asarray(np.maximum(np.searchsorted(self.starts, ages, side="right") - 1, 0))

    def integral_within(self, place: Array, ages: Array) -> Array:
        """From the start of the piece at `place`."""
        z = 2 * (ages - self.starts[place]) / self.widths[place] - 1
        return np.where(z == -1, 0.0, np.polynomial.chebyshev.chebval(z, self.series[place].T, tensor=False))

    def breaks(self) -> Array:
        """The ages at which the function jumps or has a corner: the narrowest piece of each run of narrow ones."""
        narrow = np.flatnonzero(self.widths < _NARROW)
        runs = np.split(narrow, np.flatnonzero(np.diff(narrow) > 1) + 1) if narrow.size else []
        places = np.array([run[self.widths[run].argmin()] for run in runs], int)
        return np.asarray(self.starts[places] + self.widths[places] / 2)


def pieces_of(f: Callable[[Array], Array], starts: Array, widths: Array) -> Pieces:
    """Cut these intervals until a polynomial fits `f` on each."""
    chebyshev = np.polynomial.chebyshev
    # The nodes include both ends of a piece, so no jump can hide beside one.
    nodes = chebyshev.chebpts2(_DEGREE + 1)
    to_series = np.linalg.inv(chebyshev.chebvander(nodes, _DEGREE)).T
    done, left = [], _MOST_PER_INTERVAL * starts.size
    while starts.size:
        low, width = starts[:, None], widths[:, None]
        inside = np.maximum(np.spacing(low + width), 1e-13 * width)
        values = f(np.clip(low + width * (nodes + 1) / 2, low + inside, low + width - inside))
        series = values @ to_series
        error, size = np.abs(series[:, -3:]).max(axis=1), np.abs(values).max(axis=1)
        fits = (error * widths <= _TOLERANCE) | (error <= 10 * _TOLERANCE * size) | (widths <= 16 * np.spacing(starts))
        left -= starts.size
        if 2 * np.count_nonzero(~fits) > left:
            for age in starts[~fits & ~(error <= _SMALL_JUMP * size + 1e-6)][:1]:
                raise TooRoughError(age)
            fits[:] = True
        done.append((starts[fits], widths[fits], chebyshev.chebint(series[fits], lbnd=-1, axis=1) * width[fits] / 2))
        starts, ends = starts[~fits], starts[~fits] + widths[~fits]
        cuts = starts + _CUT * (ends - starts)
        starts, widths = np.append(starts, cuts), np.append(cuts - starts, ends - cuts)
    return joined_pieces([Pieces(*each) for each in done])


def joined_pieces(parts: list[Pieces]) -> Pieces:
    starts, widths, series = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(starts)
    return Pieces(starts[order], widths[order], series[order])
