"""The slips that the finder knows. A new one is one more entry: its edits name steps of `columns` or `sheet`."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from actulib._base.arrays import Array, Values
from actulib._base.words import Words
from actulib._coursework.diagnosis.change import Edits, Slip, Stage, Variant
from actulib._coursework.diagnosis.columns import Columns, LifeColumns, at, rates, shifted, sums
from actulib._coursework.diagnosis.sheet import Factors

_PRICING = Stage.NET_PREMIUM, Stage.PREMIUMS
_OR_PRICING = Stage.ALL, *_PRICING
_ANYWHERE = *_OR_PRICING, Stage.RESERVES
_NET = Stage.NET_PREMIUM | Stage.RESERVES
_RESERVES = (Stage.RESERVES,)
_ROUND_RATES = np.r_[1:41, 42:61:2] / 400


def _certain(factors: Factors, t: Values, until: Values, i: Values, lag: int) -> Array:
    years, v = np.maximum(until - t, 0), factors.columns(factors.lives[0], i).v
    return np.asarray(np.where(v == 1, years, np.divide(1 - v**years, 1 - v) * v**lag))


def _frozen(life: LifeColumns, q: Array) -> Array:
    return at(q, np.minimum(np.arange(q.shape[-1]), life.issue_row))


def _row_off(rows: int, where: Words) -> list[Variant]:
    def survival(c: Columns) -> Array:
        return np.asarray(c.discount * shifted(c.l, rows))

    def variant(edits: Edits, what: Words, stages: Sequence[Stage] = (Stage.ALL,)) -> Variant:
        return Variant(edits, Words(f"{what.en} of the {where.en}", f"{what.id} dari {where.id}"), stages=stages)

    annuities, maturity = {"N": lambda c, _: sums(survival(c))}, {"D_at_maturity": lambda c, _: survival(c)}
    return [
        variant({"d": lambda _, d: shifted(d, rows)}, Words("d", "d"), _OR_PRICING),
        variant({"d": lambda c, _: c.l * shifted(rates(c.l), rows)}, Words("q", "q"), _OR_PRICING),
        variant({"M": lambda _, M: shifted(M, rows)}, Words("M", "M")),
        variant({"d": lambda c, _: shifted(c.l, rows) * rates(c.l)}, Words("the deaths use l", "kematian memakai l")),
        variant({"D": lambda c, _: survival(c)}, Words("D uses l", "D memakai l")),
        variant(annuities, Words("the annuities use l", "anuitas memakai l")),
        variant(maturity, Words("the maturity uses l", "manfaat hidup memakai l")),
        variant(annuities | maturity, Words("survival uses l", "peluang hidup memakai l")),
    ]


def _at_rate(steps: str, what: Words, stages: Sequence[Stage]) -> Variant:
    detail = Words(what.en + " at {rate}", what.id + " pada {rate}")
    return Variant(lambda i: dict.fromkeys(steps.split(), i), detail, _ROUND_RATES.tolist(), stages)


def _older(years: int, letters: str, detail: Words) -> Variant:
    return Variant({"age": lambda life, age: age + years * (life.letter in letters)}, detail, stages=_ANYWHERE)


def _per_unit(*steps: str) -> Edits:
    return dict.fromkeys(steps, lambda part, amount: np.divide(amount, part.given.insured))


def _stuck(name: str, rows: Callable[[Array, Any], Array], detail: Words) -> Variant:
    def candidates(years: Sequence[int]) -> Sequence[int]:
        return range(1, max(years) + 1) if len(years) > 2 else ()

    return Variant(lambda row: {name: lambda _, t: rows(t, row)}, detail, candidates, _RESERVES)


def _product_of_deaths(c: Columns, _: Array) -> Array:
    dx, dy = (l - shifted(l, 1) for l in c.own_l)
    return np.asarray(dx * dy)


def _past(name: str, years: Callable[[Factors], Values]) -> Callable[[Factors, Array], Array]:
    """The column N or M, accumulated over so many years at no interest."""

    def edit(f: Factors, _: Array) -> Array:
        def value(c: Columns) -> Array:
            return np.asarray((at(c.shown(name), c.row(0)) - at(c.shown(name), c.row(years(f)))) / at(c.D, c.row(f.t)))

        return np.asarray(f.total(0.0, value))

    return edit


def _years_paid(f: Factors, _: object = None) -> Array:
    return np.asarray(np.minimum(f.t, f.paying_years))


def _summed_rates(f: Factors, _: Array) -> Array:
    total = sums(rates(f.status.l))
    return np.asarray(at(total, f.status.row(0)) - at(total, f.status.row(f.t)))


SLIPS = (
    Slip(
        "premium-in-arrears",
        Words("the premiums are valued by an annuity-immediate", "premi dinilai dengan anuitas akhir"),
        Words(
            "Look at the annuity for the premiums. They are paid in advance, so ä = (N(x) - N(x+m)) / D(x).",
            "Periksa anuitas untuk premi. Premi dibayar di awal tahun, jadi ä = (N(x) - N(x+m)) / D(x).",
        ),
        [
            Variant({"lag": 1}, stages=_ANYWHERE),
            Variant({"paying": lambda _, due: np.maximum(due - 1, 0)}, Words("ä - 1", "ä - 1"), stages=_OR_PRICING),
        ],
    ),
    Slip(
        "annuity-certain",
        Words("the annuity for the premiums leaves out survival", "anuitas untuk premi tidak memuat peluang hidup"),
        Words(
            "Look for (1 - v^m) / d. Premiums end at death, so ä = (N(x) - N(x+m)) / D(x).",
            "Cari (1 - v^m) / d. Premi berhenti bila tertanggung meninggal, jadi ä = (N(x) - N(x+m)) / D(x).",
        ),
        [Variant({"paying_annuity": lambda f, _: functools.partial(_certain, f)}, stages=_ANYWHERE)],
    ),
    Slip(
        "deaths-row-off",
        Words(
            "deaths or survival come from the wrong row", "kematian atau peluang hidup diambil dari baris yang salah"
        ),
        Words(
            "Look at the rows that C and D refer to: C(x) = v^(x+1) × (l(x) - l(x+1)), and D(x) = v^x × l(x).",
            "Periksa baris yang dirujuk C dan D: C(x) = v^(x+1) × (l(x) - l(x+1)) dan D(x) = v^x × l(x).",
        ),
        _row_off(1, Words("next row", "baris berikutnya")) + _row_off(-1, Words("row before", "baris sebelumnya")),
    ),
    Slip(
        "frozen-q",
        Words("the first year's q is used in every year", "q tahun pertama dipakai untuk setiap tahun"),
        Words(
            "Look for a $ that holds the reference to q. Year k + 1 uses q(x+k).",
            "Cari tanda $ yang mengunci rujukan ke q. Tahun ke-(k + 1) memakai q(x+k).",
        ),
        [
            Variant({"q": _frozen}, stages=_OR_PRICING),
            Variant({"q": lambda life, q: np.where(q == 1, 1, _frozen(life, q))}),
            Variant(
                {"d": lambda c, _: c.l * at(rates(c.l), np.minimum(c.row(c.t), c.issue_row))},
                Words("for the deaths alone", "hanya untuk kematian"),
                stages=_OR_PRICING,
            ),
        ],
    ),
    Slip(
        "two-rates",
        Words("the sheet uses another rate of interest", "lembar kerja memakai tingkat bunga lain"),
        Words(
            "Look for a second cell, or a typed number, for i or v. All of it takes the same v = 1 / (1 + i).",
            "Cari sel kedua, atau angka ketikan, untuk i atau v. Semua bagian memakai v = 1 / (1 + i) yang sama.",
        ),
        [
            _at_rate("rate", Words("all values", "semua nilai"), _ANYWHERE),
            _at_rate("paying_rate", Words("the annuity", "anuitas"), _ANYWHERE),
            _at_rate("cover_rate maturity_rate", Words("the benefits", "manfaat"), (*_ANYWHERE, _NET)),
            _at_rate("cover_rate", Words("the death benefit", "santunan kematian"), _OR_PRICING),
            _at_rate("maturity_rate", Words("the maturity", "manfaat hidup"), _OR_PRICING),
        ],
    ),
    Slip(
        "premium-over-term",
        Words("the premium is spread over n years instead of m", "premi dibagi dengan anuitas n tahun, bukan m tahun"),
        Words(
            "Look at the premium's divisor: P = A / ä(m), with ä(m) = (N(x) - N(x+m)) / D(x).",
            "Periksa penyebut premi: P = A / ä(m), dengan ä(m) = (N(x) - N(x+m)) / D(x).",
        ),
        [Variant({"paying_years": lambda f, _: f.n}, stages=_PRICING)],
    ),
    Slip(
        "premiums-to-term",
        Words(
            "the reserve counts premiums for n years instead of m", "cadangan menghitung premi n tahun, bukan m tahun"
        ),
        Words(
            "Look at the annuity in the reserve: V(t) = A(t) - P × ä(m - t), and that annuity is 0 from t = m.",
            "Periksa anuitas pada cadangan: V(t) = A(t) - P × ä(m - t), dan anuitas itu 0 mulai t = m.",
        ),
        [
            Variant({"paying_years": lambda f, _: f.n}, stages=_RESERVES),
            Variant(
                {
                    "paying_years": lambda f, _: f.n,
                    "unpaid": lambda s, _: s.later.annuity(s.later.t, s.k, s.later.rate),
                },
                stages=_RESERVES,
            ),
        ],
    ),
    Slip(
        "not-times-sum-insured",
        Words(
            "an amount is not multiplied by the sum insured", "suatu besaran tidak dikalikan dengan uang pertanggungan"
        ),
        Words(
            "Look for a rate that is added to money. Multiply it by the sum insured first, as in c = R × C(x) / D(x).",
            "Cari tarif yang dijumlahkan dengan rupiah. Kalikan dahulu dengan uang pertanggungan, "
            "seperti c = R × C(x) / D(x).",
        ),
        [
            Variant(
                {"cost": lambda s, _: s.loading.first_year_cover},
                Words("the first year's cost", "premi natural tahun pertama"),
            ),
            Variant(_per_unit("charge"), Words("the Zillmer charge", "biaya Zillmer")),
            Variant(_per_unit("benchmarks"), Words("the whole life premium", "premi seumur hidup")),
            Variant(_per_unit("initial"), Words("the initial expense", "biaya penutupan")),
            Variant(
                _per_unit("upkeep"), Words("the maintenance", "biaya pemeliharaan"), stages=(Stage.ALL, *_RESERVES)
            ),
            Variant(_per_unit("initial", "upkeep"), Words("the expenses", "semua biaya")),
        ],
    ),
    Slip(
        "no-maturity",
        Words("the survival benefit is left out", "manfaat hidup tidak diikutkan"),
        Words(
            "Look at the value of the benefits. An endowment has A = (M(x) - M(x+n) + D(x+n)) / D(x).",
            "Periksa nilai tunai manfaat. Untuk dwiguna, A = (M(x) - M(x+n) + D(x+n)) / D(x).",
        ),
        [Variant({"maturity": 0.0}, stages=_ANYWHERE)],
    ),
    Slip(
        "claims-at-start",
        Words("claims are discounted to the start of their year", "santunan didiskon dari awal tahun kematian"),
        Words(
            "Look at the power of v in C. Claims are paid at the end of the year, so C(x) = v^(x+1) × d(x).",
            "Periksa pangkat v pada C. Santunan dibayar di akhir tahun, jadi C(x) = v^(x+1) × d(x).",
        ),
        [Variant({"C": lambda c, _: c.discount * c.d}, stages=_OR_PRICING)],
    ),
    Slip(
        "age-off-by-one",
        Words("the sheet starts at the wrong age", "perhitungan dimulai dari usia yang salah"),
        Words(
            "Look at the row that you take for age x. If the table starts at age 0, that is its row x + 1.",
            "Periksa baris yang dipakai untuk usia x. Jika tabel dimulai dari usia 0, itu baris ke-(x + 1).",
        ),
        [
            _older(years, letters, Words(f"{who.en}a year {when.en}", f"{who.id}setahun lebih {when.id}"))
            for years, when in ((1, Words("older", "tua")), (-1, Words("younger", "muda")))
            for letters, who in (("xy", Words("", "")), ("x", Words("x ", "x ")), ("y", Words("y ", "y ")))
        ],
    ),
    Slip(
        "retrospective-no-interest",
        Words("the past premiums and claims earn no interest", "premi dan santunan masa lalu tidak dibungakan"),
        Words(
            "Look at the step from one year to the next: V(t+1) = ((V(t) + P) × (1 + i) - R × q) / p.",
            "Periksa langkah dari tahun ke tahun: V(t+1) = ((V(t) + P) × (1 + i) - R × q) / p.",
        ),
        [
            Variant({"paid": _past("N", _years_paid), "claimed": _past("M", lambda f: f.t)}),
            Variant(
                {"paid": _years_paid, "claimed": _summed_rates},
                Words("nor survivorship", "dan tidak dibagi peluang hidup"),
            ),
        ],
    ),
    Slip(
        "zillmer-over-term",
        Words("the Zillmer charge is spread over n years", "biaya Zillmer disebar selama n tahun"),
        Words(
            "Look at the annuities of the charge. Premiums pay it off: V(t) = net - z × S × ä(k - t) / ä(k), k <= m.",
            "Periksa anuitas biaya Zillmer, yang dilunasi dari premi: V(t) = bersih - z × S × ä(k - t) / ä(k), k <= m.",
        ),
        [
            Variant({"k": lambda s, k: s.loading.n if s.charge else k}),
            Variant(
                {"spread": lambda s, spread: s.loading.covered if s.charge else spread},
                Words("in the divisor", "pada penyebut"),
            ),
        ],
    ),
    Slip(
        "rows-shifted",
        Words("each reserve stands beside the wrong t", "setiap cadangan berada di baris t yang salah"),
        Words(
            "Look at the column of t. Row t uses age x + t, and V(0) is the reserve at issue.",
            "Periksa kolom t. Baris t memakai usia x + t, dan V(0) adalah cadangan pada awal kontrak.",
        ),
        [
            Variant(
                {"t": lambda f, t: np.minimum(t + 1, f.n)},
                Words("V(t+1) for V(t)", "V(t+1) untuk V(t)"),
                None,
                _RESERVES,
            ),
            Variant(
                {"t": lambda _, t: np.maximum(t - 1, 0)}, Words("V(t-1) for V(t)", "V(t-1) untuk V(t)"), None, _RESERVES
            ),
        ],
    ),
    Slip(
        "joint-deaths-as-product",
        Words("the couple's deaths are taken as d(x) × d(y)", "kematian gabungan dihitung sebagai d(x) × d(y)"),
        Words(
            "Look at the column of joint deaths. One death ends the status: d = l(x) × l(y) - l(x+1) × l(y+1).",
            "Periksa kolom kematian gabungan. Satu kematian mengakhiri status: d = l(x) × l(y) - l(x+1) × l(y+1).",
        ),
        [Variant({"both_d": _product_of_deaths}, stages=_OR_PRICING)],
    ),
    Slip(
        "not-filled-down",
        Words("a formula was not filled down", "suatu rumus tidak disalin ke bawah"),
        Words(
            "Look at that row's formula, and fill it down again from the first row. Row t must refer to age x + t.",
            "Periksa rumus pada baris itu, lalu salin ulang dari baris pertama. Baris t harus merujuk usia x + t.",
        ),
        [
            _stuck("t", np.minimum, Words("the reserve, after t = {option}", "cadangan, setelah t = {option}")),
            _stuck("paying_t", np.minimum, Words("the annuity, after t = {option}", "anuitas, setelah t = {option}")),
            _stuck("benefit_t", np.minimum, Words("the benefits, after t = {option}", "manfaat, setelah t = {option}")),
            _stuck(
                "t",
                lambda t, row: t - (t == row),
                Words("t = {option} repeats the row above", "t = {option} mengulang baris di atasnya"),
            ),
        ],
    ),
)

# These two are solved for, in `typos`.
MISTYPED_CELL = Slip(
    "mistyped-cell",
    Words("a cell of the table is mistyped", "satu sel tabel salah ketik"),
    Words(
        "Compare that cell with its source, and replace a typed number by its formula.",
        "Cocokkan sel itu dengan sumbernya, dan ganti angka ketikan dengan rumusnya.",
    ),
)
MISTYPED_RESULT = Slip(
    "mistyped-result",
    Words(
        "a result was copied with digits swapped, lost or doubled", "angka hasil tertukar, hilang, atau terketik ganda"
    ),
    Words("Compare it with your sheet, digit by digit.", "Cocokkan dengan lembar kerja Anda, angka demi angka."),
)
