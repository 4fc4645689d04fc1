"""Substitutions that state facts about this build, and a folder for the files that chapters write."""

import os
import platform
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import yaml
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

import actulib
from actulib.display.book import table
from actulib.papers._record import checksums

ROOT = Path(__file__).parents[1]
PACKAGES = ("numpy", "pandas", "scipy", "matplotlib", "openpyxl", "jupyter-book", "myst-nb", "sphinx")


def benchmark() -> str:
    rows = pd.read_csv(ROOT / "benchmarks" / "results.csv", dtype=str, keep_default_na=False)
    # The first row describes the machine.
    return table(rows[1:], "benchmark", f"The benchmark, run on {rows['result'][0]}.")._repr_markdown_()


def versions() -> str:
    rows = [("actulib", actulib.__version__), ("Python", platform.python_version())]
    frame = pd.DataFrame(rows + [(name, version(name)) for name in PACKAGES], columns=["package", "version"])
    return table(frame, "versions", "The versions that made this build.")._repr_markdown_()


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
    digests = "".join(f"{digest}  {name}\n" for name, digest in checksums().items())
    config.release = actulib.__version__
    config.myst_substitutions = citations() | {
        "version": actulib.__version__,
        "versions": versions(),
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
