"""Bring the Indonesian catalogue up to date with the code: `python run.py messages`.

It adds each new English text with an empty translation, and drops each that is no longer used.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib

from actulib._base.messages import CATALOGUE

ROOT = Path(__file__).parents[1]
SOURCES = ("actulib/**/*.py", "_ext/calculator/*.py")
# The calls whose first argument is a template, each with the context that it gives.
CALLS = {"Message": "", "InputError": "", "say": "", "cell_name": "name of a cell"}


class Use(NamedTuple):
    file: str
    context: str
    # None where the code builds it, and so no translator can see it.
    template: str | None


def has_words(template: str) -> bool:
    return bool(re.search("[a-z]", re.sub(r"\{.*?\}|`.*?`", "", template)))


def uses_in(source: str, file: str) -> Iterator[Use]:
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        if (name := ast.unparse(call.func).rpartition(".")[2]) in CALLS:
            first, *others = call.args
            context = str(others[0].value) if others and isinstance(others[0], ast.Constant) else CALLS[name]
            for text in [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]:
                yield Use(file, context, str(text.value) if isinstance(text, ast.Constant) else None)


def uses() -> Iterator[Use]:
    for path in sorted(path for pattern in SOURCES for path in ROOT.glob(pattern)):
        yield from uses_in(path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix())


def used() -> dict[tuple[str, str], list[str]]:
    """By context and template, the files that use it."""
    found: dict[tuple[str, str], list[str]] = {}
    for file, context, template in dict.fromkeys(uses()):
        if template and has_words(template):
            found.setdefault((context, template), []).append(file)
    return found


def update() -> None:
    catalogue = polib.pofile(str(CATALOGUE), wrapwidth=120)
    old = {(entry.msgctxt or "", entry.msgid): entry for entry in catalogue}
    catalogue.clear()
    for (context, template), files in used().items():
        entry = old.pop((context, template), None) or polib.POEntry(msgid=template, msgctxt=context or None)
        entry.occurrences = [(file, "") for file in files]
        catalogue.append(entry)
        if not entry.translated():
            print(f"To translate: {template!r}")
    for entry in old.values():
        print(f"Dropped: {entry.msgid!r}, which was {entry.msgstr!r}")
    catalogue.save(str(CATALOGUE), newline="\n")


if __name__ == "__main__":
    update()
