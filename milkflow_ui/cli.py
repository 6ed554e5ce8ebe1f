"""The ``milkflow`` command."""

import json
import re
import sys
from collections.abc import Sequence
from os.path import exists
from typing import Any

from milkflow_core import InputError, __version__
from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Choice, Number, Spec
from milkflow_core.base.tables import Rows, Table
from milkflow_core.calculation import calculate_on, spec_of
from milkflow_core.reader import MAX_BYTES, read_table
from milkflow_core.saved.design import Design
from milkflow_core.saved.file import MAX_FILE_BYTES, from_file
from milkflow_core.saved.link import from_link, token_in
from milkflow_core.tools import TOOLS, find_tool
from milkflow_ui.app.paths import APP_ROOT

_USAGE = f"""\
milkflow [OPTIONS]                 start the app; options go to Streamlit (--server.port 8600)
milkflow calc MODEL [key=value...] print one JSON object
milkflow calc MODEL --design FILE_OR_LINK [key=value...]
                                   the same for a saved design; key=value overrides it
milkflow calc MODEL --help         list a model's keys, ranges and defaults
milkflow evidence                  print the accuracy tables
milkflow --version

Models: {", ".join(TOOLS)}.
A table's key takes a CSV or xlsx file, or - for standard input. Add decimal=point or
decimal=comma if its numbers are ambiguous."""

_LINK = re.compile(r"^https?://|(^|[?&])d=|^\d+\.[\w-]{8,}$")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        match arguments:
            case ["--help" | "-h"] | ["calc" | "evidence", "--help" | "-h"]:
                _print(_USAGE)
            case ["--version"]:
                _print(__version__)
            case ["calc", model, "--help" | "-h"]:
                _print("\n".join(map(_describe, find_tool(model).inputs.by_key().values())))
            case ["calc", model, *pairs]:
                design, pairs = _design_option(pairs)
                answer = calculate_on(design, model, _values(model, pairs))
                print(json.dumps(answer, allow_nan=False))
            case ["calc"]:
                raise InputError(f"Name a model: {', '.join(TOOLS)}.")
            case ["evidence"]:
                from milkflow_ui.views.evidence import markdown

                _print(markdown())
            case [word, *_] if not word.startswith("-"):
                raise InputError(f"There is no command {quoted(' '.join(arguments))}. Try --help.")
            case _:
                _serve(arguments)
    except InputError as error:
        print(f"milkflow: {f'{error.key}: ' if error.key else ''}{error}", file=sys.stderr)
        return 2
    return 0


def _print(text: str) -> None:
    """Always UTF-8: a redirected Windows console cannot encode every symbol."""
    sys.stdout.buffer.write(f"{text}\n".encode())
    sys.stdout.flush()


def _serve(options: list[str]) -> None:
    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(APP_ROOT / "app.py"), *options], prog_name="streamlit")


def _design_option(arguments: Sequence[str]) -> tuple[Design | None, list[str]]:
    """The design that ``--design`` names, if it is given, and the other arguments."""
    sources, others, remaining = [], [], iter(arguments)
    for argument in remaining:
        option, equals, value = argument.partition("=")
        if option == "--design":
            sources.append(value if equals else next(remaining, ""))
        else:
            others.append(argument)
    if not sources:
        return None, others
    if len(sources) > 1 or not sources[0]:
        raise InputError("--design takes one design file or link.")
    if _LINK.search(sources[0]) and not exists(sources[0]):
        return from_link(token_in(sources[0])), others
    return from_file(_content(sources[0], MAX_FILE_BYTES, None)), others


def _values(model: str, pairs: Sequence[str]) -> dict[str, Any]:
    tool, typed = find_tool(model), {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"{quoted(pair)} is not in the form key=value.")
        if key in typed:
            raise InputError(f"{quoted(key)} is given twice.")
        typed[key] = text
    decimal = typed.pop("decimal", "auto")
    if decimal not in ("auto", "point", "comma"):
        raise InputError(f"Use point or comma, not {quoted(decimal)}.", "decimal")
    specs = {key: spec_of(tool, key) for key in typed}
    return {
        key: _read(typed[key], spec, decimal) if isinstance(spec, Table) else spec.parse(typed[key])
        for key, spec in specs.items()
    }


def _read(path: str, spec: Table, decimal: Any) -> Rows:
    return read_table(_content(path, MAX_BYTES, spec.key), spec, decimal=decimal).rows


def _content(path: str, limit: int, key: str | None) -> bytes:
    """Up to one byte past the limit, so that whatever reads it can refuse a larger file."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as source:
            return source.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(path)}: {error.strerror}.", key) from None


def _describe(spec: Spec) -> str:
    match spec:
        case Number():
            allowed = spec.allowed() + (", or none" if spec.may_be_none else "")
        case Choice():
            allowed = ", ".join(spec.options)
        case Table():
            allowed = "a file with " + ", ".join(column.label.lower() for column in spec.columns)
        case _:
            allowed = "true or false"
    default = spec.describe(spec.default) if isinstance(spec, Table) else spec.default
    return f"{spec.key:24} {spec.label}: {allowed} (default {str(default).lower()})"
