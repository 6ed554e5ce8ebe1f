import pytest

from benchmarks.baselines import serve_named
from benchmarks.launch import STREAMLIT_RUN, serve
from benchmarks.report import Timings, at_least, at_most
from benchmarks.tab import Tab
from benchmarks.user import Rerun, User, dismiss
from tests.hosting.support import run_async

FAULTY_PAGE = """
import streamlit as st

fault = st.selectbox("Fault", ["none", "raise", "apologise"])
if fault == "raise":
    raise ValueError("broken")
if fault == "apologise":
    st.error("Sorry")
"""


@pytest.fixture(scope="module")
def app():
    with serve_named("app") as server:
        yield server


@pytest.mark.parametrize("page", ["milkline", "viscometer"])
def test_each_action_gives_a_new_answer(app, page):
    async def scenario():
        user = await User.arrive(app.url, page)
        answers = [user.tab.html]
        for _ in range(5):
            assert (await user.act()).error is None
            answers.append(user.tab.html)
        await dismiss([user])
        return answers

    answers = run_async(scenario())
    assert all("mf-figures" in answer for answer in answers)
    assert len(set(answers)) == len(answers)


def test_a_refused_input_is_recognised(app):
    async def scenario():
        user = await User.arrive(app.url, "milkline")
        await user.tab.set(user.tab.find("text_input", "Slope"), "steep")
        rerun = await user.act()
        await dismiss([user])
        return user.tab.html, rerun

    html, rerun = run_async(scenario())
    assert "Check this input." in html
    assert rerun.refused
    assert rerun.error is None


def test_exceptions_fault_messages_and_a_lost_server_are_errors(tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY_PAGE)
    private = ("--browser.gatherUsageStats=false", "--server.address=127.0.0.1")

    async def scenario(server):
        tab, errors = await Tab.open(server.url), []
        for fault in ("raise", "none", "apologise"):
            await tab.set(tab.find("selectbox", "Fault"), fault)
            errors.append(tab.error)
        server.process.kill()
        server.process.wait()
        await tab.rerun()
        return [*errors, tab.error]

    with serve((*STREAMLIT_RUN, "faulty.py", *private), cwd=tmp_path) as server:
        errors = run_async(scenario(server))
    assert errors == ["ValueError: broken", None, "Sorry", "ConnectionClosedError"]


def test_refusals_and_errors_are_counted_but_not_timed():
    timings = Timings(
        [Rerun(0.04, None, False, False), Rerun(0, None, True, False), Rerun(0, "x", False, False)]
    )
    assert timings.cells() == [1, 1, 1, 40, 40]


def test_a_miss_says_by_how_much():
    assert at_most(2, 2) == "2×, met"
    assert at_most(2.5, 2) == "2.5×, **missed by 25 %**"
    assert at_least(1.5, 3) == "1.5×, **missed by 50 %**"
    assert at_most(float("nan"), 2) == "**not measured**"
