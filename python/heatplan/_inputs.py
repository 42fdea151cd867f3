"""The functions that write, check and forecast a plant's inputs."""

from __future__ import annotations

from typing import Any

from ._documented import documented
from ._keywords import defaults
from ._progress import Listener
from ._result import Result
from ._running import run, run_for_table
from ._types import (
    Coefficients,
    Day,
    File,
    Overrides,
    Periods,
    Plant,
    State,
    Tables,
    Texts,
    Zone,
)

_INIT = defaults("init")
_FORECAST = defaults("forecast")
_SCENARIOS = defaults("scenarios")


@documented
def init(
    dir: File,
    *,
    example: str | None = _INIT["example"],
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Writes a commented plant and a synthetic history to `dir`, or another `example`."""
    return run(init, locals())


@documented
def check(
    plant: Plant,
    *,
    history: Tables | None = None,
    state: State | None = None,
    set: Overrides | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Raises `InputError` with every problem in the plant, its `history` and its `state`."""
    return run(check, locals())


@documented
def import_(
    files: Tables,
    *,
    as_: Texts | None = None,
    column: Texts | None = None,
    area: Texts | None = None,
    timezone: Zone | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    unit: Texts | None = None,
    stamps: str | None = None,
    energy: str | None = None,
    hold: float | None = None,
    sheet: str | None = None,
    step: int | None = None,
    fill_gaps: float | None = None,
    replace: bool = False,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Turns downloads and logs into one tidy table, `.history`."""
    return run_for_table(import_, "history", locals())


@documented
def forecast(
    *,
    history: Tables,
    period: Periods,
    timezone: Zone | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    scenarios: int | None = _FORECAST["scenarios"],
    seed: int | None = _FORECAST["seed"],
    horizon_days: int | None = _FORECAST["horizon_days"],
    price_min: float | None = None,
    price_max: float | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Backtests the forecasters on a `history` over a `period`, and scores them."""
    return run(forecast, locals())


@documented
def scenarios(
    *,
    history: Tables,
    day: Day,
    timezone: Zone | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    scenarios: int | None = _SCENARIOS["scenarios"],
    seed: int | None = _SCENARIOS["seed"],
    horizon_days: int | None = _SCENARIOS["horizon_days"],
    price_min: float | None = None,
    price_max: float | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Draws `.fan` for a `day` from a `history`."""
    return run_for_table(_scenarios, "fan", locals())


# Inside the function, a keyword hides its name.
_scenarios = scenarios


def schema(kind: str = "plant") -> dict[str, Any]:
    """The JSON Schema of a file: plant, state, site, ar, value, system, household or study."""
    return run(schema, locals()).summary
