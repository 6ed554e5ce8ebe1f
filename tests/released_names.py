"""The public names of milkflow_core, with their signatures, as the fixtures record them.

To record a release, from a checkout of it:

    python PATH/TO/tests/released_names.py > tests/fixtures/released/COMMIT.txt
"""

import ast
import dataclasses
import inspect
import sys
from importlib import import_module
from pathlib import Path


def source_files(package):
    """Each public module's file, by the module's name inside the package."""
    root = Path(package.__file__).parent
    for file in sorted(root.rglob("*.py")):
        parts = [
            part for part in file.relative_to(root).with_suffix("").parts if part != "__init__"
        ]
        if not any(part.startswith("_") for part in parts):
            yield ".".join([package.__name__, *parts]), file


def assigned(statements):
    """The names that these statements define, as opposed to import."""
    for node in statements:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = (each for each in ast.walk(target) if isinstance(each, ast.Name))
                yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def public_names(module, file):
    """What a module defines or lists in `__all__`, without a leading underscore."""
    names = [*assigned(ast.parse(file.read_text("utf-8")).body), *vars(module).get("__all__", ())]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def signature(function):
    """Such as `(a, b=, *, c=)`: names, order and which may be left out, but no types or values."""
    parameters = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else 0)
        for each in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(parameters)).replace("=0", "=").replace(" ", "")


def members(cls):
    """A class's public fields, properties and methods, with those of our own base classes."""
    found = dict.fromkeys(getattr(cls, "_fields", ()), "")
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("milkflow_core"):
            found |= dict.fromkeys([*inspect.get_annotations(base), *vars(base)], "")
    for name in found:
        is_field = dataclasses.is_dataclass(cls) and name in cls.__dataclass_fields__
        member = None if is_field or name.startswith("_") else getattr(cls, name, None)
        if inspect.isroutine(member) and callable(member):
            found[name] = signature(member)
    return [name + call for name, call in found.items() if not name.startswith("_")]


def describe(name, value):
    if inspect.isclass(value) and value.__module__.startswith("milkflow_core"):
        is_made_by_us = dataclasses.is_dataclass(value) or hasattr(value, "_fields")
        own = is_made_by_us or "__init__" in vars(value)
        return " ".join([name + (signature(value) if own else ""), *members(value)])
    if inspect.isfunction(inspect.unwrap(value)):
        return name + signature(value)
    return name


def record():
    sys.path.insert(0, "")
    for name, file in source_files(import_module("milkflow_core")):
        print(f"[{name}]")
        module = import_module(name)
        for each in public_names(module, file):
            print(describe(each, getattr(module, each)))


if __name__ == "__main__":
    record()
