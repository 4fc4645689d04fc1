"""What was found, in plain sentences."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from actulib._base.messages import Message
from actulib._coursework.diagnosis.change import Change, Changes, Kind, Stage
from actulib._coursework.diagnosis.examination import Examination
from actulib._coursework.diagnosis.numbers import COLUMNS, PREMIUM, RESERVE
from actulib._coursework.diagnosis.search import Finding, Outcome
from actulib._coursework.diagnosis.sheet import Calculation
from actulib.display._numbers import fixed, localised, money_decimals

_MOST_SHOWN = 4
_SUBJECTS = {
    "columns": Message("your columns"),
    PREMIUM: Message("your premium"),
    RESERVE: Message("your reserves"),
    "both": Message("your premium and reserves"),
}
_PREMIUMS = {
    "net": Message("net premium"),
    "renewal": Message("renewal premium"),
    "gross": Message("gross premium"),
}
_STAGES = {
    Stage.NET_PREMIUM: Message("in the premium alone"),
    Stage.PREMIUMS: Message("in the premiums alone"),
    Stage.RESERVES: Message("in the reserves alone"),
}
_HEADLINES = {
    Outcome.CORRECT: Message("Correct, to the digits given: {subject}."),
    Outcome.ROUNDING: Message("Right but for rounding: {subject}."),
    Outcome.CONVENTION: Message("Right, on another convention: {subject}."),
    Outcome.EXPLAINED: Message("Wrong, with a likely cause: {subject}."),
    Outcome.UNEXPLAINED: Message("Off, with no cause found: {subject}."),
}
_FOLLOWS = Message("The numbers would follow if {conditions}.")
_TIE = Message("They fit equally if {conditions}.")
_MORE_TIES = Message("Other explanations that fit as well: {count}.")
_INFERENCE = Message("That is an inference from the numbers, so check it in your sheet.")
_GAP = Message("The largest gap is {gap}, as rounding may leave.")
_FEW_DIGITS = Message("A slip could give such numbers, but so could chance: give more digits, or more rows.")
_MAY_BE_ROUNDING = Message("The gaps are small, so if your sheet rounds as it goes, first try it without.")
_CHECK_INPUTS = Message(
    "First check that the table, the sex, the age, the terms and the method are those of your sheet."
)
_FOLLOW_PREMIUM = Message("Your reserves follow from your own premium.")
_ON_PREMIUM = Message("your reserves, even on your own premium")
_FOLLOW_COLUMNS = Message("The rest follows from those columns.")
_CELLS = Message("{name} differs at age {ages}.")
_ROWS = Message("The reserves are wrong at t = {rows}.")
_RIGHT = Message("The right numbers: {numbers}.")
_VERDICTS = {
    "correct": Message("correct"),
    "rounding": Message("rounding"),
    "convention": Message("convention"),
    "explained": Message("explained"),
    "unexplained": Message("unexplained"),
}
_LIKELY = Message("{verdict}, likely by {causes}")
_OR, _AND = Message(" or "), Message(", and ")
_SPAN = Message("{first} to {last}")
_DECIMALS, _NEAREST = (
    Message("to {count} decimals"),
    Message("to the nearest {count}"),
)


@dataclass(frozen=True)
class Diagnosis:
    """What `diagnose` returns."""

    verdict: str
    causes: tuple[tuple[str, ...], ...]
    rows: tuple[int, ...]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def reported(sheet: Calculation, examination: Examination, right: Mapping[int, float], locale: str) -> Diagnosis:
    findings, rows = examination
    outcome = max(finding.outcome for finding in findings)
    combined = itertools.product(*(finding.explanations or [()] for finding in findings))
    names = (tuple(dict.fromkeys(c.slip.name for c in _ordered(sum(parts, ())))) for parts in combined)
    causes = () if outcome is Outcome.UNEXPLAINED else tuple(dict.fromkeys(filter(None, names)))
    report = _Report(sheet, locale)
    lines = [line for place in range(len(findings)) for line in report.about(findings[place], findings[:place])]
    if rows:
        lines.append(_ROWS(locale, rows=spans(rows, locale)))
    if outcome is not Outcome.CORRECT:
        lines += report.right_numbers(findings, {t: right[t] for t in rows or right})
    return Diagnosis(outcome.name.lower(), causes, rows, "\n".join(dict.fromkeys(lines)))


def in_one_line(found: Diagnosis, locale: str) -> str:
    verdict, causes = _VERDICTS[found.verdict](locale), _OR(locale).join(" + ".join(cause) for cause in found.causes)
    if found.verdict == "explained":
        verdict = _LIKELY(locale, verdict=verdict, causes=causes)
    elif causes:
        verdict += f" ({causes})"
    return verdict + (f"; t = {spans(found.rows, locale)}" if found.rows else "")


def spans(rows: Iterable[int], locale: str) -> str:
    """As in "1 to 14, 17"."""
    runs = [[row for _, row in run] for _, run in itertools.groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    return ", ".join(
        _SPAN(locale, first=run[0], last=run[-1]) if len(run) > 2 else ", ".join(map(str, run)) for run in runs
    )


def _ordered(changes: Changes) -> list[Change]:
    return sorted(changes, key=lambda change: -change.slip.kind)


def _part(finding: Finding) -> str:
    names = {place.name for place in finding.numbers.places}
    return "columns" if names <= set(COLUMNS) else "both" if len(names) > 1 else names.pop()


class _Report:
    def __init__(self, sheet: Calculation, locale: str) -> None:
        self._sheet, self._locale = sheet, locale

    def about(self, finding: Finding, earlier: Sequence[Finding]) -> Iterator[str]:
        locale, part = self._locale, _part(finding)
        is_on_premium = bool(earlier) and _part(earlier[-1]) == PREMIUM
        is_on_columns = bool(earlier) and earlier[-1].outcome is Outcome.EXPLAINED
        if (is_on_premium or is_on_columns) and finding.outcome <= Outcome.ROUNDING:
            yield (_FOLLOW_PREMIUM if is_on_premium else _FOLLOW_COLUMNS)(locale)
            return
        subject = _ON_PREMIUM if is_on_premium and finding.outcome >= Outcome.EXPLAINED else _SUBJECTS[part]
        yield _HEADLINES[finding.outcome](locale, subject=subject(locale))
        yield from self._explanations(finding.explanations)
        if finding.gap:
            yield _GAP(locale, gap=self._number(finding.gap, finding.gap / 100))
        if finding.outcome is Outcome.UNEXPLAINED:
            if part == "columns":
                yield from self._wrong_cells(finding)
            if finding.lacks_digits:
                yield _FEW_DIGITS(locale)
            elif 2 * finding.wrong.sum() > finding.wrong.size or finding.is_near:
                yield (_MAY_BE_ROUNDING if finding.is_near else _CHECK_INPUTS)(locale)

    def _explanations(self, explanations: Sequence[Changes]) -> Iterator[str]:
        locale = self._locale
        worded = {_AND(locale).join(map(self._condition, _ordered(each))): each for each in reversed(explanations)}
        shown = list(reversed(worded.items()))[:_MOST_SHOWN]
        for place, (conditions, _) in enumerate(shown):
            yield (_TIE if place else _FOLLOWS)(locale, conditions=conditions)
        if len(worded) > len(shown):
            yield _MORE_TIES(locale, count=len(worded) - len(shown))
        slips = [change.slip for _, changes in shown for change in changes if change.slip.kind is Kind.SLIP]
        if slips:
            yield _INFERENCE(locale)
            yield from (slip.advice(locale) for slip in slips)

    def _condition(self, change: Change) -> str:
        locale, option, facts = self._locale, change.option, dict(change.facts)
        if "error" in facts:
            facts["error"] = self._number(facts["error"], facts["precision"] or abs(facts["error"]) * 1e-6)
        elif option is not None:
            facts["option"], facts["rate"] = localised(f"{option:,}", locale), localised(f"{100 * option:g}%", locale)
            if change.slip.kind is Kind.ROUNDING:
                unit = (_DECIMALS, str(option)) if option > 0 else (_NEAREST, fixed(10**-option, 0, locale))
                facts["decimals"] = unit[0](locale, count=unit[1])
        is_optional = change.stages in _STAGES and Stage.ALL in change.variant.stages
        details = [change.variant.detail(locale, **facts), _STAGES[change.stages](locale) if is_optional else ""]
        return change.slip.condition(locale) + (f" ({', '.join(filter(None, details))})" if any(details) else "")

    def _number(self, value: float, precision: float) -> str:
        decimals = max(-math.floor(math.log10(precision)) - 1, 0)
        text = f"{value:,.{decimals}f}"
        return localised(text.rstrip("0").rstrip(".") if decimals else text, self._locale)

    def _wrong_cells(self, finding: Finding) -> Iterator[str]:
        wrong = itertools.compress(finding.numbers.places, finding.wrong)
        for name, places in itertools.groupby(wrong, lambda place: place.name):
            yield _CELLS(self._locale, name=name, ages=spans((place.row for place in places), self._locale))

    def right_numbers(self, findings: Sequence[Finding], reserves: Mapping[int, float]) -> Iterator[str]:
        sheet, locale, numbers = self._sheet, self._locale, list[str]()
        decimals = money_decimals(sheet.given.insured)
        if any(place.name == PREMIUM for finding in findings for place in finding.numbers.places):
            for name in sheet.premium_steps:
                numbers.append(
                    f"{_PREMIUMS[name](locale)} {fixed(np.asarray(getattr(sheet, name)).item(), decimals, locale)}"
                )
        numbers += [f"V({t}) = {fixed(value, decimals, locale)}" for t, value in list(reserves.items())[:3]]
        if numbers:
            yield _RIGHT(locale, numbers="; ".join(numbers))
