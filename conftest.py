"""The quick run: slow tests are left out unless --all, a path or -m asks for them."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

import pytest

TESTS = Path(__file__).resolve().parent / "tests"
# A test with several of these markers is counted under the first.
SLOW = ("install", "hosting", "browser")
LEFT_OUT = pytest.StashKey[str]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--all", action="store_true", help="also run the browser, install and hosting tests"
    )


# First, because pytest-xdist reads these options in the same hook.
@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> None:
    """Spread the whole quick run over the cores, if pytest-xdist is there and -n is not given.

    Browser tests wait on timers, so they stay in one process; so does a hand-picked run.
    """
    option = config.option
    if getattr(option, "numprocesses", 0) is not None or hasattr(config, "workerinput"):
        return
    picked = config.args_source is config.ArgsSource.ARGS or option.keyword or option.markexpr
    if not (picked or option.all or option.usepdb or option.capture == "no"):
        option.numprocesses, option.dist = "auto", "worksteal"
        # Each worker imports everything, so more of them gain little.
        option.maxprocesses = option.maxprocesses or 4


def pytest_itemcollected(item: pytest.Item) -> None:
    """By folder and by fixture, so that a new browser test cannot forget its marker."""
    in_folder = item.path.resolve().is_relative_to(TESTS / "browser")
    if in_folder or "browser" in getattr(item, "fixturenames", ()):
        item.add_marker("browser")


def named_paths(config: pytest.Config) -> list[Path]:
    """Those inside tests/, since naming the whole suite does not single out a slow test."""
    here = config.invocation_params.dir
    paths = ((here / argument.partition("::")[0]).resolve() for argument in config.args)
    return [path for path in paths if TESTS in path.parents]


# Last, so that tests which -k has already dropped are not counted.
@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.getoption("all") or set(re.findall(r"\w+", config.getoption("markexpr"))) & set(SLOW):
        return
    named, kinds = named_paths(config), {}
    for item in items:
        kind = next(filter(item.get_closest_marker, SLOW), None)
        if kind and not any(map(item.path.resolve().is_relative_to, named)):
            kinds[item] = kind
    if kinds:
        items[:] = [item for item in items if item not in kinds]
        config.hook.pytest_deselected(items=list(kinds))
        counts = Counter(kinds.values()).most_common()
        config.stash[LEFT_OUT] = ", ".join(f"{count} {kind}" for kind, count in counts)
        getattr(config, "workeroutput", {})["left out"] = config.stash[LEFT_OUT]


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    """With pytest-xdist only the workers collect, and only their parent prints."""
    if left_out := getattr(node, "workeroutput", {}).get("left out"):
        node.config.stash[LEFT_OUT] = left_out


def pytest_terminal_summary(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> None:
    if left_out := config.stash.get(LEFT_OUT, None):
        terminalreporter.write_line(f"Slow tests left out: {left_out}. Add --all to run them.")
