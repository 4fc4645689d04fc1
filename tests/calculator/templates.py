"""The message templates in the modules that the page can reach."""

import ast

from tests.support import ROOT

MODULES = ["../_ext/calculator/*.py", "_coursework/reading/*.py", "_coursework/assignment.py"]
# The page calls neither soa_table nor read_table on a DataFrame or a path.
UNREACHED = {"soa_table", "read", "_checked", "checked_sex", "as_read", "_unpacked", "file_sheets"}


def calls(tree):
    for node in ast.iter_child_nodes(tree):
        if not (isinstance(node, ast.FunctionDef) and node.name in UNREACHED):
            yield from [node] * isinstance(node, ast.Call)
            yield from calls(node)


def raised():
    """Each error's or message's class, and its possible templates where they are written out."""
    for path in sorted(path for pattern in MODULES for path in (ROOT / "actulib").glob(pattern)):
        for call in calls(ast.parse(path.read_text(encoding="utf-8"))):
            if (name := ast.unparse(call.func)) in ("ValueError", "InputError", "Message"):
                first = call.args[0]
                ways = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
                yield name, f"{path.name}:{call.lineno}", [way.value for way in ways if isinstance(way, ast.Constant)]
