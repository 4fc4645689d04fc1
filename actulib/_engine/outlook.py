"""What lies ahead of a status, given what is known of its lives at some time."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Array, Values, times
from actulib._base.quadrature import integrate
from actulib._engine.copulas import Copula, both_alive, slope
from actulib._engine.model import Member, Model, State


class Outlook:
    """Independent `lives`, in `state` at time t + `part` of a year. Its times `u` count from t.

    Arrays have a last axis of length 1, along which the times lie.
    """

    def __init__(self, model: Model, lives: Sequence[Member], t: Values, part: Values, state: State) -> None:
        self.model, self.lives, self.t, self.part, self.state = model, lives, t, part, state
        self.is_between_years = bool(np.any(part))
        self.shape = np.broadcast_shapes(*map(np.shape, (*(v for life in lives for v in life[1:]), t, part)))[:-1]
        self.kinks = [kink - x - s - t for basis, x, s in lives for kink in basis.kinks]
        self.kinks += [part] if self.is_between_years else []
        self.in_force = self._condition()

    def _condition(self) -> Values:
        """Take in the state, and give the chance by which to divide."""
        self.weights: list[Values] | None = None
        if self.state == "average":
            self.weights = self._from_issue(0.0)
            in_force = self.model.in_force(self.weights)
            return np.where(in_force == 0, 1.0, in_force)
        if self.state is not None:
            self.weights = [float(alive) for alive in self.state]
        return 1.0

    def _ahead(self, u: Values) -> Values:
        return np.maximum(u - self.part, 0) if self.is_between_years else u

    def _from_issue(self, u: Values) -> list[Values]:
        return [np.exp(-basis.hazard(x, s, self.t + self.part + self._ahead(u))) for basis, x, s in self.lives]

    def _alive(self, u: Values) -> list[Values]:
        alive = [np.exp(-basis.hazard(x, s + self.t + self.part, self._ahead(u))) for basis, x, s in self.lives]
        return alive if self.weights is None else list(map(times, self.weights, alive))

    def _claim_rate(self, alive: Sequence[Values], dying: Sequence[Values]) -> Values:
        return self.model.claim_rate(alive, dying)

    def to_come(self, u: Values, values: Values) -> Values:
        """`values`, with 0 at the times that are already past."""
        return np.where(u >= self.part - 1e-9, values, 0.0) if self.is_between_years else values

    def survival(self, u: Values) -> Array:
        return np.asarray(self.model.in_force(self._alive(u)) / self.in_force)

    def claims(self, edges: Array, cause: str | None) -> Array:
        """The chance of a claim between successive `edges`."""
        if cause is None and self.model.always_pays:
            return -np.diff(self.survival(edges))
        return self.integral(lambda u: self.claim_density(u, cause), None, edges)

    def claim_density(self, u: Values, cause: str | None = None) -> Array:
        alive, dying = self._alive(u), []
        for p, (basis, x, s) in zip(alive, self.lives[: len(self.model.claimants)], strict=False):
            dying.append(times(p, (basis if cause is None else basis.of_cause(cause)).force(x, s + self.t + u)))
        return np.asarray(self._claim_rate(alive, dying) / self.in_force)

    def smooth_exit_density(self, u: Values) -> Array:
        """The rate at which the status fails, on the forces that Woolhouse's formula uses."""
        alive, density = self._alive(u), 0.0
        for j, (basis, x, s) in enumerate(self.lives):
            # Being in force is linear in each life's probability, so this difference is its derivative.
            with_life, without = (self.model.in_force([*alive[:j], p, *alive[j + 1 :]]) for p in (1.0, 0.0))
            density = density + times(times(with_life - without, alive[j]), basis.smooth_force(x, s + self.t + u))
        return np.asarray(density / self.in_force)

    def integral(self, rate: Callable[[Array], Array], payoff: Callable[[Array], Array] | None, edges: Array) -> Array:
        """The integral of payoff × rate between successive `edges`; NaN where either is needed and not known."""
        start, end = edges[:-1], edges[1:]
        inside = 1e-6 * (end - start)
        unknown = np.isnan(rate(end - inside))
        if payoff is None:
            value = integrate(lambda u: self.to_come(u, rate(u)), start, end, self.kinks)
        else:
            # Scaling keeps every interval's integral of order 1, whatever the interest rate.
            scale = payoff((start + end) / 2)
            scaled = integrate(lambda u: self.to_come(u, rate(u) * (payoff(u) / scale)), start, end, self.kinks)
            value = times(scale, scaled)
            unknown = unknown | (np.isnan(payoff(end - inside)) & (self.survival(start) > 0))
        return np.where(unknown, np.nan, value)


class CoupledOutlook(Outlook):
    """Two lives whose survival from issue a copula ties together. A death is known only to have come by now."""

    def _condition(self) -> Values:
        assert self.model.copula is not None
        self.copula: Copula = self.model.copula
        self.now = self._from_issue(0.0)
        chance = self._in_force(self.now)
        if isinstance(self.state, tuple):
            message = f"under a copula, alive={self.state} is impossible or too unlikely to value at t = {{t}}"
            is_unlikely = ~(chance > 1e-9 * self.now[self.state.index(True)])
            if np.any(is_unlikely):
                check.refuse(True, message, t=np.broadcast_to(self.t + self.part, chance.shape)[is_unlikely][0])
        return np.where(chance == 0, 1.0, chance)

    def _alive(self, u: Values) -> list[Values]:
        return self._from_issue(u)

    def _other(self, j: int, alive: Sequence[Values], joint: Callable[..., Values], alone: Values) -> Values:
        """The part of `alone` in which the other life is dead by then, and was as the state has it now."""
        own, other, other_now = alive[j], alive[1 - j], self.now[1 - j]
        if self.state == "average":
            return alone - joint(self.copula, own, other)
        if self.state is None:
            return joint(self.copula, own, other_now) - joint(self.copula, own, other)
        return alone - joint(self.copula, own, other_now) if self.state[j] else 0.0

    def _in_force(self, alive: Sequence[Values]) -> Values:
        both = 0.0 if isinstance(self.state, tuple) else both_alive(self.copula, *alive)
        if self.model.has_one_state:
            return both
        return both + sum(self._other(j, alive, both_alive, alive[j]) for j in (0, 1))

    def _claim_rate(self, alive: Sequence[Values], dying: Sequence[Values]) -> Values:
        def decisive(j: int) -> Values:
            if self.model.has_one_state:
                return slope(self.copula, alive[j], alive[1 - j])
            return self._other(j, alive, slope, 1.0)

        return times(decisive(0), dying[0]) + times(decisive(1), dying[1])

    def survival(self, u: Values) -> Array:
        return np.asarray(self._in_force(self._alive(u)) / self.in_force)

    def smooth_exit_density(self, u: Values) -> Array:
        raise ValueError('the method "woolhouse3" is not supported with a copula: use "exact" or "woolhouse2"')


def outlook_of(model: Model, lives: Sequence[Member], t: Values, part: Values, state: State) -> Outlook:
    """What lies ahead of `lives`, which are some of the model's own."""
    return (Outlook if model.copula is None else CoupledOutlook)(model, lives, t, part, state)
