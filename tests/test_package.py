"""The package's shape: its public names, the direction of its imports, and what importing it loads."""

import ast
import importlib
import inspect
import pkgutil
import re

import actulib as al
from tests.support import ROOT, python

STAGES = [
    {"mortality"},
    {"_outlook", "_status", "lives"},
    {"_engine", "_expenses", "values", "policy", "reserves"},
    {
        "_choices",
        "_reserve_columns",
        "_reading",
        "_assignment",
        "_diagnosis",
        "_workbook",
        "files",
        "display",
        "_validation",
        "papers",
    },
    {"_calculator", "_commands", "cli", "__main__"},
]


def test_importing_loads_numpy_and_no_other_library():
    heavy = {"pandas", "scipy", "matplotlib", "openpyxl", "click", "pymort", "pyliferisk", "actuneo"}
    code = "import sys, actulib as al; al.annuity(al.Life(al.load_table('sult'), 40), 0.05); print(*sys.modules)"
    loaded = set(python("-c", code).stdout.split())
    assert "numpy" in loaded
    assert not loaded & heavy


def test_every_public_module_lists_its_names_and_each_is_documented():
    found = [module.name for module in pkgutil.walk_packages(al.__path__, "actulib.") if "._" not in module.name]
    for module in map(importlib.import_module, ["actulib", *found]):
        assert all(getattr(module, name).__doc__ for name in module.__all__), module


def imported(source):
    """The parts of the package that this source imports, however it spells that."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for parts in ((prefix + name.name).split(".") for name in node.names):
                if parts[0] == "actulib":
                    # The package's own names reach as far as the files.
                    yield parts[1] if len(parts) > 1 and parts[1] not in al.__all__ else "files"


def test_every_spelling_of_an_import_is_seen():
    source = "from actulib import policy, Life; import actulib.values; from actulib.lives import Life; import actulib"
    assert list(imported(source)) == ["policy", "files", "values", "lives", "files"]


def test_nothing_imports_from_a_later_stage():
    stage = {name: k for k, names in enumerate(STAGES) for name in names}
    backwards = [
        f"{path.name} imports {part}"
        for path in (ROOT / "actulib").rglob("*.py")
        if (own := path.relative_to(ROOT / "actulib").parts[0].removesuffix(".py")) != "__init__"
        for part in imported(path.read_text(encoding="utf-8"))
        if stage.get(part, -1) > stage.get(own, -1)
    ]
    assert not backwards


def public_callables():
    found = [module.name for module in pkgutil.walk_packages(al.__path__, "actulib.") if "._" not in module.name]
    for module in map(importlib.import_module, ["actulib", *found]):
        for value in filter(callable, (getattr(module, name) for name in module.__all__)):
            yield value
            if inspect.isclass(value):
                yield from (method for name, method in inspect.getmembers(value, callable) if name[0] != "_")


def test_every_public_parameter_is_described():
    # LifeTable() only says how to build a table, and main() takes the command's arguments.
    checked = [value for value in public_callables() if value is not al.LifeTable and value.__name__ != "main"]
    assert {al.annuity, al.Policy.reserve, al.read_table} <= set(checked)
    for value in checked:
        section = (inspect.getdoc(value) or "").partition("Parameters\n----------\n")[2]
        described = re.findall(r"^\**(\w+)\n    \S", re.split(r"\n\w+\n-+\n", section)[0], re.MULTILINE)
        assert described == [name for name in inspect.signature(value).parameters if name != "self"], value
