"""What the home page shows: three ways in, and each model's picture and a line about it."""

import base64
import html
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from xml.etree import ElementTree


@dataclass(frozen=True)
class WayIn:
    page: str
    question: str
    about: str
    button: str


WAYS_IN = (
    WayIn(
        "system",
        "Is my milking system all right?",
        "Describe the barn. Get a verdict, and the smallest change that mends each fault.",
        "Check my system",
    ),
    WayIn(
        "installation",
        "What do I put in a new barn?",
        "Give the herd and the hours. Get drawings, a hanging table and a list to quote for.",
        "Plan a system",
    ),
    WayIn(
        "milkline",
        "How does it work?",
        "Move a slider, and watch the milk. Start with the milkline, or pick a model below.",
        "Explore a model",
    ),
)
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
