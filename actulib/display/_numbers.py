"""Numbers as text."""

from __future__ import annotations

_SWAP_MARKS = str.maketrans(",.", ".,")


def localised(number: str, locale: str) -> str:
    """English number text, with the marks of `locale`."""
    return number.translate(_SWAP_MARKS) if locale == "id" else number


def fixed(value: float, decimals: int, locale: str = "en", *, grouped: bool = True) -> str:
    return localised(f"{value:z{',' if grouped else ''}.{decimals}f}", locale)
