"""An explorer as plain HTML. Every view is drawn beforehand, and a script swaps them."""

import json
from collections.abc import Mapping, Sequence
from html import escape

from ruinkit.explorers._drawing import asset, pieces
from ruinkit.explorers._view import Slider, View


def page(title: str, sliders: Sequence[Slider], views: Mapping[tuple[int, ...], View]) -> str:
    """Self-contained HTML. `views` lists every position, with the last slider moving fastest."""
    numbered: dict[str, int] = {}
    frames = [
        [numbered.setdefault(piece, len(numbered)) for piece in pieces(view)]
        for view in views.values()
    ]
    data = {"texts": [s.texts for s in sliders], "pieces": list(numbered), "frames": frames}
    # Neither a closing tag nor a comment may appear inside a script element.
    stored = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    stored = stored.replace("</", "<\\/").replace("<!", "\\u003c!")
    controls = "".join(
        f'<label class="ruin-slider"><span>{escape(slider.label)}</span>'
        f'<input type="range" min="0" max="{len(slider.values) - 1}" value="{slider.start}" '
        f'aria-label="{escape(slider.label)}" autocomplete="off" disabled>'
        f"<b>{escape(slider.texts[slider.start])}</b></label>"
        for slider in sliders
    )
    default = "".join(pieces(views[tuple(slider.start for slider in sliders)]))
    return (
        f'<div class="ruin-explorer mathjax_ignore" role="group" aria-label="{escape(title)}">'
        f'<style>{asset("explorer.css")}</style><p class="ruin-title">{escape(title)}</p>{controls}'
        "<noscript><p>The sliders need JavaScript. This is their starting position.</p></noscript>"
        f'<div class="ruin-picture">{default}</div><p class="ruin-spoken" role="status"></p>'
        f'<script type="application/json">{stored}</script>'
        f"<script>{asset('explorer.js')}</script></div>"
    )
