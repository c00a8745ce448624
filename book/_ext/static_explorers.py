"""A Sphinx extension that makes explorers render as static HTML while the book is built."""

import os

from sphinx.application import Sphinx

from ruinkit.explorers._explorer import STATIC_VARIABLE


def setup(app: Sphinx) -> dict[str, bool]:
    """The kernels that run the notebooks inherit this process's environment."""
    os.environ[STATIC_VARIABLE] = "1"
    return {"parallel_read_safe": True}
