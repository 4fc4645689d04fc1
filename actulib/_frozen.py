"""Immutable objects with a readable repr."""

from typing import Any, NoReturn

import numpy as np


class Frozen:
    def _set(self, **fields: Any) -> None:
        vars(self).update(fields)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: make a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: make a new one")

    def _as_call(self, *positional: object, **named: object) -> str:
        """The call that builds this object. Arguments that are None are left out."""
        parts = [_brief(value) for value in positional]
        parts += [f"{name}={_brief(value)}" for name, value in named.items() if value is not None]
        return f"{type(self).__name__}({', '.join(parts)})"


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, threshold=6, edgeitems=2, separator=", ").replace("\n", "")
    return repr(value)
