"""The five models as the home page shows them: a picture, and a line on what it is about."""

import base64
import html
from functools import cache
from importlib.resources import files
from xml.etree import ElementTree

MODELS = {
    "milkline": "When milk runs smoothly, and when it floods the line.",
    "slug": "How fast air drives a plug of milk along a tube.",
    "hose": "The vacuum lost between the milkline and the cow.",
    "full_pipe": "The flow that keeps air out of an open pipe.",
    "manifold": "How evenly a row of holes shares the flow.",
}


@cache
def picture(model: str) -> str:
    """An image element. Its alt text is the drawing's own title."""
    drawing = files("milkflow_ui").joinpath(f"assets/pictures/{model}.svg").read_bytes()
    alt = html.escape(ElementTree.fromstring(drawing).findtext("{*}title", ""))
    source = f"data:image/svg+xml;base64,{base64.b64encode(drawing).decode()}"
    return f'<img class="mf-model-picture" alt="{alt}" src="{source}">'
