"""A function's arguments as the plain fields of the library's request, which judges them."""

import datetime
import io
import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from . import _frames, _native, _toml
from ._errors import InputError
from ._result import Result

# The table that a `Result` gives in place of each keyword's frame.
TABLES = {"history": "history", "fan": "fan", "cleared": "cleared", "files": "history"}


@dataclass
class Call:
    """A command's fields, and the files in memory that some of them name."""

    command: str
    fields: dict[str, Any] = field(default_factory=dict)
    threads: int | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    zones: set[str] = field(default_factory=set)


Reader = Callable[[str, object, Call], object]


def defaults(command: str) -> dict[str, Any]:
    """The library's default for each keyword."""
    return dict(json.loads(_native.defaults(command)))


def call_of(function: Callable[..., object], arguments: Mapping[str, object]) -> Call:
    """Reads each argument as the kind that `function` annotates it with."""
    call = Call(function.__name__.rstrip("_"))
    for name, given in arguments.items():
        if given is not None:
            kind = function.__annotations__[name].removesuffix(" | None")
            call.fields[name.rstrip("_")] = READERS[kind](name, given, call)
    # An empty list asks for the default, as `None` does.
    call.fields = {name: value for name, value in call.fields.items() if value != []}
    call.threads = call.fields.pop("threads", None)
    # In `import_`, the zone would also be taken for that of other files.
    if "timezone" in arguments and len(call.zones) == 1 and call.command != "import":
        call.fields.setdefault("timezone", *call.zones)
    return call


def _text(name: str, given: object, _: Call) -> str:
    if isinstance(given, datetime.datetime) and given.time() == datetime.time():
        return str(given.date())
    if isinstance(given, str | os.PathLike):
        # A shell would do this.
        return os.path.expanduser(os.fsdecode(given))
    if isinstance(given, bool | Result | Iterable):
        raise TypeError(f"{name} cannot be a {type(given).__name__}")
    return str(given)


def _time(name: str, given: object, call: Call) -> str:
    return given.isoformat() if isinstance(given, datetime.datetime) else _text(name, given, call)


def _flag(name: str, given: object, _: Call) -> bool:
    if given not in (True, False):
        raise TypeError(f"{name} must be True or False, not {given!r}")
    return bool(given)


def _count(name: str, given: object, call: Call) -> int:
    digits = _text(name, given, call).removeprefix("+")
    if not (digits.isdecimal() and len(digits) <= 20 and int(digits) < 2**64):
        fix = "give a whole number from 0 to 2**64 - 1"
        raise InputError(f"{name}: it cannot be {given!r}\n    fix: {fix}")
    return int(digits)


def _number(name: str, given: object, call: Call) -> float:
    try:
        return float(_text(name, given, call))
    except ValueError:
        raise InputError(f"{name}: it cannot be {given!r}\n    fix: give a number") from None


def _settings(name: str, given: object, call: Call) -> str:
    if not isinstance(given, Mapping):
        return _text(name, given, call)
    call.files[path := f"<{name} dict>"] = _toml.document(given).encode()
    return path


def _json(name: str, given: object, call: Call) -> str:
    if not isinstance(given, Mapping):
        return _text(name, given, call)
    call.files[path := f"<{name} dict>"] = json.dumps(dict(given), indent=1).encode()
    return path


def _state(name: str, given: object, call: Call) -> str:
    if not isinstance(given, Result):
        return _settings(name, given, call)
    if "state.toml" not in given.files:
        fix = "give the result of plan or simulate"
        raise InputError(f"{name}: this result ends in no state\n    fix: {fix}")
    call.files[path := f"<{name} of a result>"] = given.files["state.toml"].encode()
    return path


def _coefficients(name: str, given: object, call: Call) -> str:
    if not isinstance(given, Result):
        return _settings(name, given, call)
    if "ar_coefficients" not in given.summary:
        fix = "give the result of forecast or scenarios with the model ar"
        raise InputError(f"{name}: this result has no coefficients\n    fix: {fix}")
    return _settings(name, given.summary["ar_coefficients"], call)


def _plan(name: str, given: object, call: Call) -> str:
    if not isinstance(given, Result):
        return _text(name, given, call)
    if not given._plan_files:
        fix = "give what plan returned, or its out folder"
        raise InputError(f"{name}: this result is not a plan\n    fix: {fix}")
    number = sum(path.endswith(">/summary.json") for path in call.files) + 1
    folder = f"<{name} {number}>"
    call.files |= {f"{folder}/{file}": text.encode() for file, text in given._plan_files.items()}
    return folder


def _table(name: str, given: object, call: Call) -> str:
    if isinstance(given, Result) and TABLES.get(name) in given.tables:
        given = given.tables[TABLES[name]]
    if not isinstance(given, pd.DataFrame | pd.Series):
        return _text(name, given, call)
    path = f"<{name} frame {sum(' frame ' in path for path in call.files) + 1}>"
    call.files[path] = _frames.to_csv(given)
    call.zones.update(filter(None, [_frames.zone_of(given)]))
    return path


def _periods(name: str, given: object, call: Call) -> list[str]:
    periods = _listed(given)
    if len(periods) == 2 and not any(
        isinstance(p, tuple | list) or ".." in str(p) for p in periods
    ):
        periods = [periods]
    ends = (period if isinstance(period, tuple | list) else [period] for period in periods)
    return ["..".join(_text(name, day, call) for day in days) for days in ends]


def _overrides(name: str, given: object, call: Call) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{path}={_toml.value(value)}" for path, value in given.items()]
    return [_text(name, change, call) for change in _listed(given)]


def _listed(given: object) -> list[object]:
    if isinstance(given, str | bytes | Mapping | io.IOBase) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def _tables(name: str, given: object, call: Call) -> list[str]:
    tables = [given] if isinstance(given, pd.DataFrame | pd.Series) else _listed(given)
    return [_table(name, table, call) for table in tables]


def _each(read: Reader) -> Reader:
    return lambda name, given, call: [read(name, item, call) for item in _listed(given)]


def _between_commas(read: Reader) -> Reader:
    return lambda name, given, call: [
        read(name, part, call)
        for item in _listed(given)
        for part in _text(name, item, call).split(",")
    ]


READERS: dict[str, Reader] = {
    "bool": _flag,
    "int": _count,
    "float": _number,
    "str": _text,
    "Day": _text,
    "Time": _time,
    "Zone": _text,
    "File": _text,
    "Files": _each(_text),
    "Texts": _each(_text),
    "Names": _between_commas(_text),
    "Labels": _between_commas(_text),
    "Counts": _between_commas(_count),
    "Numbers": _between_commas(_number),
    "Periods": _periods,
    "Overrides": _overrides,
    "Plant": _settings,
    "State": _state,
    "Coefficients": _coefficients,
    "Auction": _json,
    "Plan": _plan,
    "Plans": _each(_plan),
    "Table": _table,
    "Tables": _tables,
}
