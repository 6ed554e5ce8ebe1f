"""The ASGI app: Streamlit, plus plotly.js from the installed package and compressed assets."""

import asyncio
import gc
import gzip
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from milkflow_ui.app import streamlit_private
from milkflow_ui.assets import PLOTLY_PATH

# Their names carry a hash or a version, so their content never changes.
_ASSET = re.compile(r"(static/(js|css)|milkflow-assets)/[\w.-]+\.(js|css)$")
_PRELOADED = ("app.frame", "app.page", "widgets.design_files", "widgets.lesson", "views.evidence")


async def _never_leaves() -> Message:
    """The file is fetched for everyone, so one visitor's leaving must not cut it short."""
    return await asyncio.Future()


class CompressedAssets:
    """Gzips each script and style sheet once. Doing it per request would stall a class arriving."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        # Bounded by the number of files installed.
        self.responses: dict[str, tuple[Message, bytes]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        asset = _ASSET.search(scope["path"]) if scope.get("method") == "GET" else None
        if not asset or "gzip" not in Headers(scope=scope).get("accept-encoding", ""):
            await self.app(scope, receive, send)
            return
        start, body = self.responses.get(asset[0]) or await self._fetch(asset[0], scope)
        await send(start | {"headers": list(start["headers"])})  # type: ignore[operator]
        await send({"type": "http.response.body", "body": body})

    async def _fetch(self, name: str, scope: Scope) -> tuple[Message, bytes]:
        messages: list[Message] = []

        async def keep(message: Message) -> None:
            messages.append(message)

        # With no other header, the answer is the whole file and holds nothing of this visitor's.
        host = [pair for pair in scope["headers"] if pair[0] == b"host"]
        await self.app({**scope, "headers": host, "extensions": {}}, _never_leaves, keep)
        start, body = messages[0], b"".join(part.get("body", b"") for part in messages[1:])
        headers = MutableHeaders(scope=start)
        if start["status"] == 200 and re.search("javascript|css", headers.get("content-type", "")):
            body = await run_in_threadpool(gzip.compress, body, 6)
            headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
            headers.add_vary_header("Accept-Encoding")
            del headers["accept-ranges"]
            self.responses[name] = (start, body)
        return start, body


class PromptWebSockets:
    """Sends each WebSocket message at once. Streamlit has no setting for it."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            streamlit_private.send_promptly(send)
        await self.app(scope, receive, send)


async def _plotly_js(_: Request) -> FileResponse:
    path = str(files("plotly") / "package_data" / "plotly.min.js")
    headers = {"cache-control": "public, max-age=31536000, immutable"}
    return FileResponse(path, media_type="text/javascript", headers=headers)


@asynccontextmanager
async def _warm_up(_: st.App) -> AsyncIterator[None]:
    """Load everything before the first visitor, and spare the collector from rescanning it."""
    for module in _PRELOADED:
        import_module(f"milkflow_ui.{module}")
    gc.collect()
    gc.freeze()
    yield


def _apologise(_: Exception) -> bool:
    """Streamlit has already logged the traceback."""
    st.error(
        "MilkFlow hit a fault of its own. Your values are kept; the server's log has the details."
    )
    return True


def app_options() -> dict[str, Any]:
    """Arguments for ``st.App``, which Streamlit must find spelled out in app.py."""
    streamlit_private.stop_address_lookups()
    return {
        "script_path": Path(__file__).with_name("shell.py"),
        "lifespan": _warm_up,
        "routes": [Route(f"/{{base:path}}{PLOTLY_PATH}", _plotly_js)],
        "middleware": [Middleware(CompressedAssets), Middleware(PromptWebSockets)],
        "on_script_error": _apologise,
    }
