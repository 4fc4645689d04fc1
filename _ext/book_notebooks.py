"""Offer each chapter as a notebook, with its MyST turned into Markdown that Jupyter shows properly."""

import json
import re
from pathlib import Path
from typing import Any

from book_downloads import WHEEL, address
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from actulib.display._numbers import localised
from actulib.display._tables import standard_tex

# A directive that holds no other.
DIRECTIVE = re.compile(r"^```\{(\w[\w-]*)\} ?([^\n]*)\n(?::[^\n]*\n)*\n?(.*?)^```$", re.MULTILINE | re.DOTALL)


def plain_markdown(text: str, quotes: dict[str, str], substitutions: dict[str, str], equations: list[str]) -> str:
    def boxed(directive: re.Match[str]) -> str:
        kind, title, body = directive.groups()
        if kind == "dropdown":
            return f"<details><summary>{title}</summary>\n\n{body}\n</details>"
        lines = [f"**{title or kind.title()}**", "", *body.splitlines()]
        return "\n".join(lines if kind == "table" else (f"> {line}" for line in lines))

    def quoted(role: re.Match[str]) -> str:
        return localised(quotes[role[1]], "id" if role[2] else "en")

    text = re.sub(r"\{\{ (\w+) \}\}", lambda found: substitutions[found[1]], text)
    text = re.sub(r"\{eval\}`say\.(\w+)(\.id)?`", quoted, text)
    text = re.sub(r"\$\$ \(([\w-]+)\)", lambda found: f"\\tag{{{equations.index(found[1]) + 1}}}\n$$", text)
    text = re.sub(r"\{eq\}`([\w-]+)`", lambda found: f"({equations.index(found[1]) + 1})", text)
    # A notebook's tables and figures have no numbers, and it has no other pages to link to.
    text = re.sub(r"(\{numref\}`[\w-]+`,\s)*\{numref\}`[\w-]+`\sand\s\{numref\}`[\w-]+`", "the tables", text)
    text = re.sub(r"\{numref\}`(fig-)?[\w-]+`", lambda found: "the figure" if found[1] else "the table", text)
    text = re.sub(r"(^|[.?]\s|\n\n)the (?=figure|table)", r"\1The ", text)
    text = re.sub(r" ?\{cite\}`[^`]*`|^\([\w-]+\)=\n", "", text, flags=re.MULTILINE)
    text = re.sub(r"\{(?:download|calculator)\}`([^`<]*) <[^`]*`", r"\1", text)
    text = re.sub(r"\[([^\]]+)\]\((?:#|[\w./-]+\.md)[^)]*\)", r"\1", text)
    # A directive with four backticks holds another.
    return standard_tex(DIRECTIVE.sub(boxed, DIRECTIVE.sub(boxed, text).replace("````", "```")))


def installing() -> list[dict[str, object]]:
    """The two cells that start every notebook."""
    where = (
        "On Colab or in Jupyter, run the next cell: it installs actulib if you do not have it."
        if address()
        else f"If you do not have actulib, download `{WHEEL}` from the book's front page, and put it beside this "
        "notebook. On Colab, drag it into the Files panel. Then run the next cell."
    )
    code = 'from importlib.util import find_spec\n\nif not find_spec("actulib"):\n'
    code += f"    %pip install {address() or ''}{WHEEL}"
    return [
        {"cell_type": "markdown", "id": "how-to-install", "metadata": {}, "source": f"**Before you start.** {where}"},
        {"cell_type": "code", "id": "install", "metadata": {}, "source": code, "outputs": [], "execution_count": None},
    ]


def plain_notebook(path: Path, substitutions: dict[str, str]) -> str:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    prose = "".join("".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    equations = re.findall(r"\$\$ \(([\w-]+)\)", prose)
    quotes: dict[str, str] = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = plain_markdown("".join(cell["source"]), quotes, substitutions, equations)
        if {"hide-input", "hide-cell", "remove-input"} & set(cell["metadata"].get("tags", [])):
            cell["metadata"]["jupyter"] = {"source_hidden": True}
        for output in cell.get("outputs", []):
            markdown = "".join(output.get("data", {}).pop("text/markdown", ""))
            if stored := re.fullmatch(r"<!-- quotes (.*) -->", markdown):
                quotes |= json.loads(stored[1])
    notebook["cells"][:0] = installing()
    return json.dumps(notebook, indent=1, ensure_ascii=False)


def offer(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    name = f"{page}.ipynb"
    executed, download = Path(app.outdir.parent, "jupyter_execute", name), Path(app.outdir, "_sources", name)
    if executed.exists():
        download.parent.mkdir(parents=True, exist_ok=True)
        download.write_text(plain_notebook(executed, app.config.myst_substitutions), encoding="utf-8")
        # The theme then adds it to the page's download button.
        context["ipynb_source"] = name


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("html-page-context", offer)
    return {"parallel_read_safe": True}
