"""The files that the browser needs, all served by the app itself."""

from functools import cache
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

ICON = Path(__file__).with_name("icon.png")
# The scripts by name. They import each other, so they are served from one folder.
SCRIPTS = {path.name: path for path in sorted(Path(__file__).with_name("scripts").glob("*.js"))}
_EDITION = sha256(b"".join([version("plotly").encode(), *map(Path.read_bytes, SCRIPTS.values())]))
SCRIPTS["plotly.js"] = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
# Relative, so that it works under any sub-path; named by content, so that browsers may keep it.
SCRIPTS_PATH = f"milkflow-assets/{_EDITION.hexdigest()[:12]}"


@cache
def read_asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")
