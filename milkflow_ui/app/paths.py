"""Where the app's entry point and pages are."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A checkout keeps app.py and pages/ beside this package; a wheel carries them inside it.
APP_ROOT = (
    _PACKAGE.parent if (_PACKAGE.parent / "pyproject.toml").exists() else _PACKAGE / "bundled"
)


@cache
def page_file(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"


# Where a held slider asks for its frames. Relative, so that it works under any sub-path.
LIVE_PATH = "milkflow-live"
