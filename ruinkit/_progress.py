"""A progress bar that appears only when a run is slow and someone is there to see it."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

#: The book's build sets this variable for the kernels that it starts.
BOOK_VARIABLE = "RUINKIT_BUILDING_BOOK"
PATIENCE = 2.0  # seconds


def building_book() -> bool:
    return bool(os.environ.get(BOOK_VARIABLE))


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return bool(ipython and hasattr(ipython.get_ipython(), "kernel"))


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function to be called with the share of the work that is done."""
    start, bar = time.monotonic(), None
    watched = not building_book() and (in_notebook() or sys.stderr.isatty())

    def report(share: float) -> None:
        nonlocal bar
        if bar is None and watched and time.monotonic() - start > PATIENCE:
            from tqdm.auto import tqdm

            layout = "{l_bar}{bar}| {remaining} left"
            bar = closing.enter_context(
                tqdm(desc=label, total=1, initial=share, leave=False, bar_format=layout)
            )
        if bar is not None:
            bar.update(min(share, 1) - bar.n)

    with ExitStack() as closing:
        yield report
