"""Values that are entered together. Each widget names the preset that the values match, if any."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from milkflow_core.base.inputs import Preset
from milkflow_core.worksheet import Worksheet
from milkflow_ui.app.session import Session
from milkflow_ui.views.model import View
from milkflow_ui.widgets.binding import bind


def _matching(presets: Sequence[Preset], values: Mapping[str, Any]) -> Preset | None:
    return next((preset for preset in presets if preset.values.items() <= values.items()), None)


def matches(view: View[Any], sheet: Worksheet) -> list[Preset | None]:
    """For the jobs, then for each list of presets."""
    return [_matching(group, sheet.values) for group in (view.jobs, *view.presets.values())]


def show_presets(session: Session, view: View[Any]) -> None:
    sheet = session.sheet(view.tool)
    job, *others = matches(view, sheet)
    if view.jobs:
        options = _options(session, sheet, "Start from a dairy job", view.jobs, job)
        st.pills(**options, default=job and job.name, wrap=True)
    for (label, presets), match in zip(view.presets.items(), others, strict=True):
        st.selectbox(
            **_options(session, sheet, label, presets, match),
            index=presets.index(match) if match else None,
            placeholder="Your own values",
            filter_mode=None,
        )


def _options(
    session: Session, sheet: Worksheet, label: str, presets: Sequence[Preset], match: Preset | None
) -> dict[str, Any]:
    by_name, inputs = {preset.name: preset for preset in presets}, sheet.tool.inputs

    def pick(name: str | None) -> None:
        if name is not None:
            session.set_values(inputs, by_name[name].values)
        st.rerun("app")

    return {
        "label": label,
        "options": list(by_name),
        "help": f"Source: {match.source}" if match else "Pick one to fill in its values.",
        **bind(f"{inputs.SECTION}:preset:{label}", match and match.name, pick),
    }
