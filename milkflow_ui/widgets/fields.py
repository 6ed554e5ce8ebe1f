"""A widget for each kind of input.

The design holds the truth. Widgets start from it and their callbacks write back, so a page or unit
switch cannot change a value.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st

from milkflow_core.base.inputs import Inputs, Preset
from milkflow_core.base.specs import Choice, Flag, Number, Spec, Words
from milkflow_core.base.text import System, format_number, shown
from milkflow_core.base.validity import InputError
from milkflow_ui.app.session import Rejected, Session, address_of
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.binding import bind

_OTHER = "Other…"


@dataclass(frozen=True)
class Field:
    """One input of one tool, in one visitor's design. ``edited`` hears its address on a change."""

    session: Session
    inputs: type[Inputs]
    spec: Spec
    edited: Callable[[str], None] = lambda _: None

    @property
    def address(self) -> str:
        return address_of(self.inputs, self.spec.key)

    @property
    def value(self) -> Any:
        return self.session.design.sections[self.inputs.sections()[self.spec.key]][self.spec.key]

    @property
    def help(self) -> str | None:
        source = f"Default: {self.spec.source}" if self.spec.source else ""
        return f"{self.spec.help}\n\n{source}".strip() or None

    def bind(self, part: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
        def change(new: Any) -> None:
            on_change(new)
            self.edited(self.address)

        return bind(f"{self.address}{part}", value, change)

    def set(self, value: Any) -> None:
        self.session.set_values(self.inputs, {self.spec.key: value})

    def set_typed(self, typed: Any, read: Callable[[Any], Any]) -> None:
        try:
            self.set(read(typed))
        except InputError as error:
            self.session.rejected[self.address] = Rejected(typed, error.message)
        self.session.custom.add(self.address)

    def show_problem(self) -> None:
        if rejected := self.session.rejected.get(self.address):
            st.html(markup.paragraph(rejected.problem, self.session.system, "mf-problem"))


def show_field(field: Field) -> None:
    spec = field.spec
    match spec:
        case Number():
            _optional_number(field, spec)
        case Choice():
            _choice(field, spec)
        case Flag():
            st.toggle(
                spec.label, field.value, help=field.help, **field.bind("", field.value, field.set)
            )
        case Words():
            rejected = field.session.rejected.get(field.address)
            text = rejected.typed if rejected else field.value
            bound = field.bind("", text, lambda typed: field.set_typed(typed, str))
            box = st.text_area if spec.max_length > 200 else st.text_input
            box(spec.label, text, max_chars=spec.max_length, **bound)
            field.show_problem()


def _choice(field: Field, spec: Choice) -> None:
    options = list(spec.options)
    shared: dict[str, Any] = {"format_func": spec.options.get, "help": field.help}
    shared |= field.bind("", field.value, field.set)
    if sum(len(label) + 5 for label in spec.options.values()) <= 42:  # Fits a phone in one row.
        st.segmented_control(spec.label, options, default=field.value, required=True, **shared)
    else:
        st.selectbox(spec.label, options, options.index(field.value), filter_mode=None, **shared)


def _optional_number(field: Field, spec: Number) -> None:
    if spec.switch:
        label, suggested = spec.switch
        memory = f"{field.address}:last"
        if field.value is not None:
            st.session_state[memory] = field.value

        def switch(on: bool) -> None:
            field.set(st.session_state.get(memory, suggested) if on else None)

        is_on = field.value is not None
        st.toggle(label, is_on, **field.bind(":on", is_on, switch))
    if field.value is not None and not (spec.picks and _picked(field, spec)):
        _number(field, spec)


def _picked(field: Field, spec: Number) -> bool:
    """Offer the named values. True unless the user wants, or has, another value."""
    system, custom = field.session.system, field.session.custom
    name = None if field.address in custom else spec.pick_name(field.value)

    def pick(chosen: str) -> None:
        if chosen == _OTHER:
            custom.add(field.address)
        else:
            field.set(spec.picks[chosen])

    options = [*spec.picks, _OTHER]
    st.selectbox(
        spec.pick_label or spec.label,
        options,
        options.index(name or _OTHER),
        format_func=lambda n: n if n == _OTHER else shown(spec.describe(spec.picks[n]), system),
        filter_mode=None,
        help=field.help,
        **field.bind(f":pick:{system}", name or _OTHER, pick),
    )
    return name is not None


@cache
def slider_range(spec: Number, system: System) -> tuple[float, float, float]:
    """Low, high and step in the unit shown: round numbers, within the hard limits."""
    low, high, step = spec.slider or (*spec.limits, 1)
    if spec.quantity.unit(system) == spec.quantity.metric:
        return low, high, step
    low, high, next_up = (spec.to_shown(value, system) for value in (low, high, low + step))
    decade = 10.0 ** math.floor(math.log10(next_up - low))
    step = max(size * decade for size in (1, 2, 5) if size * decade <= (next_up - low) * 1.001)
    ends = (math.ceil(low / step - 1e-9) * step, math.floor(high / step + 1e-9) * step)
    return round(ends[0], 9), round(ends[1], 9), step


def _number(field: Field, spec: Number) -> None:
    system, kind = field.session.system, int if spec.whole else float
    label, value = spec.quantity.heading(spec.label, system), spec.to_shown(field.value, system)
    text = format_number(value, 10 if value == field.value else 5)
    low, high, step = slider_range(spec, system)
    low, high = min(low, value), max(high, value)
    rejected = field.session.rejected.get(field.address)
    in_box = str(rejected.typed) if rejected else text

    def slide(position: float) -> None:
        field.set_typed(round(position, 9), lambda number: spec.from_shown(number, system))

    def read(typed: str) -> float | None:
        # Retyping the rounded figure on show must not move the value behind it.
        return field.value if typed.strip() == text else spec.parse(typed, system)

    row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    row.slider(
        label,
        kind(low),
        kind(high),
        kind(value),
        step=kind(step),
        format="%d" if spec.whole else "%.4g",
        help=None if spec.picks else field.help,
        **field.bind(f":slider:{system}", kind(value), slide),
    )
    row.text_input(
        f"{label}, typed",
        in_box,
        label_visibility="collapsed",
        autocomplete="off",
        width=104 if field.session.presenting else 84,
        **field.bind(
            f":text:{system}",
            in_box,
            lambda typed: field.set_typed(typed, read),
        ),
    )
    field.show_problem()


def matching(presets: Sequence[Preset], values: Mapping[str, Any]) -> Preset | None:
    return next((preset for preset in presets if preset.values.items() <= values.items()), None)


def show_presets(
    session: Session,
    inputs: type[Inputs],
    label: str,
    presets: Sequence[Preset],
    values: Mapping[str, Any],
) -> None:
    """A list that names the preset the values match, if any."""
    by_name = {preset.name: preset for preset in presets}
    match = matching(presets, values)

    def pick(name: str | None) -> None:
        if name is not None:
            session.set_values(inputs, by_name[name].values)

    st.selectbox(
        label,
        by_name,
        index=presets.index(match) if match else None,
        placeholder="Your own values",
        filter_mode=None,
        help=f"Source: {match.source}" if match else "Pick one to fill in its values.",
        **bind(f"{inputs.SECTION}:preset:{label}", match and match.name, pick),
    )
