"""A life's mortality: shipped, a law, or the reader's own."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import NamedTuple

import actulib as al
from actulib._base.messages import InputError, Message
from actulib._coursework.reading.reader import Reading, Request, read_from
from actulib._coursework.reading.sources import content_sheets
from actulib.display._numbers import fixed, localised
from actulib.mortality import LifeTable
from actulib.mortality._shipped import SHIPPED
from actulib.mortality._table import listing
from calculator.answers import Answers, FieldError
from calculator.code import Coded, coded, written
from calculator.fields import FIRST, LAWS, law_field
from calculator.tree import Node, element, table

_PASTED = Message("your table")
_AGES = Message("Ages {first} to {last}")
_OPEN, _SELECT = Message("the table is open"), Message("select")
_COLUMN = Message("column {column}, read as {kind}")
_SHEET, _READ = Message("sheet {name}"), Message("Read: {what}.")
_RECOGNISED = Message("The table {match}.")
_SEXES = {
    "male": Message("male"),
    "female": Message("female"),
    None: Message("no sex stated"),
}
_ALL_RATES, _AGE = Message("All its rates"), Message("Age")


class Source(NamedTuple):
    name: str
    content: bytes
    is_file: bool = True


class Chosen(NamedTuple):
    mortality: Coded
    # For the reader's own table.
    source: Source | None = None
    reading: Reading | None = None


def chosen_table(answers: Answers, life: str, files: Mapping[str, Source]) -> Chosen | None:
    """None if a field is wrong."""
    values, name = answers.values, answers.values.get(life + "table")
    if name in LAWS:
        return answers.attempt(life + "table", lambda: _law(answers, life, name))
    if name is None or any(life + option in answers.errors for option in Request._fields):
        return None
    place = life + ("table" if name != "own" else "file" if values[life + "file"] else "text")
    return answers.attempt(place, lambda: _listed(answers, life, files), life)


def _listed(answers: Answers, life: str, files: Mapping[str, Source]) -> Chosen:
    values, name = answers.values, answers.values[life + "table"]
    if name in SHIPPED:
        return Chosen(_shipped(name, values.get(life + "sex")))
    owner = FIRST if name == "same" else life
    if values.get(owner + "table") != "own":
        raise InputError("the first life has no table of your own")
    source = files.get(owner) if values[owner + "file"] else None
    if source is None and not values[owner + "text"]:
        raise InputError("open a file, or paste a table")
    source = source or Source(_PASTED(answers.locale), values[owner + "text"].encode("utf-8", "replace"), False)
    return _own(source, Request(**{option: values[life + option] for option in Request._fields}))


@functools.cache
def _shipped(name: str, sex: str | None) -> Coded:
    return coded(al.load_table, name, sex=sex)


def _law(answers: Answers, life: str, law: str) -> Chosen | None:
    function, _, parameters = LAWS[law]
    fields = {name: law_field(life, law, name) for name in parameters}
    if any(field in answers.errors for field in fields.values()):
        return None
    try:
        return Chosen(coded(getattr(al, function), **{name: answers.values[field] for name, field in fields.items()}))
    except InputError as error:
        raise FieldError(fields.get(str(error.message.values.get("name")), life + "table"), error.message) from None


@functools.lru_cache(maxsize=4)
def _own(source: Source, request: Request) -> Chosen:
    reading = read_from(source.name, functools.partial(content_sheets, source.content), request)
    if source.is_file or reading.source is None:
        options = {name: value for name, value in request._asdict().items() if value is not False}
        code = written("read_table", source.name if source.is_file else "pasted.csv", **options)
        code += "" if source.is_file else "  # Save what you pasted under that name."
    else:
        kind, first, values = as_read(reading)
        rows = (", ".join(map(repr, values[k : k + 5])) for k in range(0, len(values), 5))
        listed = Coded(values, "[\n    " + ",\n    ".join(rows) + ",\n]")
        code = written(f"LifeTable.from_{kind}", listed, first_age=first, close=request.close or None)
    return Chosen(Coded(reading.table, code), source, reading)


def as_read(reading: Reading) -> tuple[str, int, list[float]]:
    """A life table's one column: q or l, its first age, and its values."""
    series = reading.source
    if series is None:
        raise ValueError("an export from mort.soa.org has no one column")
    values = [float(1 - value if series.kind == "p" else value) for value in series.values.values()]
    return "l" if series.kind == "l" else "q", min(series.values), values


def what_was_read(chosen: Chosen, age: int | None, locale: str) -> list[Node]:
    mortality, sentences = chosen.mortality.value, []
    if chosen.source and chosen.reading:
        parts = [chosen.source.name]
        if series := chosen.reading.source:
            column = series.column
            parts += [_SHEET(locale, name=column.sheet.name)] if column.sheet.name else []
            heading = column.letter + f" ({column.heading})" * bool(column.heading)
            scale = f" per {fixed(series.scale, 0, locale)}" * (series.scale != 1)
            parts += [_COLUMN(locale, column=heading, kind=series.kind) + scale, _SEXES[column.sex](locale)]
        parts += [] if isinstance(mortality, LifeTable) else [_SELECT(locale)]
        sentences.append(_READ(locale, what="; ".join(parts)))
        if match := chosen.reading.recognition.match:
            sentences.append(_RECOGNISED(locale, match=match))
    ultimate = getattr(mortality, "ultimate", mortality)
    if isinstance(ultimate, LifeTable):
        ages = _AGES(locale, first=ultimate.first_age, last=ultimate.last_age)
        sentences.append(ages + f"; {_OPEN(locale)}" * listing(ultimate).is_open + ".")
    if age is not None:
        sentences.append(f"q({age}) = {localised(f'{mortality.q(age):.6g}', locale)}.")
    nodes: list[Node] = [element("p", " ".join(sentences))]
    if chosen.reading:
        nodes += [element("p.notice", warning(locale)) for warning in chosen.reading.recognition.warnings]
    if chosen.source and isinstance(ultimate, LifeTable):
        rates = enumerate(listing(ultimate).q.tolist(), ultimate.first_age)
        listed = table(_ALL_RATES(locale), [_AGE(locale), "q"], ([str(x), fixed(q, 8, locale)] for x, q in rates))
        nodes.append(element("details", element("summary", _ALL_RATES(locale)), listed))
    return nodes
