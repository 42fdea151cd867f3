"""Day-ahead planning, bidding and backtests for district heating plants under uncertainty.

Each command of `heatplan` is a function, and each of its options a keyword. A table is a path or
a pandas frame. `help(heatplan.plan)` explains the keywords of `plan`, and `None` is always
the default.
"""

from ._errors import DoubtError, HeatplanError, HeatplanWarning, InputError
from ._inputs import check, forecast, import_, init, scenarios, schema
from ._native import VERSION as _VERSION
from ._planning import compare, converge, offer, orders, plan, replan, simulate
from ._result import Result
from ._site import backup, export, rerun, run, serve
from ._studies import household, merge, report, system, value, verify

__version__ = _VERSION

__all__ = [
    "DoubtError",
    "HeatplanError",
    "HeatplanWarning",
    "InputError",
    "Result",
    "backup",
    "check",
    "compare",
    "converge",
    "export",
    "forecast",
    "household",
    "import_",
    "init",
    "merge",
    "offer",
    "orders",
    "plan",
    "replan",
    "report",
    "rerun",
    "run",
    "scenarios",
    "schema",
    "serve",
    "simulate",
    "system",
    "value",
    "verify",
]
