"""Record a release's promises in tests/released: `python -m scripts.pin_release COMMIT`, once its book is built."""

import importlib
import inspect
import json
import pkgutil
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import actulib.papers
from actulib.cli import _actulib
from actulib.papers._registry import AUDITS

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released"
# Docutils numbers these as it goes, so nobody can cite them.
UNNAMED = re.compile(r"id\d+|index-\d+")


def public_objects() -> Iterator[tuple[str, object]]:
    """Every name in an `__all__`, and each public attribute of the classes among them."""
    found = (module.name for module in pkgutil.walk_packages(actulib.__path__, "actulib."))
    for path in ["actulib", *(name for name in found if "._" not in name)]:
        module = importlib.import_module(path)
        yield path, module
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{path}.{name}", value
            if inspect.isclass(value):
                members = (member for member in dir(value) if not member.startswith("_"))
                yield from ((f"{path}.{name}.{member}", getattr(value, member)) for member in members)


def parameters(value: object) -> list[str] | None:
    """Each as its kind, its name and any default."""
    if not callable(value):
        return None
    listed = inspect.signature(value).parameters.values()
    return [f"{p.kind.name} {p.name}" + ("" if p.default is p.empty else f"={p.default!r}") for p in listed]


def flags() -> dict[str, dict[str, Any]]:
    """By command and flag: whether it is required, whether it repeats, and its choices."""
    return {
        f"{name} {flag}": {
            "required": option.required,
            "multiple": option.multiple,
            "choices": list(getattr(option.type, "choices", [])),
        }
        for name, command in {"actulib": _actulib, **_actulib.commands}.items()
        for option in command.params
        for flag in option.opts
    }


def lookups() -> dict[str, dict[str, list[str]]]:
    """By paper, the names by which a program finds an erratum, a departure or a row of the ledger."""
    return {
        str(paper): {
            "errata": list(errata["group"] + ": " + errata["place"]),
            "departures": list(AUDITS[str(paper)].departures) if paper in AUDITS else [],
            "items": list(actulib.papers.ledger(paper=str(paper))["item"]) if paper in AUDITS else [],
        }
        for paper, errata in actulib.papers.errata().groupby("paper", sort=False)
    }


def anchors(page: Path) -> list[str]:
    article = page.read_text(encoding="utf-8").partition("<article")[2].partition("</article>")[0]
    return [name for name in re.findall(r'\sid="([^"]+)"', article) if not UNNAMED.fullmatch(name)]


def pin(html: Path, folder: Path) -> None:
    pages = [html / "index.html", *sorted(html.glob("chapters/**/*.html"))]
    notebooks = {path.stem: json.loads(path.read_bytes())["cells"] for path in sorted(html.glob("_sources/**/*.ipynb"))}
    records = {
        "names": {name: parameters(value) for name, value in public_objects()},
        "flags": flags(),
        "papers": lookups(),
        "anchors": {page.relative_to(html).as_posix(): anchors(page) for page in pages},
        "notebooks": {
            name: ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
            for name, cells in notebooks.items()
        },
    }
    # A release is pinned once.
    folder.mkdir()
    for name, record in records.items():
        (folder / f"{name}.json").write_bytes(f"{json.dumps(record, indent=1, ensure_ascii=False)}\n".encode())


if __name__ == "__main__":
    pin(ROOT / "_build" / "html", RELEASED / sys.argv[1])
