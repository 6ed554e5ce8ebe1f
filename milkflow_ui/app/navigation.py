"""The pages, their addresses and the questions they answer."""

from dataclasses import dataclass

from milkflow_ui.app.paths import APP_ROOT, page_file
from milkflow_ui.views.registry import VIEWS

__all__ = ["APP_ROOT", "ENTRIES", "HOME_GROUPS", "MENU", "Entry", "page_file"]


@dataclass(frozen=True)
class Entry:
    """``name`` is the page's address and its script, and the tool's name where it has one."""

    name: str
    title: str
    icon: str
    question: str = ""


_TOPICS = {
    "milkline": "The milkline",
    "vacuum": "Vacuum",
    "pipes": "Pipes and thick liquids",
}
_LEARN = (
    Entry("lessons", "Lessons", "school", "Can I teach with it?"),
    Entry("evidence", "Evidence", "verified", "How far can I trust it?"),
    Entry("glossary", "Glossary", "menu_book", "What do the terms mean?"),
)
_SAVE = (Entry("save", "Save, open and compare", "save", "How do I keep or share a design?"),)


def _tools_in(menu: str) -> tuple[Entry, ...]:
    return tuple(
        Entry(name, view.title, view.listing.icon, view.listing.prompt)
        for name, view in VIEWS.items()
        if view.listing.menu == menu
    )


MENU = {
    "": (Entry("home", "Home", "home"), *_tools_in("")),
    **{menu: _tools_in(menu) for menu in ("Decide", "Models", "Measure")},
    "Learn": _LEARN,
    "Save": _SAVE,
}
ENTRIES = {entry.name: entry for entries in MENU.values() for entry in entries}
HOME_GROUPS = {
    title: tuple(name for name, view in VIEWS.items() if view.listing.topic == topic)
    for topic, title in _TOPICS.items()
} | {"Learn and keep": tuple(entry.name for entry in (*_LEARN, *_SAVE))}
