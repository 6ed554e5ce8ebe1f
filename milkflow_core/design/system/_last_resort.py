"""What is left to do about a fault that no lever mends."""

from milkflow_core.base.checks import Check

_BY_CHECK = {
    "milkline": "Split the units between two lines, or milk with fewer at once.",
    "claw": "Read a gauge at the claw at peak flow, and show it to the dealer.",
}


def last_resort(fault: Check) -> str:
    return _BY_CHECK.get(fault.name, fault.measure or "Have the machine tested by the dealer.")
