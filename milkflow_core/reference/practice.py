"""Trade sizes and commonly recommended figures. Sources are in docs/practice.md."""

from milkflow_core.base.units import AIR_FLOW, VACUUM

SOURCE = (
    "Recommended ranges are second-hand: claw vacuum from ISO guidance as quoted by "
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

CLAW_VACUUM_BAND = (VACUUM.si(32), VACUUM.si(42))
HIGHEST_SYSTEM_VACUUM = VACUUM.si(50)
VENT_AIR_BAND = (AIR_FLOW.si(4), AIR_FLOW.si(12))


def usual_system_vacuum(lift: float) -> tuple[str, float, float]:
    """The kind of line at this lift (m) and its usual system vacuum (Pa).

    The sources put mid lines at 1.2 m and high lines at 1.8 m; the cuts halfway are ours.
    """
    if lift < 0.6:
        return "low line", VACUUM.si(38), VACUUM.si(42)
    if lift < 1.5:
        return "mid line", VACUUM.si(44), VACUUM.si(45)
    return "high line", VACUUM.si(46), VACUUM.si(49)
