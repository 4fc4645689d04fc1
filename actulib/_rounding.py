"""Rounding as people do it."""

from decimal import ROUND_HALF_UP, Context, Decimal


def round_half_up(value: float, decimals: int) -> float:
    """As a spreadsheet or a person rounds: 2,468,122.5 goes up."""
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, Context(prec=400)))
