"""A form in an address, after its #, which a browser does not send to any server.

Version 1 is `v=1` and then each field that applies, as in a query string. Numbers are written as in English. A reader's
own table is `text`: the one column that was read, deflated and in URL-safe base 64.
"""

from __future__ import annotations

import base64
import contextlib
import csv
import io
import zlib
from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

from actulib._base.messages import InputError
from actulib._coursework.reading.reader import Request
from actulib._coursework.reading.sources import content_sheets
from calculator.answers import Answers, value_of
from calculator.fields import DEFAULTS, FIELDS, FINDER, Field
from calculator.tables import Chosen, as_read

VERSION = "1"
_LONGEST_TABLE = 1_000_000
_LINKED = {name for name, field in FIELDS.items() if field not in FINDER and field.control != "file"}


def link_of(answers: Answers, tables: Mapping[str, Chosen]) -> str:
    """Defaults are written too, so that a later edition may change them."""
    fields = {name: _text(name, value) for name, value in answers.values.items() if name in _LINKED}
    for life, chosen in tables.items():
        if chosen.source and chosen.reading:
            fields |= {life + "table": "own"} | _table_fields(life, chosen, fields[life + "sheet"])
    # The chart comes last, so that its absence shows a link to have been cut short.
    chart = fields.pop("chart")
    return urlencode({"v": VERSION} | fields | {"chart": chart})


def _text(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, int | float):
        return FIELDS[name].shown(value, "en").replace(",", "")
    return " ".join(value) if isinstance(value, list) else str(value or "")


def _table_fields(life: str, chosen: Chosen, sheet: str) -> dict[str, str]:
    """Nothing else of the reader's file goes along, not even its name."""
    text, options = io.StringIO(), {name: "" for name in Request._fields if name != "close"}
    if chosen.reading and chosen.reading.source:
        options["kind"], first, values = as_read(chosen.reading)
        # After an exponent, no point can be taken for a thousands mark.
        cells = (f"{value!r}" + "e0" * (len(repr(value).partition(".")[2]) == 3 and value >= 1) for value in values)
        text.write(f"x\t{options['kind']}x\n" + "".join(f"{age}\t{cell}\n" for age, cell in enumerate(cells, first)))
    elif chosen.source:
        (export,) = content_sheets(chosen.source.content, sheet or None)
        csv.writer(text, lineterminator="\n").writerows(export.rows)
        options["sheet"] = sheet if export.name is None else ""
    options["text"] = base64.urlsafe_b64encode(zlib.compress(text.getvalue().encode(), 9)).decode().rstrip("=")
    return {life + name: value for name, value in options.items()}


def form_of(link: str, locale: str) -> dict[str, str]:
    """Only texts for known fields come out. A wrong one gets its message beside its field, as if it were typed."""
    given = dict(parse_qsl(link.removeprefix("#"), keep_blank_values=True))
    if given.pop("v", None) != VERSION:
        raise InputError("this link is from a later edition of the book, or is damaged")
    try:
        if set(given) - _LINKED or "chart" not in given:
            raise InputError("its fields are not this form's")
        return {name: _restored(FIELDS[name], given.get(name, DEFAULTS[name]), locale) for name in _LINKED}
    except (ValueError, zlib.error):
        raise InputError("this link is damaged, or was cut short: ask for it again") from None


def _restored(field: Field, text: str, locale: str) -> str:
    if field.control == "area":
        return _unpacked(text)
    if field.options:
        # A list cannot show a choice that it lacks, and would silently show another.
        value_of(field, text)
    if field.number and text:
        with contextlib.suppress(ValueError):
            return field.shown(value_of(field, text), locale)
    return text


def _unpacked(text: str) -> str:
    if not text:
        return ""
    inflater = zlib.decompressobj()
    content = inflater.decompress(base64.urlsafe_b64decode(text + "=="), _LONGEST_TABLE)
    if not inflater.eof:
        raise ValueError("cut short")
    return content.decode()
