"""What paper needs that a screen does not."""

from typing import cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def adapt(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format != "latex":
        return
    # Jupyter Book leaves out whatever is folded. That suits set-up code, but not solutions or folded tables.
    for cell in list(doctree.findall(nodes.container)):
        if "tag_remove-input" in cell["classes"] and not list(cell.findall(nodes.math_block)):
            cell.parent.remove(cell)
        if "tag_reference" in cell["classes"]:
            cell.children = [
                part for part in cell.children if "cell_input" not in cast("nodes.Element", part)["classes"]
            ]
        cell["classes"] = [name for name in cell["classes"] if name != "tag_hide-cell"]
    for image in doctree.findall(nodes.image):
        image["width"] = "75%"
    # A table of prose can be taller than the page with few rows, and only a longtable may break.
    for table in doctree.findall(nodes.table):
        if len(table.astext()) > 3000:
            table["classes"].append("longtable")
    for span in list(doctree.findall(nodes.inline)):
        place = span.parent.index(span)
        if "grade" in span["classes"]:
            span.parent.insert(place + 1, nodes.raw("", "}", format="latex"))
            span.parent.insert(place, nodes.raw("", r"\linebreak{\scriptsize ", format="latex"))
        # The LaTeX writer gives a span no label, so a link to its row would lead nowhere.
        for anchor in span["ids"]:
            label = rf"\phantomsection\label{{\detokenize{{{app.env.docname}:{anchor}}}}}"
            span.parent.insert(place, nodes.raw("", label, format="latex"))
    # The LaTeX writer ignores a Markdown table's alignment.
    for entry in doctree.findall(nodes.entry):
        ragged = "left" if "text-right" in entry["classes"] else "right"
        for paragraph in entry.findall(nodes.paragraph):
            paragraph.insert(0, nodes.raw("", rf"\ragged{ragged}\arraybackslash ", format="latex"))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", adapt)
    return {"parallel_read_safe": True}
