"""The pages, their addresses and the questions they answer."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A checkout keeps app.py and pages/ beside this package; a wheel carries them inside it.
APP_ROOT = (
    _PACKAGE.parent if (_PACKAGE.parent / "pyproject.toml").exists() else _PACKAGE / "bundled"
)


@dataclass(frozen=True)
class Entry:
    """``name`` is the page's address and its script, and the tool's name where it has one."""

    name: str
    title: str
    icon: str
    question: str = ""


MENU = {
    "": (Entry("home", "Home", "home"), Entry("system", "System check", "checklist")),
    "Decide": (
        Entry("sizing", "Milkline sizing", "straighten", "Is my milkline big enough?"),
        Entry("survey", "Line survey", "trending_down", "Does my line sag, and where?"),
        Entry("hose_choice", "Hose choice", "tune", "Which hose and vacuum should I use?"),
        Entry("wash", "Wash slug", "water_drop", "How much water and air does washing take?"),
        Entry(
            "manifold_design", "Manifold design", "architecture", "How do I even out a manifold?"
        ),
    ),
    "Models": (
        Entry("milkline", "Milkline", "waves", "How full does the milkline run?"),
        Entry("slug", "Slug motion", "speed", "How fast does a slug travel?"),
        Entry("hose", "Milk hose", "cable", "Why is claw vacuum low?"),
        Entry("full_pipe", "Full pipe", "valve", "Will this pipe run full?"),
        Entry("manifold", "Manifold", "shower", "How evenly does a perforated pipe pour?"),
    ),
    "Measure": (
        Entry(
            "claw_test", "Claw vacuum test", "readiness_score", "Is my measured claw vacuum normal?"
        ),
        Entry("viscometer", "Viscometer", "science", "How thick is my liquid?"),
        Entry("orifice_test", "Orifice test", "scatter_plot", "Does my manifold match the model?"),
    ),
    "Learn": (
        Entry("lessons", "Lessons", "school", "Can I teach with it?"),
        Entry("evidence", "Evidence", "verified", "How far can I trust it?"),
        Entry("glossary", "Glossary", "menu_book", "What do the terms mean?"),
    ),
    "Save": (Entry("save", "Save, open and compare", "save", "How do I keep or share a design?"),),
}
ENTRIES = {entry.name: entry for entries in MENU.values() for entry in entries}
HOME_GROUPS = {
    "The milkline": ("sizing", "survey", "milkline", "wash", "slug"),
    "Vacuum at the claw": ("hose", "hose_choice", "claw_test"),
    "Pipes and thick liquids": (
        "full_pipe",
        "manifold",
        "manifold_design",
        "orifice_test",
        "viscometer",
    ),
    "Learn and keep": ("lessons", "evidence", "glossary", "save"),
}


@cache
def page_file(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"
