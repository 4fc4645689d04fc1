"""Both ways to install, each into a clean environment outside the checkout."""

import os
import subprocess
import venv

import pytest

from tests.support import PAPERS_CONTRACT, ROOT, copy_project, program

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="it downloads packages; set CI=true to run it")


def output_of(*command, cwd):
    finished = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


@pytest.fixture
def git_url(tmp_path):
    git, project = program("Git", "git"), copy_project(tmp_path)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "A copy to install"]):
        output_of(git, *arguments, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("source", ["wheel", "git_url"])
def test_a_clean_install_checks_the_ledger_and_prices_a_policy(request, tmp_path, source):
    venv.create(tmp_path / "clean", with_pip=True)
    programs = tmp_path / "clean" / ("Scripts" if os.name == "nt" else "bin")
    pip = [programs / "python", "-m", "pip", "install", "--no-compile", "--constraint", ROOT / "constraints.txt"]
    output_of(*pip, request.getfixturevalue(source), cwd=tmp_path)
    assert "agree with the record" in output_of(programs / "actulib", "check", cwd=tmp_path)
    priced = output_of(programs / "actulib", *PAPERS_CONTRACT.split(), "--output", "tugas.xlsx", cwd=tmp_path)
    assert "7,545,145.97" in priced
