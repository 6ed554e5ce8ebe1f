"""One page with no physics, written twice: the stock way, and tuned as the app is."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.launch import ROOT, STREAMLIT_RUN, Server, serve

DESCRIPTION = (
    "Both baselines are the same page with no physics and no navigation: a title, a sentence, six "
    "sliders, four `st.metric` figures and three line charts, each of two 100-point curves and a "
    "marker. Every slider changes all three charts. **Stock** uses pandas, plotly.express and "
    "`st.plotly_chart` with Streamlit's default settings, but no telemetry and on loopback. "
    "**Floor** uses plain dictionaries for figures, and the app's own `Plotly.react` component and "
    "server settings (no collection after a rerun)."
)
_HERE = Path(__file__).resolve().parent
_ENV = {"PYTHONPATH": os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))}


@contextmanager
def serve_named(name: str) -> Iterator[Server]:
    """Start "stock", "floor" or "app"."""
    with tempfile.TemporaryDirectory() as elsewhere:
        private = ("--browser.gatherUsageStats=false", "--server.address=127.0.0.1")
        arguments, folder = {
            # Started elsewhere, so that it does not read the app's config.toml.
            "stock": ((str(_HERE / "stock.py"), *private), elsewhere),
            "floor": ((str(_HERE / "floor_app.py"),), ROOT),
            "app": (("app.py",), ROOT),
        }[name]
        with serve((*STREAMLIT_RUN, *arguments), env=_ENV, cwd=folder) as server:
            yield server
