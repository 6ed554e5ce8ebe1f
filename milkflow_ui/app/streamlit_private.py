"""Everything that reaches into Streamlit's or uvicorn's private parts.

Each is a clean-up that the tools can do without. If a part has been renamed, the clean-up is
skipped and the log says so, once.
"""

import inspect
import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, wraps
from importlib import import_module
from typing import Any

from streamlit.proto.NewSession_pb2 import CustomThemeConfig

from milkflow_ui.app.turns import RERUNS

SCRIPT_THREAD = "ScriptRunner.scriptThread"
_LOG = logging.getLogger(__name__)


@cache
def _report(job: str, cause: str) -> None:
    _LOG.warning("MilkFlow skipped %s, as Streamlit has changed: %s", job, cause)


@contextmanager
def _if_still_there(job: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, ImportError, KeyError, TypeError) as error:
        _report(job, repr(error))


def forget_replaced_widgets() -> None:
    """Streamlit keeps a record of every widget it ever drew, and has no public way to drop one."""
    with _if_still_there("dropping the records of replaced widgets"):
        shared = import_module("streamlit.runtime.state").get_session_state()
        with shared._lock:
            state = shared._state
            widgets, keys = state._new_widget_state, state._key_id_mapper
            # Looked up before anything is dropped, so that a rename leaves nothing half done.
            records, key_of = widgets.widget_metadata, keys.id_key_mapping
            id_of, delete = keys.get_id_from_key, keys.delete
            for widget_id in key_of.keys() - state._old_state.keys() - widgets.states.keys():
                records.pop(widget_id, None)
                if id_of(key_of[widget_id]) == widget_id:
                    delete(key_of[widget_id])
                else:  # The key has passed to a newer widget.
                    del key_of[widget_id]


def stop_address_lookups() -> None:
    """Streamlit would look up this machine's addresses when another site opens a WebSocket."""
    with _if_still_there("turning off address look-ups"):
        net_util = import_module("streamlit.net_util")
        for name in ("get_internal_ip", "get_external_ip"):
            getattr(net_util, name)  # Replacing a name that is gone would do nothing, silently.
            setattr(net_util, name, lambda: None)


def build_themes_once() -> None:
    """Streamlit would read its six themes out of the whole configuration again for every run."""
    with _if_still_there("keeping the themes"):
        sessions: Any = import_module("streamlit.runtime.app_session")
        populate = inspect.unwrap(sessions._populate_theme_msg)

        @cache
        def theme(*section: str) -> CustomThemeConfig:
            populate(message := CustomThemeConfig(), *section)
            return message

        @wraps(populate)
        def from_memory(message: CustomThemeConfig, *section: str) -> None:
            if (known := theme(*section)).ByteSize():
                message.MergeFrom(known)

        sessions._populate_theme_msg = from_memory


def run_scripts_in_turn() -> None:
    """Streamlit would start every visitor's run at once."""
    with _if_still_there("making reruns take turns"):
        runner = import_module("streamlit.runtime.scriptrunner.script_runner").ScriptRunner
        run = inspect.unwrap(runner._run_script)

        @wraps(run)
        def in_turn(*arguments: Any, **options: Any) -> Any:
            with RERUNS.turn():
                return run(*arguments, **options)

        runner._run_script = in_turn


def send_promptly(receive: Any) -> None:
    """Turn off Nagle's algorithm, which holds back the end of a reply for up to 40 ms."""
    with _if_still_there("turning off Nagle's algorithm"), suppress(OSError):
        connection = receive.__self__.transport.get_extra_info("socket")
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def component_registry_id() -> int:
    """Tells one runtime's components from another's, so that each is registered only once."""
    with _if_still_there("telling runtimes apart"):
        return id(import_module("streamlit.runtime").get_instance().bidi_component_registry)
    return 0


def is_rerunning() -> bool:
    """Whether any visitor's script is running. Each run has a thread, which Streamlit names."""
    return any(thread.name == SCRIPT_THREAD for thread in threading.enumerate())
