"""Values that are entered together. Each widget names the preset that the values match, if any."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from milkflow_core.base.inputs import Preset
from milkflow_core.worksheet import Worksheet
from milkflow_ui.app.session import Session
from milkflow_ui.widgets.binding import bind


def matching(presets: Sequence[Preset], values: Mapping[str, Any]) -> Preset | None:
    return next((preset for preset in presets if preset.values.items() <= values.items()), None)


def show_jobs(session: Session, sheet: Worksheet, jobs: Sequence[Preset]) -> None:
    match = matching(jobs, sheet.values)
    label, default = "Start from a dairy job", match and match.name
    st.pills(**_options(session, sheet, label, jobs, match), default=default, wrap=True)


def show_presets(session: Session, sheet: Worksheet, label: str, presets: Sequence[Preset]) -> None:
    match = matching(presets, sheet.values)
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

    return {
        "label": label,
        "options": list(by_name),
        "help": f"Source: {match.source}" if match else "Pick one to fill in its values.",
        **bind(f"{inputs.SECTION}:preset:{label}", match and match.name, pick),
    }
