"""An explorer as ipywidgets. Each move is computed when it is made."""

from collections.abc import Callable, Sequence
from html import escape

import ipywidgets

from ruinkit.explorers._drawing import asset, pieces
from ruinkit.explorers._view import Slider, View


def widget(
    title: str, sliders: Sequence[Slider], view_at: Callable[[Sequence[int]], View]
) -> ipywidgets.VBox:
    """New widgets, which share no state with any others."""
    controls = [
        ipywidgets.SelectionSlider(
            options=slider.texts,
            index=slider.start,
            description=slider.label,
            style={"description_width": "11em"},
            layout={"width": "98%", "max_width": "40em"},
        )
        for slider in sliders
    ]
    picture = ipywidgets.HTML()

    def redraw(_change: object = None) -> None:
        picture.value = "".join(pieces(view_at([control.index for control in controls])))

    for control in controls:
        control.observe(redraw, names="index")
    redraw()
    heading = f"<style>{asset('explorer.css')}</style><p class='ruin-title'>{escape(title)}</p>"
    box = ipywidgets.VBox([ipywidgets.HTML(heading), *controls, picture])
    for name in ("ruin-explorer", "mathjax_ignore"):
        box.add_class(name)
    return box
