"""List the numbers of the ledger's tables for _static/search.js, since Sphinx's own search passes over numbers."""

import html
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

NUMBER = re.compile(r"−?([\d,]+\.?\d*)")
SCRIPT = "ledger-numbers.js"


def numbers(app: Sphinx, page: str) -> Iterator[dict[str, object]]:
    for table in app.env.get_doctree(page).findall(nodes.table):
        if "ledger" not in table["classes"]:
            continue
        caption = table[0].astext().removesuffix(".")
        headings, *rows = ([cell.astext() for cell in row.children] for row in table.findall(nodes.row))
        anchors = [span["ids"][0] for span in table.findall(nodes.inline) if span["ids"]]
        for (label, *cells), anchor in zip(rows, anchors, strict=True):
            row = f"t = {label}" if label.isdigit() else label
            for heading, cell in zip(headings[1:], cells, strict=True):
                if (number := NUMBER.match(cell)) and not heading.endswith("reproduced"):
                    yield {
                        "value": float(number[1].replace(",", "")),
                        "page": page,
                        "anchor": anchor,
                        # Sphinx's search takes both as HTML.
                        "title": html.escape(f"{number[0]}, {heading.split()[-1]}: {row}"),
                        "where": html.escape(f"{app.env.titles[page].astext()}. {caption}"),
                    }


def write_numbers(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        found = [number for page in sorted(app.env.found_docs) for number in numbers(app, page)]
        Path(app.outdir, "_static", SCRIPT).write_text(f"window.ledgerNumbers = {json.dumps(found)};", encoding="utf-8")


def load_numbers(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    if page == "search":
        app.add_js_file(SCRIPT)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("html-page-context", load_numbers)
    app.connect("build-finished", write_numbers)
    return {"parallel_read_safe": True}
