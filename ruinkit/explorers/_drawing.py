"""Turn a `View` into HTML and SVG. The live and the static explorer both show exactly this.

The result comes in pieces, so that a static page can store once whatever many views share.
Matplotlib's own SVG would weigh thirty times as much, and could not follow the page's theme.
"""

import math
from collections.abc import Iterator
from html import escape
from importlib import resources

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ruinkit._numerics import Array
from ruinkit._text import power_of_ten
from ruinkit.explorers._view import Axis, Line, Plot, View

# About the width of a phone, so that the type there has its natural size.
_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 340, 54, 18, 9, 39
_POINTS = ("points", "specks")


def asset(name: str) -> str:
    """The text of a file that ships beside this module."""
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def pieces(view: View) -> Iterator[str]:
    """The HTML of a view, in pieces to be joined."""
    yield "<div class='ruin-view'><div class='ruin-plots'>"
    for plot in view.plots:
        yield from _plot(plot, 240 if len(view.plots) == 1 else 180)
    yield "</div><div class='ruin-numbers'><dl>"
    for name, value in view.numbers.items():
        yield f"<div><dt>{escape(name)}</dt><dd>"
        yield f"{escape(value)}</dd></div>"
    yield "</dl>"
    if view.alert:
        yield f"<p class='ruin-alert'>{escape(view.alert)}</p>"
    yield "</div></div>"


def _plot(plot: Plot, height: int) -> Iterator[str]:
    across, down = _WIDTH - _LEFT - _RIGHT, height - _TOP - _BOTTOM
    yield "<div class='ruin-legend'>"
    for line in {line.label: line for line in plot.lines if line.label}.values():
        mark = "M11 5h0" if line.style in _POINTS else "M1 5H21"
        yield (
            f"<span><svg viewBox='0 0 22 10' aria-hidden='true'>{_path(line, mark)}</svg>"
            f"{escape(line.label)}</span>"
        )
    yield (
        f"</div><svg class='ruin-plot' viewBox='{-_LEFT} {-_TOP} {_WIDTH} {height}' role='img' "
        f"aria-label='{escape(plot.description)}'>"
    )
    yield "".join(
        f"<path class='ruin-grid' d='M{x:.1f} 0V{down}'/>"
        f"<text x='{x:.1f}' y='{down + 16}' text-anchor='middle'>{text}</text>"
        for x, text in _ticks(plot.x, across)
    )
    yield "".join(
        f"<path class='ruin-grid' d='M0 {down - y:.1f}H{across}'/>"
        f"<text x='-6' y='{down - y + 4:.1f}' text-anchor='end'>{text}</text>"
        for y, text in _ticks(plot.y, down)
    )
    # An inner svg element clips what it holds. Its margin spares lines that run along an edge.
    yield (
        f"<path class='ruin-axis' d='M0 0V{down}H{across}'/>"
        f"<text x='{across / 2}' y='{down + 34}' text-anchor='middle'>{escape(plot.x.label)}</text>"
        f"<text transform='translate({12 - _LEFT} {down / 2})rotate(-90)' text-anchor='middle'>"
        f"{escape(plot.y.label)}</text><svg x='-4' y='-4' width='{across + 8}' "
        f"height='{down + 8}' viewBox='-4 -4 {across + 8} {down + 8}'>"
    )
    for line in plot.lines:
        x, y = _scaled(plot.x, line.x, across), down - _scaled(plot.y, line.y, down)
        yield _path(line, _outline(x, y, line.style in _POINTS))
    yield "</svg></svg>"


def _path(line: Line, outline: str) -> str:
    return f"<path class='ruin-line ruin-{line.colour} ruin-{line.style}' d='{outline}'/>"


def _outline(x: Array, y: Array, points: bool) -> str:
    corners = np.round(np.column_stack([x, y])[~np.isnan(x + y)], 1)
    if points or not len(corners):
        return "".join(f"M{a:g} {b:g}h0" for a, b in corners)
    moves = "".join(f" {a:g} {b:g}" for a, b in np.round(np.diff(corners, axis=0), 1))
    return f"m{corners[0, 0]:g} {corners[0, 1]:g}" + moves.replace(" -", "-")


def _scaled(axis: Axis, values: ArrayLike, length: float) -> Array:
    """Positions along an axis. Values far outside it, such as the log of 0, stop well outside."""
    points = np.concatenate([[axis.low, axis.high], np.ravel(values)]).astype(float)
    if axis.log:
        points = np.log(np.maximum(points, 1e-300))
    return np.clip((points[2:] - points[0]) / (points[1] - points[0]), -20, 20) * length


def _ticks(axis: Axis, length: float) -> list[tuple[float, str]]:
    count = 6 if length > 150 else 4
    if axis.log:
        low, high = math.ceil(math.log10(axis.low)), math.floor(math.log10(axis.high))
        powers = range(high, low - 1, -max(math.ceil((high - low) / count), 1))
        ticks = {10.0**k: f"{10**k:,}" if 0 <= k < 4 else power_of_ten(k) for k in powers}
    else:
        values = MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(axis.low, axis.high)
        ticks = {v: f"{round(v, 12) + 0:,g}".replace("-", "−") for v in values}
    places = _scaled(axis, list(ticks), length)
    return [
        pair for pair in zip(places, ticks.values(), strict=True) if -0.1 < pair[0] < length + 0.1
    ]
