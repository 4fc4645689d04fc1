"""The form's fields. Saved links hold their names and their options' names, so none may be renamed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from actulib._base import checks as check
from actulib._base.words import NO_WORDS, Words
from actulib._coursework.options import METHODS
from actulib._coursework.reading import typed
from actulib._engine.methods import name_of
from actulib.display._numbers import localised

# By a field's name, its text. Several chosen options are parted by spaces.
Form: TypeAlias = Mapping[str, str]
# A field applies if each of these other fields has one of these options.
Condition: TypeAlias = Mapping[str, tuple[str, ...]]
FIRST, SECOND = "", "second_"
_EMPTY: Mapping[str, Any] = {}


class NumberFormat(NamedTuple):
    parse: Callable[[str], float]
    # In English, and so that `parse` reads it back exactly in either language.
    write: Callable[[float], str]
    keyboard: str = "decimal"


def _digits(value: float, shift: int = 0, grouping: str = "") -> str:
    return f"{Decimal(repr(value)).scaleb(shift).normalize():{grouping}f}"


def _amount(value: float) -> str:
    # Three decimals would read as thousands.
    text = _digits(value, grouping=",")
    return text + "0" * (len(text.partition(".")[2]) == 3)


def _rate(parse: Callable[[str], float]) -> NumberFormat:
    # A phone's number pad has no %.
    return NumberFormat(parse, lambda value: _digits(value, 2) + "%", "text")


def _whole(low: int, high: int) -> NumberFormat:
    return NumberFormat(typed.whole(low, high), str, "numeric")


_AMOUNT, _PARAMETER = NumberFormat(typed.amount, _amount), NumberFormat(typed.parameter, _digits, "text")
_YEARS = _whole(1, check.MAX_TERM)


class Field(NamedTuple):
    name: str
    label: Words
    default: str = ""
    number: NumberFormat | None = None
    options: Mapping[str, Words] = _EMPTY
    when: Condition = _EMPTY
    # What it means to leave it empty, where that is allowed.
    if_empty: Words | None = None
    hint: Words = NO_WORDS
    # For those that are not one line or one choice: "checks", "check", "radio", "area" or "file".
    control: str = ""
    is_wide: bool = False

    def shown(self, value: float, locale: str) -> str:
        return localised(self.number.write(value), locale) if self.number else ""


class Group(NamedTuple):
    name: str
    title: Words
    fields: tuple[Field | Group, ...]
    when: Condition = _EMPTY
    is_folded: bool = False


def _same(text: str) -> Words:
    return Words(text, text)


# By option: the law's class, its title, and its parameters with values to start from.
LAWS = {
    "makeham": ("Makeham", "Makeham: μ = A + B cˣ", {"A": "0.00022", "B": "0.0000027", "c": "1.124"}),
    "gompertz": ("Gompertz", "Gompertz: μ = B cˣ", {"B": "0.00005", "c": "1.1"}),
    "heligman-pollard": (
        "HeligmanPollard",
        "Heligman-Pollard",
        {"A": "0.0016", "B": "0.00112", "C": "0.1122", "D": "0.00163"}
        | {"E": "16.71", "F": "20.03", "G": "0.0000502", "H": "1.1074"},
    ),
    "de-moivre": ("DeMoivre", "De Moivre: μ = 1 / (omega − x)", {"omega": "100"}),
    "weibull": ("Weibull", "Weibull", {"shape": "7", "scale": "80"}),
    "constant-force": ("ConstantForce", "μ = mu", {"mu": "0.02"}),
}
_FROM_FILE = Words("as the table says", "menurut tabelnya")


def law_field(life: str, law: str, parameter: str) -> str:
    return f"{life}{law}_{parameter}"


def _reading(life: str) -> tuple[Field, ...]:
    kinds = {"": _FROM_FILE, "q": _same("q"), "p": _same("p"), "l": _same("l")}
    return (
        Field(life + "sheet", Words("Sheet", "Lembar"), if_empty=_FROM_FILE),
        Field(life + "column", Words("Column: heading or letter", "Kolom: judul atau huruf"), if_empty=_FROM_FILE),
        Field(life + "kind", Words("The column holds", "Isi kolom"), options=kinds),
        Field(life + "scale", Words("Rates are per", "Peluang per"), number=_AMOUNT, if_empty=_FROM_FILE),
        Field(
            life + "first_age", Words("First age", "Usia pertama"), number=_whole(0, check.MAX_AGE), if_empty=_FROM_FILE
        ),
        Field(life + "year", Words("Calendar year", "Tahun kalender"), number=_whole(1600, 9999), if_empty=_FROM_FILE),
    )


def _life(life: str, sex: str, age: str) -> tuple[Field | Group, ...]:
    table = life + "table"
    tables = {"tmi1999": _same("TMI 1999"), "sult": _same("SULT"), "own": Words("Your own table", "Tabel Anda sendiri")}
    tables |= {"same": Words("The first life's own table", "Tabel sendiri milik tertanggung pertama")} if life else {}
    tables |= {name: _same(title) for name, (_, title, _) in LAWS.items()}
    tables["constant-force"] = Words("Constant force: μ = mu", "Laju kematian konstan: μ = mu")
    sexes = {
        "male": Words("Male", "Pria"),
        "female": Words("Female", "Wanita"),
        "": Words("Not stated", "Tidak disebut"),
    }
    own, read = {table: ("own",)}, {table: ("own", "same")}
    return (
        Field(table, Words("Mortality", "Mortalita"), "tmi1999", options=tables, is_wide=True),
        Field(
            life + "file",
            Words("Open a file", "Buka berkas"),
            when=own,
            hint=Words(
                "Excel, CSV or text. It stays on your device.", "Excel, CSV, atau teks. Berkas tetap di perangkat Anda."
            ),
            control="file",
        ),
        Field(
            life + "text",
            Words("Or paste it, with its headings", "Atau tempel tabelnya, beserta judul kolom"),
            when=own,
            if_empty=Words("age\tqx\n40\t0.00227\n41\t0.00249", "usia\tqx\n40\t0,00227\n41\t0,00249"),
            control="area",
        ),
        *(
            Field(law_field(life, law, name), _same(name), start, _PARAMETER, when={table: (law,)})
            for law, (_, _, parameters) in LAWS.items()
            for name, start in parameters.items()
        ),
        Field(
            life + "sex", Words("Sex", "Jenis kelamin"), sex, options=sexes, when={table: ("tmi1999", "own", "same")}
        ),
        Field(life + "age", Words("Age at issue", "Usia masuk"), age, _whole(0, check.MAX_AGE)),
        Field(
            life + "close",
            Words("Close the table", "Tutup tabel"),
            when=read,
            control="check",
            hint=Words("Death is then certain in its last year.", "Kematian menjadi pasti pada usia terakhirnya."),
        ),
        Group(
            life + "reading", Words("How to read the table", "Cara membaca tabel"), _reading(life), read, is_folded=True
        ),
    )


_STATUSES = {
    "single": Words("One life", "Satu jiwa"),
    "joint": Words("Joint life: the first death", "Gabungan (joint life): kematian pertama"),
    "last-survivor": Words("Last survivor: the second death", "Last survivor: kematian kedua"),
    "before": Words("Contingent: x dies before y", "Kontingen: x meninggal sebelum y"),
    "after": Words("Contingent: x dies after y", "Kontingen: x meninggal setelah y"),
}
_PRODUCTS = {
    "endowment": Words("Endowment", "Dwiguna"),
    "term": Words("Term insurance", "Berjangka"),
    "whole-life": Words("Whole life", "Seumur hidup"),
    "pure-endowment": Words("Pure endowment", "Dwiguna murni"),
}
_FREQUENCIES = {
    "1": Words("Yearly", "Tahunan"),
    "2": Words("Half-yearly", "Semesteran"),
    "4": Words("Quarterly", "Triwulanan"),
    "12": Words("Monthly", "Bulanan"),
}
_STATES = {
    "both": Words("Both are alive", "Keduanya hidup"),
    "first": Words("Only x is alive", "Hanya x yang hidup"),
    "second": Words("Only y is alive", "Hanya y yang hidup"),
    "average": Words("The average over policies in force", "Rata-rata polis yang masih berlaku"),
}
METHOD_NAMES = {name: Words(name_of(method, "en"), name_of(method, "id")) for name, method in METHODS.items()}
_ZILLMER, _VALUATION = {"methods": ("zillmer",)}, {"methods": ("gross-premium-valuation",)}
_OF_INSURED, _ZERO = Words("of the sum insured", "dari uang pertanggungan"), _same("0%")


def _expense(name: str, label: Words, default: str, hint: Words = _OF_INSURED) -> Field:
    parse = typed.OF_PREMIUM if name == "collection" else typed.OF_SUM_INSURED
    return Field(name, label, default, _rate(parse), if_empty=_ZERO, hint=hint)


# It opens on the reserves paper's contract.
CONTRACT = (
    Group(
        "first",
        Words("The insured, x", "Tertanggung, x"),
        (
            Field("status", Words("Lives", "Status"), "single", options=_STATUSES, is_wide=True),
            *_life(FIRST, "male", "40"),
        ),
    ),
    Group(
        "second",
        Words("The second life, y", "Tertanggung kedua, y"),
        _life(SECOND, "female", "35"),
        {"status": tuple(_STATUSES)[1:]},
    ),
    Group(
        "contract",
        Words("The contract", "Kontrak"),
        (
            Field("product", Words("Product", "Produk"), "endowment", options=_PRODUCTS),
            Field("sum_insured", Words("Sum insured", "Uang pertanggungan"), "150,000,000", _AMOUNT),
            Field(
                "term",
                Words("Term, years", "Masa asuransi, tahun"),
                "20",
                _YEARS,
                when={"product": ("endowment", "term", "pure-endowment")},
            ),
            Field(
                "premium_term",
                Words("Premium term, years", "Masa bayar, tahun"),
                "15",
                _YEARS,
                if_empty=Words("the whole term", "selama asuransi"),
            ),
            Field("interest", Words("Interest", "Tingkat bunga"), "2.5%", _rate(typed.INTEREST)),
            Field("premiums_per_year", Words("Premiums", "Pembayaran premi"), "1", options=_FREQUENCIES),
        ),
    ),
    Group(
        "expenses",
        Words("Expenses", "Biaya"),
        (
            _expense("initial", Words("Initial, α", "Penutupan, α"), "2.5%"),
            _expense(
                "collection",
                Words("Collection, β", "Pengumpulan, β"),
                "0.3%",
                Words("of each premium", "dari setiap premi"),
            ),
            _expense("maintenance", Words("While paying, γ", "Selama masa bayar, γ"), "0.25%"),
            _expense("paid_up", Words("Once paid up, γ′", "Setelah lunas, γ′"), "0.13%"),
        ),
    ),
    Group(
        "reserves",
        Words("Reserves", "Cadangan"),
        (
            Field(
                "methods",
                Words("Methods", "Metode"),
                "net zillmer full-preliminary-term premium-sufficiency",
                options=METHOD_NAMES,
                control="checks",
            ),
            Field(
                "zillmer_rate",
                Words("Zillmer rate", "Tingkat Zillmer"),
                "2.5%",
                _rate(typed.OF_SUM_INSURED),
                when=_ZILLMER,
                hint=_OF_INSURED,
            ),
            Field(
                "zillmer_years",
                Words("Zillmer years", "Masa Zillmer"),
                number=_YEARS,
                when=_ZILLMER,
                if_empty=Words("the premium term", "selama masa bayar"),
            ),
            Field(
                "valuation_interest",
                Words("Valuation interest", "Bunga valuasi"),
                number=_rate(typed.INTEREST),
                when=_VALUATION,
                if_empty=Words("the policy's", "bunga polis"),
            ),
            Field(
                "valuation_premium",
                Words("Valuation premium", "Premi valuasi"),
                number=_AMOUNT,
                when=_VALUATION,
                if_empty=Words("the gross premium", "premi bruto"),
            ),
            Field(
                "alive",
                Words("Reserves when", "Cadangan jika"),
                "both",
                options=_STATES,
                when={"status": ("last-survivor", "after")},
                is_wide=True,
            ),
        ),
    ),
)
CHART = Field(
    "chart",
    Words("The chart shows", "Grafik menampilkan"),
    "reserves",
    options={
        "reserves": Words("Reserves", "Cadangan"),
        "differences": Words("Differences from net level", "Selisih dari prospektif"),
    },
    control="radio",
)
WORKED_YEAR = Field(
    "worked_year", Words("Work the reserves at t", "Uraikan cadangan pada t"), "1", _YEARS, if_empty=_same("1")
)
# These hold the reader's own answers, which no link carries.
FINDER = (
    Field("own_method", Words("Your method", "Metode Anda"), "net", options=METHOD_NAMES),
    Field("own_premium", Words("Your premium", "Premi Anda"), if_empty=Words("as in 1,234.56", "misalnya 1.234,56")),
    Field(
        "own_reserves",
        Words("Your reserves", "Cadangan Anda"),
        if_empty=Words("t\treserve\n1\t1,234.56\n2\t2,345.67", "t\tcadangan\n1\t1.234,56\n2\t2.345,67"),
        hint=Words(
            "Paste the whole column, or any rows with their t. Give all the digits that you have.",
            "Tempel seluruh kolom, atau beberapa baris beserta t. Sertakan semua desimal yang ada.",
        ),
        control="area",
    ),
)


def _leaves(parts: tuple[Field | Group, ...], applies: Callable[[Condition], bool]) -> Iterator[Field]:
    for part in parts:
        if applies(part.when):
            yield from _leaves(part.fields, applies) if isinstance(part, Group) else [part]


FIELDS = {field.name: field for field in _leaves((*CONTRACT, CHART, WORKED_YEAR, *FINDER), lambda _: True)}
DEFAULTS = {name: field.default for name, field in FIELDS.items()}


def holds(when: Condition, form: Form) -> bool:
    return all(set(options) & set(form[name].split()) for name, options in when.items())


def applying(form: Form) -> list[Field]:
    """The fields that count for this contract and how it is shown."""
    return list(_leaves((*CONTRACT, CHART, WORKED_YEAR), lambda when: holds(when, form)))
