import pytest

from benchmarks.serving import CHROMIUM, launched, served
from tests.support import program


@pytest.fixture(scope="module")
def browser():
    with launched(program("Chromium", *CHROMIUM)) as browser:
        yield browser


@pytest.fixture(scope="module")
def site(browser, html):
    with served(html) as address:
        yield address
