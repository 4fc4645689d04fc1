"""A filled form's values, and what is wrong with any of them."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator
from typing import Any

from actulib._base.messages import InputError, Message, message_of
from actulib._base.words import Words
from actulib._coursework.reading.numbers import tidy
from calculator.fields import DEFAULTS, FIELDS, Field, Form, applying
from calculator.indonesian import INDONESIAN

_NO_FIELD = {
    "until": Words("a term", "masa asuransi"),
    "reserve_column": Words("a paste of only t and that column", "menempel t dan kolom itu saja"),
}
_NO_FIELD["reserve_sheet"] = _NO_FIELD["reserve_column"]
_FIELD_OF = {"method": "own_method", "premium": "own_premium", "reserves": "own_reserves"}


class Answers:
    def __init__(self, form: Form, locale: str) -> None:
        self.form, self.locale = {name: form.get(name, default) for name, default in DEFAULTS.items()}, locale
        # Of the fields that apply and are valid. An empty one is None.
        self.values: dict[str, Any] = {}
        self.errors: dict[str, str] = {}
        for field in applying(self.form):
            with self.blame(field.name):
                self.values[field.name] = value_of(field, self.form[field.name])

    @contextlib.contextmanager
    def blame(self, name: str, life: str | None = None) -> Iterator[None]:
        """Puts the library's refusal beside this field, or beside the first that it mentions, if `life` is given."""
        try:
            yield
        except ValueError as error:
            message = message_of(error)
            mentioned = (each for word in message.mentions() for each in (f"{life}{word}", word) if each in self.values)
            self.errors.setdefault(name if life is None else next(mentioned, name), worded(message, self.locale))

    def tidied(self) -> dict[str, str]:
        """The valid numbers, hidden ones too, written in this language."""
        texts = {}
        for name, text in self.form.items():
            if FIELDS[name].number and text.strip():
                with contextlib.suppress(ValueError):
                    texts[name] = FIELDS[name].shown(value_of(FIELDS[name], text), self.locale)
        return texts


def value_of(field: Field, text: str) -> Any:
    if field.control in ("area", "file"):
        return text if text.strip() else None
    text = tidy(text)
    if field.control == "check":
        return bool(text)
    if field.options:
        chosen = text.split() if field.control == "checks" else [text]
        if not chosen:
            raise InputError("choose at least one")
        if unknown := [option for option in chosen if option not in field.options]:
            raise InputError("{text!r} is not one of the choices", text=unknown[0][:40])
        return [option for option in field.options if option in chosen] if field.control == "checks" else text or None
    if not text and field.if_empty is None:
        raise InputError("fill this in")
    return field.number.parse(text[:80]) if text and field.number else text or None


def worded(message: Message, locale: str) -> str:
    """As a sentence in the page's language, which calls arguments by their fields' labels."""

    def spell(name: str, value: str) -> str:
        if name in _NO_FIELD:
            return _NO_FIELD[name](locale)
        field, option = FIELDS.get(_FIELD_OF.get(name, name)), value.removesuffix("True").strip('="')
        if field is None:
            return name + value
        label, option = (
            re.split("[,:]", field.label(locale))[0],
            field.options[option](locale) if option and option in field.options else option,
        )
        return f"“{label}”" + f" = {option}" * bool(option)

    text = message.text(spell, (lambda template: INDONESIAN.get(template, template)) if locale == "id" else str)
    # It may start with a symbol, such as q, or with a file's name.
    return (text[0].upper() + text[1:] if re.match(r"[a-z]{2,} ", text) and message.template[0] != "{" else text) + "."
