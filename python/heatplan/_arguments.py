"""Keywords to a command line. The engine's own parser then judges the values."""

import datetime
import difflib
import io
import json
import keyword
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from . import _frames, _native
from ._result import Result

# The keywords that take a frame, each with the table that a `Result` gives in its place.
TABLES = {"history": "history", "fan": "fan", "cleared": "cleared", "files": "history"}


class Parameter(NamedTuple):
    name: str
    is_positional: bool
    is_flag: bool
    repeats: bool


def python_name(name: str) -> str:
    name = name.replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


# A result always has its summary, so `--json` has no keyword.
PARAMETERS = {
    command: {python_name(row[0]): Parameter(*row) for row in rows if row[0] != "json"}
    for command, rows in _native.commands()
}


@dataclass
class Line:
    """A command line, and the frames that stand in for files in it."""

    arguments: list[str]
    frames: dict[str, bytes] = field(default_factory=dict)
    zones: set[str] = field(default_factory=set)


def line_of(command: str, keywords: Mapping[str, object]) -> Line:
    parameters = PARAMETERS[command]
    line = Line([command])
    positionals: list[str] = []
    for name, given in keywords.items():
        if name not in parameters:
            meant = difflib.get_close_matches(name, parameters, n=1)
            fix = f"did you mean {meant[0]!r}?" if meant else f"it takes {', '.join(parameters)}"
            raise TypeError(f"{python_name(command)}() has no keyword {name!r}; {fix}")
        parameter = parameters[name]
        if given is None:
            continue
        if parameter.is_flag:
            if given not in (True, False):
                raise TypeError(f"{name} must be True or False, not {given!r}")
            line.arguments += [f"--{parameter.name}"] if given else []
            continue
        values = _several(name, given) if parameter.repeats else [given]
        texts = [_text(name, value, line) for value in values]
        if parameter.is_positional:
            positionals += texts
        else:
            line.arguments += [f"--{parameter.name}={text}" for text in texts]
    if "timezone" in parameters and keywords.get("timezone") is None and len(line.zones) == 1:
        # In `import`, the zone would also be taken for that of other files.
        line.arguments += [f"--timezone={zone}" for zone in line.zones if command != "import"]
    line.arguments += ["--", *positionals]
    return line


def _several(name: str, given: object) -> list[object]:
    if name == "set" and isinstance(given, Mapping):
        return [f"{path}={_toml(value)}" for path, value in given.items()]
    is_table = name in TABLES and isinstance(given, pd.DataFrame | pd.Series)
    if (
        isinstance(given, str | bytes | Mapping | io.IOBase)
        or is_table
        or not isinstance(given, Iterable)
    ):
        return [given]
    values = list(given)
    if name == "period" and len(values) == 2 and not any(map(_is_period, values)):
        return [tuple(values)]
    return values


def _is_period(value: object) -> bool:
    return isinstance(value, tuple | list) or ".." in str(value)


def _text(name: str, value: object, line: Line) -> str:
    if isinstance(value, Result) and TABLES.get(name) in value.tables:
        value = value.tables[TABLES[name]]
    if isinstance(value, pd.DataFrame | pd.Series) and name in TABLES:
        path = f"<{name} frame {len(line.frames) + 1}>"
        line.frames[path] = _frames.to_csv(value)
        line.zones.update(filter(None, [_frames.zone_of(value)]))
        return path
    if name == "period" and isinstance(value, tuple | list):
        return "..".join(_text("day", day, line) for day in value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    if isinstance(value, str | os.PathLike):
        # A shell would do this.
        return os.path.expanduser(os.fsdecode(value))
    if isinstance(value, bool | Result | Iterable):
        raise TypeError(f"{name} cannot be a {type(value).__name__}")
    return str(value)


def _toml(value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        pairs = (f"{_toml(str(key))} = {_toml(inner)}" for key, inner in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, datetime.date):
        return value.isoformat()
    # TOML writes True as true, and numbers as Python does.
    return str(value).lower()
