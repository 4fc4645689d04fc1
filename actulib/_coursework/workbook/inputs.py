"""The sheet of inputs, with the one check that guards every result."""

from __future__ import annotations

import math
from collections.abc import Callable

from actulib._coursework.assignment import Assignment, needs_whole_life
from actulib._coursework.workbook.formula import AND, IF, MAX, MIN, OR, Formula, call, of
from actulib._coursework.workbook.page import FACTOR, FIRST, RATE, WHOLE, WORDS, Book, Page, Style
from actulib._engine.methods import ReserveMethod
from actulib.mortality._table import listing
from actulib.reserves import GrossPremiumValuation, Zillmer

# Given an input's cell, the tests that a number in it must pass.
Tests = Callable[[Formula], list[Formula]]


def _whole(cell: Formula) -> Formula:
    return cell.equals(call("INT", math.floor(cell.value or 0), cell))


def _fraction(cell: Formula) -> list[Formula]:
    return [cell >= 0, cell < 1]


def _interest(cell: Formula) -> list[Formula]:
    return [cell > -1, cell < 1]


def _at_most(cell: Formula, limit: Formula) -> Formula:
    return OR(limit.is_blank(), cell <= limit)


class Inputs:
    def __init__(self, book: Book, given: Assignment, worked_year: int) -> None:
        say, self.book, self.given = book.say, book, given
        self.page = Page(book, say("Inputs", "Data"), say("The policy", "Data polis"))
        columns = [(say("Item", "Besaran"), 36), ("", 5), (say("Value", "Nilai"), 18)]
        columns += [(say("Name in formulas", "Nama dalam rumus"), 22), (say("Note", "Keterangan"), 36)]
        note = say("Change the yellow cells; all else follows.", "Ubah sel berwarna kuning; yang lain akan mengikuti.")
        self.page.headings(columns, note)
        self._row, self._checks = FIRST, list[tuple[Formula, str]]()
        self._contract()
        self._expenses()
        self.own: list[list[Formula]] = [self._of_method(k, method) for k, method in enumerate(given.methods)]
        self.year = self._ask(
            say("Year of the worked reserves", "Tahun cadangan yang diuraikan"),
            "t",
            say("worked_year", "tahun_contoh"),
            worked_year,
            WHOLE,
            lambda t: [_whole(t), t >= 1],
            say("for the sheet of working", "untuk lembar perhitungan"),
        )
        self._row += 1
        self._derived()

    def _line(self, label: str, symbol: str, name: str, note: str = "") -> None:
        self.page.text(self._row, 0, label)
        self.page.symbols(self._row, 1, symbol, align="center")
        self.page.text(self._row, 3, name, indent=1)
        self.page.text(self._row, 4, note)
        self._row += 1

    def _ask(
        self,
        label: str,
        symbol: str,
        name: str,
        value: float | None,
        style: Style,
        tests: Tests,
        note: str,
        blank: str = "",
    ) -> Formula:
        cell = self.page.input(self._row, 2, value, style, name, symbol)
        self._line(
            label, symbol, name, self.book.say(f"blank is {blank}", f"kosong berarti {blank}") if blank else note
        )
        valid = IF(call("ISNUMBER", value is not None, cell), AND(*tests(cell)), Formula("FALSE", False))
        self._checks.append(
            (OR(cell.is_blank(), valid) if blank else valid, self.book.say("Check ", "Periksa ") + name)
        )
        return cell

    def _find(self, label: str, symbol: str, name: str, formula: Formula, style: Style) -> Formula:
        cell = self.page.put(self._row, 2, formula, style, name, symbol)
        self._line(label, symbol, name)
        return cell

    def _contract(self) -> None:
        say, given, ask, money = self.book.say, self.given, self._ask, self.book.money
        label, note = say("Interest rate", "Tingkat bunga"), say("a year, effective", "efektif per tahun")
        self.i = ask(label, "i", say("interest", "bunga"), given.i, RATE, _interest, note)
        self.ages = {x: self._age(x) for x in given.tables}
        self.term = ask(
            say("Term, in years", "Masa pertanggungan, tahun"),
            "",
            say("term", "masa_asuransi"),
            given.term,
            WHOLE,
            lambda n: [_whole(n), n >= 1],
            "",
            say("for life", "seumur hidup"),
        )
        self.premium_term = ask(
            say("Premium term, in years", "Masa pembayaran premi, tahun"),
            "",
            say("premium_term", "masa_bayar"),
            given.premium_term,
            WHOLE,
            lambda m: [_whole(m), m >= 1, _at_most(m, self.term)],
            "",
            say("the term", "selama pertanggungan"),
        )
        self.death = ask(
            say("Death benefit", "Santunan kematian"),
            "R",
            say("death_benefit", "santunan"),
            given.death_benefit,
            money,
            lambda amount: [amount >= 0],
            say("at the end of the year of death", "pada akhir tahun kematian"),
        )
        self.maturity = ask(
            say("Maturity benefit", "Manfaat hidup"),
            "E",
            say("maturity_benefit", "manfaat_hidup"),
            given.maturity_benefit,
            money,
            lambda amount: [amount >= 0, MAX(amount, self.death) > 0, OR(amount.equals(0), self.term > 0)],
            say("at the end of the term", "pada akhir masa pertanggungan"),
        )
        self._sum_insured = ask(
            say("Sum insured, the base of charges", "Uang pertanggungan, dasar biaya"),
            "",
            say("sum_insured", "uang_pertanggungan"),
            given.sum_insured,
            money,
            lambda amount: [amount >= 0],
            "",
            say("the larger benefit", "manfaat yang lebih besar"),
        )

    def _age(self, x: str) -> Formula:
        say, table = self.book.say, self.given.tables[x]
        return self._ask(
            say("Age at issue", "Usia masuk"),
            x,
            say("age_", "usia_") + x,
            self.given.ages[x],
            WHOLE,
            lambda age: [_whole(age), age >= table.first_age, age <= table.last_age],
            f"{table.first_age} {say('to', 'sampai')} {table.last_age}",
        )

    def _expenses(self) -> None:
        say = self.book.say
        of_insured = say("of the sum insured", "dari uang pertanggungan")
        lines = {
            "initial": (say("Initial expense", "Biaya penutupan"), "α", "biaya_penutupan", of_insured),
            "collection": (
                say("Collection expense", "Biaya pengumpulan premi"),
                "β",
                "biaya_pengumpulan",
                say("of each gross premium", "dari setiap premi bruto"),
            ),
            "maintenance": (
                say("Maintenance, while paying", "Pemeliharaan selama masa bayar"),
                "γ",
                "biaya_pemeliharaan",
                of_insured,
            ),
            "paid_up": (
                say("Maintenance, once paid up", "Pemeliharaan setelah masa bayar"),
                "γ′",
                "biaya_setelah_lunas",
                of_insured,
            ),
        }
        self.initial, self.collection, self.maintenance, self.paid_up = (
            self._ask(label, symbol, say(name, indonesian), self.given.expenses[name], RATE, _fraction, note)
            for name, (label, symbol, indonesian, note) in lines.items()
        )

    def _of_method(self, place: int, method: ReserveMethod) -> list[Formula]:
        say, ask = self.book.say, self._ask
        count = sum(type(other) is type(method) for other in self.given.methods[: place + 1])
        tag, suffix = (f" ({count})", f"_{count}") if count > 1 else ("", "")
        if isinstance(method, Zillmer):
            rate, years = say("zillmer_rate", "tingkat_zillmer") + suffix, say("zillmer_years", "masa_zillmer") + suffix
            return [
                ask(
                    say("Zillmer rate", "Tingkat Zillmer") + tag,
                    "z",
                    rate,
                    method.rate,
                    RATE,
                    _fraction,
                    say("of the sum insured", "dari uang pertanggungan"),
                ),
                ask(
                    say("Zillmer years", "Masa Zillmer") + tag,
                    "",
                    years,
                    method.years,
                    WHOLE,
                    lambda k: [_whole(k), k >= 1, _at_most(k, self.term), _at_most(k, self.premium_term)],
                    "",
                    say("the premium term", "selama masa bayar"),
                ),
            ]
        if isinstance(method, GrossPremiumValuation):
            rate, premium = say("valuation_interest", "bunga_valuasi"), say("valuation_premium", "premi_valuasi")
            return [
                ask(
                    say("Interest for the valuation", "Bunga untuk valuasi") + tag,
                    "",
                    rate + suffix,
                    method.i,
                    RATE,
                    _interest,
                    "",
                    say("the policy's", "bunga polis"),
                ),
                ask(
                    say("Premium for the valuation", "Premi untuk valuasi") + tag,
                    "",
                    premium + suffix,
                    method.premium,
                    self.book.money,
                    lambda amount: [amount >= 0],
                    "",
                    say("the gross premium", "premi bruto"),
                ),
            ]
        return []

    def _derived(self) -> None:
        say, given, find = self.book.say, self.given, self._find
        self.left = {x: of(table.last_age + 1) - self.ages[x] for x, table in given.tables.items()}
        verdict = of("OK")
        for valid, message in reversed([*self._checks, *self._table_checks()]):
            verdict = IF(valid, verdict, message)
        self.check = find(
            say("Are the inputs valid?", "Apakah data sudah benar?"),
            "",
            say("inputs_check", "cek_data"),
            verdict,
            WORDS,
        )
        self.is_wrong = call("NOT", self.check.value != "OK", self.check.equals("OK"))
        # Every result rests on v, so a bad input leaves no number anywhere.
        v = IF(self.check.equals("OK"), of(1) / (of(1) + self.i), call("NA", math.nan))
        self.v = find(say("Discount factor", "Faktor diskon"), "v", say("discount", "diskon"), v, FACTOR)
        end = (MAX if given.is_last_survivor else MIN)(*self.left.values())
        self.years_left = find(
            say("Years to the table's end", "Tahun sampai akhir tabel"), "", say("years_left", "sisa_tabel"), end, WHOLE
        )
        self.n = find(
            say("Years of cover", "Lama pertanggungan"),
            "n",
            say("n_years", "n_tahun"),
            MIN(self.term, self.years_left),
            WHOLE,
        )
        self.m = find(
            say("Years of premiums", "Lama pembayaran premi"),
            "m",
            say("m_years", "m_tahun"),
            MIN(self.premium_term, self.n),
            WHOLE,
        )
        insured = IF(self._sum_insured.is_blank(), MAX(self.death, self.maturity), self._sum_insured)
        self.insured = find(
            say("Sum insured", "Uang pertanggungan"), "S", say("insured", "pertanggungan"), insured, self.book.money
        )

    def valuation_discount(self, rate: Formula, tag: str) -> Formula:
        say, v = self.book.say, IF(OR(rate.is_blank(), self.is_wrong), self.v, of(1) / (of(1) + rate))
        return self._find(
            say("Discount factor,", "Faktor diskon,") + tag,
            "v′",
            say("discount", "diskon") + tag.replace(" ", "_"),
            v,
            FACTOR,
        )

    def _table_checks(self) -> list[tuple[Formula, str]]:
        """An open table must cover the term, unless a closed one has ended a joint policy before."""
        given = self.given
        open_ends = [self.left[x] for x, table in given.tables.items() if listing(table).is_open]
        if not open_ends:
            return []
        ways = [] if any(map(needs_whole_life, given.methods)) else [AND(self.term > 0, self.term <= MIN(*open_ends))]
        if not given.is_last_survivor:
            ways += [self.left[x] <= MIN(*open_ends) for x, table in given.tables.items() if not listing(table).is_open]
        return [(OR(*ways), self.book.say("The table ends too soon", "Tabel mortalita berakhir terlalu awal"))]
