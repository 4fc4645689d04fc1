import pytest

import actulib


@pytest.fixture(autouse=True)
def _names_for_examples(doctest_namespace):
    """The docstrings' examples leave out `import actulib as al`."""
    doctest_namespace["al"] = actulib
