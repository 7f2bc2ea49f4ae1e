"""Writes a dict as a sweep file, with its graphs beside it. The command judges what it says."""

from __future__ import annotations

import numbers
import os
import re
import reprlib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import count, islice
from pathlib import Path
from typing import Any

import tomli_w

from ._errors import InputError
from ._graph import Graph, graphml

# More than a sweep file has room for; it keeps an endless iterator from filling the memory.
MOST_VALUES = 1 << 20
DEEPEST = 16


def write(sweep: Mapping[str, Any], folder: Path) -> Path:
    """Returns the path of the sweep file."""
    path = folder / "sweep.toml"
    converter = _Converter(folder)
    path.write_bytes(tomli_w.dumps(converter.table(sweep, ())).encode())
    for name in converter.files.values():
        if keys := converter.paths.get(name.casefold()):
            remedy = "give the graph another `name`"
            raise _refusal(
                keys, f"`{name}` is also what a graph is called\nhelp: {remedy}"
            )
    return path


class _Converter:
    """Turns Python's and NumPy's values into TOML's. `keys` is the way to a value."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: dict[Graph, str] = {}
        # The command looks beside the sweep file first, so a graph there would hide one of these.
        self.paths: dict[str, tuple[str, ...]] = {}

    def table(self, table: Mapping[Any, Any], keys: tuple[str, ...]) -> dict[str, Any]:
        for key in table:
            if not isinstance(key, str):
                raise _refusal(keys, f"the key {key!r} is not a string")
            _checked(key, keys)
        return {
            key: self.value(value, (*keys, f".{key}"))
            for key, value in table.items()
            if value is not None
        }

    def value(self, value: Any, keys: tuple[str, ...]) -> object:
        if len(keys) > DEEPEST:
            raise _refusal(keys[:2], "it is nested too deeply, or holds itself")
        is_file = ".file" in map(str.lower, keys[-2:])
        if isinstance(value, Graph):
            if not is_file:
                raise _refusal(keys, "a graph goes under the key `file`")
            return self.files.get(value) or self.save(value)
        if isinstance(value, str | os.PathLike):
            text = _checked(os.fsdecode(value), keys)
            if is_file:
                text = os.path.expanduser(text)
                self.paths[os.path.normpath(text).casefold()] = keys
            return text
        if isinstance(value, bool):
            return value
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Real | Decimal):
            # By way of its digits, NumPy's 32-bit 0.1 stays 0.1.
            return float(str(value) if hasattr(value, "dtype") else value)
        if isinstance(value, Mapping):
            return self.table(value, keys)
        dimensions = getattr(value, "ndim", 1)
        if dimensions == 0:
            return self.value(value.item(), keys)
        if (
            dimensions == 1
            and isinstance(value, Iterable)
            and not isinstance(value, bytes)
        ):
            return self.values(value, keys)
        what = "None" if value is None else f"a value of type {type(value).__name__}"
        remedy = "use numbers, strings, lists and dicts, and for `file` a path or a NetworkX graph"
        raise _refusal(keys, f"{what} cannot stand here\nhelp: {remedy}")

    def values(self, values: Iterable[Any], keys: tuple[str, ...]) -> list[object]:
        listed = list(islice(values, MOST_VALUES + 1))
        if len(listed) > MOST_VALUES:
            raise _refusal(keys, f"{reprlib.repr(values)} has too many values")
        if isinstance(values, set | frozenset):
            # A set's order would differ from run to run, and with it that of the rows.
            listed.sort(
                key=lambda v: (0, v) if isinstance(v, numbers.Real) else (1, str(v))
            )
        return [self.value(v, (*keys, f"[{index}]")) for index, v in enumerate(listed)]

    def save(self, graph: Graph) -> str:
        """The file's name is what tables and legends show, so it follows the graph's."""
        stem = re.sub(r"[^\w ,.'()+=-]", "_", str(graph.name or "graph"))[:50]
        taken = {name.casefold() for name in self.files.values()}
        names = (f"{stem}{f'-{n}' if n > 1 else ''}.graphml" for n in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        with open(self.folder / name, "w", encoding="utf-8", newline="\n") as file:
            file.writelines(graphml(graph))
        self.files[graph] = name
        return name


def _checked(text: str, keys: tuple[str, ...]) -> str:
    if re.search("[\ud800-\udfff]", text):
        raise _refusal(keys, f"{text!r} is not valid Unicode")
    return text


def _refusal(keys: tuple[str, ...], cause: str) -> InputError:
    place = "".join(keys).removeprefix(".")
    return InputError(f"{place}: {cause}" if place else cause)
