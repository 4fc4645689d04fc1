"""What paper needs that a screen does not."""

from docutils import nodes
from sphinx.application import Sphinx


def adapt(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    # Paper cannot fold, so the set-up and plotting code goes. The exercises' solutions stay.
    for cell in list(doctree.findall(nodes.container)):
        if cell.get("hide_mode") == "input":
            cell.children = [part for part in cell.children if "cell_input" not in part["classes"]]  # type: ignore[index]
    # A table of prose can be taller than the page with few rows, and only a longtable may break.
    for table in doctree.findall(nodes.table):
        if len(table.astext()) > 1500:
            table["classes"].append("longtable")


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", adapt)
