"""Where the shipped data files are."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel holds a copy inside the package; a checkout has them at its top level.
DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent / "data"
