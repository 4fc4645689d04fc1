"""A policy's checked terms, and the values of a batch of such policies."""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from actulib import _checks as check
from actulib._arrays import Values, largest
from actulib._engine.benefits import Leg
from actulib._engine.cohort import State
from actulib._engine.flows import Annuity, Claims, ClaimsTimesPremiums, PureEndowment, SquaredPremiums
from actulib._engine.valuer import Batch
from actulib._interest import annuity_certain, discount
from actulib.lives import _Status

NEEDS_SUM_INSURED = "a varying or by-cause benefit has no one sum insured for {} to be a fraction of: give sum_insured="


class Charges(NamedTuple):
    initial: Values
    collection: Values
    maintenance: Values
    paid_up: Values


class Contract(NamedTuple):
    status: _Status
    i: float
    term: Values
    premium_term: Values
    legs: tuple[Leg, ...]
    maturity: Values
    sum_insured: Values | None
    charges: Charges
    premiums_per_year: float
    claims_per_year: float

    @property
    def is_level(self) -> bool:
        return self.legs[0].schedule is None and self.legs[0].cause is None

    @property
    def is_whole_life(self) -> bool:
        return isinstance(self.term, int) and self.term == check.FOR_LIFE


class Policies:
    """A batch of contracts, valued at interest `i`. Values at a time t are for a policy then in force."""

    def __init__(self, contract: Contract, batch: Batch, i: float) -> None:
        self.contract, self.batch, self.i = contract, batch, i
        self.n, self.m = batch.pick(contract.term), batch.pick(contract.premium_term)

    def at_rate(self, i: float) -> Policies:
        return Policies(self.contract, self.batch, i)

    def annuity(self, t: Values, until: Values, state: State = None, per_year: float | None = None) -> Values:
        """1 a year from time t to time `until`, paid as the premiums are unless `per_year` is given."""
        flow = Annuity(per_year or self.contract.premiums_per_year)
        return self.batch.value(flow, self.i, t, _years_left(t, until), state)

    def claims(self, t: Values, until: Values, state: State = None, moment: int = 1) -> Values:
        """The death benefits from time t to time `until`."""
        years, per_year = _years_left(t, until), self.contract.claims_per_year
        return _total(
            self.batch.pick(leg.amount) ** moment
            * self.batch.value(Claims(per_year, moment, "exact", leg.cause, leg.schedule), self.i, t, years, state)
            for leg in self.contract.legs
        )

    def survivorship(self, t: Values, until: Values, state: State = None) -> Values:
        return self.batch.value(PureEndowment(), self.i, t, _years_left(t, until), state)

    def benefits(self, t: Values, state: State = None) -> Values:
        """All benefits still to come."""
        contract, maturity = self.contract, self.batch.pick(self.contract.maturity)
        if contract.is_level and contract.legs[0].amount is contract.maturity:
            # An endowment takes one look-up in place of two.
            flow = Claims(contract.claims_per_year, matures=True)
            return maturity * self.batch.value(flow, self.i, t, self.n - t, state)
        claims = self.claims(t, self.n, state)
        return claims + maturity * self.survivorship(t, self.n, state) if largest(maturity) else claims

    @functools.cached_property
    def net_premium(self) -> Values:
        return self.benefits(0) / self.annuity(0, self.m)

    def net_reserve(self, t: Values, state: State = None) -> Values:
        return self.benefits(t, state) - self.net_premium * self.annuity(t, self.m, state)

    def of_sum_insured(self, fraction: Values, name: str) -> Values:
        contract = self.contract
        if contract.sum_insured is not None:
            return fraction * self.batch.pick(contract.sum_insured)
        if contract.is_level:
            return fraction * np.maximum(self.batch.pick(contract.legs[0].amount), self.batch.pick(contract.maturity))
        if np.any(fraction):
            raise ValueError(NEEDS_SUM_INSURED.format(name))
        return 0.0

    @functools.cached_property
    def charges(self) -> Charges:
        return Charges(*map(self.batch.pick, self.contract.charges))

    @property
    def initial_expense(self) -> Values:
        return self.of_sum_insured(self.charges.initial, "the expenses")

    def outgo(self, t: Values, state: State = None) -> Values:
        """Benefits and yearly expenses still to come."""
        paying = self.annuity(t, self.m, state, per_year=1)
        expenses = self.charges.maintenance * paying
        if np.any(self.charges.paid_up):
            expenses = expenses + self.charges.paid_up * (self.annuity(t, self.n, state, per_year=1) - paying)
        return self.benefits(t, state) + self.of_sum_insured(expenses, "the expenses")

    @functools.cached_property
    def gross_premium(self) -> Values:
        return (self.outgo(0) + self.initial_expense) / ((1 - self.charges.collection) * self.annuity(0, self.m))

    def gross_reserve(self, t: Values, state: State, premium: Values) -> Values:
        """The reserve once the initial expense has been paid."""
        return self.outgo(t, state) - (1 - self.charges.collection) * premium * self.annuity(t, self.m, state)

    def loss_variance(self) -> Values:
        """E[(Z − PY)²] for benefits worth Z and premiums worth PY; the net premium makes the mean 0."""
        contract, batch, i = self.contract, self.batch, self.i
        frequencies = contract.claims_per_year, contract.premiums_per_year
        ZZ = self.claims(0, self.n, moment=2)
        maturity = batch.pick(contract.maturity)
        if largest(maturity):
            ZZ = ZZ + maturity**2 * self.survivorship(0, self.n) * discount(i, self.n)
        ZY = _total(
            batch.pick(leg.amount)
            * batch.value(ClaimsTimesPremiums(*frequencies, leg.cause, leg.schedule), i, 0, self.m)
            for leg in contract.legs
        )
        if largest(self.m) <= check.MAX_TERM:
            after_last_premium = self.benefits(0) - self.claims(0, self.m)
            ZY = ZY + after_last_premium * annuity_certain(i, self.m, contract.premiums_per_year)
        YY = batch.value(SquaredPremiums(contract.premiums_per_year), i, 0, self.m)
        # Rounding can take a variance of 0, as of a one-year endowment, just below it.
        return np.maximum(ZZ - 2 * self.net_premium * ZY + self.net_premium**2 * YY, 0.0)


def _years_left(t: Values, until: Values) -> Values:
    return until if isinstance(t, int) and t == 0 else np.maximum(until, t) - t


def _total(terms: Iterable[Values]) -> Values:
    return functools.reduce(operator.add, terms)
