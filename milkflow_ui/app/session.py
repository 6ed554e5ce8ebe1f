"""One visitor's design and settings, and the address that mirrors them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode, urlsplit

import streamlit as st

from milkflow_core.base.inputs import Inputs
from milkflow_core.base.text import System
from milkflow_core.base.validity import InputError, Result
from milkflow_core.saved.design import Design
from milkflow_core.saved.link import Link, from_link, to_link
from milkflow_core.tools import TOOLS
from milkflow_ui.app.navigation import ENTRIES

_DEFAULT = Design()
_KEPT_RESULTS = 2  # The page's own and the pinned one.


@dataclass(frozen=True)
class Rejected:
    """What the user typed and why it cannot be used. It stays in its box until they mend it."""

    typed: Any
    problem: str


@dataclass
class Session:
    design: Design = _DEFAULT
    system: System = "metric"
    presenting: bool = False
    link_problem: str | None = None
    rejected: dict[str, Rejected] = field(default_factory=dict)
    # Values set by number, which keep their slider even if they land on a trade size.
    custom: set[str] = field(default_factory=set)
    widgets: dict[str, Any] = field(default_factory=dict)
    _results: list[tuple[str, Mapping[str, Any], Result | InputError]] = field(default_factory=list)
    _link: tuple[Design, Link] | None = None

    def set_values(self, inputs: type[Inputs], values: Mapping[str, Any]) -> None:
        self.design = self.design.with_values(inputs, values)
        for key in values:
            self.rejected.pop(address_of(inputs, key), None)
            self.custom.discard(address_of(inputs, key))

    def open(self, design: Design) -> None:
        self.design = design
        self.rejected.clear()
        self.custom.clear()

    def outcome(self, tool: str) -> Result | InputError:
        """The tool's result, unless a box holds bad text: the old value's answer would mislead."""
        inputs = TOOLS[tool].inputs
        values = self.design.values(inputs)
        for spec in inputs.relevant(values) if self.rejected else ():
            if rejected := self.rejected.get(address_of(inputs, spec.key)):
                return InputError(rejected.problem)
        return self.solve(tool, values)

    def solve(self, tool: str, values: Mapping[str, Any]) -> Result | InputError:
        for known_tool, known_values, outcome in self._results:
            if (known_tool, known_values) == (tool, values):
                return outcome
        outcome = attempt(tool, values)
        self._results = [(tool, values, outcome), *self._results][:_KEPT_RESULTS]
        return outcome

    @property
    def link(self) -> Link:
        if self._link is None or self._link[0] is not self.design:
            self._link = (self.design, to_link(self.design))
        return self._link[1]


def attempt(tool: str, values: Mapping[str, Any]) -> Result | InputError:
    try:
        return TOOLS[tool].run(values)
    except InputError as error:
        return error.with_traceback(None)


def address_of(inputs: type[Inputs], key: str) -> str:
    """Where a value lives in the design, such as ``hose.bore_mm``."""
    return f"{inputs.sections()[key]}.{key}"


def current() -> Session:
    """This visitor's session. After a reload or a lost server, it restarts from the address."""
    if "milkflow" not in st.session_state:
        query = st.query_params
        session = Session(
            system="us" if query.get("units") == "us" else "metric",
            presenting=query.get("present") == "1",
        )
        if "d" in query:
            try:
                session.open(from_link(query["d"]))
            except InputError as error:
                session.link_problem = error.message
        st.session_state["milkflow"] = session
    return st.session_state["milkflow"]


def update_address(session: Session) -> None:
    query = st.query_params.to_dict()
    wanted = {name: value for name, value in query.items() if name not in ("units", "present")}
    if session.design is not _DEFAULT:
        session.link_problem = None
        wanted["d"] = session.link.token
    if session.system == "us":
        wanted["units"] = "us"
    if session.presenting:
        wanted["present"] = "1"
    if wanted != query:
        st.query_params.from_dict(wanted)


def _base_url() -> str:
    """The app's own address, as this visitor reaches it."""
    here = urlsplit(st.context.url or "http://localhost:8501")
    parent, _, last = here.path.rstrip("/").rpartition("/")
    return f"{here.scheme}://{here.netloc}{parent if last in ENTRIES else here.path.rstrip('/')}"


def page_url(page: str, system: System, base: str | None = None, **query: str) -> str:
    units = {"units": "us"} if system == "us" else {}
    return f"{base or _base_url()}/{page}?{urlencode(query | units)}"


def link_maker(session: Session, page: str) -> Callable[[], str]:
    """Gives the design's link when called, even from a download's own thread."""
    base = _base_url()
    return lambda: page_url(page, session.system, base, d=session.link.token)
