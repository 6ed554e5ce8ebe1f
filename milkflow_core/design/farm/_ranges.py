"""The range that a condition may lie in until it is entered. Sources are in docs/farm.md."""

from milkflow_core.base.specs import Range
from milkflow_core.design.farm.supply_inputs import PULSATOR_RANGE
from milkflow_core.reference.barns import BARNS, DEAD_END_AIR

# All ours, in the units of their keys.
_EXISTING_SLOPE = (0.8, 2.0)
_COWS_PEAK, _SMALL_RUMINANTS_PEAK = (3.0, 5.0), (0.8, 1.3)
_VENTED_LINERS_AIR = (10.0, 35.0)
_MOST_FOR_ONE_MILKER = 40  # units in a pit


def ranges_of(
    barn: str, animal: str, layout: str, units: int, milkers: int | None, vented_liners: bool
) -> dict[str, Range]:
    """Keyed ranges, by key."""
    may_have_two = barn in ("parlour", "swing_over") and units > _MOST_FOR_ONE_MILKER
    fewest, most = (milkers, milkers) if milkers else (1, 2 if may_have_two else 1)
    quickest, slowest = BARNS[barn].pace
    ranges = {
        "slope_pct": _EXISTING_SLOPE,
        "peak_flow_lpm": _COWS_PEAK if animal == "cow" else _SMALL_RUMINANTS_PEAK,
        "attach_interval_s": (quickest / most, slowest / fewest),
        "pulsator_air_lpm": PULSATOR_RANGE,
    }
    if layout == "dead_end":
        ranges["transient_air_lpm"] = DEAD_END_AIR
    if vented_liners:
        ranges["vent_air_lpm"] = _VENTED_LINERS_AIR
    return ranges
