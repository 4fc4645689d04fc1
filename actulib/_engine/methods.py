"""What the reserve methods share."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

import numpy as np

from actulib import _checks as check
from actulib._arrays import Values
from actulib._engine.cohort import State
from actulib._engine.contract import Contract, Policies
from actulib._engine.flows import Claims
from actulib._frozen import Frozen


class Method(Frozen):
    _name: ClassVar[str]
    _needs_one_state: ClassVar[bool] = False
    # It accumulates the past, and so divides by the pure endowment.
    _looks_back: ClassVar[bool] = False

    def _arguments(self) -> dict[str, Values]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def _label(self) -> str:
        """The heading of its column in a table of reserves."""
        return self._name

    def _check_supports(self, contract: Contract) -> None:
        if self._needs_one_state and not contract.status._has_one_state:
            raise ValueError(
                f"{type(self).__name__} is not supported on a status that can be in force in several states "
                "(LastSurvivor, or Contingent with after=); use NetLevel or PremiumSufficiency"
            )

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        raise NotImplementedError

    def _check_digits(self, policies: Policies, t: Values, state: State) -> None:
        """A prospective reserve is the difference of two values that a negative rate can blow up."""
        i = policies.i if vars(self).get("i") is None else vars(self)["i"]
        if i < 0:
            swollen = policies.at_rate(i).benefits(t, state) > 1e7 * policies.at_rate(0.0).benefits(t, state)
            message = "at i = {i} the reserve at t = {t} is the difference of two huge values, and loses its digits: "
            policies.batch.refuse(swollen, message + "use Retrospective", i=i, t=t)

    def __repr__(self) -> str:
        return self._as_call(**self._arguments())


class Stream(NamedTuple):
    """Valuation premiums α in year 1 and β in years 2 to k, and the index of the rule that gave them."""

    first_year: Values
    renewal: Values
    years: Values
    rule: Values


class NetMethod(Method):
    """A method whose valuation premiums have the value of the net premiums."""

    _rules: ClassVar[tuple[str, ...]] = ("the net premium in every year",)

    def _stream(self, policies: Policies) -> Stream:
        return Stream(policies.net_premium, policies.net_premium, policies.m, 0)

    def _rule_texts(self) -> list[str]:
        return [f"{self._name}: {rule}" for rule in self._rules]


class Modified(NetMethod):
    """One formula with three numbers: α·ä(1) + β(ä(k) − ä(1)) = P·ä(k), and V = V(net) − (β − P)·ä(k − t)."""

    _needs_one_state = True

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        """The allowance β − α, the years k, and an index into `_rules`."""
        raise NotImplementedError

    def _at_issue(self, policies: Policies) -> Values:
        return 0.0

    def _stream(self, policies: Policies) -> Stream:
        allowance, k, rule = self._rule(policies)
        first, all_years = policies.annuity(0, 1), policies.annuity(0, k)
        renews = all_years > first
        allowance = np.where(renews, allowance, 0.0)
        renewal = policies.net_premium + allowance * first / all_years
        count = len(self._rules)
        rule = np.where(renews, rule + count * (allowance < -1e-12 * renewal), 2 * count)
        return Stream(renewal - allowance, renewal, k, rule)

    def _rule_texts(self) -> list[str]:
        texts = super()._rule_texts()
        inverted = [f"{text}; α exceeds β, since the first year costs more than later ones" for text in texts]
        return [*texts, *inverted, f"{self._name}: there is no renewal premium, so nothing is modified"]

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        stream = self._stream(policies)
        unpaid = (stream.renewal - policies.net_premium) * policies.annuity(t, stream.years)
        return np.where(t == 0, self._at_issue(policies), policies.net_reserve(t) - unpaid)


class Statutory(Modified):
    """A modified method that the statutes define for level benefits and yearly premiums only."""

    def _check_supports(self, contract: Contract) -> None:
        status = contract.status
        for supported, what in (
            (status._has_one_state and status._always_pays, f"a {type(status).__name__} status"),
            (contract.is_level, "a varying or by-cause benefit"),
            (contract.premiums_per_year == 1, "premiums more often than yearly"),
        ):
            if not supported:
                raise ValueError(
                    f"{type(self).__name__} is not supported with {what}: it needs level benefits and "
                    "yearly premiums, on one life or joint lives"
                )


def first_year_cost(policies: Policies) -> Values:
    """c, the premium that pays for the first year's cover alone."""
    return policies.claims(0, 1) / policies.annuity(0, 1)


def allowance_for(policies: Policies, first_year: Values, k: Values) -> Values:
    """The β − α that follows from a given α."""
    all_years = policies.annuity(0, k)
    return np.divide((policies.net_premium - first_year) * all_years, all_years - policies.annuity(0, 1))


def whole_life_premium(policies: Policies, t: int, payments: int = check.FOR_LIFE) -> Values:
    """The net premium for a whole life cover of the sum insured, bought at time t on the same status."""
    cover = policies.batch.value(Claims(policies.contract.claims_per_year), policies.i, t, check.FOR_LIFE)
    return policies.of_sum_insured(cover / policies.annuity(t, t + payments), "the benchmark premium")


def exceeds(premium: Values, benchmark: Values) -> Values:
    """premium > benchmark, but not by rounding alone: the policy may be the benchmark itself."""
    return premium > benchmark * (1 + 1e-12)
