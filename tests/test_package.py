"""The package's shape: its public names, the direction of its imports, and what importing it loads."""

import ast
import importlib
import pkgutil

import actulib as al
from tests.support import ROOT, python

STAGES = [
    {"mortality"},
    {"lives"},
    {"_engine", "values", "policy", "reserves"},
    {"files", "display", "papers"},
    {"_commands", "cli", "__main__"},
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


def test_nothing_imports_from_a_later_stage():
    stage = {name: k for k, names in enumerate(STAGES) for name in names}
    backwards = [
        f"{path.name} imports {node.module}"
        for path in (ROOT / "actulib").rglob("*.py")
        if (own := path.relative_to(ROOT / "actulib").parts[0].removesuffix(".py")) != "__init__"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("actulib.")
        if stage.get(node.module.split(".")[1], -1) > stage.get(own, -1)
    ]
    assert not backwards
