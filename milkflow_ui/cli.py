"""The ``milkflow`` command."""

import json
import sys
from collections.abc import Sequence
from typing import Any

from milkflow_core import InputError, __version__, calculate
from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Choice, Number, Spec
from milkflow_core.base.tables import Rows, Table
from milkflow_core.reader import MAX_BYTES, read_table
from milkflow_core.tools import TOOLS, find_tool
from milkflow_ui.app.paths import APP_ROOT

_USAGE = f"""\
milkflow [OPTIONS]                 start the app; options go to Streamlit (--server.port 8600)
milkflow calc MODEL [key=value...] print one JSON object
milkflow calc MODEL --help         list a model's keys, ranges and defaults
milkflow evidence                  print the accuracy tables
milkflow --version

Models: {", ".join(TOOLS)}.
A table's key takes a CSV or xlsx file, or - for standard input. Add decimal=point or
decimal=comma if its numbers are ambiguous."""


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
                print(json.dumps(calculate(model, **_values(model, pairs)), allow_nan=False))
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


def _values(model: str, pairs: Sequence[str]) -> dict[str, Any]:
    inputs, typed = find_tool(model).inputs, {}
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
    specs = {key: inputs.spec(key) for key in typed}
    return {
        key: _read(typed[key], spec, decimal) if isinstance(spec, Table) else spec.parse(typed[key])
        for key, spec in specs.items()
    }


def _read(path: str, spec: Table, decimal: Any) -> Rows:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as source:
            content = source.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(path)}: {error.strerror}.", spec.key) from None
    return read_table(content, spec, decimal=decimal).rows


def _describe(spec: Spec) -> str:
    match spec:
        case Number():
            allowed = spec.allowed() + (", or none" if spec.switch else "")
        case Choice():
            allowed = ", ".join(spec.options)
        case Table():
            allowed = "a file with " + ", ".join(column.label.lower() for column in spec.columns)
        case _:
            allowed = "true or false"
    default = spec.describe(spec.default) if isinstance(spec, Table) else spec.default
    return f"{spec.key:24} {spec.label}: {allowed} (default {str(default).lower()})"
