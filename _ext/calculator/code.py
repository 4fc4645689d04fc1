"""A value together with the Python that makes it, so that the two cannot disagree."""

from __future__ import annotations

from typing import Any, NamedTuple

import actulib as al

_WIDTH = 72


class Made(NamedTuple):
    value: Any
    code: str


def made(function: str, /, *arguments: object, **named: object) -> Made:
    """Calls one of the library's functions. Named arguments that are None are left out."""
    named = {name: value for name, value in named.items() if value is not None}
    value = getattr(al, function)(*map(_value, arguments), **{name: _value(value) for name, value in named.items()})
    return Made(value, written(function, *arguments, **named))


def written(function: str, /, *arguments: object, **named: object) -> str:
    parts = [*map(_code, arguments), *(f"{name}={_code(value)}" for name, value in named.items() if value is not None)]
    return f"al.{function}{bracketed(parts, '()')}"


def bracketed(parts: list[str], brackets: str) -> str:
    line = ", ".join(parts)
    if len(line) > _WIDTH - 20:
        line = "".join("\n    " + part.replace("\n", "\n    ") + "," for part in parts) + "\n"
    return brackets[0] + line + brackets[1]


def _value(argument: object) -> Any:
    return argument.value if isinstance(argument, Made) else argument


def _code(argument: object) -> str:
    if isinstance(argument, float) and argument.is_integer() and abs(argument) < 1e15:
        return f"{int(argument):_}"
    return argument.code if isinstance(argument, Made) else repr(argument)
