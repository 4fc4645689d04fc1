"""What a reader can download: the library's wheel, the project's source, and the ledger. All come from this tree."""

import os
import re
import shutil
import zipfile
from pathlib import Path

from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.util.typing import ExtensionMetadata

import actulib.papers
from actulib.papers._record import as_csv

ROOT = Path(__file__).parents[1]
# The chapters run in the first. The second is also copied to the top of the site, where pip can find it.
DOWNLOADS, PACKAGES = ROOT / "_build" / "downloads", ROOT / "_build" / "packages"
PROJECT = f"actulib-{actulib.__version__}"
WHEEL, SOURCE = f"{PROJECT}-py3-none-any.whl", f"{PROJECT}-source.zip"


def address() -> str | None:
    """Where this build will be published, if whoever builds it says so."""
    url = os.environ.get("BOOK_URL", "").strip()
    if url and not re.fullmatch(r"https?://[\w.~:/%+-]+", url, re.ASCII):
        raise ConfigError(f"BOOK_URL must be the book's address, starting with https://, but is {url!r}")
    return url.removesuffix("/") + "/" if url else None


def write_downloads(app: Sphinx, config: Config) -> None:
    for folder in (DOWNLOADS, PACKAGES):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    (DOWNLOADS / "ledger.csv").write_bytes(as_csv(actulib.papers.ledger()).encode())
    list(WheelBuilder(str(ROOT)).build(directory=str(PACKAGES), versions=["standard"]))
    with zipfile.ZipFile(PACKAGES / SOURCE, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in SdistBuilder(str(ROOT)).recurse_included_files():
            archive.write(file.path, f"{PROJECT}/{file.distribution_path}")
    config.html_extra_path = [*config.html_extra_path, str(PACKAGES)]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", write_downloads, priority=400)
    return {"parallel_read_safe": True}
