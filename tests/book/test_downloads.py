"""What a reader downloads: each chapter's notebook, and the ledger."""

import re
import zipfile

import nbformat
import pandas as pd
import pytest

import actulib as al
from scripts.snapshots import CHAPTERS
from tests.support import ROOT, python

EXECUTE = """
import sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], 4)
notebook.cells.append(nbformat.v4.new_code_cell("import actulib; print(actulib.__file__)"))
print(nbclient.execute(notebook).cells[-1].outputs[0].text)
"""


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    zipfile.ZipFile(wheel).extractall(folder)
    return folder


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapters_notebook_is_plain_markdown_and_runs_outside_the_checkout(html, installed, tmp_path, name):
    page = CHAPTERS[name].relative_to(ROOT)
    download = f"_sources/{page.with_suffix('.ipynb').as_posix()}"
    assert download in (html / page.with_suffix(".html")).read_text(encoding="utf-8")
    prose = "".join(cell.source for cell in nbformat.read(html / download, 4).cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{\w+\}`|```\{|\\angl|\{\{ |\.md\)", prose)
    finished = python("-c", EXECUTE, html / download, cwd=tmp_path, PYTHONPATH=str(installed))
    assert finished.stdout.startswith(str(installed)), finished.stderr
    assert not list(tmp_path.iterdir())


def test_the_ledger_to_download_is_todays(html):
    link = re.search(r'href="\.\./(\S+/ledger\.csv)"', (html / "chapters/findings.html").read_text(encoding="utf-8"))
    pd.testing.assert_frame_equal(pd.read_csv(html / link[1]).fillna({"cause": ""}), al.papers.ledger())
