"""What paper needs that a screen does not."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def adapt(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format != "latex":
        return
    # Jupyter Book leaves out whatever is folded. That suits set-up code, but not the exercises' solutions.
    for cell in list(doctree.findall(nodes.container)):
        if "tag_remove-input" in cell["classes"]:
            cell.parent.remove(cell)
        cell["classes"] = [name for name in cell["classes"] if name != "tag_hide-cell"]
    for image in doctree.findall(nodes.image):
        image["width"] = "75%"
    # A table of prose can be taller than the page with few rows, and only a longtable may break.
    for table in doctree.findall(nodes.table):
        if len(table.astext()) > 3000:
            table["classes"].append("longtable")
    # The LaTeX writer ignores a Markdown table's alignment.
    for entry in doctree.findall(nodes.entry):
        ragged = "left" if "text-right" in entry["classes"] else "right"
        for paragraph in entry.findall(nodes.paragraph):
            paragraph.insert(0, nodes.raw("", rf"\ragged{ragged}\arraybackslash ", format="latex"))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", adapt)
    return {"parallel_read_safe": True}
