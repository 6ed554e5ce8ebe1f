"""The clean-ups that lean on Streamlit's private parts: they work, and the tools do without."""

import inspect
import logging
import re
import socket
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import AsyncMock, MagicMock

import pytest
from streamlit import net_util
from streamlit.proto.NewSession_pb2 import NewSession
from streamlit.runtime import app_session
from streamlit.runtime.fragment import MemoryFragmentStorage
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.scriptrunner import script_runner
from streamlit.runtime.state import SessionState

import milkflow_ui
from milkflow_ui.app import streamlit_private
from milkflow_ui.app.server import PromptReplies, app_options
from tests.hosting.support import run_async
from tests.ui.test_session import open_page


@pytest.fixture(autouse=True)
def skipped(caplog):
    streamlit_private._report.cache_clear()
    return lambda: [r.getMessage() for r in caplog.records if r.name == streamlit_private.__name__]


def edit_the_flow():
    app = open_page("milkline")
    app.slider[1].set_value(80.0).run().run()
    assert not app.exception
    return app.session_state["milkflow"].outcome("milkline").verdict.level


def test_this_streamlit_has_every_part_that_we_use(skipped):
    streamlit_private.stop_address_lookups()
    assert edit_the_flow() == "fail"
    assert net_util.get_external_ip.__module__ == streamlit_private.__name__
    assert skipped() == []


@pytest.mark.parametrize("renamed", [None, object], ids=["function", "attribute"])
def test_a_renamed_part_is_logged_once_and_the_tools_still_work(monkeypatch, skipped, renamed):
    if renamed is None:
        monkeypatch.delattr("streamlit.runtime.state.get_session_state")
    else:
        monkeypatch.setattr("streamlit.runtime.state.get_session_state", renamed)
    assert edit_the_flow() == "fail"
    (message,) = skipped()
    assert "replaced widgets" in message


def test_the_other_clean_ups_are_guarded_too(monkeypatch, skipped, caplog):
    monkeypatch.delattr(net_util, "get_internal_ip")
    streamlit_private.stop_address_lookups()
    streamlit_private.send_promptly(lambda message: None)
    assert len(skipped()) == 2
    assert {record.levelno for record in caplog.records} == {logging.WARNING}


def test_no_other_file_reaches_into_streamlit():
    private = re.compile(r"streamlit\.runtime|st\.runtime|net_util|\bst\._|__self__")
    reaching = [
        path.name
        for path in Path(milkflow_ui.__file__).parent.rglob("*.py")
        if private.search(path.read_text("utf-8"))
    ]
    assert reaching == ["streamlit_private.py"]


@pytest.mark.parametrize("section", ["theme", "theme.dark", "theme.sidebar"])
def test_a_kept_theme_is_the_one_that_streamlit_would_build(skipped, section):
    streamlit_private.build_themes_once()
    kept, built = NewSession(), NewSession()
    for _ in range(2):
        kept.Clear()
        app_session._populate_theme_msg(kept.custom_theme, section)
    app_session._populate_theme_msg.__wrapped__(built.custom_theme, section)
    assert (kept, skipped()) == (built, [])
    assert kept.HasField("custom_theme") == (section != "theme.sidebar")


def test_a_rerun_can_be_told_from_its_thread():
    assert f'name="{streamlit_private.SCRIPT_THREAD}"' in inspect.getsource(script_runner)
    assert not streamlit_private.is_rerunning()


@pytest.mark.parametrize("kind", ["http", "websocket"])
def test_no_reply_is_held_back(skipped, kind):
    with socket.socket() as connection:

        class Request:
            transport = SimpleNamespace(get_extra_info={"socket": connection}.get)

            async def receive(self): ...

        run_async(PromptReplies(AsyncMock())({"type": kind}, Request().receive, AsyncMock()))
        assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
    assert skipped() == []


def test_every_run_takes_one_turn(monkeypatch, skipped):
    runner, turns = script_runner.ScriptRunner, MagicMock()
    monkeypatch.setattr(runner, "_run_script", runner._run_script)  # Put back after the test.
    monkeypatch.setattr(streamlit_private, "RERUNS", turns)
    streamlit_private.run_scripts_in_turn()
    streamlit_private.run_scripts_in_turn()
    app = open_page("milkline")
    turns.reset_mock()
    assert not app.run().exception
    assert (turns.turn.call_count, skipped()) == (1, [])


@pytest.fixture
def unwrapped_afterwards(monkeypatch):
    for owner in (app_session.AppSession, SessionState, MemoryFragmentStorage, MediaFileManager):
        for name, method in list(vars(owner).items()):
            if inspect.isfunction(method):
                monkeypatch.setattr(owner, name, method)


def test_this_streamlit_lets_us_keep_requests_and_downloads(unwrapped_afterwards, skipped):
    streamlit_private.keep_every_download()
    assert streamlit_private.keep_every_request()
    assert (edit_the_flow(), skipped()) == ("fail", [])


def test_runs_do_not_wait_their_turn_if_requests_cannot_be_kept(unwrapped_afterwards, monkeypatch):
    monkeypatch.delattr(app_session.AppSession, "_handle_scriptrunner_event_on_event_loop")
    monkeypatch.setattr(streamlit_private, "run_scripts_in_turn", in_turn := MagicMock())
    request_rerun = app_session.AppSession.request_rerun
    app_options()
    assert not in_turn.called
    assert app_session.AppSession.request_rerun is request_rerun


def test_a_download_is_dropped_once_there_was_time_to_fetch_it(unwrapped_afterwards, monkeypatch):
    streamlit_private.keep_every_download()
    files = MediaFileManager(storage := MemoryMediaFileStorage("/media"))
    files.execute_deferred(files.add_deferred(lambda: b"report", "text/plain", "button"))

    def kept_after_other_runs():
        for _ in range(3):
            files.remove_orphaned_files()
        return len(storage._files_by_id)

    assert kept_after_other_runs() == 1
    monkeypatch.setattr(streamlit_private, "_DOWNLOAD_KEPT_S", -1)
    assert kept_after_other_runs() == 0
