"""Runs a program, and measures it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SHARED = HERE.parent.parent / "shared"
Argument = str | int | float | Path


@dataclass
class Run:
    seconds: float
    megabytes: float
    summary: dict[str, Any]


def run(*command: Argument) -> Run:
    """Runs a program that prints JSON, and measures its wall time and peak memory."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed:\n{errors.read().decode()[-2000:]}")
        text = output.read().decode()
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Run(seconds, kilobytes / 1024, json.loads(text[text.index("{") :]))


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def inputs(name: str) -> list[Argument]:
    return [SHARED / f"plants/{name}.toml", "--history", SHARED / f"data/history/{name}.csv"]
