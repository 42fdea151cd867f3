"""The functions that plan a day, or roll policies over many."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._documented import documented
from ._keywords import defaults
from ._progress import Listener
from ._result import Result
from ._running import run
from ._types import (
    Auction,
    Coefficients,
    Counts,
    Day,
    File,
    Labels,
    Names,
    Numbers,
    Overrides,
    Periods,
    Plan,
    Plans,
    Plant,
    State,
    Table,
    Tables,
)

if TYPE_CHECKING:
    from distributed import Client

_OFFER = defaults("offer")
_PLAN = defaults("plan")
_REPLAN = defaults("replan")
_SIMULATE = defaults("simulate")
_COMPARE = defaults("compare")
_CONVERGE = defaults("converge")


@documented
def offer(
    plant: Plant,
    *,
    history: Tables,
    day: Day,
    set: Overrides | None = None,
    policy: str | None = None,
    state: State | None = None,
    commitments: Plans | None = None,
    strict: bool = False,
    preset: str | None = None,
    scenarios: int | None = _OFFER["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _OFFER["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _OFFER["cvar_weight"],
    cvar_level: float | None = _OFFER["cvar_level"],
    method: str | None = _OFFER["method"],
    solver: str | None = _OFFER["solver"],
    gap: float | None = _OFFER["gap"],
    time_limit: float | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Offers the plant's reserve capacity for a `day`, as the ladders in `.offers`."""
    return run(offer, locals())


@documented
def plan(
    plant: Plant,
    *,
    history: Tables | None = None,
    day: Day | None = None,
    fan: Table | None = None,
    set: Overrides | None = None,
    policy: str | None = None,
    state: State | None = None,
    commitments: Plans | None = None,
    cleared: Table | None = None,
    awards: Table | None = None,
    vss: bool = False,
    cvar_weights: Numbers | None = None,
    show_scenarios: Labels | None = None,
    bid_sign: str | None = _PLAN["bid_sign"],
    write_model: File | None = None,
    strict: bool = False,
    preset: str | None = None,
    scenarios: int | None = _PLAN["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _PLAN["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _PLAN["cvar_weight"],
    cvar_level: float | None = _PLAN["cvar_level"],
    method: str | None = _PLAN["method"],
    solver: str | None = _PLAN["solver"],
    gap: float | None = _PLAN["gap"],
    time_limit: float | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Plans a `day` from a `history`, or plans on a `fan`: commitments, `.bids` and `.schedule`."""
    return run(plan, locals())


@documented
def replan(
    plant: Plant,
    *,
    history: Tables,
    state: State,
    commitments: Plans,
    cleared: Table | None = None,
    awards: Table | None = None,
    set: Overrides | None = None,
    bid_sign: str | None = _REPLAN["bid_sign"],
    strict: bool = False,
    preset: str | None = None,
    scenarios: int | None = _REPLAN["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _REPLAN["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _REPLAN["cvar_weight"],
    cvar_level: float | None = _REPLAN["cvar_level"],
    method: str | None = _REPLAN["method"],
    solver: str | None = _REPLAN["solver"],
    gap: float | None = _REPLAN["gap"],
    time_limit: float | None = None,
    heat_model: str | None = None,
    price_model: str | None = None,
    ar_coefficients: Coefficients | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """Dispatches the rest of a day again from a measured `state`: `.schedule` and `.trades`."""
    return run(replan, locals())


@documented
def orders(
    plan: Plan,
    *,
    auction: Auction,
    portfolio: str,
    area: str,
    out: File | None = None,
    threads: int | None = None,
    progress: bool | Listener | None = None,
) -> Result:
    """A `plan` as requests to Nord Pool's Auction API, in `.summary`. Nothing is sent."""
    return run(orders, locals())


@documented
def simulate(
    plant: Plant,
    *,
    history: Tables,
    period: Periods,
    policy: str | None = None,
    set: Overrides | None = None,
    warm_up_days: int | None = _SIMULATE["warm_up_days"],
    state: State | None = None,
    settlement: str | None = None,
    midnight_state: str | None = None,
    strict: bool = False,
    preset: str | None = None,
    scenarios: int | None = _SIMULATE["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _SIMULATE["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _SIMULATE["cvar_weight"],
    cvar_level: float | None = _SIMULATE["cvar_level"],
    method: str | None = _SIMULATE["method"],
    solver: str | None = _SIMULATE["solver"],
    gap: float | None = _SIMULATE["gap"],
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
    """Rolls one `policy` day by day over a `period` of a `history`, and gives its `.dispatch`."""
    return run(simulate, locals())


@documented
def compare(
    plant: Plant,
    *,
    history: Tables,
    period: Periods,
    policies: Names | None = None,
    ladder: bool = False,
    set: Overrides | None = None,
    warm_up_days: int | None = _COMPARE["warm_up_days"],
    state: State | None = None,
    settlement: str | None = None,
    midnight_state: str | None = None,
    strict: bool = False,
    preset: str | None = None,
    scenarios: int | None = _COMPARE["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _COMPARE["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _COMPARE["cvar_weight"],
    cvar_level: float | None = _COMPARE["cvar_level"],
    method: str | None = _COMPARE["method"],
    solver: str | None = _COMPARE["solver"],
    gap: float | None = _COMPARE["gap"],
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
    """Rolls several `policies` over the same `period` of a `history`; by default all of them."""
    return run(compare, locals())


@documented
def converge(
    plant: Plant,
    *,
    history: Tables,
    day: Day,
    counts: Counts | None = _CONVERGE["counts"],
    repeats: int | None = _CONVERGE["repeats"],
    test_scenarios: int | None = _CONVERGE["test_scenarios"],
    tolerance: float | None = _CONVERGE["tolerance"],
    plain_sampling: bool = False,
    policy: str | None = None,
    set: Overrides | None = None,
    preset: str | None = None,
    scenarios: int | None = _CONVERGE["scenarios"],
    reduce_from: int | None = None,
    seed: int | None = _CONVERGE["seed"],
    look_ahead: float | None = None,
    cvar_weight: float | None = _CONVERGE["cvar_weight"],
    cvar_level: float | None = _CONVERGE["cvar_level"],
    method: str | None = _CONVERGE["method"],
    solver: str | None = _CONVERGE["solver"],
    gap: float | None = _CONVERGE["gap"],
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
    """Finds which of the `counts` of scenarios is enough, for a `day` of a `history`."""
    return run(converge, locals())
