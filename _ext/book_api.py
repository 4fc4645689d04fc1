"""The API page: a list of its names, links between them, and each parameter's type in a reader's words."""

import inspect
import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import actulib

# The annotations that mean nothing to a reader, or that name no public class.
WORDS = {
    "ArrayLike": "number or array",
    "Values": "number or array",
    "Benefit": "number, array, ByYear, function or mapping",
    "Amount": "number, array, ByYear or function",
    "AnyRate": "number, array, ByYear or Interest",
    "Copula": "Frank, Clayton, Gumbel",
    "ReserveMethod": "reserve method",
    "Mortality": "table or law",
    "Status[Any]": "status",
    "Life[Any]": "Life",
    "type[L]": "class",
}
# Readers cite these anchors of inherited methods, which land where the method is described.
INHERITED = {
    "actulib.Mortality.survival": "actulib.Makeham.survival",
    "actulib.Mortality.q": "actulib.Makeham.q",
    "actulib.Mortality.force": "actulib.Makeham.force",
    "actulib.Status.survival": "actulib.Life.survival",
}


def in_words(annotation: str) -> str:
    for name, words in WORDS.items():
        annotation = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", words, annotation)
    return annotation.replace(" | ", " or ")


def linked(match: re.Match[str]) -> str:
    name = match[1]
    return f":py:obj:`{name} <actulib.{name}>`" if name.partition(".")[0] in actulib.__all__ else match[0]


def describe(app: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    lines[:] = [re.sub(r"(?<![:`])`([\w.]+)`(?!`)", linked, line) for line in lines]
    if what not in ("class", "function", "method"):
        return
    parameters = inspect.signature(obj).parameters
    for row, line in reversed(list(enumerate(lines))):
        if field := re.match(r":param ([\\*]*(\w+)):", line):
            # In italics, or Sphinx would take each word for a class to link to.
            lines.insert(row, f":type {field[1]}: *{in_words(parameters[field[2]].annotation)}*")


def add_cited_anchors(app: Sphinx, doctree: nodes.document) -> None:
    for signature in doctree.findall(addnodes.desc_signature):
        signature["ids"] += [INHERITED[anchor] for anchor in signature["ids"] if anchor in INHERITED]


def entries(parent: nodes.Element) -> list[addnodes.desc]:
    return [child for child in parent.children if isinstance(child, addnodes.desc)]


def link_to(entry: addnodes.desc, owner: str) -> nodes.reference:
    anchor = next(entry.findall(addnodes.desc_signature))["ids"][0]
    return nodes.reference("", anchor.removeprefix(f"{owner}."), refid=anchor, internal=True)


def with_members(entry: addnodes.desc) -> list[nodes.Node]:
    link = link_to(entry, "actulib")
    members = [link_to(member, link["refid"]) for member in entries(next(entry.findall(addnodes.desc_content)))]
    return [link, nodes.Text(" ("), *with_commas([[m] for m in members]), nodes.Text(")")] if members else [link]


def with_commas(items: list[list[nodes.Node]]) -> list[nodes.Node]:
    return [node for item in items for node in (nodes.Text(", "), *item)][1:]


def list_names(app: Sphinx, doctree: nodes.document) -> None:
    """Fills the container "api-names" with a line for each section of its page."""
    for box in doctree.findall(nodes.container):
        if "api-names" in box["classes"]:
            for section in doctree.findall(nodes.section):
                if names := with_commas([with_members(entry) for entry in entries(section)]):
                    box += nodes.paragraph("", "", nodes.strong("", f"{section[0].astext()}:"), nodes.Text(" "), *names)


def setup(app: Sphinx) -> dict[str, bool]:
    # After Napoleon, which turns a docstring's sections into fields.
    app.connect("autodoc-process-docstring", describe, priority=600)
    app.connect("doctree-read", add_cited_anchors)
    app.connect("doctree-read", list_names)
    return {"parallel_read_safe": True}
