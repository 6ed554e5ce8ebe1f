"""Trade sizes and commonly recommended figures. Sources are in docs/practice.md."""

from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, VACUUM

SOURCE = (
    "Recommended ranges are second-hand: teat vacuum from ISO guidance as quoted by "
    "melkberatung.com; vent air and washing from New Zealand testing practice."
)

# Bores in mm. Tube is sold by its outside size, hose by its bore.
INCH_TUBES = {
    "1.5 in tube": 34.8,
    "2 in tube": 47.5,
    "2.5 in tube": 60.2,
    "3 in tube": 72.9,
    "4 in tube": 97.3,
}
METRIC_TUBES = {"50 mm tube": 48.0, "63 mm tube": 61.0, "75 mm tube": 73.0, "100 mm tube": 98.0}
TUBES = INCH_TUBES | METRIC_TUBES
HOSES = {
    "12.5 mm hose": 12.5,
    "14 mm hose": 14.0,
    "5/8 in hose": 16.0,
    "3/4 in hose": 19.0,
    "7/8 in hose": 22.0,
}

TEAT_VACUUM_BAND = (VACUUM.si(32), VACUUM.si(42))
VENT_AIR_BAND = (AIR_FLOW.si(4), AIR_FLOW.si(12))
# Vacuum lost in the unit for each unit of milk flow: least, likely and most. Ours, chosen with the
# six cases on the Evidence page.
UNIT_ALLOWANCE = tuple(VACUUM.si(loss) / MILK_FLOW.si(1) for loss in (0.4, 0.7, 1.0))

# Cleaning in place wants this speed (m/s) or more in a pumped pipe.
CLEANING_SPEED = 1.5

# Our judgement of what can be built.
GENTLEST_SLOPE, STEEPEST_SLOPE = 0.005, 0.03
HIGHEST_LINE = 2.0
HOSE_SLACK = 0.3  # A hose should be this much longer (m) than the height it spans.
