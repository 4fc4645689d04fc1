"""What changes a sheet's numbers and is no slip: other conventions, and rounding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from actulib._base.arrays import Array, Values
from actulib._base.words import Words
from actulib._coursework.diagnosis.change import Edits, Kind, Slip, Variant
from actulib._coursework.diagnosis.columns import LifeColumns

# The last is that of the 1941 CSO table, which has 1,000,000 at age 1.
_RADICES = (100_000, 1_000_000, 10_000_000, 1_023_102)


def rounded(values: Values, decimals: Values) -> Array:
    """Half away from zero, as in a spreadsheet."""
    scale = 10.0**decimals
    return np.asarray(np.sign(values) * np.floor(np.abs(values) * scale * (1 + 2e-15) + 0.5) / scale)


def _whole_survivors(life: LifeColumns, radix: Values, start: int) -> Array:
    exact = np.cumprod(1 - life.q, axis=-1)
    alive = [radix + 0 * life.q[..., :1]]
    for row in range(start, life.q.shape[-1]):
        alive.append(alive[-1] - np.floor(alive[-1] * life.q[..., row : row + 1] + 0.5 + 1e-9))
    before = np.concatenate([np.ones_like(exact[..., :1]), exact[..., :start]], axis=-1)
    return np.concatenate([alive[0] * before[..., :-1] / before[..., -1:], *alive], axis=-1)


def _after_expenses(sheet: Any, reserves: Array) -> Array:
    now, expenses = sheet.later, sheet.given.expenses
    upkeep = np.where(now.t < now.m, expenses["maintenance"], expenses["paid_up"] * (now.t < now.n))
    kept = (1 - expenses["collection"]) * sheet.premium_due - upkeep * sheet.given.insured
    return np.asarray(reserves + kept * sheet.is_gross)


WHOLE_SURVIVORS = Slip(
    "whole-number-l",
    Words(
        "l is in whole numbers, with each year's deaths rounded",
        "l dibuat bulat dengan membulatkan kematian tiap tahun",
    ),
    variants=[
        Variant(
            lambda radix: {"survivors": lambda life, _: _whole_survivors(life, radix, 0)},
            Words("from {option}", "mulai dari {option}"),
            _RADICES,
        ),
        Variant(
            lambda radix: {"survivors": lambda life, _: _whole_survivors(life, radix, life.issue_row)},
            Words("from {option} at issue", "mulai dari {option} pada usia masuk"),
            _RADICES[:2],
        ),
    ],
    kind=Kind.CONVENTION,
)
CONVENTIONS = (
    WHOLE_SURVIVORS,
    Slip(
        "floored-at-zero",
        Words("negative reserves are shown as 0", "cadangan negatif ditulis sebagai 0"),
        variants=[
            Variant({"reserves": lambda _, reserves: np.maximum(reserves, 0)}),
            Variant({"reserves": lambda s, reserves: reserves * (s.later.t > 0)}, Words("at t = 0", "pada t = 0")),
        ],
        kind=Kind.CONVENTION,
    ),
    Slip(
        "after-premium",
        Words("reserves are taken just after the premium", "cadangan dihitung sesaat setelah premi dibayar"),
        variants=[
            Variant({"reserves": lambda s, reserves: reserves + s.premium_due}),
            Variant({"reserves": _after_expenses}, Words("less its expenses", "dikurangi biayanya")),
        ],
        kind=Kind.CONVENTION,
    ),
    Slip(
        "claims-at-mid-year",
        Words("claims are paid in the middle of their year", "santunan dibayar pada pertengahan tahun kematian"),
        variants=[Variant({"C": lambda c, C: C * np.sqrt(1 + c.i)})],
        kind=Kind.CONVENTION,
    ),
)


def _each(steps: str) -> Callable[[Values], Edits]:
    return lambda decimals: dict.fromkeys(steps.split(), lambda _, value: rounded(value, decimals))


def _per_unit(steps: str, others: str = "") -> Callable[[Values], Edits]:
    def edits(decimals: Values) -> Edits:
        def amount(part: Any, value: Array) -> Array:
            return np.asarray(rounded(value / part.given.insured, decimals) * part.given.insured)

        return {**dict.fromkeys(steps.split(), amount), **_each(others)(decimals)}

    return edits


def _rounding(
    name: str, decimals: Sequence[int], *variants: tuple[Callable[[Values], Edits], str, str], is_coarse: bool = False
) -> Slip:
    return Slip(
        f"rounded-{name}",
        Words("the sheet rounds as it goes", "lembar kerja membulatkan di tengah perhitungan"),
        variants=[
            Variant(edits, Words(en + " {decimals}", id + " {decimals}"), decimals) for edits, en, id in variants
        ],
        kind=Kind.ROUNDING,
        is_coarse=is_coarse,
    )


ROUNDED_PREMIUM = _rounding(
    "premium", (2, 0, -2, -3), (_each("net gross renewal"), "the premium", "premi"), is_coarse=True
)
ROUNDINGS = (
    _rounding(
        "columns",
        range(7),
        (_each("D_shown N C_shown M"), "D, N, C and M", "D, N, C, dan M"),
        (_each("D C"), "D and C, before they are summed,", "D dan C, sebelum dijumlahkan,"),
        (_each("D_shown N"), "D and N", "D dan N"),
        (_each("D"), "D, before it is summed,", "D, sebelum dijumlahkan,"),
        (_each("C_shown M"), "C and M", "C dan M"),
    ),
    _rounding("l", range(5), (_each("survivors"), "l", "l")),
    _rounding("q", range(3, 8), (_each("q"), "q", "q")),
    _rounding("v", range(3, 10), (_each("v"), "v", "v"), (_each("discount"), "the powers of v", "pangkat v")),
    _rounding(
        "factors",
        range(3, 9),
        (_per_unit("benefits", "paying covered"), "A and ä", "A dan ä"),
        (_each("cover maturity paying covered"), "each part of A, and ä,", "tiap bagian A, dan ä,"),
        (_each("paying covered"), "ä", "ä"),
        (_per_unit("net gross renewal"), "the premium per unit", "premi per satuan"),
        is_coarse=True,
    ),
    ROUNDED_PREMIUM,
)
