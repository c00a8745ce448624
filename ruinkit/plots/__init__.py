"""The book's look. A function that draws takes an `ax` and returns it."""

from ruinkit.plots._diagnostics import mean_excess, qq
from ruinkit.plots._figures import paths, table, use_style

__all__ = ["mean_excess", "paths", "qq", "table", "use_style"]
