"""The kinds of argument. `_keywords.py` has a reader for each."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import pandas as pd

from ._result import Result

File: TypeAlias = "str | os.PathLike[str]"
Files: TypeAlias = "File | Iterable[File]"
Plant: TypeAlias = "File | Mapping[str, Any]"
State: TypeAlias = "File | Mapping[str, Any] | Result"
Coefficients: TypeAlias = "File | Mapping[str, Any] | Result"
Plan: TypeAlias = "File | Result"
Auction: TypeAlias = "File | Mapping[str, Any]"
Plans: TypeAlias = "File | Result | Iterable[File | Result]"
Table: TypeAlias = "File | pd.DataFrame | pd.Series[Any] | Result"
Tables: TypeAlias = "Table | Iterable[Table]"
Day: TypeAlias = "str | datetime.date"
Time: TypeAlias = "str | datetime.datetime"
Period: TypeAlias = "str | tuple[Day, Day]"
Periods: TypeAlias = "Period | Iterable[Period]"
Zone: TypeAlias = "str | datetime.tzinfo"
Texts: TypeAlias = "str | Iterable[str]"
Overrides: TypeAlias = "Mapping[str, object] | Texts"
# These four may also be one text with commas.
Names: TypeAlias = "str | Iterable[str]"
Labels: TypeAlias = "str | int | Iterable[str | int]"
Counts: TypeAlias = "str | int | Iterable[int]"
Numbers: TypeAlias = "str | float | Iterable[float]"
