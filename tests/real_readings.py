"""A real dry test of 37 units, from the records of New Zealand testers' app (September 2026)."""

REAL_TEST = {
    "units": 37,
    "line_vacuum_kpa": 45,
    "working_vacuum_kpa": 41.5,
    "pulsator_vacuum_kpa": 40,
    "pump_air_lpm": 3440,
    "manual_reserve_lpm": 3440,
    "air_pump_lpm": 4480,
    "air_airlines_lpm": 4400,
    "air_milk_system_lpm": 4320,
    "air_clusters_lpm": 3850,
    "air_pulsators_lpm": 3060,
}
