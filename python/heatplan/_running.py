"""Runs a command here or on a cluster, and wraps what it found."""

import dataclasses
import json
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from . import _cluster, _frames, _native
from ._errors import DoubtError, HeatplanError, HeatplanWarning
from ._keywords import call_of
from ._progress import listening
from ._result import Result


def run(function: Callable[..., object], arguments: Mapping[str, Any]) -> Result:
    """Runs the command that `function` is named after, with all of that function's arguments."""
    return _warned(_run(function, dict(arguments)))


def run_for_table(
    function: Callable[..., object], table: str, arguments: Mapping[str, Any]
) -> Result:
    """For the commands whose `out` is a single table, which Python does not need."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(arguments["out"] or Path(folder, f"{table}.csv")).expanduser()
        result = _run(function, {**arguments, "out": out})
        columns = _native.read_table(out)
    zone = result.summary.get("timezone") or str(arguments["timezone"] or "UTC")
    text = result.text if arguments["out"] else result.text.replace(str(out), f"`.{table}`")
    tables = {table: _frames.from_columns(columns, zone)}
    return _warned(dataclasses.replace(result, tables=tables, text=text))


def _run(function: Callable[..., object], arguments: dict[str, Any]) -> Result:
    progress, client = arguments.pop("progress", False), arguments.pop("client", None)
    if client is not None and not hasattr(client, "submit"):
        raise TypeError(f"client must be a distributed.Client, not {client!r}")
    if client is not None and arguments["shard"] is not None:
        raise TypeError("client and shard both divide the jobs; give one of them")
    call = call_of(function, arguments)
    with listening(progress, call.command) as listener:
        if client is None:
            found = _native.run(call, listener)
        else:
            found = _cluster.run(client, call, listener)
    summary = json.loads(found["summary"]) or {}
    zone = summary.get("timezone", "UTC")
    result = Result(
        summary,
        {name: _frames.from_columns(table, zone) for name, table in found["tables"].items()},
        found["files"],
        found["report_html"],
        found["text"],
        found["warnings"],
        dict(found["plan_files"]),
    )
    if found["failure"]:
        raise HeatplanError(found["failure"])
    if found["is_doubted"]:
        raise DoubtError(f"the results are in doubt: {result.warnings[0]}", result)
    return result


def _warned(result: Result) -> Result:
    for warning in result.warnings:
        warnings.warn(warning, HeatplanWarning, stacklevel=4)
    return result
