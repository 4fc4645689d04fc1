"""Array types, and working through broadcast arrays a chunk at a time."""

from __future__ import annotations

import itertools
import math
import weakref
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

Array: TypeAlias = "np.ndarray[Any, np.dtype[Any]]"
# What users get for an array, and what they may give as one.
Floats: TypeAlias = "np.ndarray[Any, np.dtype[np.float64]]"
Many: TypeAlias = "Sequence[Any] | Array | pd.Series[Any] | pd.Index[Any]"
# Inside the library, a Python number or an array. Public names have overloads that say which.
Values: TypeAlias = Any
Shape: TypeAlias = tuple[int, ...]

# Enough policies to hide Python's overhead, few enough for their columns to stay in cache.
CHUNK = 65_536
# The most values in one answer, which then takes 800 MB.
MAX_SIZE = 100_000_000
# By the id of a checked array, the index of the pandas Series that it was copied from.
_INDEXES: dict[int, pd.Index[Any]] = {}
_NUMPY = np.ndarray, np.generic


def spans(size: int, step: int = CHUNK) -> Iterator[slice]:
    return (slice(start, min(start + step, size)) for start in range(0, size, step))


def part(values: Values, shape: Shape, span: slice) -> Values:
    """One span of `values`, broadcast to `shape` and flattened. A scalar stays a scalar."""
    if not isinstance(values, np.ndarray):
        return values
    if values.shape == shape and values.flags.c_contiguous:
        return values.reshape(-1)[span]
    return np.broadcast_to(values, shape).flat[span]


def with_index(checked: Values, index: pd.Index[Any] | None) -> Values:
    """Notes the labels of an array's rows, for `common_shape` to compare."""
    if index is not None and isinstance(checked, np.ndarray):
        _INDEXES[id(checked)] = index
        weakref.finalize(checked, _INDEXES.pop, id(checked), None)
    return checked


def index_of(*checked: Values) -> pd.Index[Any] | None:
    return next((_INDEXES[id(each)] for each in checked if id(each) in _INDEXES), None)


def common_shape(**named: Values) -> Shape:
    """The shape to which the arrays broadcast. Their elements are paired by position."""
    shapes = {name: value.shape for name, value in named.items() if isinstance(value, np.ndarray)}
    if not shapes:
        return ()
    listed = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        raise ValueError(f"the arrays do not broadcast together: {listed}") from None
    if math.prod(shape) > MAX_SIZE:
        raise ValueError(
            f"the arrays would give {math.prod(shape):,} values, but the limit is {MAX_SIZE:,}: {listed}. "
            "For one value a policy, give arrays of the same shape"
        )
    indexes = [(name, _INDEXES[id(value)]) for name, value in named.items() if id(value) in _INDEXES]
    for (name, index), (other_name, other) in itertools.combinations(indexes, 2):
        if len(index) == len(other) and not index.equals(other) and index.isin(other).all():
            raise ValueError(
                f"the index of {name} and the index of {other_name} have their labels in different orders, and "
                "arrays are paired by position: sort both with .sort_index(), or give .to_numpy() to keep the order"
            )
    return shape


def plain(values: Values) -> Values:
    """A float for a scalar, the array itself otherwise."""
    return values if np.ndim(values) else float(values)


def read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values


def is_whole(values: Values) -> bool:
    """Whether a checked value holds whole numbers only: the checks store those as integers."""
    return type(values) is int or (isinstance(values, _NUMPY) and values.dtype.kind == "i")


def widened(values: Values) -> Values:
    """A stored value as users should see it: 16-bit integers would overflow in their arithmetic."""
    if isinstance(values, np.ndarray) and is_whole(values):
        return with_index(read_only(values.astype(np.int64)), index_of(values))
    return values


def left_until(until: Values, t: Values) -> Values:
    """The years from t to `until`, or 0 once that is past."""
    if type(t) is int and (t == 0 or not isinstance(until, np.ndarray)):
        return max(until - t, 0) if t else until
    return np.maximum(until, t) - t


def any_of(values: Values) -> bool:
    """As np.any, which is slow on a Python number."""
    return bool(values.any() if isinstance(values, np.ndarray) else values)


def largest(values: Values) -> Values:
    """The largest of some non-negative values, or 0 if there are none."""
    return values.max(initial=0).item() if isinstance(values, _NUMPY) else values


def times(a: Values, b: Values) -> Values:
    """a × b, where a zero wins over an unknown (NaN) or infinite factor."""
    product = a * b
    if math.isnan(product.max(initial=0) if isinstance(product, np.ndarray) else product):
        return np.where((a == 0) | (b == 0), 0.0, product)
    return product
