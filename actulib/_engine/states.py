"""Who is alive when a reserve is taken, and until when that is possible."""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np

from actulib._arrays import Values
from actulib._engine.cohort import State
from actulib.lives import _Status


def checked_state(status: _Status, alive: object) -> State:
    count = len(status._lives)
    if alive is None and not status._has_one_state:
        raise ValueError(
            f"a {type(status).__name__} policy can be in force in several states, and their reserves differ: "
            f'name one, as alive={(True,) + (False,) * (count - 1)}, or give alive="average"'
        )
    if alive is None or (isinstance(alive, str) and alive == "average"):
        return None if status._has_one_state else "average"
    flags = np.asarray(alive)
    if flags.dtype != bool or flags.shape != (count,):
        raise ValueError(f'alive must be "average", or True or False for each of the {count} lives, not {alive!r}')
    state = tuple(flags.tolist())
    if not status._in_force(flags * 1.0):
        raise ValueError(f"the policy is not in force when alive={state}")
    return None if all(state) else state


def is_impossible(status: _Status, ages: Sequence[Values], since: Sequence[Values], state: State) -> Values:
    """Whether no policy can be in `state` when its lives are [age]+since, as their tables have ended."""
    ended = [life.mortality._has_ended(x, s) for life, x, s in zip(status._lives, ages, since, strict=True)]
    if state == "average":
        return status._in_force([1.0 - over for over in ended]) == 0
    living = state or (True,) * len(ended)
    return functools.reduce(np.logical_or, (over for over, alive in zip(ended, living, strict=True) if alive))
