"""A text in both of the book's languages."""

from __future__ import annotations

from typing import NamedTuple

LOCALES = ("en", "id")


class Words(NamedTuple):
    en: str
    id: str

    def __call__(self, locale: str, /, **values: object) -> str:
        return (self.id if locale == "id" else self.en).format(**values)


NO_WORDS = Words("", "")
