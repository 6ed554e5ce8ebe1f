"""The quick run: slow tests are left out unless --all, a path or -m asks for them."""

import re
from collections import Counter
from pathlib import Path

import pytest

TESTS = Path(__file__).resolve().parent / "tests"
# A test with several of these markers is counted under the first.
SLOW = ("install", "hosting", "browser")
LEFT_OUT = pytest.StashKey[Counter[str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--all", action="store_true", help="also run the browser, install and hosting tests"
    )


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
        config.stash[LEFT_OUT] = Counter(kinds.values())
        config.hook.pytest_deselected(items=list(kinds))


def pytest_terminal_summary(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> None:
    if left_out := config.stash.get(LEFT_OUT, None):
        counts = ", ".join(f"{count} {kind}" for kind, count in left_out.most_common())
        terminalreporter.write_line(f"Slow tests left out: {counts}. Add --all to run them.")
