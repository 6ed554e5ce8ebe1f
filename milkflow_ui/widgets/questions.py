"""A widget for each choice in reading a file."""

from collections.abc import Callable

import streamlit as st

from milkflow_core.reader import Question
from milkflow_ui.widgets import markup
from milkflow_ui.widgets.binding import bind

_MOST_CHECKBOXES = 12
_FROM_THE_FILE = (
    "column.",
    "unit.",
    "table",
)  # Their options quote it, so they must not be Markdown.


def show_question(question: Question, name: str, answer: Callable[[str, str], None]) -> None:
    """``answer`` hears the question's key and the option chosen."""
    key, options, chosen = question.key, question.options, question.answer
    # The options are part of the name, as a widget cannot keep its value when they change.
    name = f"{name}:{key}:{hash(tuple(options))}"
    label = f"{question.label} · our guess" if question.is_open and chosen else question.label
    if question.several:
        _several(question, label, name, lambda picked: answer(key, ",".join(picked)))
    elif key.startswith(_FROM_THE_FILE):
        st.selectbox(
            label,
            list(options),
            list(options).index(chosen) if chosen else None,
            format_func=options.__getitem__,
            placeholder="Choose one",
            filter_mode=None,
            **bind(name, chosen, lambda picked: answer(key, picked or "")),
        )
    else:
        st.segmented_control(
            label,
            list(options),
            default=chosen,
            required=True,
            format_func=options.__getitem__,
            **bind(name, chosen, lambda picked: answer(key, picked)),
        )


def _several(
    question: Question, label: str, name: str, answer: Callable[[list[str]], None]
) -> None:
    options = question.options
    chosen = [option for option in options if option in (question.answer or "").split(",")]
    if len(options) > _MOST_CHECKBOXES:
        bound = bind(name, chosen, answer)
        st.multiselect(label, list(options), chosen, format_func=options.__getitem__, **bound)
        return
    st.caption(label)
    for option, text in options.items():

        def tick(on: bool, option: str = option) -> None:
            answer([*chosen, option] if on else [each for each in chosen if each != option])

        ticked = option in chosen
        bound = bind(f"{name}:{option}", ticked, tick)
        st.checkbox(markup.plain_label(f"[{option}] {text}"), ticked, **bound)
