"""The chapters' sources, and their agreement with the snapshots that nbval checks."""

import re
import shlex

import jupytext
import nbformat
import pytest

import actulib as al
from actulib.cli import main
from actulib.papers.report import counts
from scripts.snapshots import CHAPTERS, SNAPSHOTS, code_of
from tests.support import ROOT


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_snapshot_has_the_chapters_code_and_all_of_it_was_executed(name):
    advice = f"run `python run.py snapshots {name}`, and read the difference that it makes"
    assert (SNAPSHOTS / f"{name}.ipynb").exists(), advice
    snapshot = nbformat.read(SNAPSHOTS / f"{name}.ipynb", as_version=4)
    assert code_of(snapshot) == code_of(jupytext.read(CHAPTERS[name])), advice
    # nbval passes over a cell with no execution count.
    assert all(cell.execution_count for cell in snapshot.cells), advice


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_number_that_the_prose_quotes_is_in_the_snapshot(name):
    quoted = set(re.findall(r"\{eval\}`say\.(\w+)", CHAPTERS[name].read_text(encoding="utf-8")))
    outputs = [output for cell in nbformat.read(SNAPSHOTS / f"{name}.ipynb", 4).cells for output in cell.outputs]
    stored = "".join(output.get("data", {}).get("text/markdown", "") for output in outputs)
    assert {word for word in quoted if f'"{word}": ' not in stored} == set()


@pytest.mark.parametrize("paper", al.papers.errata()["paper"].unique())
def test_a_papers_chapter_has_its_summary_verdict_errata_and_exercises(paper):
    text = CHAPTERS[paper].read_text(encoding="utf-8")
    assert re.search(r"\{admonition\} Ringkasan.*\{admonition\} Verdict: (full|partial)", text, re.DOTALL)
    assert all(f'errata_table("{group}"' in text for group in al.papers.errata(paper=paper)["group"])
    assert text.count("**Exercise ") == text.count("Show solution") >= 3


def test_the_api_page_has_every_public_name():
    listed = re.findall(r":: actulib\.(\w+)", (ROOT / "chapters/reference/api.md").read_text(encoding="utf-8"))
    assert set(al.__all__) <= set(listed)


@pytest.mark.parametrize("page", ["README.md", "chapters/reference/files.md"])
def test_the_commands_that_a_page_shows_work(page, tmp_path, monkeypatch):
    (command,) = re.findall(r"^actulib (reserves.*?)\n```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=r"^0$"):
        main(shlex.split(command.replace("\\\n", "")))
    assert (tmp_path / "tugas.xlsx").exists()


def test_the_citation_has_the_packages_version():
    assert f"\nversion: {al.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_the_readme_has_the_ledgers_counts():
    headline = "{numbers} numbers: {matches} match the correct value, {explained} are explained, and {unexplained} are"
    assert headline.format(**counts()) in (ROOT / "README.md").read_text(encoding="utf-8")
