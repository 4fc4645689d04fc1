"""Execute the chapters' code into the notebooks that nbval checks: `python run.py snapshots [NAME ...]`."""

import sys
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
SNAPSHOTS = ROOT / "tests" / "snapshots"
_PAGES = [ROOT / "index.md", *sorted((ROOT / "chapters").glob("*.md"))]
CHAPTERS = {page.stem: page for page in _PAGES if "{code-cell}" in page.read_text(encoding="utf-8")}


# A chapter writes its files where it runs, which must not be among the snapshots.
FIRST_CELL = "import os\nimport tempfile\n\nscratch = tempfile.TemporaryDirectory()\nos.chdir(scratch.name)"


def code_of(notebook: Any) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def refresh(name: str) -> None:
    chapter = jupytext.read(CHAPTERS[name])
    cells = [
        nbformat.v4.new_code_cell(code, id=f"cell-{k}") for k, code in enumerate([FIRST_CELL, *code_of(chapter)], -1)
    ]
    notebook = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(notebook, kernel_name="python3", record_timing=False, coalesce_streams=True).execute()
    notebook.metadata = {"kernelspec": chapter.metadata.kernelspec}
    for cell in notebook.cells:
        for output in cell.outputs:
            # nbval does not compare pictures, and their bytes differ between machines.
            output.get("data", {}).pop("image/png", None)
    (SNAPSHOTS / f"{name}.ipynb").write_bytes(f"{nbformat.writes(notebook)}\n".encode())


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(CHAPTERS):
        sys.exit(f"There is no chapter {', '.join(unknown)}. The chapters are {', '.join(CHAPTERS)}.")
    for name in sys.argv[1:] or CHAPTERS:
        refresh(name)
        print(f"Refreshed {name}")
