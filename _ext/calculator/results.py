"""A contract's premiums and reserves, to show and to take away."""

from __future__ import annotations

import itertools

from actulib._base.words import Words
from actulib._engine.methods import Modified, ReserveMethod, name_of
from actulib.display._numbers import fixed, localised
from actulib.reserves import Zillmer
from calculator.chart import chart
from calculator.contract import MOST_YEARS, Priced, decimals_of
from calculator.tree import Node, element, table

NET_PREMIUM, SINGLE_PREMIUM = (
    Words("Net annual premium", "Premi bersih tahunan"),
    Words("Net single premium", "Premi tunggal bersih"),
)
GROSS_PREMIUM = Words("Gross annual premium", "Premi bruto tahunan")
_INSTALMENT = Words("each of {count} instalments", "per angsuran, {count} kali setahun")
_STREAM = Words("{first} in year 1, then {renewal} {until}", "{first} pada tahun ke-1, lalu {renewal} {until}")
_UNTIL, _FOR_LIFE = Words("to year {k}", "sampai tahun ke-{k}"), Words("for life", "seumur hidup")
_UNMODIFIED = Words("no renewal premium, so nothing is modified", "tidak ada premi lanjutan, jadi tidak ada modifikasi")
_RESERVES, _DIFFERENCES = (
    Words("Reserves", "Cadangan"),
    Words("Less the net level reserve", "Selisih dari cadangan prospektif"),
)
_WHEN = Words(
    "At the end of year t, before the premium then due.", "Pada akhir tahun ke-t, sebelum premi berikutnya dibayar."
)
_ENDS = Words(
    "{method} ends at t = {t}: after that it divides by so few survivors that it loses its digits.",
    "{method} berhenti pada t = {t}: sesudahnya, pembaginya terlalu kecil sehingga angkanya tidak lagi teliti.",
)
_SCROLL = Words("Scroll the table sideways for more.", "Geser tabel ke samping untuk melihat selebihnya.")
_CUT = Words("The page shows the first {years} years.", "Halaman ini menampilkan {years} tahun pertama.")


def title_of(method: ReserveMethod, locale: str) -> str:
    rate = localised(f" {100 * method.rate:g}%", locale) if isinstance(method, Zillmer) else ""
    return name_of(method, locale) + rate


def summary(contract: Priced, locale: str) -> str:
    return f"{NET_PREMIUM(locale)}: {fixed(contract.premiums[1], decimals_of(contract.policy), locale)}"


def premiums(contract: Priced, locale: str) -> list[Node]:
    policy, (single, net, gross), rows = contract.policy, contract.premiums, list[Node]()

    def money(value: float) -> str:
        return fixed(value, decimals_of(policy), locale)

    def add(label: str, text: str, style: str = "") -> None:
        rows.append(element("div" + style, element("dt", label), element("dd", text)))

    yearly = {NET_PREMIUM: net} | ({GROSS_PREMIUM: gross} if any(vars(policy.expenses).values()) else {})
    for label, premium in yearly.items():
        add(label(locale), money(premium), ".main" * (label is NET_PREMIUM))
        if policy.premiums_per_year > 1:
            add(_INSTALMENT(locale, count=policy.premiums_per_year), money(premium / policy.premiums_per_year), ".part")
    add(SINGLE_PREMIUM(locale), money(single))
    for method in contract.methods.values():
        if isinstance(method, Modified):
            stream = policy.modified_premiums(method)
            until = _FOR_LIFE(locale) if stream.years == float("inf") else _UNTIL(locale, k=stream.years)
            text = _STREAM(locale, first=money(stream.first_year), renewal=money(stream.renewal), until=until)
            add(title_of(method, locale), text if stream.years > 1 else _UNMODIFIED(locale), ".stream")
    return [element("dl", *rows)]


def reserve_rows(contract: Priced, locale: str, *, grouped: bool) -> list[list[str]]:
    decimals, rows = decimals_of(contract.policy), itertools.zip_longest(*contract.reserves.values())
    cells = (
        ["" if value is None else fixed(value, decimals, locale, grouped=grouped) for value in row] for row in rows
    )
    headings = ["t", *(title_of(method, locale) for method in contract.methods.values())]
    return [headings, *([str(t), *row] for t, row in zip(contract.years, cells, strict=False))]


def reserves(contract: Priced, locale: str) -> list[Node]:
    headings, *rows = reserve_rows(contract, locale, grouped=True)
    notes = [_WHEN(locale), *[_CUT(locale, years=MOST_YEARS)] * contract.is_cut]
    for name, column in zip(headings[1:], contract.reserves.values(), strict=True):
        notes += [_ENDS(locale, method=name, t=len(column) - 1)] * (len(column) < len(contract.years))
    hint = element("span.scroll-hint", f" {_SCROLL(locale)}" * (len(headings) > 3))
    return [element("p.note", " ".join(notes), hint), table(_RESERVES(locale), headings, rows)]


def drawn(contract: Priced, locale: str, *, as_differences: bool) -> list[Node]:
    lines = {
        title_of(method, locale): [
            value - net * as_differences
            for value, net in zip(contract.reserves[name], contract.net_level, strict=False)
        ]
        for name, method in contract.methods.items()
    }
    return chart(
        (_DIFFERENCES if as_differences else _RESERVES)(locale), lines, 10.0 ** -decimals_of(contract.policy), locale
    )
