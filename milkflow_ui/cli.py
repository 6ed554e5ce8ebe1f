"""The ``milkflow`` command."""

import json
import re
import shlex
import sys
from collections.abc import Sequence
from os.path import exists
from typing import Any

from milkflow_core import InputError, __version__
from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Choice, Number, Spec, Words
from milkflow_core.base.tables import Table
from milkflow_core.calculation import calculate_on, spec_of
from milkflow_core.reader import MAX_BYTES, OpenQuestions, Question, Reading, read_table
from milkflow_core.reader._caution import unsettled
from milkflow_core.reader._strays import IGNORE, PASSED_OVER, StrayList, Strays, ignoring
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
A value may carry its own unit: slope_pct="1 in 100", line_vacuum_kpa=14inHg.
A table's key takes a text, xlsx, xls or ods file, or - for standard input. Where the file leaves
a doubt, the error names the choices that settle it:
  table=2  table=1,3  table=all      column.height=B  unit.height=cm  inches.height=C
  decimal=point|comma                hidden_rows=read|skip  unreadable_rows=skip
  laser_moved=yes|no                 system_vacuum=sheet|entered
While a cell that could change the answer is passed over, the verdict is no plain pass and quotes
it. ignore=C5,D or ignore=all settles that, for a file or a saved design."""

_READER_CHOICE = re.compile(
    r"decimal|table|hidden_rows|unreadable_rows|laser_moved|system_vacuum|ignore"
    r"|(column|unit|inches)\.\w+"
)
# Inputs that a file may also state. The reader hears them, and says where the file disagrees.
_ALSO_IN_FILES = ("heights", "distances", "measured_from", "measured_at")
_MOST_OPTIONS = 12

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
                print(json.dumps(_calculate(design, model, pairs), allow_nan=False))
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


def _calculate(design: Design | None, model: str, pairs: Sequence[str]) -> dict[str, Any]:
    tool, typed = find_tool(model), _by_key(pairs)
    choices = {key: typed.pop(key) for key in list(typed) if _READER_CHOICE.fullmatch(key)}
    if choices.get("decimal") == "auto":
        del choices["decimal"]
    specs = {key: spec_of(tool, key) for key in typed}
    tables = [spec for spec in specs.values() if isinstance(spec, Table)]
    values = {key: spec.parse(typed[key]) for key, spec in specs.items() if spec not in tables}
    held = (design or Design()).values(tool.inputs)
    if not tables:
        if held.get(PASSED_OVER.key) and IGNORE in choices:
            values[PASSED_OVER.key] = ignoring(held[PASSED_OVER.key], choices.pop(IGNORE))
        if choices.pop("decimal", "point") not in ("point", "comma"):
            raise InputError("Use point or comma.", "decimal")
        if choices:
            raise InputError("This choice is for reading a file, and none is given.", min(choices))
        return _with_strays(calculate_on(design, model, values))
    (table,) = tables
    choices |= {key: values[key] for key in _ALSO_IN_FILES if key in values}
    if "line_vacuum_kpa" in values:
        choices.setdefault("system_vacuum", "entered")
    reading = _read(typed[table.key], table, choices)
    entries = {k: v for k, v in reading.entries.items() if k == table.key or held[k] != v}
    answer = _with_strays(calculate_on(design, model, entries | values))
    return answer | {
        "notes": [*reading.notices, *answer["notes"]],
        "file": list(reading.steps),
        "cells": _cells(reading),
    }


def _with_strays(answer: dict[str, Any]) -> dict[str, Any]:
    """The answer with what was passed over spelt out, and the option that settles it."""
    strays: Strays | None = answer["entered"].pop(PASSED_OVER.key, None)
    answer["assumed"].pop(PASSED_OVER.key, None)
    if not strays:
        return answer
    vacuum = (answer["assumed"] | answer["entered"]).get("line_vacuum_kpa")
    if places := ",".join(stray.place for stray in unsettled(strays, vacuum)):
        answer["warnings"].append(f"To ignore what was not used, add {IGNORE}={places}.")
    return answer | {PASSED_OVER.key: [stray._asdict() for stray in strays]}


def _cells(reading: Reading) -> dict[str, list[str]]:
    """The corners of each group of cells, by its role."""
    cells: dict[str, list[str]] = {"used": [], "harmless": [], "passed_over": []}
    for region in reading.cells:
        sheet = f"{region.sheet.name}!" if region.sheet.name else ""
        cells[region.role] += [sheet + address for address in region.addresses()]
    return cells


def _by_key(pairs: Sequence[str]) -> dict[str, str]:
    typed = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"{quoted(pair)} is not in the form key=value.")
        if key in typed:
            raise InputError(f"{quoted(key)} is given twice.")
        typed[key] = text
    return typed


def _read(path: str, spec: Table, choices: dict[str, str]) -> Reading:
    try:
        return read_table(_content(path, MAX_BYTES, spec.key), spec, choices=choices)
    except OpenQuestions as error:
        raise InputError(f"{error.message} {_how_to_answer(error.questions)}", spec.key) from None


def _how_to_answer(questions: Sequence[Question]) -> str:
    """Each open choice with its options, such as "Add heights=up (Higher) or down (Lower)"."""
    sentences: list[str] = []
    explained: set[str] = set()
    for question in questions:
        options = []
        for option, label in list(question.options.items())[:_MOST_OPTIONS]:
            is_plain = label in explained or label.lower() == option.lower()
            options.append(
                option if is_plain else f"{option} ({label.removeprefix(f'{option}: ')})"
            )
            explained.add(label)
        more = " or more" * (len(question.options) > _MOST_OPTIONS)
        several = ", or several joined by commas" * question.several
        sentences.append(f"Add {question.key}={' or '.join(options)}{more}{several}.")
    if guesses := [f"{each.key}={each.answer}" for each in questions if each.answer]:
        sentences.append(f"Best guess: {shlex.join(guesses)}")
    return " ".join(sentences)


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
            allowed += "".join(f", perhaps {column.label.lower()}" for column in spec.extras)
        case StrayList():
            allowed = "set by reading a file, and settled by ignore="
        case Words():
            allowed = "text"
        case _:
            allowed = "true or false"
    default = spec.describe(spec.default) if isinstance(spec, Table) else spec.default
    return f"{spec.key:24} {spec.label}: {allowed} (default {str(default).lower() or 'none'})"
