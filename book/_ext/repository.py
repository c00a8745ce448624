"""A Sphinx extension: Binder and repository buttons, given an address."""

import os
import re

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError


def add_buttons(app: Sphinx, config: Config) -> None:
    """Use `repository.url` in _config.yml, or else GitHub Actions' own."""
    options = config.html_theme_options
    url = options.get("repository_url")
    if not url and (name := os.environ.get("GITHUB_REPOSITORY")):
        url = f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{name}"
        if branch := re.fullmatch(
            r"refs/(?:heads|tags)/(.+)", os.environ.get("GITHUB_REF", "")
        ):
            options["repository_branch"] = branch[1]
    if not url:
        return
    if not re.fullmatch(r"https://[^/\s]+(/[^/\s]+){2,}/?", url):
        raise ConfigError(
            f"repository.url is {url!r}, not https://host/owner/name."
        )
    options["repository_url"] = url.removesuffix("/").removesuffix(".git")
    options["use_repository_button"] = True
    options["launch_buttons"] = {
        "binderhub_url": "https://mybinder.org",
        "notebook_interface": "jupyterlab",
    }


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_buttons)
    return {"parallel_read_safe": True}
