from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias, TypedDict

VERSION: str

_Columns: TypeAlias = dict[str, list[float] | list[str]]

class _Found(TypedDict):
    summary: str
    tables: dict[str, _Columns]
    files: dict[str, str]
    report_html: str | None
    text: str
    warnings: list[str]

def commands() -> list[tuple[str, list[tuple[str, bool, bool, bool]]]]: ...
def main(line: list[str]) -> int: ...
def run(
    arguments: list[str],
    given: dict[str, bytes],
    progress: Callable[[int, int, str], object] | None,
) -> _Found: ...
def prepare(arguments: list[str], given: dict[str, bytes]) -> tuple[bytes, int, Path | None]: ...
def run_shard(recipe: bytes, shard: str) -> bytes: ...
def is_shard(bytes: bytes) -> bool: ...
def merge(recipe: bytes, shards: list[tuple[str, bytes]]) -> _Found: ...
def read_table(path: Path) -> _Columns: ...
