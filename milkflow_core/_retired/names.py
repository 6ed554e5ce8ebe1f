"""Every retired name, written as it was released but without `milkflow_core.` in front."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Use:
    """What to use instead of a retired name, and what answers to that name meanwhile."""

    instead: str
    # "file.name" in this package. Without it, `instead` answers, so it must be the same thing.
    adapter: str = ""


# Functions, classes and constants. The module that held one need not exist any more.
NAMES: dict[str, Use] = {
    "tools.calculate": Use("calculate"),
}

# Fields, properties and methods. An adapter takes the object, and returns what the member was.
MEMBERS: dict[str, Use] = {}

# Functions, classes and methods that still exist, but whose arguments have changed. The adapter
# has the old arguments, and gets each call that today's do not fit. One for a class takes `self`
# first, as `__init__` does.
CALLS: dict[str, Use] = {}
