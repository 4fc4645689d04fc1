"""On Linux, execute two chapters at a time."""

import sys
import tempfile
import uuid
from typing import Any

from jupyter_client.manager import AsyncKernelManager
from myst_nb.core.execute.inline import ModifiedNotebookClient
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


class SocketKernelManager(AsyncKernelManager):
    """Kernels that start together could pick the same TCP port; local sockets with their own names cannot clash."""

    def __init__(self, **options: Any) -> None:
        super().__init__(transport="ipc", ip=f"{tempfile.gettempdir()}/kernel-{uuid.uuid4().hex[:12]}", **options)


def read_in_parallel(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    app.parallel = 2
    # These do not say that they are safe, but they take no part in reading for HTML.
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline", "sphinx_jupyterbook_latex"):
        app.extensions[name].parallel_read_safe = True


def setup(app: Sphinx) -> ExtensionMetadata:
    # Sphinx works in parallel by forking, which Windows lacks and macOS makes unsafe.
    if sys.platform == "linux":
        ModifiedNotebookClient.kernel_manager_class = SocketKernelManager
        app.connect("builder-inited", read_in_parallel)
    return {"parallel_read_safe": True}
