from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias, TypedDict

from ._keywords import Call

VERSION: str

_Columns: TypeAlias = dict[str, list[float] | list[str]]

class _Found(TypedDict):
    summary: str
    tables: dict[str, _Columns]
    files: dict[str, str]
    report_html: str | None
    text: str
    warnings: list[str]
    is_doubted: bool
    failure: str | None
    plan_files: list[tuple[str, str]]

def defaults(command: str) -> str: ...
def main(line: list[str]) -> int: ...
def run(call: Call, progress: Callable[[int, int, str], object] | None) -> _Found: ...
def prepare(call: Call) -> tuple[bytes, int, Path | None]: ...
def run_shard(recipe: bytes, shard: str, threads: int | None) -> bytes: ...
def is_shard(bytes: bytes) -> bool: ...
def merge(
    recipe: bytes, shards: list[tuple[str, bytes]], out: str | None, threads: int | None
) -> _Found: ...
def read_table(path: Path) -> _Columns: ...
