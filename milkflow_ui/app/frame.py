"""What surrounds every page: navigation, styles and the address."""

from copy import copy

import streamlit as st

from milkflow_ui.app.navigation import MENU
from milkflow_ui.app.paths import page_file
from milkflow_ui.app.session import current, update_address
from milkflow_ui.app.streamlit_private import forget_replaced_widgets
from milkflow_ui.assets import ICON, SCRIPTS_PATH, read_asset

_STYLES = ("page.css", "layout.css")
# Fetched while the page is still being drawn, so that the answer need not wait for its scripts.
_PRELOAD = f'import(new URL("{SCRIPTS_PATH}/details.js", location.href)).catch(() => {{}});'
_KEEP_CLICKS = f'import(new URL("{SCRIPTS_PATH}/clicks.js", location.href)).catch(() => {{}});'


@st.fragment(run_every=24 * 3600)
def _rerun_on_reconnect() -> None:
    """With a timed fragment, the browser reruns as soon as it reconnects.

    A phone that slept, or whose server died, then has its session back before the next tap.
    """


def _menu() -> dict[str, list[st.Page]]:
    if "menu" not in st.session_state:
        st.set_page_config(page_icon=str(ICON), layout="wide")
        st.session_state["menu"] = {
            section: [
                st.Page(
                    page_file(entry.name),
                    title=entry.title,
                    icon=f":material/{entry.icon}:",
                    url_path=entry.name,
                    default=entry.name == "home",
                )
                for entry in entries
            ]
            for section, entries in MENU.items()
        }
    return st.session_state["menu"]


def show_app() -> None:
    session = current()
    # Copies, because navigation marks the page that it picks.
    menu = {section: list(map(copy, pages)) for section, pages in _menu().items()}
    page = st.navigation(menu, position="top")
    session.page = page.url_path
    update_address(session)
    styles = (*_STYLES, "presenter.css") if session.presenting else _STYLES
    st.html(
        f"<style>{''.join(map(read_asset, styles))}</style>"
        '<span class="mf-hidden"></span>'
        f"<script>{read_asset('page.js')}{_KEEP_CLICKS}{_PRELOAD}</script>",
        unsafe_allow_javascript=True,
    )
    page.run()
    forget_replaced_widgets()
    _rerun_on_reconnect()
