"""Substitutions that state facts about this build, and a folder for the files that chapters write."""

import csv
import os
import platform
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import yaml
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

import actulib
from actulib.papers._record import checksums

ROOT = Path(__file__).parents[1]
PACKAGES = ("numpy", "pandas", "scipy", "matplotlib", "openpyxl", "jupyter-book", "myst-nb", "sphinx")


def table(name: str, caption: str, rule: str, rows: Iterable[Sequence[str]]) -> str:
    heading, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([f"```{{table}} {caption}", f":name: {name}", "", heading, rule, *body, "```"])


def benchmark() -> str:
    with (ROOT / "benchmarks" / "results.csv").open(encoding="utf-8", newline="") as file:
        heading, machine, *rows = csv.reader(file)
    return table("benchmark", f"The benchmark, run on {machine[1]}.", "|:--|--:|:--|:--|", [heading, *rows])


def citations() -> dict[str, str]:
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    author, title, year = cited["authors"][0]["name"], cited["title"], cited["date-released"][:4]
    fields = {"author": f"{{{author}}}", "title": f"{{{title}}}", "year": year, "note": f"Version {cited['version']}"}
    entries = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items())
    return {
        "bibtex": f"```bibtex\n@misc{{actulib,\n{entries}}}\n```",
        "apa": f"```text\n{author}. ({year}). {title} (Version {cited['version']}) [Computer software].\n```",
    }


def add_facts(app: Sphinx, config: Config) -> None:
    versions = [("actulib", actulib.__version__), ("Python", platform.python_version())]
    versions += [(name, version(name)) for name in PACKAGES]
    digests = "".join(f"{digest}  {name}\n" for name, digest in checksums().items())
    config.release = actulib.__version__
    config.myst_substitutions = citations() | {
        "version": actulib.__version__,
        "versions": table(
            "versions", "The versions that made this build.", "|:--|:--|", [("package", "version"), *versions]
        ),
        "checksums": f"```text\n{digests}```",
        "benchmark": benchmark(),
    }


def setup(app: Sphinx) -> ExtensionMetadata:
    downloads = ROOT / "_build" / "downloads"
    downloads.mkdir(parents=True, exist_ok=True)
    # The chapters' kernels inherit it.
    os.environ["BOOK_DOWNLOADS"] = str(downloads)
    app.connect("config-inited", add_facts)
    return {"parallel_read_safe": True}
