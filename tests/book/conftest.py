import pytest

from tests.browsing import watched_page


@pytest.fixture
def page(browser, site):
    page, faults = watched_page(browser, site)
    yield page
    page.context.close()
    assert not faults
