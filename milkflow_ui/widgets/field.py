"""One input in one visitor's design, and what an edit does to it.

The design holds the truth. Widgets start from it and their callbacks write back, so a page or unit
switch cannot change a value.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from milkflow_core.base.inputs import Inputs
from milkflow_core.base.specs import Spec
from milkflow_core.base.text import say
from milkflow_core.base.validity import InputError
from milkflow_core.saved.design import Design, address_of
from milkflow_core.worksheet import Setting, setting_of
from milkflow_ui.app.session import Rejected, Session, name_of
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.binding import bind


@dataclass(frozen=True)
class Field:
    """One input, in one visitor's design. ``edited`` hears its address and the design before."""

    session: Session
    inputs: type[Inputs]
    spec: Spec
    edited: Callable[[str, Design], None] = lambda *_: None

    @property
    def address(self) -> str:
        return name_of(address_of(self.inputs, self.spec.key))

    @property
    def setting(self) -> Setting:
        return setting_of(self.session.design, self.inputs, self.spec.key)

    @property
    def value(self) -> Any:
        return self.session.design.values(self.inputs)[self.spec.key]

    @property
    def may_be_assumed(self) -> bool:
        """Such a field shows whether it was entered, and can go back to assumed."""
        return self.setting.may_be_assumed

    @property
    def is_assumed(self) -> bool:
        return self.may_be_assumed and not self.setting.entered

    @property
    def assumption(self) -> Any:
        """The value that it has, or would have, with nothing entered."""
        design = self.session.design
        if self.setting.entered:
            design = design.without(self.inputs, [self.spec.key])
        return design.values(self.inputs)[self.spec.key]

    @property
    def help(self) -> str | None:
        source = f"Default: {self.spec.source}" if self.spec.source else ""
        return f"{self.spec.help}\n\n{source}".strip() or None

    def label(self, text: str) -> str:
        return f"{text} · assumed" if self.is_assumed else text

    def bind(self, part: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
        def change(new: Any) -> None:
            before = self.session.design
            on_change(new)
            self.edited(self.address, before)

        return bind(f"{self.address}{part}", value, change)

    def set(self, value: Any) -> None:
        """Enter a value. None puts one that may be assumed back to that."""
        session, key = self.session, self.spec.key
        if value is None and self.may_be_assumed:
            session.change(session.design.without(self.inputs, [key]), self.setting.address)
            return
        session.set_values(self.inputs, {key: value})
        for other, room in self.inputs.making_room(session.design.values(self.inputs), key).items():
            session.set_values(self.inputs, {other: room})
            spec = self.inputs.spec(other)
            notice = say("{} is now {}, so that it reaches.", spec.label, spec.describe(room))
            session.notices[self.address] = notice

    def set_typed(self, typed: Any, read: Callable[[Any], Any]) -> None:
        try:
            self.set(read(typed))
        except InputError as error:
            self.session.rejected[self.address] = Rejected(typed, error.message)
        self.session.custom.add(self.address)

    def show_problem(self) -> None:
        if rejected := self.session.rejected.get(self.address):
            st.html(markup.paragraph(rejected.problem, self.session.system, "mf-problem"))
        elif notice := self.session.notices.pop(self.address, None):
            st.html(markup.paragraph(notice, self.session.system, "mf-caption"))
