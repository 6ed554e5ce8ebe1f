"""What describes a farm, and what is assumed until it is entered."""

import math
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Choice, Flag, Number, Range
from milkflow_core.base.units import LENGTH, MILK_FLOW, TIME
from milkflow_core.design.farm import supply_inputs as supply
from milkflow_core.hose import inputs as hose
from milkflow_core.milkline import inputs as milkline
from milkflow_core.milkline.equations import design_air_ratio
from milkflow_core.physics.arrays import Floats
from milkflow_core.reference import herd
from milkflow_core.reference.animals import ANIMAL, ANIMALS
from milkflow_core.reference.barns import BARNS, DEAD_END_AIR
from milkflow_core.reference.site import ALTITUDE

_BY_BARN = "Usual for the kind of barn."

BARN = Choice(
    "barn",
    "Kind of barn",
    noun="kind of barn",
    default="not_given",
    unknown="not_given",
    options={name: barn.label for name, barn in BARNS.items()},
    help="It supplies the assumed pace, line height, hose length and vacuum, and never changes "
    "what you entered. Bucket milkers, which have no milkline, are not covered.",
)
UNITS = Number(
    "units",
    "Milking units",
    noun="units",
    default=6,
    limits=(1, herd.MOST_UNITS),
    slider=(1, 80, 1),
    whole=True,
    help="On the whole line, both sides of a loop together.",
    source="Assumed.",
)
LINE_LENGTH = Number(
    "line_length_m",
    "Line length",
    LENGTH,
    noun="line length",
    default=30,
    limits=(1, 300),
    slider=(5, 150, 1),
    help="The whole line, both sides of a loop together: a wash slug's path to the receiver.",
    source="Assumed.",
)


@dataclass(frozen=True, kw_only=True)
class Farm(Inputs):
    """Build it with ``from_keys``, which fills in the assumptions and records which they are."""

    SECTION = "farm"

    barn: str = declare(BARN)
    animal: str = declare(ANIMAL)
    units: int = declare(UNITS)
    bore: float = declare(replace(milkline.BORE, default=47.5, source="Assumed: 2 in tube."))
    slope: float = declare(milkline.SLOPE)
    line_vacuum: float = declare(replace(hose.LINE_VACUUM, source=_BY_BARN))
    peak_flow: float = declare(
        Number(
            "peak_flow_lpm",
            "Peak milk flow",
            MILK_FLOW,
            noun="peak flow",
            default=4.2,
            limits=(0.5, 12),
            slider=(0.5, 9, 0.1),
            picks={
                "Average cows": 4.2,
                "Fast cows": 5.5,
                "Very fast cows": 7.5,
                "Goats or sheep": 1.3,
            },
            pick_label="Herd's peak milk flow",
            help="What one animal gives at her fastest.",
            source="For cows, Ambord and Bruckmaier 2010: 4.29 kg/min.",
        )
    )
    layout: str = declare(
        Choice(
            "layout",
            "Line layout",
            noun="layout",
            default="looped",
            options={"looped": "Looped", "dead_end": "Dead-ended"},
            help="A loop falls to the receiver on both sides, so two slopes share the milk.",
        )
    )
    interval: float = declare(
        Number(
            "attach_interval_s",
            "Time between attaching units",
            TIME,
            noun="pace",
            default=30,
            limits=(0, 600),
            slider=(0, 120, 1),
            when=("animal", ("cow",)),
            help="The pace, on one slope: time the first unit to the last, and divide by the gaps. "
            "Two milkers on one slope halve it. With 0, every cow is at her peak at once.",
            source=_BY_BARN,
        )
    )
    transient_air: float = declare(milkline.TRANSIENT_AIR)
    share_air: bool = declare(
        Flag(
            "share_transient_air",
            "Both sides of the loop share that air",
            default=False,
            when=("layout", ("looped",)),
            help="Off is the cautious choice: each slope must take the whole burst.",
        )
    )
    line_length: float = declare(LINE_LENGTH)
    line_height: float = declare(
        Number(
            "line_height_m",
            "Line height above the claw",
            LENGTH,
            noun="line height",
            default=1.8,
            limits=(-1.5, 4),
            slider=(-1, 2.5, 0.05),
            help="At the line's high point. Negative for a low line, below the claw.",
            source=_BY_BARN,
        )
    )
    hose_bore: float = declare(
        replace(hose.BORE, key="hose_bore_mm", default=16, source="Assumed: 5/8 in hose.")
    )
    hose_length: float = declare(
        Number(
            "hose_length_m",
            "Hose length",
            LENGTH,
            noun="hose length",
            default=2.5,
            limits=(0.3, 7),
            slider=(0.5, 4, 0.1),
            help="From the claw to the milkline.",
            source=_BY_BARN,
        )
    )
    hose_sag: float = declare(
        Number(
            "hose_sag_m",
            "Hose sag",
            LENGTH,
            noun="hose sag",
            default=0,
            limits=(0, 1),
            slider=(0, 0.8, 0.05),
            help="How far the hose hangs below the lower of its two ends. An ordinary droop is "
            "already allowed for.",
            source="None.",
        )
    )
    vent_air: float = declare(hose.VENT_AIR)
    meter_loss: float = declare(hose.METER_LOSS)
    unit_loss: float | None = declare(hose.UNIT_LOSS)
    altitude: float = declare(ALTITUDE)
    pump_rated: float | None = declare(supply.PUMP_RATED)
    pump_air: float | None = declare(supply.PUMP_AIR)
    airline_bore: float | None = declare(supply.AIRLINE_BORE)
    airline_length: float = declare(supply.AIRLINE_LENGTH)
    pulsator_air: float = declare(supply.PULSATOR_AIR)
    auto_shut_off: bool = declare(supply.AUTO_SHUT_OFF)
    cluster_removers: bool = declare(supply.CLUSTER_REMOVERS)
    milk_meters: bool = declare(supply.MILK_METERS)

    @classmethod
    def assumptions(cls, known: Mapping[str, Any]) -> dict[str, Any]:
        barn, animal = known.get("barn", BARN.default), known.get("animal", ANIMAL.default)
        assumed = BARNS[barn].assumed | ANIMALS[animal].assumed
        # An assumed hose must never be the reason that an entered height is refused.
        usual_length = {"hose_length_m": assumed["hose_length_m"]}
        return assumed | _hose_to_fit(cls.defaults() | assumed | dict(known) | usual_length)

    @classmethod
    def assumed_ranges(cls, values: Mapping[str, Any]) -> dict[str, Range]:
        return _ranges(values["barn"], values["layout"])

    @classmethod
    def making_room(cls, values: Mapping[str, Any], key: str) -> dict[str, Any]:
        return _hose_to_fit(values) if key in ("line_height_m", "hose_sag_m") else {}

    @classmethod
    def all_but(cls, *keys: str) -> tuple[str, ...]:
        """The farm's other keys, for the ``UNUSED`` of a tool that reads only these."""
        return tuple(key for key in Farm.by_key() if key not in keys)

    def varied(self, **fields: Any) -> Self:
        """An unchecked copy for a sweep. Sizes, heights, slope, vacuum and vent may be arrays."""
        farm = copy(self)
        vars(farm).update(fields, assumed=self.assumed - {self.specs()[f].key for f in fields})
        return farm

    @property
    def slopes(self) -> int:
        return 2 if self.layout == "looped" else 1

    @property
    def units_per_slope(self) -> int:
        return math.ceil(self.units / self.slopes)

    @property
    def slope_length(self) -> float | None:
        """From the high point to the receiver (m), if the line's length was entered."""
        return None if "line_length_m" in self.assumed else self.line_length / self.slopes

    @property
    def air_share(self) -> float:
        """The share of the transient air that one slope must take."""
        return 1 / self.slopes if self.share_air else 1.0

    @property
    def pace(self) -> float:
        """The likely attachment interval (s). Goats and sheep are all taken at their peak."""
        return self.interval if self.animal == "cow" else 0.0

    @property
    def pace_range(self) -> Range:
        """The quickest and slowest attachment interval (s)."""
        if self.animal != "cow":
            return 0.0, 0.0
        return self._range_of("attach_interval_s", self.interval)

    @property
    def air_range(self) -> Range:
        """The least and most transient air (m³/s) on one slope."""
        least, most = self._range_of("transient_air_lpm", self.transient_air)
        return least * self.air_share, most * self.air_share

    @property
    def pulsator_range(self) -> Range:
        """The least and most air (m³/s) that one pulsator takes."""
        return self._range_of("pulsator_air_lpm", self.pulsator_air)

    @property
    def vent_ratio(self) -> Floats:
        return self.vent_air / self.peak_flow

    @property
    def steady_air_ratio(self) -> Floats:
        return design_air_ratio(self.vent_ratio)

    def _range_of(self, key: str, value: float) -> Range:
        keyed = _ranges(self.barn, self.layout).get(key) if key in self.assumed else None
        low, high = map(self.spec(key).to_si, keyed) if keyed else (value, value)
        return min(low, value), max(high, value)


def _ranges(barn: str, layout: str) -> dict[str, Range]:
    air = {"transient_air_lpm": DEAD_END_AIR} if layout == "dead_end" else {}
    return {"attach_interval_s": BARNS[barn].pace, "pulsator_air_lpm": supply.PULSATOR_RANGE} | air


def hose_span(line_height: Floats, sag: Floats) -> Floats:
    """The height (m) that the hose must cover, down and up."""
    return np.abs(line_height) + 2 * sag


def _hose_to_fit(values: Mapping[str, Any]) -> dict[str, float]:
    span = float(hose_span(values["line_height_m"], values["hose_sag_m"]))
    return {"hose_length_m": hose.length_to_span(span)} if span > values["hose_length_m"] else {}
