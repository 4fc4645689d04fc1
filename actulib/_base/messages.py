"""Texts for a reader, in English or Indonesian, and errors that carry one.

The English stands in the code, and its Indonesian in the gettext catalogue `id.po` beside this file.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

LOCALES = ("en", "id")
CATALOGUE = Path(__file__).with_name("id.po")
# An argument's name, and any value after it: `premium_term`, `column=`, `close=True` or `sex="male"`.
_MENTION = re.compile(r"`(\w+)(=[^`]*)?`")
# How the command line or the page writes such a name and value.
Spelling = Callable[[str, str], str]


@functools.cache
def indonesian() -> dict[tuple[str, str], str]:
    """By context and English template. The .po is read as it is, so a correction needs no compiling."""
    import polib

    entries = polib.pofile(str(CATALOGUE), encoding="utf-8").translated_entries()
    return {(entry.msgctxt or "", entry.msgid): entry.msgstr for entry in entries}


class Message:
    """A template and its values. Only the template is ever reworded, so a user's own text stays as it is.

    `context` tells apart two uses of one English text that differ in Indonesian.
    """

    def __init__(self, template: str, context: str = "", /, **values: object) -> None:
        self.template, self.context, self.values = template, context, values

    def __call__(self, locale: str, spell: Spelling = str.__add__, /, **more: object) -> str:
        """The text in that language, with any values that were still to come."""
        template = indonesian().get((self.context, self.template), self.template) if locale == "id" else self.template
        template = _MENTION.sub(lambda found: spell(found[1], found[2] or ""), template)
        values = {name: v(locale, spell) if isinstance(v, Message) else v for name, v in (self.values | more).items()}
        return template.format(**values) if values else template

    def mentions(self) -> Iterator[str]:
        yield from (found[1] for found in _MENTION.finditer(self.template))
        for value in self.values.values():
            if isinstance(value, Message):
                yield from value.mentions()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.template, self.values) == (other.template, other.values)

    def __hash__(self) -> int:
        return hash(self.template)

    def __str__(self) -> str:
        return self("en")


NO_WORDS = Message("")


class InputError(ValueError):
    def __init__(self, template: str, /, **values: object) -> None:
        self.message = Message(template, **values)
        super().__init__(str(self.message))


def message_of(error: ValueError) -> Message:
    """A plain ValueError is for users of Python, and has only its English."""
    return error.message if isinstance(error, InputError) else Message("{english}", english=str(error))


def verbatim(text: str) -> Message:
    """A symbol or a name, which is the same in both languages."""
    return Message("{text}", text=text)


def mention(argument: str) -> Message:
    """An argument, such as "sheet=", for the command line or the page to spell."""
    return Message(f"`{argument}`")


def joined(parts: Iterable[Message | str], separator: str = ", ") -> Message:
    values = {f"part{place}": part for place, part in enumerate(parts)}
    return Message(separator.join(f"{{{name}}}" for name in values), **values)
