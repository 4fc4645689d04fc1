"""Array types, and working through broadcast arrays a chunk at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = "np.ndarray[Any, np.dtype[Any]]"
# A Python number or an array. A union would make every caller narrow the type of every result.
Values: TypeAlias = Any
Shape: TypeAlias = tuple[int, ...]

# Enough policies to hide Python's overhead, few enough for their columns to stay in cache.
CHUNK = 65_536


def spans(size: int, step: int = CHUNK) -> Iterator[slice]:
    return (slice(start, min(start + step, size)) for start in range(0, size, step))


def part(values: Values, shape: Shape, span: slice) -> Values:
    """One span of `values`, broadcast to `shape` and flattened. A scalar stays a scalar."""
    if not isinstance(values, np.ndarray):
        return values
    if values.shape == shape and values.flags.c_contiguous:
        return values.reshape(-1)[span]
    return np.broadcast_to(values, shape).flat[span]


def common_shape(**named: Values) -> Shape:
    shapes = {name: value.shape for name, value in named.items() if isinstance(value, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listed = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(f"the arrays do not broadcast together: {listed}") from None


def plain(values: Values) -> Values:
    """A float for a scalar, the array itself otherwise."""
    return values if np.ndim(values) else float(values)


def read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values


def is_whole(values: Values) -> bool:
    """Whether a checked value holds whole numbers only: the checks store those as integers."""
    return values.dtype.kind == "i" if isinstance(values, np.ndarray) else isinstance(values, int)


def widened(values: Values) -> Values:
    """A stored value as users should see it: 16-bit integers would overflow in their arithmetic."""
    if isinstance(values, np.ndarray) and is_whole(values):
        return read_only(values.astype(np.int64))
    return values


def largest(values: Values) -> Values:
    """The largest of some non-negative values, or 0 if there are none."""
    return values.max(initial=0).item() if isinstance(values, np.ndarray | np.generic) else values


def times(a: Values, b: Values) -> Values:
    """a × b, where a zero wins over an unknown (NaN) or infinite factor."""
    product = a * b
    if math.isnan(np.sum(product)):
        return np.where((a == 0) | (b == 0), 0.0, product)
    return product
