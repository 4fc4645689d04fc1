"""Errors that know which arguments they speak of, so that the command line and the page can reword them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

# An argument's name, and any value after it: `premium_term`, `column=`, `close=True` or `sex="male"`.
_MENTION = re.compile(r"`(\w+)(=[^`]*)?`")
Spelling = Callable[[str, str], str]


class Message:
    """A template and its values. Only the template is ever reworded, so a user's own text stays as it is."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def text(self, spell: Spelling = str.__add__, translate: Callable[[str], str] = str) -> str:
        template = _MENTION.sub(lambda found: spell(found[1], found[2] or ""), translate(self.template))
        values = {name: v.text(spell, translate) if isinstance(v, Message) else v for name, v in self.values.items()}
        return template.format(**values) if values else template

    def mentions(self) -> Iterator[str]:
        yield from (found[1] for found in _MENTION.finditer(self.template))
        for value in self.values.values():
            if isinstance(value, Message):
                yield from value.mentions()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return self.text()


class InputError(ValueError):
    def __init__(self, template: str, /, **values: object) -> None:
        self.message = Message(template, **values)
        super().__init__(str(self.message))


def message_of(error: ValueError) -> Message:
    return error.message if isinstance(error, InputError) else Message("{text}", text=str(error))


def joined(parts: Iterable[Message | str], separator: str = ", ") -> Message:
    values = {f"part{place}": part for place, part in enumerate(parts)}
    return Message(separator.join(f"{{{name}}}" for name in values), **values)
