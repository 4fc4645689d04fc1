"""A spreadsheet formula together with its value, its symbols, and its text with the numbers put in."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from actulib.display._numbers import fixed, round_half_up

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
Operand: TypeAlias = "Formula | float | str"


@dataclass(frozen=True, eq=False)
class Formula:
    text: str
    # None for a blank cell, and NaN where the spreadsheet would show an error.
    value: Any
    # As a thesis prints it, with _{…} for a subscript.
    symbol: str = ""
    # Text, and the cells and choices that stand for their numbers.
    worked: tuple[str | Formula | Choice, ...] = ()
    binds: int = _ATOM
    decimals: int = 0

    def _joined(self, sign: str, printed: str, binds: int, apply: Callable[[Any, Any], Any], other: Operand) -> Formula:
        left, right = self.within(binds), of(other).within(binds + (sign in "-/^"))
        try:
            value = apply(*(side.value or 0.0 for side in (left, right)))
        except (ArithmeticError, TypeError):
            # Such a value belongs to the branch of an IF that is not taken.
            value = math.nan
        worked = (*left.worked, printed, *right.worked)
        return Formula(left.text + sign + right.text, value, left.symbol + printed + right.symbol, worked, binds)

    def within(self, binds: int) -> Formula:
        if self.binds >= binds:
            return self
        return Formula(f"({self.text})", self.value, f"({self.symbol})", ("(", *self.worked, ")"))

    def __add__(self, other: Operand) -> Formula:
        return self._joined("+", " + ", _SUM, operator.add, other)

    def __sub__(self, other: Operand) -> Formula:
        return self._joined("-", " − ", _SUM, operator.sub, other)

    def __mul__(self, other: Operand) -> Formula:
        return self._joined("*", " × ", _PRODUCT, operator.mul, other)

    def __truediv__(self, other: Operand) -> Formula:
        return self._joined("/", " / ", _PRODUCT, operator.truediv, other)

    def __pow__(self, other: Operand) -> Formula:
        return self._joined("^", "^", _POWER, operator.pow, other)

    def __radd__(self, other: float) -> Formula:
        return of(other) + self

    def __rsub__(self, other: float) -> Formula:
        return of(other) - self

    def __rmul__(self, other: float) -> Formula:
        return of(other) * self

    def __rtruediv__(self, other: float) -> Formula:
        return of(other) / self

    def __lt__(self, other: Operand) -> Formula:
        return self._joined("<", " < ", _COMPARISON, operator.lt, other)

    def __le__(self, other: Operand) -> Formula:
        return self._joined("<=", " ≤ ", _COMPARISON, operator.le, other)

    def __gt__(self, other: Operand) -> Formula:
        return self._joined(">", " > ", _COMPARISON, operator.gt, other)

    def __ge__(self, other: Operand) -> Formula:
        return self._joined(">=", " ≥ ", _COMPARISON, operator.ge, other)

    def __neg__(self) -> Formula:
        inner = self.within(_PRODUCT)
        return Formula(f"-{inner.text}", -inner.value, f"−{inner.symbol}", ("−", *inner.worked), _SUM)

    def equals(self, other: Operand) -> Formula:
        return self._joined("=", " = ", _COMPARISON, operator.eq, other)

    def is_blank(self) -> Formula:
        return Formula(f'{self.text}=""', self.value in (None, ""), binds=_COMPARISON)

    def called(self, symbol: str) -> Formula:
        """One number in a worked line, however it was found."""
        single = replace(self, symbol=symbol, worked=())
        return replace(single, worked=(single,))

    def printed_as(self, symbol: str) -> Formula:
        return replace(self, symbol=symbol)

    @property
    def is_one_number(self) -> bool:
        return len(self.worked) == 1 and not isinstance(self.worked[0], Choice)


@dataclass(frozen=True)
class Choice:
    test: Formula
    then: Formula
    otherwise: Formula


def of(operand: Operand) -> Formula:
    if isinstance(operand, Formula):
        return operand
    if isinstance(operand, str):
        return Formula('"{}"'.format(operand.replace('"', '""')), operand, operand, (operand,))
    return Formula(f"{operand:.15G}", operand, f"{operand:g}", (f"{operand:g}",))


def call(name: str, value: object, *arguments: Operand) -> Formula:
    return Formula(f"{name}({','.join(of(argument).text for argument in arguments)})", value)


def IF(test: Formula, then: Operand, otherwise: Operand, *, words: tuple[str, str] = ("if", "else")) -> Formula:
    a, b = of(then), of(otherwise)
    chosen = call("IF", a.value if test.value else b.value, test, a, b)
    symbol = f"{a.symbol} {words[0]} {test.symbol}; {words[1]} {b.symbol}"
    return replace(chosen, symbol=symbol, worked=(Choice(test, a, b),))


def AND(*tests: Formula) -> Formula:
    return tests[0] if len(tests) == 1 else call("AND", all(test.value for test in tests), *tests)


def OR(*tests: Formula) -> Formula:
    return tests[0] if len(tests) == 1 else call("OR", any(test.value for test in tests), *tests)


def MIN(*operands: Operand) -> Formula:
    return _extreme("MIN", min, operands)


def MAX(*operands: Operand) -> Formula:
    return _extreme("MAX", max, operands)


def _extreme(name: str, pick: Callable[[list[float]], float], operands: Sequence[Operand]) -> Formula:
    """As in a spreadsheet, a blank cell is passed over."""
    first, *others = parts = list(map(of, operands))
    if not others:
        return first
    worked = (f"{name.lower()}(", *first.worked, *(piece for other in others for piece in ("; ", *other.worked)), ")")
    found = call(name, pick([part.value for part in parts if part.value is not None]), *parts)
    return replace(found, symbol=f"{name.lower()}({'; '.join(part.symbol for part in parts)})", worked=worked)


class Cells:
    """A column's cells, and their range or its name."""

    def __init__(self, text: str, cells: list[Formula]) -> None:
        self.range, self.cells = Formula(text, None), cells

    def __getitem__(self, row: int) -> Formula:
        return self.cells[row]

    @property
    def first(self) -> Formula:
        """The first cell, which stays put when a formula is filled down."""
        return replace(self.cells[0], text=re.sub(r"(?=\d+$)(?<!\d)", "$", self.cells[0].text))

    def at(self, row: Formula) -> Formula:
        """The cell that many rows below the first."""
        found = self.cells[int(row.value)] if row.value != "" and 0 <= row.value < len(self.cells) else of(math.nan)
        return replace(call("INDEX", found.value, self.range, row + 1), decimals=self.cells[0].decimals)


def worked_line(formula: Formula, locale: str) -> Formula:
    """A formula for the text of `formula` with its numbers put in, which follows the inputs as they change."""
    parts: list[Formula] = []
    for piece in formula.worked:
        if isinstance(piece, Choice):
            parts.append(IF(piece.test, worked_line(piece.then, locale), worked_line(piece.otherwise, locale)))
        elif isinstance(piece, Formula):
            known = isinstance(piece.value, int | float) and math.isfinite(piece.value)
            text = fixed(round_half_up(piece.value, piece.decimals), piece.decimals, locale) if known else ""
            # Unlike TEXT, FIXED needs no format code, which would depend on the language of the reader's Excel.
            parts.append(call("FIXED", text, piece, piece.decimals))
        elif parts and parts[-1].text.startswith('"'):
            parts[-1] = of(parts[-1].value + piece)
        else:
            parts.append(of(piece))
    return Formula("&".join(part.text for part in parts), "".join(part.value for part in parts))
