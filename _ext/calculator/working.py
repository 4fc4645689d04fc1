"""Each formula with its numbers put in: the workbook's own lines, or for other contracts, lines on present values."""

from __future__ import annotations

from collections.abc import Callable

from actulib._base.words import Words
from actulib._coursework.workbook.formula import Formula, of
from actulib._coursework.workbook.page import FACTOR
from actulib._coursework.workbook.working import ROUNDING_NOTE, Line, as_line
from actulib._engine.contract import Valuation
from actulib._engine.methods import Applied, Modified, ReserveMethod, looks_back
from actulib._engine.portfolio import portfolio_of
from actulib._interest import discounting
from actulib.reserves import GrossPremiumValuation, NetLevel
from calculator.contract import Priced, decimals_of
from calculator.results import GROSS_PREMIUM, NET_PREMIUM, SINGLE_PREMIUM, title_of
from calculator.tree import Node, element, symbols

_BENEFITS, _PAYING = (
    Words("Benefits to come", "Nilai tunai manfaat"),
    Words("Annuity for the premiums", "Anuitas premi"),
)
_EXPENSES = Words("Expenses to come, but for collection", "Nilai tunai biaya, selain biaya pengumpulan")


def shown(lines: list[Line], locale: str) -> list[Node]:
    def node(line: Line) -> Node:
        if not line.symbol:
            return element("h4", line.label)
        steps: list[list[Node]] = [symbols(line.formula), [line.numbers]] if line.formula else []
        steps.append([element("strong", line.result)])
        sides = (element("span", " = ", *side) for side in steps)
        equation = element("p", element("span", *symbols(line.symbol)), element("span.sides", *sides))
        return element("div.worked" if line.formula else "div.worked.found", element("p.label", line.label), equation)

    return [element("p.note", ROUNDING_NOTE(locale)), *(node(line) for line in lines if line.result or not line.symbol)]


class OnPresentValues:
    def __init__(self, contract: Priced, t: int, locale: str) -> None:
        self._contract, self._t, self._locale, self.lines = contract, t, locale, list[Line]()
        self._portfolio, self._money = portfolio_of(contract.policy), decimals_of(contract.policy)
        self._state = self._portfolio.contract.model.checked_state(contract.alive)
        self._kept = of(1) - Formula("", contract.policy.expenses.collection, decimals=5).called("β")
        self._premiums()
        self.lines.append(Line(Words("The reserves at t = {t}", "Cadangan pada t = {t}")(locale, t=t)))
        self._benefits, self._paying = self._to_come("", lambda valuation: valuation)
        for name, method in contract.methods.items():
            if t < len(contract.reserves[name]):
                self.lines.append(Line(title_of(method, locale)))
                self._line(Words("The reserve", "Cadangan")(locale), "_{t}V", self._reserve(method))

    def _found(
        self,
        label: Words,
        symbol: str,
        value: Callable[[Valuation], float],
        is_factor: bool = False,
        method: Applied | None = None,
    ) -> Formula:
        decimals = FACTOR.decimals if is_factor else self._money
        number = Formula("", float(self._portfolio.one(value, self._t, method)), decimals=decimals).called(symbol)
        self.lines.append(
            as_line(label(self._locale), symbol, number, decimals, self._locale)._replace(formula="", numbers="")
        )
        return number

    def _line(self, label: str, symbol: str, formula: Formula) -> Formula:
        self.lines.append(as_line(label, symbol, formula, self._money, self._locale))
        return Formula("", formula.value, decimals=self._money).called(symbol)

    def _premiums(self) -> None:
        self.lines.append(Line(Words("Premiums", "Premi")(self._locale)))
        single = self._found(SINGLE_PREMIUM, "A", lambda v: v.benefits(0))
        paying = self._found(_PAYING, "ä(m)", lambda v: v.annuity(0, v.m), True)
        self._net = self._line(NET_PREMIUM(self._locale), "P", single / paying)
        expenses = self._found(_EXPENSES, "E", lambda v: v.initial_expense + v.upkeep(0, v.n))
        self._gross = self._line(GROSS_PREMIUM(self._locale), "G", (single + expenses) / (self._kept * paying))

    def _to_come(self, mark: str, basis: Callable[[Valuation], Valuation]) -> tuple[Formula, Formula]:
        t, state = self._t, self._state
        # At the very end, lives may have run out, and what is due needs none.
        benefits = self._found(
            _BENEFITS, f"A{mark}(t)", lambda v: v.final_payment if t == v.n else basis(v).benefits(t, state)
        )
        return benefits, self._found(_PAYING, f"ä{mark}(m − t)", lambda v: basis(v).annuity(t, v.m, state), True)

    def _reserve(self, method: ReserveMethod) -> Formula:
        t, state, net = self._t, self._state, self._benefits - self._net * self._paying
        if isinstance(method, NetLevel):
            return net
        if looks_back(method):
            paid = self._found(
                Words("Annuity for past premiums", "Anuitas premi yang lalu"),
                "ä(t)",
                lambda v: v.annuity(0, min(t, v.m)),
                True,
            )
            claims = self._found(
                Words("Past claims, valued at issue", "Nilai awal santunan yang lalu"), "K", lambda v: v.claims(0, t)
            )
            survival = self._found(
                Words("Pure endowment", "Dwiguna murni"), "_{t}E", lambda v: v.survivorship(0, t), True
            )
            return (self._net * paid - claims) / survival
        if isinstance(method, Modified):
            stream, applied = self._contract.policy.modified_premiums(method), Applied(method, self._portfolio.contract)
            renewal = self._found(
                Words("Premium in years 2 to k", "Premi tahun ke-2 sampai k"), "P_{2}", lambda _: stream.renewal
            )
            label = Words("Annuity to year k", "Anuitas sampai tahun ke-k")
            return net - (renewal - self._net) * self._found(
                label, "ä(k − t)", lambda v: v.annuity(t, stream.years, state), True, applied
            )
        rate, premium = (method.i, method.premium) if isinstance(method, GrossPremiumValuation) else (None, None)

        def basis(valuation: Valuation) -> Valuation:
            return valuation if rate is None else valuation.at_rate(discounting(rate))

        mark = "" if rate is None else "′"
        benefits, paying = self._to_come(mark, basis) if mark else (self._benefits, self._paying)
        expenses = self._found(_EXPENSES, f"E{mark}(t)", lambda v: basis(v).upkeep(t, v.n, state))
        charged = self._gross if premium is None else Formula("", premium, decimals=self._money).called("G′")
        return benefits + expenses - self._kept * charged * paying
