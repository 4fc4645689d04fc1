"""A reader's numbers, with how closely each must be matched."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array
from actulib._base.messages import InputError
from actulib._coursework.diagnosis.columns import at
from actulib._coursework.diagnosis.sheet import Calculation

PREMIUM, RESERVE = "premium", "V"
COLUMNS = ("q", "l", "d", "D", "N", "C", "M")
# A gap below this share of the values that a number is made from may be rounding that has no name here.
ROUNDING = 2e-5
# Sums in another order differ by this share. A number with all its digits has had no rounding to absorb that.
_NOISE, _NOISE_OF_FULL_DIGITS, _FULL_DIGITS = 4e-13, 1e-10, 15


class Place(NamedTuple):
    """The premium, a reserve at time t, or a column's cell at an age."""

    name: str
    row: int = 0


@dataclass(frozen=True)
class Numbers:
    places: Sequence[Place]
    values: Array
    decimals: Array
    tolerance: Array
    # The largest gap that unnamed rounding may leave.
    slack: Array
    # A sheet's numbers for these places, along the last axis.
    read: Callable[[Calculation], Array]

    def only(self, *names: str) -> Numbers:
        kept = np.array([place.name in names for place in self.places])
        arrays = (array[kept] for array in (self.values, self.decimals, self.tolerance, self.slack))
        places = [place for place in self.places if place.name in names]
        return Numbers(places, *arrays, read=lambda sheet: self.read(sheet)[..., kept])  # type: ignore[misc]

    def widened(self, by: Array) -> Numbers:
        return replace(self, tolerance=self.tolerance + np.nan_to_num(np.abs(by)))


def as_typed(name: str, value: object) -> Decimal:
    number = check.single(name, value)
    if not abs(number) < check.MAX_AMOUNT:
        raise InputError("{name} must be a finite number, but is {value}", name=name, value=number)
    # Unlike a float, a Decimal remembers its last zeros.
    return (
        value
        if isinstance(value, Decimal)
        else Decimal(str(value if isinstance(value, np.floating) else number)).normalize()
    )


def by_row(name: str, row: str, given: Any) -> dict[int, Decimal]:
    if not hasattr(given, "items") or hasattr(given, "columns"):
        raise InputError(
            "{name} must be a mapping or a Series by {row}, not {given}", name=name, row=row, given=type(given).__name__
        )
    found: dict[int, Decimal] = {}
    for key, value in given.items():
        place = check.whole_number(f"{row} in {name}", key, 0, check.MAX_DURATION)
        if place in found:
            raise InputError("{name} has {row} = {place} twice", name=name, row=row, place=place)
        found[place] = as_typed(f"{name} at {row} = {place}", value)
    return dict(sorted(found.items()))


def _decimals(number: Decimal) -> int:
    return max(-int(number.as_tuple().exponent), 0)


def _significant(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def column_decimals(column: Sequence[Decimal]) -> list[int]:
    """Each number's decimals, with the last zeros that its neighbours show it to have lost."""
    telling = [number for number in column if _significant(number) > 2] or column
    usual = statistics.median_low(map(_decimals, telling))
    digits = max(_significant(number) for number in telling if _decimals(number) <= usual)
    # A column has a fixed count of decimals, or of significant digits.
    return [max(_decimals(n), min(usual, digits - 1 - n.adjusted()) if n else usual) for n in column]


def _numbers(
    columns: Mapping[str, Mapping[int, Decimal]],
    decimals: int | None,
    size: Array,
    read: Callable[[Calculation], Array],
) -> Numbers:
    """`size` is that of the values whose difference each number is."""
    places = [Place(name, row) for name, column in columns.items() for row in column]
    typed = [number for column in columns.values() for number in column.values()]
    own = [count for column in columns.values() for count in column_decimals(list(column.values()))]
    shown = np.array(own if decimals is None else [decimals] * len(typed))
    is_full = [_significant(number) >= _FULL_DIGITS for number in typed]
    noise = _NOISE_OF_FULL_DIGITS if 2 * sum(is_full) >= len(is_full) else _NOISE
    tolerance = np.maximum(10.0**-shown, noise * size)
    return Numbers(places, np.array(typed, float), shown, tolerance, np.maximum(ROUNDING * size, tolerance), read)


def joined(parts: Sequence[Array]) -> Array:
    if len(parts) == 1:
        return parts[0]
    options = max((part.shape[:-1] for part in parts), key=len)
    return np.concatenate([p if p.shape[:-1] == options else np.tile(p, (*options, 1)) for p in parts], axis=-1)


def nearest_premium(sheet: Calculation, premium: float) -> Array:
    nearest, *others = (getattr(sheet, name) for name in sheet.premium_steps)
    for other in others:
        nearest = np.where(np.abs(other - premium) < np.abs(nearest - premium), other, nearest)
    return np.asarray(nearest)


def results(
    right: Calculation, premium: Decimal | None, reserves: Mapping[int, Decimal], decimals: int | None
) -> Numbers:
    columns: dict[str, Mapping[int, Decimal]] = {}
    readers: list[Callable[[Calculation], Array]] = []
    sizes = []
    if premium is not None:
        columns[PREMIUM], typed = {0: premium}, float(premium)
        readers.append(lambda sheet: nearest_premium(sheet, typed))
        sizes.append(right.net)
    if reserves:
        columns[RESERVE] = reserves
        readers.append(lambda sheet: sheet.reserves)
        sizes.append(right.reserve_size)
    return _numbers(columns, decimals, np.concatenate(sizes), lambda sheet: joined([read(sheet) for read in readers]))


def own_columns(right: Calculation, given: Any) -> Numbers:
    """A reader's radix and power of v are their own, so a sheet's columns are scaled to theirs."""
    columns = _checked_columns(given, right)
    ages = {name: np.array(list(column)) for name, column in columns.items()}
    sizes = [np.abs(np.array(list(column.values()), float)) for column in columns.values()]
    unscaled = _numbers(columns, None, np.concatenate(sizes), lambda sheet: sheet.net)
    names = np.array([place.name for place in unscaled.places])
    precision = np.abs(unscaled.values) / unscaled.tolerance

    def cells(sheet: Calculation) -> Array:
        own = sheet.columns
        return joined([at(own.shown(name), rows - own.first_age) for name, rows in ages.items()])

    def anchor(*groups: str) -> int | None:
        """The most precise cell of the first group that has any."""
        for group in groups:
            if (within := np.where(np.isin(names, list(group)), precision, 0)).any():
                return int(np.argmax(within))
        return None

    exact, lives, money = cells(right), anchor("l", "d"), anchor("DN", "CM")
    if money is not None and names[money] in "CM":
        # Scaling C and M alone would hide a wrong power of v, so only another radix is allowed for.
        scales = unscaled.values / exact
        money = lives if 0.8 < scales[money] / (1 if lives is None else scales[lives]) < 1.25 else money
    groups = [(np.isin(names, list(group)), cell) for group, cell in (("ld", lives), ("DNCM", money))]

    def read(sheet: Calculation) -> Array:
        found = scaled = cells(sheet)
        for members, cell in groups:
            if cell is not None:
                scaled = np.where(members, found * (unscaled.values[cell] / found[..., cell : cell + 1]), scaled)
        return scaled

    # A rate is copied, not computed, so it must round to the table's. The others carry the rounding of whole lives.
    tolerance = unscaled.tolerance * np.where(names == "q", 0.5 + 1e-6, 1)
    largest = np.array([np.abs(unscaled.values[names == name]).max() for name in names])
    slack = np.maximum(np.where(names == "q", ROUNDING * np.abs(unscaled.values), ROUNDING * largest), 4 * tolerance)
    return replace(unscaled, tolerance=tolerance, slack=slack, read=read)


def _checked_columns(given: Any, right: Calculation) -> dict[str, dict[int, Decimal]]:
    named = {str(name).removesuffix("x").rstrip("_"): c for name, c in given.items()} if hasattr(given, "items") else {}
    columns = {name: by_row(f"column {name}", "age", named[name]) for name in COLUMNS if name in named}
    if not any(columns.values()):
        raise InputError("`columns` must be a DataFrame or a mapping with any of q, l, d, D, N, C and M, each by age")
    is_by_year = any(getattr(getattr(column, "index", None), "name", None) == "t" for column in named.values())
    if is_by_year or (len(right.given.ages) == 2 and min(min(c) for c in columns.values() if c) == 0):
        columns = {name: {right.given.ages["x"] + t: cell for t, cell in c.items()} for name, c in columns.items()}
    first = right.columns.first_age
    last = first + right.columns.row(right.columns.years_left)
    for name, column in columns.items():
        if column.get(last) is not None and name != "l":
            # The row after the table's last holds survivors at most.
            del column[last]
        if outside := [age for age in column if not first <= age <= last]:
            raise InputError(
                "column {name} has age {age}, but the table runs from {first} to {last}",
                name=name,
                age=outside[0],
                first=first,
                last=last - 1,
            )
    return {name: column for name, column in columns.items() if column}
