"""Reserve methods. Each is a small value to pass to `Policy.reserve` or `Policy.reserve_table`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from actulib import _checks as check
from actulib._arrays import Values, largest, widened
from actulib._engine import methods as _methods
from actulib._engine.cohort import State
from actulib._engine.contract import Policies
from actulib._engine.methods import allowance_for, exceeds, first_year_cost, whole_life_premium

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

__all__ = [
    "Canadian",
    "Commissioners",
    "Fackler",
    "FullPreliminaryTerm",
    "GrossPremiumValuation",
    "Illinois",
    "NetLevel",
    "NewJersey",
    "PremiumSufficiency",
    "Retrospective",
    "Zillmer",
]

# The statutory methods measure against a 20-payment policy, and Illinois and New Jersey end with it.
_STATUTORY_YEARS = 20


class NetLevel(_methods.NetMethod):
    r"""The prospective net premium reserve, :math:`{}_tV = A_{x+t} - P\ddot a_{x+t}`."""

    _name = "Net level"

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        return policies.net_reserve(t, state)


class _Accumulated(_methods.NetMethod):
    _needs_one_state = _looks_back = True

    def _check_digits(self, policies: Policies, t: Values, state: State) -> None:
        pass

    def _survivorship(self, policies: Policies, t: Values) -> Values:
        survivorship = policies.survivorship(0, t)
        message = (
            f"{self._name} loses its digits at t = {{t}}, where the pure endowment is below 1e-6: "
            "use NetLevel, or end the table sooner with `until=`"
        )
        policies.batch.refuse(survivorship < 1e-6, message, t=t)
        return survivorship


class Retrospective(_Accumulated):
    """Past net premiums less past claims, accumulated with interest and survivorship."""

    _name = "Retrospective"

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        premiums = policies.net_premium * policies.annuity(0, np.minimum(t, policies.m))
        return (premiums - policies.claims(0, t)) / self._survivorship(policies, t)


class Fackler(_Accumulated):
    r"""The year-by-year recursion :math:`{}_{t+1}V = ({}_tV + P - vq_{x+t}) / (vp_{x+t})`."""

    _name = "Fackler"

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        self._survivorship(policies, t)
        reserve = 0.0 * policies.net_premium
        for year in range(largest(t)):
            # A policy that has reached its own t takes steps of no length.
            start, end = np.minimum(t, year), np.minimum(t, year + 1)
            premium = policies.net_premium * policies.annuity(start, np.minimum(end, policies.m))
            reserve = (reserve + premium - policies.claims(start, end)) / policies.survivorship(start, end)
        return reserve


class Zillmer(_methods.Modified):
    """Zillmer's method: β − α is `rate` times the sum insured, recovered over `years` premiums.

    At t = 0 the reserve is minus that charge. With m-thly premiums the charge comes off the first year's
    instalments, so it is minus their value.

    Parameters
    ----------
    rate
        The Zillmer rate, as a fraction of the sum insured.
    years
        The years over which the charge is recovered. None is the premium term.

    Examples
    --------
    >>> policy = al.Policy(al.Life(al.load_table("sult"), 30), 0.05, term=30, premium_term=25,
    ...                    death_benefit=100e6, maturity_benefit=100e6)
    >>> round(policy.reserve(1, al.Zillmer(0.025, years=5)), 2)
    -395895.64
    """

    _name = "Zillmer"
    _rules = ("β − α is the Zillmer rate times the sum insured",)
    rate: Values
    years: Values | None

    def __init__(self, rate: ArrayLike, *, years: ArrayLike | None = None) -> None:
        span = None if years is None else widened(check.term("Zillmer's years", years, 1))
        self._set(rate=check.charge("the Zillmer rate", rate), years=span)

    def _label(self) -> str:
        return f"Zillmer {100 * self.rate:g}%" + (f", {self.years} years" if self.years else "")

    def _charge(self, policies: Policies) -> Values:
        return policies.of_sum_insured(policies.batch.pick(self.rate), "the Zillmer rate")

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        k = policies.m if self.years is None else policies.batch.pick(self.years)
        message = "Zillmer's years ({k}) may not exceed the premium term ({m})"
        policies.batch.refuse(k > policies.m, message, k=k, m=policies.m)
        return self._charge(policies), k, 0

    def _at_issue(self, policies: Policies) -> Values:
        return 0.0 - self._charge(policies) * policies.annuity(0, 1)


class FullPreliminaryTerm(_methods.Modified):
    """The first premium pays for the first year's cover alone: α = c, so the reserve at t = 1 is 0."""

    _name = "Full preliminary term"
    _rules = ("α is the cost of the first year's cover",)

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        return _preliminary_allowance(policies, policies.m), policies.m, 0


class Commissioners(_methods.Statutory):
    r"""Full preliminary term, with its allowance β − α capped at :math:`{}_{19}P_{x+1} - c`."""

    _name = "Commissioners"
    _rules = (
        "full preliminary term applies, since its β ≤ ₁₉P_{x+1}",
        "β − α = ₁₉P_{x+1} − c, since the β of full preliminary term > ₁₉P_{x+1}",
    )

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        cost, full = first_year_cost(policies), _preliminary_allowance(policies, policies.m)
        cap = whole_life_premium(policies, 1, _STATUTORY_YEARS - 1)
        capped = exceeds(cost + full, cap)
        return np.where(capped, cap - cost, full), policies.m, capped


class Illinois(_methods.Statutory):
    r"""If :math:`P > {}_{20}P_x`, β − α is :math:`{}_{19}P_{x+1} - c` over 20 years at most.

    Otherwise full preliminary term applies.
    """

    _name = "Illinois"
    _rules = ("full preliminary term applies, since P ≤ ₂₀P_x", "β − α = ₁₉P_{x+1} − c, since P > ₂₀P_x")

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        high = exceeds(policies.net_premium, whole_life_premium(policies, 0, _STATUTORY_YEARS))
        capped = whole_life_premium(policies, 1, _STATUTORY_YEARS - 1) - first_year_cost(policies)
        k = np.where(high, np.minimum(policies.m, _STATUTORY_YEARS), policies.m)
        return np.where(high, capped, _preliminary_allowance(policies, policies.m)), k, high


class Canadian(_methods.Statutory):
    """If :math:`P > P_x`, α is :math:`P - (P_x - c)`. Otherwise full preliminary term applies."""

    _name = "Canadian"
    _rules = ("full preliminary term applies, since P ≤ P_x", "α = P − (P_x − c), since P > P_x")

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        whole_life = whole_life_premium(policies, 0)
        high = exceeds(policies.net_premium, whole_life)
        first_year = first_year_cost(policies) + np.where(high, policies.net_premium - whole_life, 0.0)
        return allowance_for(policies, first_year, policies.m), policies.m, high


class NewJersey(_methods.Statutory):
    """α = c, as in full preliminary term, with the allowance recovered within 20 years."""

    _name = "New Jersey"
    _rules = ("α is the cost of the first year's cover, and the allowance is recovered within 20 years",)

    def _rule(self, policies: Policies) -> tuple[Values, Values, Values]:
        k = np.minimum(policies.m, _STATUTORY_YEARS)
        return _preliminary_allowance(policies, k), k, 0


class PremiumSufficiency(_methods.Method):
    """Future benefits and expenses less future gross premiums. At t = 0 it is minus the initial expense."""

    _name = "Premium sufficiency"

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        return policies.gross_reserve(t, state, policies.gross_premium)


class GrossPremiumValuation(_methods.Method):
    """Future benefits and expenses less future premiums, on a basis that may differ from the pricing one.

    At t = 0 the initial expense is still to come.

    Parameters
    ----------
    premium
        The premium charged, as a year's total. None is the policy's gross premium.
    i
        The valuation's interest rate. None is the policy's.
    """

    _name = "Gross premium valuation"
    premium: Values | None
    i: float | None

    def __init__(self, *, premium: ArrayLike | None = None, i: float | None = None) -> None:
        self._set(
            premium=None if premium is None else check.amount("premium", premium),
            i=None if i is None else check.interest(i),
        )

    def _label(self) -> str:
        rate = "" if self.i is None else f" at {100 * self.i:g}%"
        return self._name + rate + ("" if self.premium is None else f", premium {self.premium:,.12g}")

    def _reserve(self, policies: Policies, t: Values, state: State) -> Values:
        premium = policies.gross_premium if self.premium is None else policies.batch.pick(self.premium)
        valued = policies if self.i is None else policies.at_rate(self.i)
        return valued.gross_reserve(t, state, premium) + (t == 0) * policies.initial_expense


def _preliminary_allowance(policies: Policies, k: Values) -> Values:
    return allowance_for(policies, first_year_cost(policies), k)
