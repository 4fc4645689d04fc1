"""A policy's checked terms, and the valuation of a batch of policies."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from actulib._base.arrays import Values, any_of, is_whole, largest
from actulib._base.messages import Message
from actulib._engine.benefits import Leg
from actulib._engine.flows import Annuity, Claims, ClaimsTimesPremiums, Flow, PureEndowment, SquaredPremiums
from actulib._engine.model import Model, State
from actulib._engine.valuer import Batch
from actulib._interest import Discounting

_PURE_ENDOWMENT = PureEndowment()
NEEDS_SUM_INSURED = (
    "a varying, by-cause or survival benefit has no one sum insured for {} to be a fraction of: give sum_insured="
)


class Charges(NamedTuple):
    initial: Values
    collection: Leg
    maintenance: Values
    paid_up: Values
    per_policy: Leg
    per_claim: Leg


class Contract(NamedTuple):
    model: Model
    i: Discounting
    # Infinite for life.
    term: Values
    premium_term: Values
    legs: tuple[Leg, ...]
    maturity: Values
    # The death benefit is the maturity benefit, so that one look-up values both.
    is_endowment: bool
    survival: Leg
    pattern: Leg
    refund: Leg
    sum_insured: Values | None
    charges: Charges
    premiums: Annuity
    claims_per_year: float

    @property
    def is_level(self) -> bool:
        return self.legs[0].schedule is None and self.legs[0].cause is None

    @property
    def is_whole_life(self) -> bool:
        return isinstance(self.term, float)

    def extras(self, allows_survival: bool = False) -> list[Message]:
        """What it has besides level premiums for a death benefit and a maturity."""
        has = {
            Message("a survival_benefit"): not (allows_survival or self.survival.is_nothing),
            Message("a premium_pattern"): self.pattern.schedule is not None or any_of(self.pattern.amount != 1),
            Message("a refund"): not self.refund.is_nothing,
        }
        return [what for what, applies in has.items() if applies]


class Valuation:
    """A batch of policies, valued at interest `i`.

    A value from time t to time `until` is for a policy in force at t, before any payment then due.
    """

    def __init__(self, contract: Contract, batch: Batch, i: Discounting) -> None:
        self.contract, self.batch, self.i = contract, batch, batch.interest(i)
        self.n, self.m = batch.pick(contract.term), batch.pick(contract.premium_term)

    def at_rate(self, i: Discounting) -> Valuation:
        return Valuation(self.contract, self.batch, i)

    def value(self, flow: Flow, t: Values, until: Values, state: State = None) -> Values:
        if is_whole(t):
            return self.batch.value(flow, self.i, t, self.batch.years_left(t, until), state)
        return self.batch.between_anniversaries(flow, self.i, t, until, state)

    def _paid(self, leg: Leg, flow: Annuity | Claims, t: Values, until: Values, state: State) -> Values:
        if leg.is_nothing:
            return 0.0
        value = self.value(replace(flow, schedule=leg.schedule) if leg.schedule else flow, t, until, state)
        return value if isinstance(leg.amount, float) and leg.amount == 1 else self.batch.pick(leg.amount) * value

    def _on_claim(self, leg: Leg, t: Values, until: Values, state: State, accrues: float = 1) -> Values:
        """Paid with a claim by any cause that the policy names."""
        flows = (Claims(self.contract.claims_per_year, cause=own.cause, accrues=accrues) for own in self.contract.legs)
        return _total(self._paid(leg, flow, t, until, state) for flow in flows)

    def annuity(self, t: Values, until: Values, state: State = None) -> Values:
        """1 a year, paid as the premiums are."""
        return self.value(self.contract.premiums, t, until, state)

    def annuity_until(self, t: Values, until: Values, state: State = None) -> Values:
        """The same, for years that are not the policy's own, and so may be more than the batch expects."""
        self.batch.valuer.reach(largest(np.where(until < math.inf, until, 0)))
        return self.annuity(t, until, state)

    def survivorship(self, t: Values, until: Values, state: State = None) -> Values:
        return self.value(_PURE_ENDOWMENT, t, until, state)

    def claims(self, t: Values, until: Values, state: State = None) -> Values:
        per_year = self.contract.claims_per_year
        return _total(self._paid(leg, _claims(per_year, leg.cause), t, until, state) for leg in self.contract.legs)

    def survival_payments(self, t: Values, until: Values, state: State = None) -> Values:
        """Those due from t, and before `until`."""
        return self._paid(self.contract.survival.a_year_later, Annuity(), t, until, state)

    @property
    def final_payment(self) -> Values:
        """What is due at the end of the term."""
        contract = self.contract
        maturity = self.batch.pick(contract.maturity)
        if contract.survival.is_nothing or contract.is_whole_life:
            return maturity
        return maturity + self._in_year(contract.survival, self.n)

    def _in_year(self, leg: Leg, year: Values) -> Values:
        return self.batch.pick(leg.amount) * (leg.schedule.first(largest(year))[year - 1] if leg.schedule else 1)

    def benefits(self, t: Values, state: State = None) -> Values:
        """All benefits still to come, but for refunds."""
        contract = self.contract
        if contract.is_endowment and contract.survival.is_nothing:
            return self._paid(contract.legs[0], _claims(contract.claims_per_year, matures=True), t, self.n, state)
        value, final = self.claims(t, self.n, state), self.final_payment
        if not contract.is_whole_life and (type(final) is np.ndarray or final):
            value = value + final * self.survivorship(t, self.n, state)
        return value if contract.survival.is_nothing else value + self.survival_payments(t, self.n, state)

    def premiums(self, t: Values, until: Values, state: State = None, share: Leg | None = None) -> Values:
        """The premiums, or a `share` of each, where the premium is 1. `until` is not past the premium term."""
        pattern = self.contract.pattern
        return self._paid(pattern.times(share) if share else pattern, self.contract.premiums, t, until, state)

    def refunds(self, t: Values, until: Values, state: State = None) -> Values:
        """The refunds, where the premium is 1: of earlier years' premiums, and of the year's own so far."""
        share, pattern = self.contract.refund, self.contract.pattern
        if share.is_nothing:
            return 0.0
        paying, so_far = np.minimum(until, self.m), pattern.running_total
        value = self._on_claim(share.times(so_far.a_year_later), t, paying, state)
        value = value + self._on_claim(share.times(pattern), t, paying, state, self.contract.premiums.per_year)
        if not isinstance(self.m, float):
            paid_up = self._on_claim(share, t, until, state) - self._on_claim(share, t, paying, state)
            value = value + self._in_year(so_far, self.m) * paid_up
        return value

    def income(self, t: Values, state: State = None, gross: bool = False) -> Values:
        """What the insurer keeps of the premiums still to come, where the premium is 1."""
        kept, collection = self.premiums(t, self.m, state), self.contract.charges.collection
        if gross and not collection.is_nothing:
            kept = kept - self.premiums(t, self.m, state, collection)
        return kept if self.contract.refund.is_nothing else kept - self.refunds(t, self.n, state)

    def _premium_for(self, outgo: Values, gross: bool) -> Values:
        income, contract = self.income(0, gross=gross), self.contract
        if contract.pattern.schedule or not contract.refund.is_nothing:
            paid = self.premiums(0, self.m)
            self.batch.refuse(paid == 0, "the premium_pattern is 0 in every year in which a premium can be paid")
            self.batch.refuse(
                income <= 1e-9 * paid,
                "the refund takes back all that the premiums bring, so no finite premium pays for the benefits",
            )
        return outgo / income

    @functools.cached_property
    def net_premium(self) -> Values:
        return self._premium_for(self.benefits(0), gross=False)

    def single_premium(self) -> Values:
        benefits = self.benefits(0)
        return benefits if self.contract.refund.is_nothing else benefits + self.net_premium * self.refunds(0, self.n)

    def net_reserve(self, t: Values, state: State = None) -> Values:
        return self.benefits(t, state) - self.net_premium * self.income(t, state)

    def net_gain(self, t: Values, until: Values) -> Values:
        """Net premiums less benefits from t to `until`."""
        kept = self.premiums(t, np.minimum(until, self.m)) - self.refunds(t, until)
        return self.net_premium * kept - self.claims(t, until) - self.survival_payments(t, until)

    def of_sum_insured(self, fraction: Values, name: str) -> Values:
        contract = self.contract
        if contract.sum_insured is not None:
            return fraction * self.batch.pick(contract.sum_insured)
        if contract.is_level and contract.survival.is_nothing:
            return fraction * np.maximum(self.batch.pick(contract.legs[0].amount), self.batch.pick(contract.maturity))
        if np.any(fraction):
            raise ValueError(NEEDS_SUM_INSURED.format(name))
        return 0.0

    @property
    def initial_expense(self) -> Values:
        return self.of_sum_insured(self.batch.pick(self.contract.charges.initial), "the expenses")

    def upkeep(self, t: Values, until: Values, state: State = None) -> Values:
        """The expenses at the start of each year, but for collection."""
        charges = self.contract.charges
        paying = self.value(Annuity(), t, np.minimum(until, self.m), state)
        fraction = self.batch.pick(charges.maintenance) * paying
        if np.any(charges.paid_up):
            fraction = fraction + self.batch.pick(charges.paid_up) * (self.value(Annuity(), t, until, state) - paying)
        return self.of_sum_insured(fraction, "the expenses") + self._paid(
            charges.per_policy, Annuity(), t, until, state
        )

    def claim_expenses(self, t: Values, until: Values, state: State = None) -> Values:
        return self._on_claim(self.contract.charges.per_claim, t, until, state)

    def outgo(self, t: Values, state: State = None) -> Values:
        """The benefits and expenses still to come that do not depend on the premium."""
        return self.benefits(t, state) + self.upkeep(t, self.n, state) + self.claim_expenses(t, self.n, state)

    @functools.cached_property
    def gross_premium(self) -> Values:
        return self._premium_for(self.outgo(0) + self.initial_expense, gross=True)

    def gross_reserve(self, t: Values, state: State, premium: Values) -> Values:
        """The reserve once the initial expense has been paid."""
        return self.outgo(t, state) - premium * self.income(t, state, gross=True)

    def expected_at(self, t: Values) -> tuple[Values, Values, Values, Values]:
        """The chance of being in force at t; and the premiums, expenses and benefits then, per policy issued."""
        plain, premium, before = self.at_rate(Discounting(0.0)), self.gross_premium, np.maximum(t - 1, 0)
        alive, was_alive = self.batch.survival(t), self.batch.survival(before)
        average: State = "average"
        past, ahead = (before, t, average), (t, np.minimum(t + 1, self.n), average)
        paying = t, np.minimum(t + 1, self.m), average
        collection = premium * plain.premiums(*paying, self.contract.charges.collection)
        expenses = alive * (collection + plain.upkeep(*ahead)) + was_alive * plain.claim_expenses(*past)
        survival = plain.survival_payments(*ahead) + (t == self.n) * self.final_payment
        benefits = alive * survival + was_alive * (plain.claims(*past) + premium * plain.refunds(*past))
        return alive, alive * premium * plain.premiums(*paying), expenses + (t == 0) * self.initial_expense, benefits

    def loss_variance(self) -> Values:
        """E[(Z − PY)²] for benefits worth Z and premiums worth PY; the net premium makes the mean 0."""
        contract, pick = self.contract, self.batch.pick
        self.i.force("the variance of the loss")
        for what in [*contract.extras(), *["a premium_method"] * (contract.premiums.method != "exact")]:
            raise ValueError(f"the variance of the loss is not supported with {what}")
        claims, premiums = contract.claims_per_year, contract.premiums.per_year
        ZZ = _total(
            pick(leg.amount) ** 2 * self.value(Claims(claims, 2, "exact", leg.cause, leg.schedule), 0, self.n)
            for leg in contract.legs
        )
        if largest(maturity := pick(contract.maturity)):
            ZZ = ZZ + maturity**2 * self.survivorship(0, self.n) * self.i.between(0, self.n)
        ZY = _total(
            pick(leg.amount) * self.value(ClaimsTimesPremiums(claims, premiums, leg.cause, leg.schedule), 0, self.m)
            for leg in contract.legs
        )
        if largest(self.m) < math.inf:
            ZY = ZY + (self.benefits(0) - self.claims(0, self.m)) * self.i.annuity_certain(self.m, premiums)
        YY = self.value(SquaredPremiums(premiums), 0, self.m)
        # Rounding can take a variance of 0, as of a one-year endowment, just below it.
        return np.maximum(ZZ - 2 * self.net_premium * ZY + self.net_premium**2 * YY, 0.0)


@functools.cache
def _claims(per_year: float, cause: str | None = None, matures: bool = False) -> Claims:
    return Claims(per_year, cause=cause, matures=matures)


def _total(terms: Iterable[Values]) -> Values:
    return functools.reduce(operator.add, terms)
