"""Slips of the hand, applied to the digits of a computed value. Places count the characters before them."""

from decimal import ROUND_HALF_UP, Decimal


def round_half_up(value: float, decimals: int) -> float:
    """As a spreadsheet or a person rounds: 2,468,122.5 goes up."""
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP))


def swap(digits: str, place: int) -> float:
    return float(digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :])


def insert(digits: str, place: int, digit: str) -> float:
    return float(digits[:place] + digit + digits[place:])


def drop(digits: str, place: int) -> float:
    return float(digits[:place] + digits[place + 1 :])


def mistype(digits: str, place: int, digit: str) -> float:
    return float(digits[:place] + digit + digits[place + 1 :])


def copy_ending(digits: str, source: str, length: int) -> float:
    return float(digits[:-length] + source[-length:])
