"""A browser tab without the browser: Streamlit's WebSocket protocol, as its front end speaks it."""

import asyncio
import json
import time
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState, ContextInfo
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed
from websockets.typing import Subprotocol

TIMEOUT = 60.0
_CACHE_AGE = 2  # Reruns for which the front end keeps a large message it has not seen again.


@dataclass
class Widget:
    kind: str
    proto: Any
    value: Any
    fragment: str

    @property
    def options(self) -> list[Any]:
        if self.kind == "checkbox":
            return [False, True]
        if self.kind == "button_group":
            return [[option.content] for option in self.proto.options]
        return list(self.proto.options)

    def state(self) -> WidgetState:
        field = {
            "slider": "double_array_value",
            "button_group": "string_array_value",
            "checkbox": "bool_value",
            "expandable": "bool_value",
            "button": "trigger_value",
        }.get(self.kind, "string_value")
        value: Any = {"data": self.value} if "array" in field else self.value
        return WidgetState(id=self.proto.id, **{field: value})


def _value_shown(kind: str, proto: Any, known: Widget | None) -> Any:
    """The value that the server sets, else the one held, else the default."""
    told = getattr(proto, "set_value", False)
    if known and not told and kind != "button":
        return known.value
    match kind:
        case "slider":
            return list(proto.value if told else proto.default)
        case "button_group":
            default = [proto.options[index].content for index in proto.default]
            return list(proto.raw_values) if told else default
        case "selectbox" | "radio" if told:
            return proto.raw_value if proto.HasField("raw_value") else None
        case "selectbox" | "radio":
            return proto.options[proto.default] if proto.HasField("default") else None
        case "checkbox" | "text_input" | "text_area":
            return proto.value if told else proto.default
        case "expandable":
            return proto.expanded
    return None


class Tab:
    """After each rerun, ``widgets``, ``html`` and ``error`` describe what is on the page."""

    def __init__(self, socket: ClientConnection, url: str, page: str, query: str = "") -> None:
        self.socket, self.page = socket, page
        self.widgets: dict[str, Widget] = {}
        self._html: dict[str, str] = {}  # By fragment.
        self.error: str | None = None
        self.url, self.live = url, dict[str, str]()  # What a drag needs to ask for its frames.
        context = ContextInfo(url=f"{url}/{page}", locale="en-US", color_scheme="light")
        self._client = ClientState(page_name=page, query_string=query, context_info=context)
        self._cached: dict[str, tuple[int, ForwardMsg]] = {}
        self._runs = 0

    @classmethod
    async def open(cls, url: str, page: str = "", query: str = "") -> "Tab":
        socket = await connect(
            f"ws{url.removeprefix('http')}/_stcore/stream",
            subprotocols=[Subprotocol("streamlit")],
            proxy=None,
            max_size=None,
            ping_interval=None,
            open_timeout=TIMEOUT,
        )
        tab = cls(socket, url, page, query)
        await tab.rerun()
        return tab

    @property
    def html(self) -> str:
        return "".join(self._html.values())

    def find(self, kind: str, label: str) -> Widget | None:
        of_kind = (widget for widget in self.widgets.values() if widget.kind == kind)
        return next((widget for widget in of_kind if widget.proto.label.startswith(label)), None)

    async def set(self, widget: Widget, value: Any) -> float:
        widget.value = value
        return await self.rerun(widget.fragment)

    async def rerun(self, fragment: str = "") -> float:
        """Seconds from sending the request to hearing that the script has finished."""
        request = BackMsg(rerun_script=self._client)
        request.rerun_script.fragment_id = fragment
        request.rerun_script.cached_message_hashes.extend(self._cached)
        request.rerun_script.widget_states.widgets.extend(
            widget.state() for widget in self.widgets.values() if widget.value is not None
        )
        messages: list[ForwardMsg] = []
        self.error, start = None, time.perf_counter()
        try:
            async with asyncio.timeout(TIMEOUT):
                await self.socket.send(request.SerializeToString())
                while not messages or not self._is_last(messages[-1]):
                    messages.append(ForwardMsg.FromString(await self.socket.recv(decode=False)))
        except (TimeoutError, ConnectionClosed) as error:
            self.error = type(error).__name__
            await self.socket.close()  # A late answer must not pass for the next one.
            return time.perf_counter() - start
        seconds = time.perf_counter() - start
        self._read(messages)
        return seconds

    @staticmethod
    def _is_last(message: ForwardMsg) -> bool:
        return (
            message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        )

    def _read(self, messages: list[ForwardMsg]) -> None:
        before = self.widgets
        self._runs += 1
        messages = [self._cached[m.ref_hash][1] if m.ref_hash else m for m in messages]
        partial = messages[-1].script_finished == ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY
        self._clear({m.delta.fragment_id for m in messages} - {""} if partial else ())
        for message in messages:
            if message.metadata.cacheable:
                self._cached[message.hash] = (self._runs, message)
            match message.WhichOneof("type"):
                case "navigation":
                    self._client.page_script_hash = message.navigation.page_script_hash
                case "page_info_changed":
                    self._client.query_string = message.page_info_changed.query_string
                case "page_not_found":
                    self.error = "Page not found"
                case "script_finished" if (
                    message.script_finished == ForwardMsg.FINISHED_WITH_COMPILE_ERROR
                ):
                    self.error = "The script did not compile"
                case "delta":
                    delta = message.delta
                    part = delta.add_block if delta.HasField("add_block") else delta.new_element
                    if kind := part.WhichOneof("type"):
                        self._show(kind, getattr(part, kind), delta.fragment_id, before)
        self._cached = {k: v for k, v in self._cached.items() if self._runs - v[0] <= _CACHE_AGE}

    def _clear(self, fragments: Collection[str]) -> None:
        """Forget what a run is about to redraw: these fragments, or with none the whole page."""
        names = [*self._html, *(widget.fragment for widget in self.widgets.values())]
        kept = {name for name in names if fragments and name not in fragments}
        self.widgets = {key: w for key, w in self.widgets.items() if w.fragment in kept}
        self._html = {name: text for name, text in self._html.items() if name in kept}

    def _show(self, kind: str, proto: Any, fragment: str, before: dict[str, Widget]) -> None:
        if kind == "html":
            # The style sheet names every class, so it would match any search of the page.
            body = "" if "<style>" in proto.body else proto.body
            self._html[fragment] = self._html.get(fragment, "") + body
        elif kind == "bidi_component":
            data = json.loads(proto.json or proto.mixed.json or "{}")
            parts = (data.get(name, "") for name in ("verdict", "figures", "warnings", "details"))
            self._html[fragment] = self._html.get(fragment, "") + "".join(parts)
            self.live = data.get("live", self.live)
        elif kind == "exception":
            self.error = f"{proto.type}: {proto.message}"
        elif kind == "alert" and proto.format == Alert.ERROR:
            self.error = proto.body
        elif getattr(proto, "id", "") and hasattr(proto, "label"):
            value = _value_shown(kind, proto, before.get(proto.id))
            self.widgets[proto.id] = Widget(kind, proto, value, fragment)
