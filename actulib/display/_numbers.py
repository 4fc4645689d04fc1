"""Numbers as text."""

from __future__ import annotations

_SWAP_MARKS = str.maketrans(",.", ".,")


def localised(number: str, locale: str) -> str:
    """English number text, with the marks of `locale`."""
    return number.translate(_SWAP_MARKS) if locale == "id" else number


def money_decimals(insured: float) -> int:
    """A sum insured of 1 asks for rates per unit, which need more digits than money does."""
    return 2 if insured >= 10_000 else 6


def fixed(value: float, decimals: int, locale: str = "en", *, grouped: bool = True) -> str:
    return localised(f"{value:z{',' if grouped else ''}.{decimals}f}", locale)
