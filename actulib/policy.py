"""A contract, its expenses, premiums and reserves."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from actulib import _checks as check
from actulib._arrays import Array, Values, common_shape, largest
from actulib._engine.benefits import checked_legs, named_amounts
from actulib._engine.cohort import State
from actulib._engine.contract import NEEDS_SUM_INSURED, Charges, Contract, Policies
from actulib._engine.methods import Method, NetMethod
from actulib._engine.states import checked_state, is_impossible
from actulib._engine.valuer import Batch, Valuer
from actulib._errors import InputError
from actulib._frozen import Frozen
from actulib.lives import _checked_status, _Status
from actulib.reserves import _STATUTORY_YEARS, NetLevel
from actulib.values import pure_endowment

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from actulib._engine.benefits import Benefit

__all__ = ["Expenses", "Policy"]

# A whole life table of reserves ends where fewer than this share of policies is left.
_LAST_SURVIVAL = 1e-6


class Expenses(Frozen):
    """A policy's expenses, each a fraction below 1.

    Parameters
    ----------
    initial
        α: of the sum insured, at issue.
    collection
        β: of each gross premium.
    maintenance
        γ: of the sum insured, at the start of each year in which premiums are due.
    paid_up
        γ′: of the sum insured, at the start of each later year.
    """

    initial: Values
    collection: Values
    maintenance: Values
    paid_up: Values

    def __init__(
        self,
        *,
        initial: ArrayLike = 0,
        collection: ArrayLike = 0,
        maintenance: ArrayLike = 0,
        paid_up: ArrayLike = 0,
    ) -> None:
        given = Charges(initial, collection, maintenance, paid_up)._asdict()
        self._set(**{name: check.charge(f"the {name} expense", value) for name, value in given.items()})

    def __repr__(self) -> str:
        return self._as_call(**{name: value for name, value in vars(self).items() if np.any(value)})


class _ModifiedPremiums(Frozen):
    first_year: Values
    renewal: Values
    years: Values
    rule: Values

    def __init__(self, first_year: Values, renewal: Values, years: Values, rule: Values) -> None:
        self._set(first_year=first_year, renewal=renewal, years=years, rule=rule)

    def __repr__(self) -> str:
        return self._as_call(**vars(self)).removeprefix("_")


class Policy(Frozen):
    """A contract on `status` with level premiums, priced at interest `i`. Arrays make it a portfolio.

    Parameters
    ----------
    status
        The life or lives: a `Life`, `Joint`, `LastSurvivor` or `Contingent`.
    i
        The yearly effective interest rate, as a fraction: 0.05 for 5%.
    term
        Whole years of cover. None is for life.
    premium_term
        Whole years of premiums, paid in advance while the status is in force. None is the term.
    death_benefit
        An amount, a function of the policy year, or a mapping by cause, as the `benefit` of `insurance`. A list is
        not a schedule: it means several policies, one for each amount.
    maturity_benefit
        Paid at the end of the term if the status is then in force.
    sum_insured
        What expenses and the Zillmer rate are fractions of: by default the larger of the two benefits.
        A varying or by-cause benefit needs it once a charge depends on it.
    expenses
        The `Expenses` that the gross premium pays for. By default there are none.
    premiums_per_year
        Instalments a year: 12 is monthly, and ``math.inf`` is continuous.
    claims_per_year
        A claim is paid at the end of that part of a year in which it falls. ``math.inf`` pays at the moment of death.

    Examples
    --------
    >>> man = al.Life(al.load_table("tmi1999", sex="male"), 40)
    >>> policy = al.Policy(man, 0.025, term=20, premium_term=15,
    ...                    death_benefit=150e6, maturity_benefit=150e6)
    >>> round(policy.net_premium(), 2)
    7545145.97
    >>> policy.reserve([1, 20]).round(2).tolist()
    [7410067.63, 150000000.0]
    """

    _contract: Contract
    _arrays: dict[str, Values]
    # A portfolio's net premiums, once asked for: they are a third of the work of each reserve.
    _known_premium: Array | None = None

    def __init__(
        self,
        status: _Status,
        i: float,
        *,
        term: ArrayLike | None = None,
        premium_term: ArrayLike | None = None,
        death_benefit: Benefit = 0,
        maturity_benefit: ArrayLike = 0,
        sum_insured: ArrayLike | None = None,
        expenses: Expenses = Expenses(),  # noqa: B008 (immutable)
        premiums_per_year: float = 1,
        claims_per_year: float = 1,
    ) -> None:
        if not isinstance(expenses, Expenses):
            raise ValueError(f"expenses must be an Expenses(...), not {expenses!r}")
        n = check.term("term", term, 1)
        legs = checked_legs("death_benefit", death_benefit, _checked_status(status))
        death = legs[0].amount
        shared = maturity_benefit is death_benefit and isinstance(death, np.ndarray) and legs[0].cause is None
        maturity = death if shared else check.amount("maturity_benefit", maturity_benefit)
        if isinstance(death, float) and isinstance(maturity, float) and death == maturity:
            maturity = death
        contract = Contract(
            status,
            check.interest(i),
            n,
            n if premium_term is None else check.term("premium_term", premium_term, 1),
            legs,
            maturity,
            None if sum_insured is None else check.amount("sum_insured", sum_insured),
            Charges(**vars(expenses)),
            check.frequency("premiums_per_year", premiums_per_year),
            check.frequency("claims_per_year", claims_per_year),
        )
        arrays = {
            "age": status._placeholder(),
            "term": n,
            "premium_term": contract.premium_term,
            "maturity_benefit": maturity,
            "sum_insured": contract.sum_insured,
            **named_amounts("death_benefit", legs),
            **vars(expenses),
        }
        common_shape(**arrays)
        for leg in legs:
            if leg.schedule:
                leg.schedule.settle(_years_of_cover(contract))
        _check_terms_agree(contract)
        self._set(_contract=contract, _arrays=arrays)

    def single_premium(self) -> Values:
        """The net single premium: the value of the benefits at issue."""
        return self._compute(lambda policies: policies.benefits(0))

    def net_premium(self) -> Values:
        """The level net premium, as a year's total."""
        premium = self._compute(lambda policies: policies.net_premium)
        if isinstance(premium, np.ndarray):
            self._set(_known_premium=premium.copy())
        return premium

    def gross_premium(self) -> Values:
        """The level premium that also pays the expenses, as a year's total."""
        return self._compute(lambda policies: policies.gross_premium)

    def loss_variance(self) -> Values:
        """The variance of the loss at issue, with net premiums and no expenses."""
        return self._compute(Policies.loss_variance)

    def reserve(
        self,
        t: ArrayLike,
        method: Method = NetLevel(),  # noqa: B008 (immutable)
        *,
        alive: Sequence[bool] | str | None = None,
    ) -> Values:
        """The reserve at the end of year `t`, before the premium then due, for a policy in force.

        It is not floored at 0, and at the end of the term it is the maturity benefit.

        Parameters
        ----------
        t
            Whole years since issue.
        method
            A reserve method, such as `NetLevel` or `Zillmer`.
        alive
            Who is alive, such as ``(True, False)`` in the lives' order, or "average" for the average over policies in
            force. It is needed where a policy can be in force in several states.
        """
        self._check_method(method)
        status = self._contract.status
        state = checked_state(status, alive)
        durations = check.years("t", t, 0, check.MAX_DURATION, whole=True)
        arrays = {"t": durations, **_named_arrays(method)}
        common_shape(**self._arrays, **arrays)
        n = self._contract.term
        check.refuse(durations > n, "t = {t} is past the term of {n} years", t=durations, n=n)
        latest = largest(durations)
        may_have_ended = state == "average" or any(
            life.mortality._is_select or largest(life._age) + largest(life._duration) + latest >= life.mortality._end
            for life in status._lives
        )

        def compute(policies: Policies) -> Values:
            now = policies.batch.pick(durations)
            reserve = method._reserve(policies, now, state)
            method._check_digits(policies, now, state)
            return _where_in_force(policies, now, state, reserve) if may_have_ended else reserve

        return self._compute(compute, latest, arrays)

    def reserve_table(
        self, *methods: Method, alive: Sequence[bool] | str | None = None, until: int | None = None
    ) -> pd.DataFrame:
        """One policy's reserves by year t, with a column for each method.

        Parameters
        ----------
        *methods
            Any reserve methods, by default `NetLevel`.
        alive
            As for `Policy.reserve`.
        until
            The last year. By default the table ends with the term or the mortality table, and for whole life at the
            last t with a survival probability of 1e-6 or more.
        """
        import pandas as pd

        methods = methods or (NetLevel(),)
        for method in methods:
            self._check_method(method)
            if common_shape(**self._arrays, **_named_arrays(method)):
                raise ValueError("reserve_table is for one policy; for arrays use reserve(t)")
        t = self._table_years(checked_state(self._contract.status, alive), until)
        columns = np.column_stack([self.reserve(t, method, alive=alive) for method in methods])
        # Rounding leaves specks such as -2e-9 where a reserve is 0, and they would print as -0.00.
        columns[np.abs(columns) < 1e-14 * self.single_premium()] = 0.0
        return pd.DataFrame(columns, index=pd.Index(t, name="t"), columns=_distinct([m._label() for m in methods]))

    def modified_premiums(self, method: Method) -> _ModifiedPremiums:
        """The valuation premiums of a net or modified method.

        Parameters
        ----------
        method
            A reserve method other than `PremiumSufficiency` and `GrossPremiumValuation`.

        Returns
        -------
        object
            `.first_year` is α and `.renewal` is β. `.years` is k, the last year of β, or ``math.inf``
            for life. `.rule` says which of the method's rules applied.

        Examples
        --------
        >>> life = al.Life(al.load_table("sult"), 30)
        >>> al.Policy(life, 0.05, premium_term=30, death_benefit=1).modified_premiums(al.Illinois()).rule
        'Illinois: full preliminary term applies, since P ≤ ₂₀P_x'
        """
        self._check_method(method)
        if not isinstance(method, NetMethod):
            raise ValueError(f"{type(method).__name__} uses the gross premium, so it has no modified premiums")
        first_year, renewal, k, rule = self._valuer(0, _named_arrays(method)).collect_several(
            lambda batch: method._stream(self._policies(batch)), 4
        )
        years = np.where(k > check.MAX_TERM, math.inf, k)
        years = years.astype(np.int64) if np.isfinite(years).all() else years
        rules = np.array(method._rule_texts(), dtype=object)[np.asarray(rule).astype(np.intp)]
        return _ModifiedPremiums(first_year, renewal, years if years.ndim else years.item(), rules)

    def _check_method(self, method: object) -> None:
        if not isinstance(method, Method):
            hint = f"{method.__name__}(...)" if isinstance(method, type) else "NetLevel() or Zillmer(0.025)"
            raise ValueError(f"the method must be a value such as {hint}, not {method!r}")
        method._check_supports(self._contract)

    def _valuer(self, latest: int, arrays: dict[str, Values]) -> Valuer:
        contract = self._contract
        spans = [contract.term, contract.premium_term, _STATUTORY_YEARS, latest, *_whole_years(arrays)]
        longest = max(years for years in map(largest, spans) if years <= check.MAX_DURATION)
        # The statutory methods look one year ahead.
        return Valuer(contract.status, common_shape(**self._arrays, **arrays), max(latest, 1), longest)

    def _compute(
        self, compute: Callable[[Policies], Values], latest: int = 0, arrays: dict[str, Values] | None = None
    ) -> Values:
        return self._valuer(latest, arrays or {}).collect(lambda batch: compute(self._policies(batch)))

    def _policies(self, batch: Batch) -> Policies:
        policies = Policies(self._contract, batch, self._contract.i)
        if self._known_premium is not None:
            policies.net_premium = batch.pick(self._known_premium)
        return policies

    def _years_with_digits(self, method: Method, t: Array) -> Array:
        """Those of the years `t` that `method` can answer for."""
        if not method._looks_back:
            return t
        survivorship = pure_endowment(self._contract.status, self._contract.i, term=np.minimum(t, check.MAX_TERM))
        return np.asarray(t[survivorship >= 1e-6])

    def _table_years(self, state: State, until: int | None) -> Array:
        contract, status = self._contract, self._contract.status
        if until is not None:
            last = check.whole_number("until", until, 0, min(contract.term, check.MAX_DURATION))
            return np.arange(last + 1)
        t = np.arange(min(contract.term, check.MAX_DURATION + 1) + 1)
        since = [life._duration + t for life in status._lives]
        over = is_impossible(status, [life._age for life in status._lives], since, state) & (t != contract.term)
        if contract.is_whole_life:
            over = over | (status._survival(t) < _LAST_SURVIVAL)
            if not over.any():
                raise InputError(f"the policy can outlast {check.MAX_DURATION:,} years: end the table with `until=`")
        return t[: np.argmax(over)] if over.any() else t

    def __repr__(self) -> str:
        contract = self._contract
        given = {leg.cause: leg.schedule.function if leg.schedule else leg.amount for leg in contract.legs}
        return self._as_call(
            contract.status,
            i=contract.i,
            term=None if contract.is_whole_life else contract.term,
            premium_term=None if contract.premium_term is contract.term else contract.premium_term,
            death_benefit=given.get(None, given),
            maturity_benefit=contract.maturity if np.any(contract.maturity) else None,
            sum_insured=contract.sum_insured,
            expenses=Expenses(**contract.charges._asdict()) if any(map(np.any, contract.charges)) else None,
            premiums_per_year=None if contract.premiums_per_year == 1 else contract.premiums_per_year,
            claims_per_year=None if contract.claims_per_year == 1 else contract.claims_per_year,
        )


def _years_of_cover(contract: Contract) -> int:
    """The years in which a claim may fall, or as many as any real contract has."""
    if not contract.is_whole_life:
        return int(largest(contract.term))
    youngest = [(life.mortality, np.min(life._age) * 1.0) for life in contract.status._lives if np.size(life._age)]
    years = np.arange(1, 2 * check.MAX_TERM)
    with np.errstate(all="ignore"):
        alive = [np.count_nonzero(np.exp(-mortality._hazard(age, 0.0, years)) > 0) for mortality, age in youngest]
    return 1 + int(max(alive, default=0))


def _check_terms_agree(contract: Contract) -> None:
    n, m, charges = contract.term, contract.premium_term, contract.charges
    if m is not n:
        check.refuse(m > n, "`premium_term` ({m}) may not exceed `term` ({n})", m=m, n=n)
    if contract.is_whole_life:
        check.refuse(contract.maturity > 0, "a maturity_benefit needs a term")
    unpaid = [contract.maturity == 0]
    for leg in contract.legs:
        if leg.schedule is None:
            unpaid.append(leg.amount == 0 if leg.amount is not contract.maturity else True)
        elif contract.is_whole_life:
            unpaid.append(False)
        else:
            unpaid.append(np.append(0, leg.schedule.first(largest(n)).cumsum())[n] == 0)
    if all(map(np.any, unpaid)):
        message = "the policy has no benefit: give a death_benefit or a maturity_benefit above 0"
        check.refuse(functools.reduce(np.logical_and, unpaid), message)
    charged = any(map(np.any, (charges.initial, charges.maintenance, charges.paid_up)))
    if charged and not contract.is_level and contract.sum_insured is None:
        raise ValueError(NEEDS_SUM_INSURED.format("the expenses"))


def _where_in_force(policies: Policies, t: Values, state: State, reserve: Values) -> Values:
    batch = policies.batch
    over = is_impossible(batch.status, batch.ages, [since + t for since in batch.durations], state)
    if state == "average":
        over = over | (batch.survival(t) == 0)
    batch.refuse(over & (t != policies.n), "no policy is in force at t = {t}: the lives cannot last that long", t=t)
    return np.where(over, batch.pick(policies.contract.maturity), reserve)


def _named_arrays(method: Method) -> dict[str, Values]:
    return {f"the method's {name}": value for name, value in method._arguments().items()}


def _whole_years(arrays: dict[str, Values]) -> list[Values]:
    return [value for name, value in arrays.items() if name.endswith("years")]


def _distinct(labels: list[str]) -> list[str]:
    repeats = [labels[:k].count(label) for k, label in enumerate(labels)]
    return [f"{label} ({seen + 1})" if seen else label for label, seen in zip(labels, repeats, strict=True)]
