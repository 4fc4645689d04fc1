"""Reserve methods. Each is a small value to pass to `Policy.reserve` or `Policy.reserve_table`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from actulib._base import checks as check
from actulib._base.arrays import Values, largest, widened
from actulib._base.by_year import ByYear
from actulib._engine import methods as _methods
from actulib._engine.contract import Contract, Valuation
from actulib._engine.methods import allowance_for, exceeds, first_year_cost, whole_life_premium
from actulib._engine.model import State
from actulib._interest import Interest, discounting

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from actulib._interest import AnyRate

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


class NetLevel(_methods.NetMethod):
    r"""The prospective net premium reserve, :math:`{}_tV = A_{x+t} - P\ddot a_{x+t}`."""

    _name, _indonesian = "Net level", "Prospektif"

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        return valuation.net_reserve(t, state)


class _Accumulated(_methods.NetMethod):
    _needs_one_state = _needs_whole_years = _looks_back = True

    def _survivorship(self, valuation: Valuation, t: Values) -> Values:
        survivorship = valuation.survivorship(0, t)
        message = (
            f"{self._name} loses its digits at t = {{t}}, where the pure endowment is below 1e-6: "
            "use NetLevel, or end the table sooner with `until=`"
        )
        valuation.batch.refuse(survivorship < 1e-6, message, t=t)
        return survivorship


class Retrospective(_Accumulated):
    """Past net premiums less past claims, accumulated with interest and survivorship."""

    _name, _indonesian = "Retrospective", "Retrospektif"

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        return valuation.net_gain(0, t) / self._survivorship(valuation, t)


class Fackler(_Accumulated):
    r"""The year-by-year recursion :math:`{}_{t+1}V = ({}_tV + P - vq_{x+t}) / (vp_{x+t})`."""

    _name = "Fackler"

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        self._survivorship(valuation, t)
        reserve = 0.0 * valuation.net_premium
        for year in range(largest(t)):
            # A policy that has reached its own t takes steps of no length.
            start, end = np.minimum(t, year), np.minimum(t, year + 1)
            reserve = (reserve + valuation.net_gain(start, end)) / valuation.survivorship(start, end)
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

    def _longest_term(self) -> Values:
        return 1 if self.years is None else self.years

    def _unsupported(self, contract: Contract) -> dict[str, bool]:
        return contract.extras | {"a survival_benefit": False}

    def _charge(self, valuation: Valuation) -> Values:
        return valuation.of_sum_insured(valuation.batch.pick(self.rate), "the Zillmer rate")

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        k = valuation.m if self.years is None else valuation.batch.pick(self.years)
        message = "Zillmer's years ({k}) may not exceed the premium term ({m})"
        valuation.batch.refuse(k > valuation.m, message, k=k, m=valuation.m)
        return self._charge(valuation), k, 0

    def _at_issue(self, valuation: Valuation) -> Values:
        return 0.0 - self._charge(valuation) * valuation.annuity(0, 1)


class FullPreliminaryTerm(_methods.Modified):
    """The first premium pays for the first year's cover alone: α = c, so the reserve at t = 1 is 0."""

    _name = "Full preliminary term"
    _rules = ("α is the cost of the first year's cover",)

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        return _preliminary_allowance(valuation, valuation.m), valuation.m, 0


class Commissioners(_methods.Statutory):
    r"""Full preliminary term, with its allowance β − α capped at :math:`{}_{19}P_{x+1} - c`."""

    _name = "Commissioners"
    _rules = (
        "full preliminary term applies, since its β ≤ ₁₉P_{x+1}",
        "β − α = ₁₉P_{x+1} − c, since the β of full preliminary term > ₁₉P_{x+1}",
    )

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        cost, full = first_year_cost(valuation), _preliminary_allowance(valuation, valuation.m)
        cap = whole_life_premium(valuation, 1, _methods.STATUTORY_YEARS - 1)
        capped = exceeds(cost + full, cap)
        return np.where(capped, cap - cost, full), valuation.m, capped


class Illinois(_methods.Statutory):
    r"""If :math:`P > {}_{20}P_x`, β − α is :math:`{}_{19}P_{x+1} - c` over 20 years at most.

    Otherwise full preliminary term applies.
    """

    _name = "Illinois"
    _rules = ("full preliminary term applies, since P ≤ ₂₀P_x", "β − α = ₁₉P_{x+1} − c, since P > ₂₀P_x")

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        high = exceeds(valuation.net_premium, whole_life_premium(valuation, 0, _methods.STATUTORY_YEARS))
        capped = whole_life_premium(valuation, 1, _methods.STATUTORY_YEARS - 1) - first_year_cost(valuation)
        k = np.where(high, np.minimum(valuation.m, _methods.STATUTORY_YEARS), valuation.m)
        return np.where(high, capped, _preliminary_allowance(valuation, valuation.m)), k, high


class Canadian(_methods.Statutory):
    """If :math:`P > P_x`, α is :math:`P - (P_x - c)`. Otherwise full preliminary term applies."""

    _name, _indonesian = "Canadian", "Kanada"
    _rules = ("full preliminary term applies, since P ≤ P_x", "α = P − (P_x − c), since P > P_x")

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        whole_life = whole_life_premium(valuation, 0)
        high = exceeds(valuation.net_premium, whole_life)
        first_year = first_year_cost(valuation) + np.where(high, valuation.net_premium - whole_life, 0.0)
        return allowance_for(valuation, first_year, valuation.m), valuation.m, high


class NewJersey(_methods.Statutory):
    """α = c, as in full preliminary term, with the allowance recovered within 20 years."""

    _name = "New Jersey"
    _needs_one_state = False
    _rules = ("α is the cost of the first year's cover, and the allowance is recovered within 20 years",)

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        k = np.minimum(valuation.m, _methods.STATUTORY_YEARS)
        return _preliminary_allowance(valuation, k), k, 0


class PremiumSufficiency(_methods.ReserveMethod):
    """Future benefits and expenses less future gross premiums. At t = 0 it is minus the initial expense."""

    _name = "Premium sufficiency"

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        return valuation.gross_reserve(t, state, valuation.gross_premium)


class GrossPremiumValuation(_methods.ReserveMethod):
    """Future benefits and expenses less future premiums, on a basis that may differ from the pricing one.

    At t = 0 the initial expense is still to come.

    Parameters
    ----------
    premium
        The premium charged, as a year's total. None is the policy's gross premium.
    i
        The valuation's interest, in any form that a `Policy` takes, with its years counted from issue.
        None is the policy's.
    """

    _name, _indonesian = "Gross premium valuation", "Valuasi premi bruto"
    premium: Values | None
    i: Values

    def __init__(self, *, premium: ArrayLike | None = None, i: AnyRate | None = None) -> None:
        self._set(
            premium=None if premium is None else check.amount("premium", premium),
            i=None if i is None else i if isinstance(i, ByYear | Interest) else discounting(i).rate,
        )

    def _label(self) -> str:
        rate = "" if self.i is None else f" at {100 * self.i:g}%" if isinstance(self.i, float) else f" at {self.i}"
        return self._name + rate + ("" if self.premium is None else f", premium {self.premium:,.12g}")

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        premium = valuation.gross_premium if self.premium is None else valuation.batch.pick(self.premium)
        return self._valued(valuation).gross_reserve(t, state, premium) + (t == 0) * valuation.initial_expense

    def _valued(self, valuation: Valuation) -> Valuation:
        return valuation if self.i is None else valuation.at_rate(discounting(self.i))


def _preliminary_allowance(valuation: Valuation, k: Values) -> Values:
    return allowance_for(valuation, first_year_cost(valuation), k)
