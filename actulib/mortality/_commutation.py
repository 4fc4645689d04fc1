"""Commutation columns."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from actulib._base.arrays import Array, times
from actulib._interest import discount

if TYPE_CHECKING:
    import pandas as pd


def commutation_columns(l: Array, ages: Array, i: float) -> dict[str, Array]:
    """`l` has one more entry than `ages`: the survivors after the last of them."""
    with np.errstate(all="ignore"):
        d = l[:-1] - l[1:]
        D, C = times(discount(i, ages), l[:-1]), times(discount(i, ages + 1), d)
        columns = {"l": l[:-1], "d": d, "D": D, "N": _from_end(D), "C": C, "M": _from_end(C)}
    if not all(np.isfinite(column).all() for column in columns.values()):
        raise ValueError(f"the commutation columns are too large to hold at i = {i:g}")
    return columns


def commutation_frame(l: Array, ages: Array, i: float, index: Array, name: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(commutation_columns(l, ages, i), index=pd.Index(index, name=name))


def _from_end(column: Array) -> Array:
    return column[::-1].cumsum()[::-1]
