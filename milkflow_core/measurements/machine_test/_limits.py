"""What each check is called, whose limit it uses, and where to look when it fails.

No standard was read. The lists of where to look are ours, with the cheapest first.
"""

from dataclasses import dataclass

SOURCES = (
    "New Zealand practice: testers' limits as their app quotes them, mostly after ISO 6690 "
    "(github.com/jpedersen-pedgroup/nzmpta-autorep). No standard was read.",
    "NMC: the US procedure, through a Spanish translation (pulsografo.net/2017/10/03).",
    "Pulsation: rate and ratio as in melkberatung.com/fachartikel/pulsation; the d phase's share "
    "from milkingmanagement.co.uk/Blog/2019/08/29; the rate's tolerance from "
    "leo-italy.eu/parametri/frequenza-di-pulsazione.",
    "Which readings are queried, and where to look for a fault, are our own judgement.",
)
_NZ = "New Zealand practice"
_BOTH = "New Zealand practice and the NMC"


@dataclass(frozen=True)
class Topic:
    """``subject`` names it inside a headline. ``faults`` say that it is too high, and too low.

    ``look`` is for too high; ``look_if_low`` is given where too low has other causes.
    """

    title: str
    subject: str
    faults: tuple[str, ...]
    source: str
    look: tuple[str, ...]
    look_if_low: tuple[str, ...] = ()


FIND_LEAKS = "Find and mend the air leaks"
CLEAN_REGULATOR = "Clean the regulator and its filter"
MEASURE_PUMP = "Have the pump's air measured before you buy a larger one"
_SHORT_OF_AIR = (
    CLEAN_REGULATOR,
    FIND_LEAKS,
    "Tighten the pump's belts, and check its oil",
    MEASURE_PUMP,
)
_SLOW_TO_CLOSE = (
    "Clean the pulsator's air inlet and filter",
    "Look for kinked, wet or blocked pulse tubes",
    "Check the ratio and rate that are set",
    "Service or replace the pulsator",
)
_OUT_OF_STEP = (
    "Clean the pulsator's filter and air ports",
    "Check the setting of each pulsator",
    "Service or replace the pulsator",
)

TOPICS = {
    "deviation": Topic(
        "Vacuum against its setting",
        "working vacuum",
        ("The working vacuum is above its setting.", "The working vacuum is below its setting."),
        _NZ,
        (
            "Clean the regulator and its filter, then set it by a test gauge",
            "Check the regulator's sensing tube for leaks",
            "Service or replace the regulator",
        ),
        (
            "Clean the regulator, then set it by a test gauge",
            "Look for air leaks and slack pump belts",
            "Service or replace the regulator",
        ),
    ),
    "teat": Topic(
        "System vacuum",
        "system vacuum",
        ("System vacuum is too high.",),
        "the system check",
        (
            "Free or clean the regulator, and turn it down by a test gauge",
            "Service or replace the regulator",
        ),
    ),
    "gauge": Topic(
        "Farm's gauge",
        "farm's gauge",
        ("The farm's gauge reads too high.", "The farm's gauge reads too low."),
        _NZ,
        (
            "Check that the gauge reads zero with the pump off, and that its port is clear",
            "Adjust or replace the gauge",
        ),
    ),
    "falloff": Topic(
        "Fall-off",
        "fall-off test",
        ("The vacuum falls too far with a unit open.",),
        _BOTH,
        _SHORT_OF_AIR,
    ),
    "regulator_drop": Topic(
        "Drop to the regulator",
        "regulator's line",
        ("Vacuum is lost between regulator and receiver.",),
        _BOTH,
        (
            "Drain and clean the sanitary trap and the airline beside it",
            "Move the regulator's sensor nearer to the receiver",
            "Fit a wider airline with fewer bends",
        ),
    ),
    "pump_drop": Topic(
        "Drop to the pump",
        "main airline",
        ("Vacuum is lost between pump and receiver.",),
        _BOTH,
        (
            "Clean the main airline, its filter and the interceptor",
            "Take out needless bends and narrow fittings",
            "Fit a wider main airline",
        ),
    ),
    "pulsator_drop": Topic(
        "Drop in the pulsator line",
        "pulsator line",
        ("Vacuum is lost along the pulsator line.",),
        _BOTH,
        (
            "Drain and flush the pulsator airline",
            "Mend leaks at its drain valves and pulsators",
            "Loop the pulsator airline, or fit a wider one",
        ),
    ),
    "reserve": Topic(
        "Effective reserve",
        "reserve",
        ("The pump has too little reserve for milking.",),
        _NZ,
        _SHORT_OF_AIR,
    ),
    "wash": Topic(
        "Washing air",
        "washing air",
        ("The pump has too little air to wash the line.",),
        _NZ,
        _SHORT_OF_AIR,
    ),
    "regulation": Topic(
        "Regulation loss",
        "regulator",
        ("The regulator wastes too much of the reserve.",),
        _NZ,
        (
            "Clean the regulator, its filter and its sensing tube",
            "Move its sensor nearer to the receiver",
            "Service or replace the regulator",
        ),
    ),
    "airline_leak": Topic(
        "Airline leaks",
        "airlines",
        ("The airlines leak too much air.",),
        _NZ,
        (
            "Listen at the drain valves, the interceptor's lid and the safety valve",
            "Reseal the airline's joints and taps",
            "Replace cracked or rusted pipe",
        ),
    ),
    "milk_leak": Topic(
        "Milk system leaks",
        "milk system",
        ("The milk system leaks too much air.",),
        _NZ,
        (
            "Tighten the milkline's unions, and seat the receiver's lid",
            "Check the milk pump's non-return valve, the inlets and the air injector",
            "Replace worn gaskets and seals",
        ),
    ),
    "cluster_air": Topic(
        "Cluster air",
        "cluster air",
        ("The clusters let in too much air.", "The clusters let in too little air."),
        _NZ,
        (
            "Seat each claw's bowl and seal, and look for split tubes and liners",
            "Measure each cluster alone, to find those that leak",
            "Replace claw parts whose vent holes have worn wide",
        ),
        (
            "Clear the vent hole in each claw",
            "Check that every cluster was open for the reading",
        ),
    ),
    "air_loss": Topic(
        "Air lost over several stages",
        "air leaks",
        ("The machine leaks too much air.",),
        "the sum of New Zealand's limits",
        ("Read the stages that were left out, to find which part leaks", FIND_LEAKS),
    ),
    "reserve_gap": Topic(
        "Reserve against the air left",
        "air at the receiver",
        ("Much of the spare air does not reach the receiver.",),
        "our own judgement",
        (
            "Read the manual reserve and the air left again",
            "Clean the sanitary trap, the main airline and its filter",
            "Fit a wider main airline",
        ),
    ),
    "pulsing": Topic(
        "Pulsators working",
        "pulsators",
        ("A pulsator does not close its liners.",),
        "our own judgement",
        (
            "Check the pulsator's plug, fuse and pulse tubes, and test it again",
            "Service or replace the pulsator before that unit is used",
        ),
    ),
    "b_phase": Topic(
        "Open phase, b",
        "open phase",
        ("The liners' open phase is too short.",),
        _NZ,
        (
            "Look for split or loose pulse tubes, and holed liners",
            "Clean the pulsator and its port on the airline",
            "Check the ratio that is set",
            "Service or replace the pulsator",
        ),
    ),
    "d_phase": Topic(
        "Closed phase, d",
        "closed phase",
        ("The liners' closed phase is too short.",),
        "New Zealand practice and milkingmanagement.co.uk",
        _SLOW_TO_CLOSE,
    ),
    "rate": Topic(
        "Rate against its setting",
        "pulsation rate",
        ("The pulsation rate is off its setting.",),
        "leo-italy.eu",
        _OUT_OF_STEP,
    ),
    "limping": Topic(
        "Limping",
        "channels' balance",
        ("A pulsator's two channels differ too much.",),
        "New Zealand practice, as we read it",
        (
            "Look for a split or kinked pulse tube on one side",
            "Clean the pulsator's air ports",
            "Service or replace the pulsator",
        ),
    ),
    "rate_spread": Topic(
        "Spread in rate",
        "spread in rate",
        ("The pulsation rate differs too much between units.",),
        _NZ,
        _OUT_OF_STEP,
    ),
    "ratio_spread": Topic(
        "Spread in ratio",
        "spread in ratio",
        ("The pulsation ratio differs too much between units.",),
        _NZ,
        _OUT_OF_STEP,
    ),
}
