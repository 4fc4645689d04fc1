"""The numbers of the book's equations, tables and figures. An equation is (B3.1), since a paper has its own (3.1)."""

from typing import cast

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment
from sphinx.util.typing import ExtensionMetadata

MARK = "B"


def mark_equations(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Sphinx joins these parts both beside an equation and in a reference to it."""
    for kinds in env.toc_fignumbers.values():
        equations = cast("dict[str, tuple[object, ...]]", kinds.get("displaymath", {}))
        equations.update({anchor: (f"{MARK}{first}", *rest) for anchor, (first, *rest) in equations.items()})
    return []


def mark_equations_in_latex(app: Sphinx, config: Config) -> None:
    """LaTeX counts for itself. Sphinx defines the number when the document begins, so this must follow it."""
    preamble = config.latex_elements.get("preamble", "")
    config.latex_elements["preamble"] = preamble + rf"\AtBeginDocument{{\gpreto\theequation{{{MARK}}}}}" + "\n"


def numbers_by_label(env: BuildEnvironment) -> dict[str, str]:
    """As the pages show them: "Table 3.5", "Section 3.2", and "B3.1" for an equation's "equation-LABEL"."""
    formats = env.config.numfig_format | {"displaymath": "%s"}
    numbered = [
        (label, "section", env.toc_secnumbers.get(page, {}).get(f"#{anchor}"))
        for label, (page, anchor) in cast("StandardDomain", env.get_domain("std")).anonlabels.items()
    ]
    for kinds in env.toc_fignumbers.values():
        numbered += [(anchor, kind, parts) for kind, anchors in kinds.items() for anchor, parts in anchors.items()]
    return {label: formats[kind] % ".".join(map(str, parts)) for label, kind, parts in numbered if parts}


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", mark_equations_in_latex, priority=900)
    # After Sphinx has counted them, which it does afresh in every build.
    app.connect("env-get-updated", mark_equations, priority=900)
    return {"parallel_read_safe": True}
