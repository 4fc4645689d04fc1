"""Part of a page as plain data. Text is never parsed, so a reader's own can never become markup."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

Node: TypeAlias = "Element | str"


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list[Node]


def element(tag: str, *children: Node, **attributes: object) -> Element:
    """`tag` may end in classes, as in "p.note". An attribute's underscores are hyphens."""
    name, *classes = tag.split(".")
    named = {key.strip("_").replace("_", "-"): str(value) for key, value in attributes.items()}
    return Element(name, ({"class": " ".join(classes)} if classes else {}) | named, list(children))


def symbols(text: str) -> list[Node]:
    """Our own text, with _{…} as a subscript."""
    return [element("sub", piece) if k % 2 else piece for k, piece in enumerate(re.split(r"_\{(.*?)\}", text)) if piece]


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Element:
    head = element("tr", *(element("th", heading, scope="col") for heading in headings))
    body = (element("tr", *(element("td", cell) for cell in row)) for row in rows)
    whole = element("table.table", element("thead", head), element("tbody", *body))
    return element("div.scrolling", whole, tabindex=0, role="region", aria_label=caption)
