"""A Sphinx extension: explorers render as static HTML in the book."""

import os

from sphinx.application import Sphinx

from ruinkit.explorers._explorer import STATIC_VARIABLE


def setup(app: Sphinx) -> dict[str, bool]:
    """The notebooks' kernels inherit this process's environment."""
    os.environ[STATIC_VARIABLE] = "1"
    return {"parallel_read_safe": True}
