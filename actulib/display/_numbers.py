"""Numbers as text."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context, Decimal

_SWAP_MARKS = str.maketrans(",.", ".,")


def localised(number: str, locale: str) -> str:
    """English number text, with the marks of `locale`."""
    return number.translate(_SWAP_MARKS) if locale == "id" else number


def money_decimals(insured: float) -> int:
    """A sum insured of 1 asks for rates per unit, which need more digits than money does."""
    return 2 if insured >= 10_000 else 6


def fixed(value: float, decimals: int, locale: str = "en", *, grouped: bool = True) -> str:
    return localised(f"{value:z{',' if grouped else ''}.{decimals}f}", locale)


def round_half_up(value: float, decimals: int) -> float:
    """As a spreadsheet or a person rounds: 2,468,122.5 goes up."""
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, Context(prec=400)))
