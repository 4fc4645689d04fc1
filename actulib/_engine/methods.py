"""What the reserve methods share."""

from __future__ import annotations

import math
from typing import ClassVar, Generic, NamedTuple

import numpy as np

from actulib._base.arrays import Values, is_whole
from actulib._base.frozen import Frozen
from actulib._base.messages import InputError, Message
from actulib._engine.contract import Contract, Valuation
from actulib._engine.flows import Claims
from actulib._engine.model import State
from actulib._engine.status import V
from actulib._interest import Discounting

# The statutory methods measure against a 20-payment policy, and Illinois and New Jersey end with it.
STATUTORY_YEARS = 20


class ReserveMethod(Frozen):
    """Any reserve method, such as `NetLevel` or `Zillmer`. Use this name in annotations."""

    _name: ClassVar[str]
    _indonesian: ClassVar[str | None] = None
    _needs_one_state: ClassVar[bool] = False
    _needs_whole_years: ClassVar[bool] = False
    # It accumulates the past, and so divides by the pure endowment.
    _looks_back: ClassVar[bool] = False

    def _arrays(self) -> dict[str, Values]:
        """Its inputs that may be arrays, by name."""
        return vars(self)

    def _longest_term(self) -> Values:
        """Of the annuities that it needs besides the policy's own."""
        return 1

    def _label(self) -> str:
        return self._name

    def _unsupported(self, contract: Contract) -> dict[str, bool]:
        several = self._needs_one_state and not contract.model.has_one_state
        return {f"a status that can be in force in several states, as this {contract.model.name} can": several}

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        raise NotImplementedError

    def _valued(self, valuation: Valuation) -> Valuation:
        """The valuation at the method's own interest."""
        return valuation

    def __repr__(self) -> str:
        return self._as_call(**vars(self))


class Stream(NamedTuple):
    """Valuation premiums α in year 1 and β in years 2 to k, and the index of the rule that gave them."""

    first_year: Values
    renewal: Values
    years: Values
    rule: Values


class ModifiedPremiums(Frozen, Generic[V]):
    """What `Policy.modified_premiums` returns."""

    first_year: V
    renewal: V
    years: V
    rule: Values

    def __init__(self, first_year: V, renewal: V, years: V, rule: Values) -> None:
        self._set(first_year=first_year, renewal=renewal, years=years, rule=rule)

    def __repr__(self) -> str:
        return self._as_call(**vars(self))


class NetMethod(ReserveMethod):
    """A method whose valuation premiums have the value of the net premiums."""

    _rules: ClassVar[tuple[str, ...]] = ("the net premium in every year",)

    def _stream(self, valuation: Valuation) -> Stream:
        return Stream(valuation.net_premium, valuation.net_premium, valuation.m, 0)

    def _rule_texts(self) -> list[str]:
        return [f"{self._name}: {rule}" for rule in self._rules]


class Modified(NetMethod):
    """One formula with three numbers: α·ä(1) + β(ä(k) − ä(1)) = P·ä(k), and V = V(net) − (β − P)·ä(k − t)."""

    _needs_whole_years = True

    def _unsupported(self, contract: Contract) -> dict[str, bool]:
        return contract.extras

    def _rule(self, valuation: Valuation) -> tuple[Values, Values, Values]:
        """The allowance β − α, the years k, and an index into `_rules`."""
        raise NotImplementedError

    def _at_issue(self, valuation: Valuation) -> Values:
        return 0.0

    def _stream(self, valuation: Valuation) -> Stream:
        allowance, k, rule = self._rule(valuation)
        first, all_years = valuation.annuity(0, 1), valuation.annuity(0, k)
        renews = all_years > first
        allowance = np.where(renews, allowance, 0.0)
        renewal = valuation.net_premium + allowance * first / all_years
        count = len(self._rules)
        rule = np.where(renews, rule + count * (allowance < -1e-12 * renewal), 2 * count)
        return Stream(renewal - allowance, renewal, k, rule)

    def _rule_texts(self) -> list[str]:
        texts = super()._rule_texts()
        inverted = [f"{text}; α exceeds β, since the first year costs more than later ones" for text in texts]
        return [*texts, *inverted, f"{self._name}: there is no renewal premium, so nothing is modified"]

    def _reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        stream = self._stream(valuation)
        unpaid = (stream.renewal - valuation.net_premium) * valuation.annuity(t, stream.years, state)
        return np.where(t == 0, self._at_issue(valuation), valuation.net_reserve(t, state) - unpaid)


class Statutory(Modified):
    """A modified method that the statutes define for level benefits and yearly premiums only."""

    _needs_one_state = True

    def _longest_term(self) -> Values:
        return STATUTORY_YEARS

    def _unsupported(self, contract: Contract) -> dict[str, bool]:
        model = contract.model
        return contract.extras | {
            f"a {model.name} status": not model.always_pays or (self._needs_one_state and not model.has_one_state),
            "a varying or by-cause benefit": not contract.is_level,
            "premiums more often than yearly": contract.premiums.per_year != 1,
        }


class Applied:
    """A method on one contract: all that the rest of the library asks of it."""

    def __init__(self, method: object, contract: Contract) -> None:
        if not isinstance(method, ReserveMethod):
            hint = f"{method.__name__}(...)" if isinstance(method, type) else "NetLevel() or Zillmer(0.025)"
            raise ValueError(f"the method must be a value such as {hint}, not {method!r}")
        self.method, self.name, self.looks_back = method, type(method).__name__, method._looks_back
        for what, applies in method._unsupported(contract).items():
            if applies:
                raise InputError(
                    "{name} is not supported with {what}; use NetLevel or PremiumSufficiency",
                    name=self.name,
                    what=Message(what),
                )
        self.arrays = {f"the method's {name}": value for name, value in method._arrays().items()}
        self.longest_term = method._longest_term()

    def reserve(self, valuation: Valuation, t: Values, state: State) -> Values:
        if self.method._needs_whole_years and not is_whole(t):
            message = f"t must be a whole number of years for {self.name}, but is {{t}}: use NetLevel between them"
            valuation.batch.refuse(t % 1 != 0, message, t=t)
            t = np.asarray(t).astype(np.int16)
        reserve, valued = self.method._reserve(valuation, t, state), self.method._valued(valuation)
        rate = valued.i.rate
        if not self.looks_back and rate is not None and (rate < 0 if isinstance(rate, float) else rate.min() < 0):
            # A prospective reserve is the difference of two values that a negative rate can blow up.
            swollen = valued.benefits(t, state) > 1e7 * valued.at_rate(Discounting(0.0)).benefits(t, state)
            message = "at i = {i} the reserve at t = {t} is the difference of two huge values, and loses its digits: "
            valuation.batch.refuse(swollen, message + "use Retrospective", i=rate, t=t)
        return reserve

    def _net(self) -> NetMethod:
        if not isinstance(self.method, NetMethod):
            raise ValueError(f"{self.name} uses the gross premium, so it has no modified premiums")
        return self.method

    def stream(self, valuation: Valuation) -> Stream:
        return self._net()._stream(valuation)

    def rules(self) -> list[str]:
        return self._net()._rule_texts()


def label(method: ReserveMethod) -> str:
    """The heading of its column in a table of reserves."""
    return method._label()


def name_of(method: ReserveMethod | type[ReserveMethod], locale: str) -> str:
    return (locale == "id" and method._indonesian) or method._name


def looks_back(method: ReserveMethod) -> bool:
    return method._looks_back


def first_year_cost(valuation: Valuation) -> Values:
    """c, the premium that pays for the first year's cover alone."""
    return valuation.claims(0, 1) / valuation.annuity(0, 1)


def allowance_for(valuation: Valuation, first_year: Values, k: Values) -> Values:
    """The β − α that follows from a given α."""
    all_years = valuation.annuity(0, k)
    return np.divide((valuation.net_premium - first_year) * all_years, all_years - valuation.annuity(0, 1))


def whole_life_premium(valuation: Valuation, t: int, payments: float = math.inf) -> Values:
    """The net premium for a whole life cover of the sum insured, bought at time t on the same status."""
    cover = valuation.value(Claims(valuation.contract.claims_per_year), t, math.inf)
    return valuation.of_sum_insured(cover / valuation.annuity(t, t + payments), "the benchmark premium")


def exceeds(premium: Values, benchmark: Values) -> Values:
    """premium > benchmark, but not by rounding alone: the policy may be the benchmark itself."""
    return premium > benchmark * (1 + 1e-12)
