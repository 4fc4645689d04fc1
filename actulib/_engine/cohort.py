"""A status conditioned on what is known of its lives at some time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias, cast

import numpy as np

from actulib._arrays import Array, Values, times
from actulib._quadrature import integrate
from actulib.lives import _Status
from actulib.mortality._decrements import Decrements

# Who is alive: everyone (None), those marked True, or the average over policies in force.
State: TypeAlias = tuple[bool, ...] | Literal["average"] | None


class Cohort:
    """The lives [age]+duration, `t` years on and in `state`. Its times `u` count from then.

    Ages, durations and `t` have a last axis of length 1, along which the times lie.
    """

    def __init__(
        self,
        status: _Status,
        ages: Sequence[Values],
        durations: Sequence[Values],
        t: Values,
        state: State = None,
    ) -> None:
        self.status, self.t = status, t
        mortalities = [life.mortality for life in status._lives]
        at_issue = list(zip(mortalities, ages, durations, strict=True))
        self.lives = [(mortality, x, s + t) for mortality, x, s in at_issue]
        self.shape = np.broadcast_shapes(*map(np.shape, (*ages, *durations, t)))[:-1]
        self.weights: list[Values] | None = None
        self.in_force: Values = 1.0
        if state == "average":
            self.weights = [np.exp(-mortality._hazard(x, s, t)) for mortality, x, s in at_issue]
            self.in_force = status._in_force(self.weights)
            self.in_force = np.where(self.in_force == 0, 1.0, self.in_force)
        elif state is not None:
            self.weights = [float(alive) for alive in state]

    def _alive(self, u: Values) -> list[Array]:
        alive = [np.exp(-mortality._hazard(x, s, u)) for mortality, x, s in self.lives]
        return alive if self.weights is None else list(map(times, self.weights, alive))

    def survival(self, u: Values) -> Array:
        survival = self.status._in_force(self._alive(u))
        return np.asarray(survival if self.weights is None else survival / self.in_force)

    def claim_density(self, u: Values, cause: str | None = None) -> Array:
        alive, density = self._alive(u), 0.0
        for j, decisive in self.status._decisive(alive).items():
            mortality, x, s = self.lives[j]
            if cause is not None:
                mortality = cast(Decrements, mortality)._cause(cause)
            density = density + times(times(decisive, alive[j]), mortality._force(x, s + u))
        return np.asarray(density / self.in_force)

    def smooth_exit_density(self, u: Values) -> Array:
        """The rate at which the status fails, on the forces that Woolhouse's formula uses."""
        alive, density = self._alive(u), 0.0
        for j, (mortality, x, s) in enumerate(self.lives):
            # Being in force is linear in each life's probability, so this difference is its derivative.
            with_life, without = (self.status._in_force([*alive[:j], p, *alive[j + 1 :]]) for p in (1.0, 0.0))
            density = density + times(times(with_life - without, alive[j]), mortality._smooth_force(x, s + u))
        return np.asarray(density / self.in_force)

    def integral(self, rate: Callable[[Array], Array], payoff: Callable[[Array], Array] | None, edges: Array) -> Array:
        """The integral of payoff × rate between successive `edges`; NaN where the rate is not known."""
        start, end = edges[:-1], edges[1:]
        kinks = [kink - x - s for mortality, x, s in self.lives for kink in mortality._kinks]
        if payoff is None:
            value = integrate(rate, start, end, kinks)
        else:
            # Scaling keeps every interval's integral of order 1, whatever the interest rate.
            scale = payoff((start + end) / 2)
            value = times(scale, integrate(lambda u: rate(u) * (payoff(u) / scale), start, end, kinks))
        return np.where(np.isnan(rate(end - 1e-6 * (end - start))), np.nan, value)
