"""What was found, in plain sentences."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from actulib._base.words import Words
from actulib._coursework.diagnosis.change import Change, Changes, Kind, Stage
from actulib._coursework.diagnosis.examination import Examination
from actulib._coursework.diagnosis.numbers import COLUMNS, PREMIUM, RESERVE
from actulib._coursework.diagnosis.search import Finding, Outcome
from actulib._coursework.diagnosis.sheet import Calculation
from actulib.display._numbers import fixed, localised, money_decimals

_MOST_SHOWN = 4
_SUBJECTS = {
    "columns": Words("your columns", "kolom Anda"),
    PREMIUM: Words("your premium", "premi Anda"),
    RESERVE: Words("your reserves", "cadangan Anda"),
    "both": Words("your premium and reserves", "premi dan cadangan Anda"),
}
_PREMIUMS = {
    "net": Words("net premium", "premi bersih"),
    "renewal": Words("renewal premium", "premi lanjutan"),
    "gross": Words("gross premium", "premi bruto"),
}
_STAGES = {
    Stage.NET_PREMIUM: Words("in the premium alone", "hanya pada premi"),
    Stage.PREMIUMS: Words("in the premiums alone", "hanya pada premi-preminya"),
    Stage.RESERVES: Words("in the reserves alone", "hanya pada cadangan"),
}
_HEADLINES = {
    Outcome.CORRECT: Words("Correct, to the digits given: {subject}.", "Benar, sampai angka terakhirnya: {subject}."),
    Outcome.ROUNDING: Words("Right but for rounding: {subject}.", "Benar, hanya berbeda pembulatan: {subject}."),
    Outcome.CONVENTION: Words("Right, on another convention: {subject}.", "Benar, menurut konvensi lain: {subject}."),
    Outcome.EXPLAINED: Words("Wrong, with a likely cause: {subject}.", "Salah, dengan dugaan penyebab: {subject}."),
    Outcome.UNEXPLAINED: Words(
        "Off, with no cause found: {subject}.", "Meleset, penyebabnya tidak ditemukan: {subject}."
    ),
}
_FOLLOWS = Words("The numbers would follow if {conditions}.", "Angkanya cocok jika {conditions}.")
_TIE = Words("They fit equally if {conditions}.", "Angkanya sama cocoknya jika {conditions}.")
_MORE_TIES = Words("Other explanations that fit as well: {count}.", "Penjelasan lain yang sama cocoknya: {count}.")
_INFERENCE = Words(
    "That is an inference from the numbers, so check it in your sheet.",
    "Ini dugaan dari angkanya saja, jadi periksalah di lembar kerja Anda.",
)
_GAP = Words(
    "The largest gap is {gap}, as rounding may leave.", "Selisih terbesarnya {gap}, yang wajar akibat pembulatan."
)
_FEW_DIGITS = Words(
    "A slip could give such numbers, but so could chance: give more digits, or more rows.",
    "Suatu kekeliruan cocok, tetapi bisa saja kebetulan: berikan lebih banyak desimal atau baris.",
)
_MAY_BE_ROUNDING = Words(
    "The gaps are small, so if your sheet rounds as it goes, first try it without.",
    "Selisihnya kecil, jadi jika lembar kerja Anda membulatkan di tengah jalan, coba dahulu tanpa pembulatan.",
)
_CHECK_INPUTS = Words(
    "First check that the table, the sex, the age, the terms and the method are those of your sheet.",
    "Pastikan dahulu bahwa tabel, jenis kelamin, usia, jangka waktu, dan metodenya sama dengan lembar kerja Anda.",
)
_FOLLOW_PREMIUM = Words(
    "Your reserves follow from your own premium.",
    "Cadangan Anda sesuai dengan premi Anda sendiri.",
)
_ON_PREMIUM = Words("your reserves, even on your own premium", "cadangan Anda, dengan premi Anda sendiri pun")
_FOLLOW_COLUMNS = Words("The rest follows from those columns.", "Selebihnya sesuai dengan kolom tersebut.")
_CELLS = Words("{name} differs at age {ages}.", "{name} berbeda pada usia {ages}.")
_ROWS = Words("The reserves are wrong at t = {rows}.", "Cadangannya salah pada t = {rows}.")
_RIGHT = Words("The right numbers: {numbers}.", "Angka yang benar: {numbers}.")
_VERDICTS_IN_INDONESIAN = {
    "correct": "benar",
    "rounding": "pembulatan",
    "convention": "konvensi lain",
    "explained": "terjelaskan",
    "unexplained": "tidak terjelaskan",
}
_LIKELY, _OR = Words(", likely by {causes}", ", diduga karena {causes}"), Words(" or ", " atau ")
_AND, _TO = Words(", and ", ", dan "), Words(" to ", " sampai ")
_DECIMALS, _NEAREST = (
    Words("to {count} decimals", "menjadi {count} desimal"),
    Words("to the nearest {count}", "ke {count} terdekat"),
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
    verdict = Words(found.verdict, _VERDICTS_IN_INDONESIAN[found.verdict])(locale)
    causes = _OR(locale).join(" + ".join(cause) for cause in found.causes)
    likely = _LIKELY(locale, causes=causes) if found.verdict == "explained" else f" ({causes})" * bool(causes)
    return verdict + likely + (f"; t = {spans(found.rows, locale)}" if found.rows else "")


def spans(rows: Iterable[int], locale: str) -> str:
    """As in "1 to 14, 17"."""
    runs = [[row for _, row in run] for _, run in itertools.groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}{_TO(locale)}{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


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
