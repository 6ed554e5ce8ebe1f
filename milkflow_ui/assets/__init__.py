"""The files that the browser needs, all served by the app itself."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

ICON = Path(__file__).with_name("icon.png")
# Relative, so that it works under any sub-path; versioned, so that browsers may keep it.
PLOTLY_PATH = f"milkflow-assets/plotly-{version('plotly')}.js"


@cache
def read_asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")
