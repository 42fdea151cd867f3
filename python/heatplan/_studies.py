"""The functions that run a study file, and those that open saved runs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._documented import documented
from ._keywords import defaults
from ._progress import Listener
from ._result import Result
from ._running import run
from ._types import (
    Coefficients,
    File,
    Files,
    Names,
    Overrides,
    Periods,
    Tables,
)

if TYPE_CHECKING:
    from distributed import Client

_HOUSEHOLD = defaults("household")


@documented
def value(
    study: File,
    *,
    set: Overrides | None = None,
    history: Tables | None = None,
    period: Periods | None = None,
    warm_up_days: int | None = None,
    policies: Names | None = None,
    scenarios: int | None = None,
    seed: int | None = None,
    look_ahead: float | None = None,
    settlement: str | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    out: File | None = None,
    shard: str | None = None,
    client: Client | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Finds what each change to the plant is worth. A keyword replaces what the study says."""
    return run(value, locals())


@documented
def system(
    study: File,
    *,
    case: Names | None = None,
    set: Overrides | None = None,
    out: File | None = None,
    shard: str | None = None,
    client: Client | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Dispatches or expands a whole power and heat system."""
    return run(system, locals())


@documented
def household(
    study: File,
    *,
    set: Overrides | None = None,
    seed: int | None = _HOUSEHOLD["seed"],
    out: File | None = None,
    shard: str | None = None,
    client: Client | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Finds what a heating rod beside its boiler saves a house."""
    return run(household, locals())


@documented
def verify(
    dir: File, *, threads: int | None = None, progress: bool | Listener | None = None
) -> Result:
    """Re-checks the run that was saved in `dir`, without a solver."""
    return run(verify, locals())


@documented
def report(
    dir: File, *, threads: int | None = None, progress: bool | Listener | None = None
) -> Result:
    """Opens the run that was saved in `dir`, and draws its `report.html` again."""
    return run(report, locals())


@documented
def merge(
    dirs: Files,
    *,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Joins the shards in `dirs` into their run's results. A single folder is also the `out`."""
    return run(merge, locals())
